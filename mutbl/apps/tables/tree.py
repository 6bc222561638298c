"""A decision tree in the manner of C4.5: splits by information, and pessimistic pruning.

No model holds such a tree. It only shows where the cases can be split, and on what.
"""

from array import array
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from math import log, sqrt
from operator import attrgetter, itemgetter
from statistics import fmean
from typing import NamedTuple

MISSING, BELOW, ABOVE = -1, 0, 1

_LEAST = 2  # cases in each of two branches
_CAUTION = 0.69  # standard deviations: C4.5's confidence of 25%


class Question(NamedTuple):
    """An answer for each case. An `ordered` one is the number of cuts reached, or MISSING."""

    answers: Sequence[int]
    ordered: bool = False


class Step(NamedTuple):
    """A branch: the answer to a question, or with a `cut` BELOW, ABOVE or MISSING."""

    question: int
    cut: int | None
    answer: int

    def takes(self, answer: int) -> bool:
        """Tell whether a case with this answer goes down the branch."""
        is_compared = self.cut is not None and answer != MISSING
        return self.answer == (int(answer > (self.cut or 0)) if is_compared else answer)


class Split(NamedTuple):
    """The way to a node, its branches with the commonest class of each, and what they gain."""

    path: tuple[Step, ...]
    branches: Mapping[Step, int]
    gain: float


class Tree(NamedTuple):
    """The splits, each before those below it, and the `commonest` class at the root.

    The `errors` are those to fear on as many new cases as the tree was grown on.
    """

    splits: list[Split]
    errors: float
    commonest: int

    def guesses(self, questions: Sequence[Question]) -> list[int]:
        """Return the class of each new case. One that finds no branch stops where it is."""
        guesses = [self.commonest] * len(questions[0].answers)
        reached: dict[tuple[Step, ...], Sequence[int]] = {(): range(len(guesses))}
        for path, branches, _ in self.splits:
            cases, (question, cut, _) = reached.pop(path, ()), next(iter(branches))
            answers = map(questions[question].answers.__getitem__, cases)
            for step, group in _groups(cases, answers, question, cut).items():
                reached[(*path, step)] = group
                for case in group if step in branches else ():
                    guesses[case] = branches[step]
        return guesses


class _Choice(NamedTuple):
    """A way to split: the entropy that it leaves, and that of its own answer."""

    left: float
    spread: float
    question: int
    cut: int | None


Pick = Callable[[Sequence[int]], Sequence[int]]


class Grower:
    """Grows trees that tell the `classes`, which are numbered from 0, by these questions.

    An entropy here is a sum over cases: n log n, less the same for the count of each class.
    """

    def __init__(
        self, questions: Iterable[Question], classes: Sequence[int], depth: int, by_ratio: bool
    ) -> None:
        self._by_ratio = by_ratio
        self._classes, self._depth, self._width = classes, depth, max(classes) + 1
        self._ordered: list[bool] = []
        self._cells: list[Sequence[int]] = []  # an answer and a class in one number
        for answers, ordered in questions:
            pairs = zip(answers, classes, strict=True)
            self._cells.append(array("l", [answer * self._width + kind for answer, kind in pairs]))
            self._ordered.append(ordered)
        self._nlogn = [0.0, *(n * log(n) for n in range(1, len(classes) + 1))]

    def tree(self, cases: Sequence[int], pick: Pick = list) -> Tree:
        """Return the tree of some cases. At each node, `pick` says which questions to try."""
        return self._grow(cases, range(len(self._cells)), pick, ())

    def _grow(
        self, cases: Sequence[int], open_: Sequence[int], pick: Pick, path: tuple[Step, ...]
    ) -> Tree:
        counts = Counter(map(self._classes.__getitem__, cases))
        [(commonest, right)] = counts.most_common(1)
        wrong = len(cases) - right
        leaf = Tree([], feared_errors(wrong, len(cases)), commonest)
        if wrong < _LEAST or len(path) == self._depth:
            return leaf
        entropy = self._nlogn[len(cases)] - self._sum(counts.values())
        choices = [c for c in self._choices(cases, pick(open_), counts) if c.left < entropy - 1e-6]
        if not choices:
            return leaf
        best = _by_ratio(choices, entropy) if self._by_ratio else min(choices)
        answers = (self._cells[best.question][case] // self._width for case in cases)
        groups = _groups(cases, answers, best.question, best.cut)
        rest = [each for each in open_ if each != best.question or self._ordered[each]]
        trees = [self._grow(group, rest, pick, (*path, step)) for step, group in groups.items()]
        branches = {step: tree.commonest for step, tree in zip(groups, trees, strict=True)}
        splits = [Split(path, branches, entropy - best.left)]
        splits += [split for tree in trees for split in tree.splits]
        whole = Tree(splits, sum(tree.errors for tree in trees), commonest)
        return min(leaf, whole, key=attrgetter("errors"))

    def _choices(
        self, cases: Sequence[int], questions: Sequence[int], counts: Counter[int]
    ) -> Iterator[_Choice]:
        """Yield the best way to ask each question."""
        take, whole = itemgetter(*cases), self._nlogn[len(cases)]
        for question in questions:
            cells = Counter(take(self._cells[question]))
            ways = (
                self._by_cuts(cells, counts) if self._ordered[question] else self._by_value(cells)
            )
            if way := min(ways, default=None):
                left, sizes, cut = way
                yield _Choice(left, whole - sizes, question, cut)

    def _by_value(self, cells: Mapping[int, int]) -> Iterator[tuple[float, float, int | None]]:
        """Yield the entropy that a branch for each answer leaves, and their sizes' n log n."""
        sizes: defaultdict[int, int] = defaultdict(int)
        for cell, count in cells.items():
            sizes[cell // self._width] += count
        if sum(size >= _LEAST for size in sizes.values()) > 1:
            total = self._sum(sizes.values())
            yield total - self._sum(cells.values()), total, None

    def _by_cuts(
        self, cells: Mapping[int, int], counts: Counter[int]
    ) -> Iterator[tuple[float, float, int | None]]:
        """Yield the same for each cut, as the cases move from above it to below it."""
        nlogn, below, above = self._nlogn, dict.fromkeys(counts, 0), dict(counts)
        parts, last = self._sum(above.values()), MISSING
        missing, low, high = 0, 0, counts.total()
        for cell, count in sorted(cells.items()):
            answer, kind = divmod(cell, self._width)
            if answer != last and high >= _LEAST and max(low, missing) >= _LEAST:
                total = nlogn[missing] + nlogn[low] + nlogn[high]
                yield total - parts, total, max(0, (last + answer - 1) // 2)
            parts += nlogn[above[kind] - count] - nlogn[above[kind]]
            above[kind] -= count
            high, last = high - count, answer
            if answer == MISSING:
                parts += nlogn[count]
                missing += count
            else:
                parts += nlogn[below[kind] + count] - nlogn[below[kind]]
                below[kind] += count
                low += count

    def _sum(self, counts: Iterable[int]) -> float:
        return sum(map(self._nlogn.__getitem__, counts))


def _groups(
    cases: Sequence[int], answers: Iterable[int], question: int, cut: int | None
) -> dict[Step, list[int]]:
    """Return the cases that take each branch, given their answers to the question."""
    groups = defaultdict(list)
    for case, answer in zip(cases, answers, strict=True):
        groups[answer if cut is None or answer == MISSING else int(answer > cut)].append(case)
    return {Step(question, cut, answer): groups[answer] for answer in sorted(groups)}


def _by_ratio(choices: Sequence[_Choice], entropy: float) -> _Choice:
    """Of the choices that gain at least the mean, return the one that gains most for its spread."""
    usual = fmean(choice.left for choice in choices) + 1e-6
    good = (choice for choice in choices if choice.left < usual)
    return max(good, key=lambda choice: (entropy - choice.left) / choice.spread)


def feared_errors(wrong: int, cases: int) -> float:
    """Return the upper end of Wilson's interval for the errors of a leaf."""
    errors, z = wrong + 0.5, _CAUTION
    margin = z * sqrt(errors * (1 - errors / cases) + z * z / 4)
    return (errors + z * z / 2 + margin) / (1 + z * z / cases)
