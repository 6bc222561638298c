"""Naive Bayes over a token's columns, for the probabilities of chunks and of a table's classes.

The outcomes of the rules cannot tell apart two tokens that took the same path, and most tokens
take one of a few. These counts can. They never change a tag. A saved model depends on the numbers
here.
"""

from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise, starmap
from typing import Self

from mutbl.caching import cached_property
from mutbl.corpus import Layout
from mutbl.corpus.data import sentence_bounds
from mutbl.corpus.names import is_idle
from mutbl.features.text import Text
from mutbl.language.numbers import number_in
from mutbl.lexicon.probabilities import Probabilities, normalised
from mutbl.model.extensions import Extension
from mutbl.model.rule_stage import RuleStage
from mutbl.sections import Contents, Written, counts_line

Key = tuple[str, ...]  # a column, an offset and a value

_ANY: Key = ("", "", "")  # which every token has
_OFFSETS = {"chunk": (-1, 0, 1), "classify": (0,)}  # for each task that has these counts
_LEAST_COUNT, _MOST_KEYS = 3, 1000
_BINS = 6  # for a column with more numbers than that
_SMOOTHING = 2  # the weight, in tokens, of a tag's share of the whole text
_SHARE_IN_TEXT, _SHARE_IN_TABLES = 0.25, 0.6  # of a probability; the outcomes give the rest


@dataclass(frozen=True)
class ValueCounts(Extension):
    """How often each tag goes with each common value. A number counts as its bin in `bounds`."""

    counts: Mapping[Key, Mapping[str, int]]
    bounds: Mapping[str, Sequence[float]]

    def refine(self, text: Text, found: list[Probabilities]) -> list[Probabilities]:
        offsets = [step for step in (-1, 0, 1) if any(key[1] == str(step) for key in self.counts)]
        keys: list[list[Key]] = [[] for _ in found]
        for name, offset, tokens, values in _neighbours(text, offsets, self.bounds):
            for token, value in zip(tokens, values, strict=True):
                if (key := (name, offset, value)) in self.counts:
                    keys[token].append(key)
        share = _SHARE_IN_TEXT if any(offsets) else _SHARE_IN_TABLES
        return [_mixed(*two, share) for two in zip(found, map(self._posterior, keys), strict=True)]

    def _posterior(self, keys: Sequence[Key]) -> Probabilities:
        """Multiply rather than add logarithms, which differ from one processor to another."""
        scores = dict(self._prior)
        for key in keys:
            for tag, count in self.counts[key].items():
                scores[tag] *= 1 + count / (_SMOOTHING * self._prior[tag])
            if max(scores.values()) > 1e100:
                scores = {tag: score / 1e100 for tag, score in scores.items()}
        return normalised(scores)

    @cached_property
    def _prior(self) -> Probabilities:
        total = sum(self.counts[_ANY].values())
        return {tag: count / total for tag, count in self.counts[_ANY].items()}

    def save(self) -> Written:
        lines = [counts_line(*key, counts=row) for key, row in sorted(self.counts.items())]
        return {"[value counts]": lines} | ({"bins": self.bounds} if self.bounds else {})

    @classmethod
    def load(cls, file: Contents, layout: Layout) -> Self:
        section = file.section("value counts")
        counts = {tuple(key): row for key, row in section.counts(3, "a column, an offset, a value")}
        if not set().union(*counts.values()) <= counts.get(_ANY, {}).keys() or not counts:
            raise section.error(r"the line that starts with \e \e \e must count every tag")
        return cls(counts, file.setting("bins", _are_bounds, {}))


def value_counts(stage: RuleStage, text: Text) -> ValueCounts | None:
    """Count the values in the training text, if the stage's task calls for that."""
    if stage.task not in _OFFSETS or stage.has_sets:
        return None
    bounds = {name: each for name in _columns(text) if (each := _bounds(text.column(name)))}
    counts: defaultdict[Key, Counter[str]] = defaultdict(Counter)
    truth = text.truth
    for name, offset, tokens, values in _neighbours(text, _OFFSETS[stage.task], bounds):
        pairs = Counter(zip(values, map(truth.__getitem__, tokens), strict=True))
        for (value, tag), count in pairs.items():
            counts[name, offset, value][tag] = count
    commonest = sorted(counts, key=lambda key: -counts[key].total())[:_MOST_KEYS]
    kept = {key: dict(counts[key]) for key in commonest if counts[key].total() >= _LEAST_COUNT}
    return ValueCounts({_ANY: dict(Counter(truth)), **kept}, bounds)


def _columns(text: Text) -> list[str]:
    return [name for name in text.features.layout.inputs if text.has(name) and not is_idle(name)]


def _neighbours(
    text: Text, offsets: Sequence[int], bounds: Mapping[str, Sequence[float]]
) -> Iterator[tuple[str, str, Sequence[int], Iterable[str]]]:
    """For each column and offset, yield the tokens that have a neighbour there, and its values."""
    sentences = list(sentence_bounds(text.corpus.lengths))
    for name in _columns(text):
        values = text.column(name)
        if name in bounds:
            bins = {value: _bin(value, bounds[name]) for value in set(values)}
            values = [bins[value] for value in values]
        for offset in offsets:
            spans = [(max(a, a - offset), min(b, b - offset)) for a, b in sentences]
            tokens = list(chain.from_iterable(starmap(range, spans)))
            there = chain.from_iterable(values[a + offset : b + offset] for a, b in spans)
            yield name, str(offset), tokens, there


def _bounds(values: Sequence[str]) -> list[float]:
    """Return the bounds of equally full bins, if most of the values are numbers."""
    meanings = {value: number_in(value) for value in set(values)}
    numbers = sorted(number for number in map(meanings.get, values) if number is not None)
    if len(set(numbers)) <= _BINS or 2 * len(numbers) < len(values):
        return []
    return sorted({numbers[len(numbers) * part // _BINS] for part in range(1, _BINS)})


def _bin(value: str, bounds: Sequence[float]) -> str:
    number = number_in(value)
    return value if number is None else f"#{bisect(bounds, number)}"


def _are_bounds(bounds: object) -> bool:
    return isinstance(bounds, dict) and all(
        isinstance(each, list)
        and all(isinstance(bound, int | float) for bound in each)
        and all(low < high for low, high in pairwise(each))
        for each in bounds.values()
    )


def _mixed(outcomes: Probabilities, posterior: Probabilities, share: float) -> Probabilities:
    return {
        tag: (1 - share) * outcomes.get(tag, 0) + share * posterior.get(tag, 0)
        for tag in sorted({*outcomes, *posterior})
    }
