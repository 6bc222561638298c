"""A logistic regression model, which has a weight for each feature and tag.

A case is a list of features, each written as name=value. A tag's score is the sum of their weights
for it, and its probability is in proportion to the exponential of the score. The weights are
integers, the exponentials come from a table, and floats are added from left to right. So the
probabilities do not depend on the version of Python or numpy.
"""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count, repeat
from math import exp
from typing import Self

import numpy as np
from numpy.typing import NDArray

from mutbl.apps.statistical.matrix import Matrix
from mutbl.apps.statistical.reasons import as_it_stands
from mutbl.caching import batches
from mutbl.lexicon.probabilities import MOST, NEGLIGIBLE, Probabilities
from mutbl.lexicon.vocabulary import Tags
from mutbl.sections import Section, cells_of, escaped, row_line

Integers = NDArray[np.integer]
Floats = NDArray[np.float64]

BIAS = "any="  # the feature that every case has
UNIT = 10  # a weight is kept as a whole number of tenths

_FALLOFF = np.array([exp(-gap / UNIT) for gap in range(750 * UNIT)])  # down to exactly 0
_NOTABLE: list[float] = _FALLOFF[_FALLOFF >= NEGLIGIBLE].tolist()  # all but the negligible
_WEIGHT = re.compile("-?[0-9]{1,3}")
_MOST_SCORES = 100_000  # that are summed at once


@dataclass(frozen=True, eq=False)
class Weights:
    """The `matrix` has a column for each of the `tags`, which are sorted.

    Each feature has one of its `rows`. Row 0 is all zeros, and stands for any other feature.
    """

    tags: Tags
    rows: Mapping[str, int]
    matrix: Matrix

    @classmethod
    def read(cls, section: Section) -> Self:
        """Read all the lines at once. Features with equal weights share a row."""
        form = f"a feature of its own, and tags of the line {BIAS} with their numbers"
        texts = section.keyed(form)
        if BIAS not in texts:
            raise section.error(f"this section needs a line for {BIAS} with every tag")
        tags = tuple(sorted({*cells_of(texts[BIAS])[::2]}))
        row_of = dict(zip(dict.fromkeys(texts.values()), count(1)))
        if (matrix := _parsed(row_of, tags)) is None:  # so look for the line to blame
            list(section.rows(lambda row: _parsed([row_line(*row[1:])], tags) is not None, form))
        assert matrix is not None
        return cls(tags, {feature: row_of[text] for feature, text in texts.items()}, matrix)

    def lines(self) -> Iterator[str]:
        """Yield each feature with its weights, the highest first. Only the bias lists its zeros."""
        tags = escaped(self.tags)
        for features in batches(sorted(self.rows)):
            matrix = self.matrix.rows(np.array([self.rows[each] for each in features]))
            is_listed, lines = matrix != 0, escaped(features)
            is_listed[[each == BIAS for each in features]] = True
            cells = np.array([*is_listed.nonzero(), matrix[is_listed]])
            for line, column, weight in cells.T[np.argsort(-cells[2], kind="stable")].tolist():
                lines[line] += f"\t{tags[column]}\t{weight}"
            yield from (line for line in lines if "\t" in line)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Weights) and list(self.lines()) == list(other.lines())

    def mixed(self, other: "Weights", percent: int) -> "Weights":
        """Return the mean of two sets of weights, to which the other gives so many percent."""
        tags, features = sorted({*self.tags, *other.tags}), list({**self.rows, **other.rows})
        rows = dict(zip(features, count(1)))
        matrix = Matrix(len(rows) + 1, len(tags), np.int16(0))
        for some in batches(features):
            total = (100 - percent) * self._table(some, tags) + percent * other._table(some, tags)
            means = (total + 50) // 100
            places, columns = means.nonzero()
            matrix.put(rows[some[0]] + places, columns, means[places, columns])
        return Weights(tuple(tags), rows, matrix)

    def _table(self, features: Sequence[str], tags: Sequence[str]) -> Integers:
        """Return the weights of these features and tags. A new tag has only the lowest bias."""
        own = self.matrix.rows(np.array([self.rows.get(feature, 0) for feature in features]))
        table = np.zeros((len(features), len(tags)), np.int32)
        if BIAS in features:
            table[features.index(BIAS)] = own[features.index(BIAS)].min()
        table[:, [bisect_left(tags, tag) for tag in self.tags]] = own
        return table

    def scores(self, rows: Integers, starts: Integers | list[int]) -> Integers:
        """Return each case's score for each tag. A case has the `rows` from its start on."""
        if len(starts) > self.batch_size:
            half = len(starts) // 2
            cut = starts[half]
            first = self.scores(rows[:cut], starts[:half])
            return np.concatenate([first, self.scores(rows[cut:], np.subtract(starts[half:], cut))])
        return np.add.reduceat(self.matrix.rows(rows), starts, dtype=np.int32)

    @property
    def batch_size(self) -> int:
        """How many cases are summed at once, so that thousands of tags need little memory."""
        return max(_MOST_SCORES // len(self.tags), 1)

    def predict(self, cases: Iterable[Iterable[str]]) -> list[Probabilities]:
        """Return the probabilities of a batch of cases. This is the softmax of their scores."""
        starts, rows = list[int](), list[int]()
        for features in cases:
            starts.append(len(rows))
            rows.append(self.rows[BIAS])
            rows += filter(None, map(self.rows.get, features))
        costs = -self.scores(np.fromiter(rows, np.intp, len(rows)), starts)
        columns = costs.argsort(kind="stable")
        costs.sort(kind="stable")
        return list(map(self._softmax, columns[:, :MOST].tolist(), costs[:, :MOST].tolist()))

    def _softmax(self, columns: list[int], costs: list[int]) -> Probabilities:
        """Do as `normalised`, given the best few columns in order and their negated scores."""
        total, masses = 0.0, {}
        for column, cost in zip(columns, costs, strict=True):
            if (gap := cost - costs[0]) >= len(_NOTABLE):
                break
            masses[self.tags[column]] = _NOTABLE[gap]
            total += _NOTABLE[gap]
        return {tag: mass / total for tag, mass in masses.items()}

    def probabilities(
        self, cases: Iterable[tuple[int, Sequence[str]]]
    ) -> Iterator[tuple[int, Probabilities]]:
        """Yield the probabilities of any number of cases. Each comes and goes with its token."""
        for batch in batches(cases):
            tokens, features = zip(*batch, strict=True)
            yield from zip(tokens, self.predict(features), strict=True)

    def weightiest(
        self, features: Iterable[str], tag: str, named: Callable[[str], str] = as_it_stands
    ) -> str:
        """Name the three features that say most for a tag. Those of one name count as one."""
        weights = Counter[str]()
        for feature in dict.fromkeys(features) if tag in self.tags else ():
            row = self.matrix.rows(np.array(self.rows.get(feature, 0)))
            weights[named(feature)] += int(row[self.tags.index(tag)])
        best = [name for name, weight in weights.most_common() if name and weight > 0]
        return ", ".join(best[:3]) or "the tag's frequency"


def exponentials(scores: Integers) -> Floats:
    """Return the exponential of each score, as a share of the highest one in its row."""
    gaps = np.maximum.reduce(scores, axis=1, keepdims=True) - scores
    return _FALLOFF.take(gaps, mode="clip")


def _parsed(texts: Collection[str], tags: Tags) -> Matrix | None:
    """Return row 0 and a row for each text of tags and weights, or None if any is faulty."""
    sizes = np.fromiter(map(str.count, texts, repeat("\t")), np.intp) + 1
    cells = "\t".join(texts).split("\t")
    names, numbers = cells[::2], cells[1::2]
    tag_of, distinct = {name: cells_of(name)[0] for name in {*names}}, {*numbers}
    weight_of = {number: int(number) for number in distinct if _WEIGHT.fullmatch(number)}
    if (sizes % 2).any() or {*tag_of.values()} - {*tags} or distinct - weight_of.keys():
        return None
    column_of = {name: tags.index(tag) for name, tag in tag_of.items()}
    matrix = Matrix(len(texts) + 1, len(tags), np.int16(0))
    rows = np.arange(1, matrix.height).repeat(sizes // 2)
    columns = np.fromiter(map(column_of.__getitem__, names), np.intp)
    matrix.put(rows, columns, np.fromiter(map(weight_of.__getitem__, numbers), np.int16))
    return matrix
