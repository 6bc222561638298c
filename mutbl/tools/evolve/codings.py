"""The paper's four ways to write a set of templates as a row of genes."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from itertools import compress, count
from random import Random

from mutbl.errors import InputError
from mutbl.language.conditions import Condition
from mutbl.language.limits import MAX_TEMPLATES
from mutbl.language.terms import Template
from mutbl.tools.evolve.terms import template_of
from mutbl.training.option_checks import check_choice, check_count

Genes = tuple[int, ...]
Weights = Mapping[Condition, float]  # the terms, and how likely each is to be drawn

CODINGS = ("window", "terms", "bounded", "subset")
NO_TERM = -1
_SET_SIZE = 50
_TEMPLATE_SIZES = {"window": 3, "terms": 4, "bounded": 5}
_LARGEST_TEMPLATE = 16
_FILLED = 0.9  # the share of the slots that start with a term
_SWITCHED_ON = 0.8  # the share of the given templates that start in a set


class Coding(ABC):
    """`length` genes, how to draw each of them, and what they stand for."""

    length: int

    @abstractmethod
    def draw(self, place: int, random: Random) -> int:
        """Return a random value for the gene at this place."""

    @abstractmethod
    def templates(self, genes: Genes) -> list[Template]:
        """Return the set that the genes stand for. It is never empty, and has no repeats."""

    def text(self, genes: Genes) -> str:
        """Return the set as text, which is the same for all genes that stand for it."""
        return "".join(f"{template}\n" for template in self.templates(genes))


class Bits(Coding):
    """`window` and `terms`: a bit for each template and term. They differ in their terms."""

    def __init__(self, terms: Weights, set_size: int, expected: int) -> None:
        self.length = set_size * len(terms)
        self._terms = list(terms)
        total = sum(terms.values())
        self._chances = [min(0.8, expected * weight / total) for weight in terms.values()]

    def draw(self, place: int, random: Random) -> int:
        return int(random.random() < self._chances[place % len(self._terms)])

    def templates(self, genes: Genes) -> list[Template]:
        rows = _rows(genes, len(self._terms))
        return _templates(self._terms, (compress(count(), bits) for bits in rows))


class Slots(Coding):
    """`bounded`: each template has some slots, and each slot a term's number or NO_TERM."""

    def __init__(self, terms: Weights, set_size: int, slots: int) -> None:
        self.length = set_size * slots
        self._terms, self._slots = list(terms), slots
        self._weights = list(terms.values())

    def draw(self, place: int, random: Random) -> int:
        if random.random() >= _FILLED:
            return NO_TERM
        return random.choices(range(len(self._terms)), self._weights)[0]

    def templates(self, genes: Genes) -> list[Template]:
        return _templates(self._terms, (set(row) - {NO_TERM} for row in _rows(genes, self._slots)))


class Subset(Coding):
    """`subset`: a bit for each given template."""

    def __init__(self, given: Sequence[Template]) -> None:
        self.length = len(given)
        self._given = given

    def draw(self, place: int, random: Random) -> int:
        return int(random.random() < _SWITCHED_ON)

    def templates(self, genes: Genes) -> list[Template]:
        return list(compress(self._given, genes)) or [self._given[0]]


def check_coding(name: str, set_size: int | None, template_size: int | None) -> None:
    check_choice("the coding", name, CODINGS)
    check_count("the size of a set", set_size, 1)
    check_count("the size of a template", template_size, 1)
    if (set_size or 0) > MAX_TEMPLATES:
        raise InputError(f"a set has at most {MAX_TEMPLATES} templates")
    if (template_size or 0) > _LARGEST_TEMPLATE:
        raise InputError(f"the size of a template is at most {_LARGEST_TEMPLATE}")
    if name == "subset" and (set_size or template_size):
        raise InputError("the coding subset takes whole templates, so it has no sizes to set")


def coding_of(name: str, terms: Weights, set_size: int | None, template_size: int | None) -> Coding:
    """Return one of the three codings that build their templates from terms."""
    kind = Slots if name == "bounded" else Bits
    return kind(terms, set_size or _SET_SIZE, template_size or _TEMPLATE_SIZES[name])


def _rows(genes: Genes, width: int) -> list[Genes]:
    return [genes[start : start + width] for start in range(0, len(genes), width)]


def _templates(terms: Sequence[Condition], rows: Iterable[Iterable[int]]) -> list[Template]:
    """Return a template for each different row of term numbers, the short ones first."""
    different = {tuple(sorted(row)) for row in rows} - {()} or {(0,)}
    return [
        template_of([terms[number] for number in row], f"t{place}")
        for place, row in enumerate(sorted(different, key=lambda row: (len(row), row)), 1)
    ]
