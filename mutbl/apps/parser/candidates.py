"""The conditions that the search may put in a rule, and the examples at which each holds."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, assert_never

import numpy as np

from mutbl.apps.parser.arrays import Arrays, Flags, Numbers
from mutbl.apps.parser.columns import ABSENT, DEPREL, FEATS, UPOS, attributes, each_value
from mutbl.apps.parser.conditions import Condition, Has, Measure, Relation, Same
from mutbl.apps.parser.forest import NOWHERE
from mutbl.apps.parser.places import Group, Place

NOMINAL = ("NOUN", "PRON", "PROPN")  # these often share a rule

Comparison = tuple[Same | Measure | Relation, Place]

_RARE = 3  # a word or an ending that fewer tokens have is never tested
_COMMON = 0.05  # a condition is negated only if it holds at this share of the negatives


class Examples(NamedTuple):
    """Words and their new heads. An action is right for the first `pos`, and wrong for the rest."""

    words: Numbers
    news: Numbers
    pos: int


class Sets(NamedTuple):
    """Some conditions by their `numbers`. Each has a row that says at which examples it `holds`.

    The search may use a condition as it stands if it is `plain`, and its opposite if `negated`.
    """

    numbers: Numbers
    plain: Flags
    negated: Flags
    holds: Flags


class _Coding:
    """The tests of one feature, numbered from 1. `rows` has those that each value passes."""

    def __init__(self, feature: str, counts: Mapping[str | None, int]) -> None:
        numbers: dict[Has, int] = {}
        passed = [
            [numbers.setdefault(test, len(numbers) + 1) for test in _tests(feature, *pair)]
            for pair in counts.items()
        ]
        width = max(1, *map(len, passed))
        self.tests, self._codes = list(numbers), {value: n for n, value in enumerate(counts)}
        self.rows = np.array([row + [0] * (width - len(row)) for row in passed], np.intp)

    def codes(self, values: Iterable[str | None]) -> Numbers:
        return np.array([self._codes[value] for value in values], np.intp)

    def agreement(self, test: Same) -> Flags:
        return np.array([[test.agree(own, other) for other in self._codes] for own in self._codes])


class Candidates:
    """All conditions, each with a number: first the `comparisons`, and then the tests of the
    `features` that are listed for each place. `labels` are those that a word may come to have.
    """

    def __init__(
        self,
        arrays: Arrays,
        features: Mapping[Place | Group, Sequence[str]],
        comparisons: Sequence[Comparison],
        labels: Iterable[str] = (),
    ) -> None:
        self._arrays, self._comparisons = arrays, comparisons
        self._codings: dict[str, _Coding] = {}
        self._codes: dict[str, Numbers] = {}
        wanted = {name for names in features.values() for name in names}
        wanted |= {test.feature for test, _ in comparisons if isinstance(test, Same)}
        for name in wanted.intersection(arrays.forests[0].columns):
            column = arrays.column(name)
            counts = Counter([*column, *(labels if name == DEPREL else ())])
            self._codings[name] = _Coding(name, counts)
            self._codes[name] = self._codings[name].codes(column)
        self._agreement = {
            test: self._codings[test.feature].agreement(test)
            for test, _ in comparisons
            if isinstance(test, Same)
        }
        # None fills the gap before each feature's tests, which takes the zeros of its rows.
        self._conditions: list[Condition | None] = [Condition(*each) for each in comparisons]
        self._firsts: dict[Place | Group, dict[str, int]] = {place: {} for place in features}
        for place, names in features.items():
            for name in filter(self._codings.__contains__, names):
                self._firsts[place][name] = len(self._conditions)
                self._conditions += [
                    None,
                    *(Condition(t, place) for t in self._codings[name].tests),
                ]
        self._is_real = np.array([each is not None for each in self._conditions])
        self._tables = {place: self._table(place, arrays.tokens) for place in features}

    def condition(self, number: int, is_negated: bool = False) -> Condition:
        condition = self._conditions[number]
        assert condition
        return replace(condition, is_negated=True) if is_negated else condition

    def relabel(self, tokens: Numbers, label: str) -> None:
        self._codes[DEPREL][tokens] = self._codings[DEPREL].codes([label])
        for place, table in self._tables.items():
            table[tokens] = self._table(place, tokens)

    def _table(self, place: Place | Group, tokens: Numbers) -> Numbers:
        """Return for each token the numbers of the conditions that hold if it is at this place."""
        return np.hstack(
            [
                self._codings[name].rows[self._codes[name][tokens]] + first
                for name, first in self._firsts[place].items()
            ]
        )

    def sets(self, examples: Examples, least: float) -> Sets:
        """Return the conditions that could be part of a rule with `least` positives."""
        words, news, all_pos = examples
        among = {place: self._arrays.among(place, words, news) for place in self._tables}
        found = [(among[p][0], table.take(among[p][1], 0)) for p, table in self._tables.items()]
        compared = self._compared(words, news)

        def counts(first: int, end: int) -> Numbers:
            """A condition that holds at two words of a group counts twice here."""
            parts = [rows[slice(*indices.searchsorted((first, end)))] for indices, rows in found]
            counted = np.bincount(np.concatenate(parts, axis=None), minlength=len(self._is_real))
            counted[: len(compared)] = compared[:, first:end].sum(1)
            return counted

        pos, neg, all_neg = counts(0, all_pos), counts(all_pos, len(words)), len(words) - all_pos
        plain = pos >= least
        negated = (neg >= max(2, _COMMON * all_neg)) & (pos * all_neg < 2 * neg * all_pos)
        is_wanted = (plain | negated) & self._is_real
        is_wanted[: len(compared)] = True
        numbers = is_wanted.nonzero()[0]

        starts = np.full(len(is_wanted), len(numbers) * len(words))  # a spare row for the others
        starts[numbers] = np.arange(len(numbers)) * len(words)
        cells = np.zeros((len(numbers) + 1) * len(words), bool)
        for indices, rows in found:
            cells[(starts.take(rows) + indices[:, None]).ravel()] = True
        holds = cells.reshape(-1, len(words))[:-1]
        holds[: len(compared)] = compared
        return Sets(numbers, plain[numbers], negated[numbers], holds)

    def _compared(self, words: Numbers, news: Numbers) -> Flags:
        at = {p: self._arrays.at(p, words, news) for p in {p for _, p in self._comparisons}}
        exists = {place: others != NOWHERE for place, others in at.items()}
        return np.array([self._holds(t, words, at[p]) & exists[p] for t, p in self._comparisons])

    def _holds(self, test: Same | Measure | Relation, words: Numbers, others: Numbers) -> Flags:
        match test:
            case Same():
                codes = self._codes[test.feature]
                return self._agreement[test][codes[words], codes[others]]
            case Measure():
                numbers = self._arrays.sizes[others] if test.name == "size" else abs(words - others)
                return numbers < test.bound if test.is_under else numbers >= test.bound
            case Relation(name="crossing"):
                return self._arrays.cross(words, others)
            case Relation(name="below"):
                return self._arrays.are_below(others, words) & np.not_equal(words, others)
            case Relation():
                return others < words if test.name == "left" else others > words
            case _:
                assert_never(test)


def _tests(feature: str, value: str | None, count: int) -> list[Has]:
    """Return the tests that a token with this value passes."""
    if feature == UPOS:
        return [Has(UPOS, (value,)), *[Has(UPOS, NOMINAL)] * (value in NOMINAL)]
    if value is None or value == ABSENT:
        return []
    if feature == FEATS:
        cells = {f"{FEATS}.{name}": cell for name, cell in attributes(value).items()}
        return [Has(name, (each,)) for name in cells for each in each_value(name, cells[name])]
    return [Has(feature, (value,))] * (feature == DEPREL or count >= _RARE)
