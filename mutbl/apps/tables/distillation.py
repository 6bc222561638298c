"""A forest, distilled into the paths of one tree.

A tree's lower splits rest on a few rows, and so on chance. A forest is more accurate, but nobody
can read it. So the forest gives classes to synthetic rows that lie near the real ones, and one tree
is grown on them all. It then splits where the forest would, even where real rows are scarce.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cache, reduce
from math import ceil, sqrt
from operator import and_
from random import Random

from mutbl.apps.tables.tree import MISSING, Grower, Question, Step, feared_errors

MOST_ROWS = 8000  # real and synthetic; a table that has as many needs no more

_TREES = 20
_DEPTH = 12
_COPIES = 10  # synthetic rows for each real one
_STRIDE = 0.4  # a number moves by this share of the way between two rows of its class
_SWAP = 0.4  # how often a text is taken from another row of the class

ErrorRate = Callable[[Sequence[Step], int], float]


def distilled_paths(
    questions: Sequence[Question], classes: Sequence[int]
) -> Iterator[tuple[Sequence[Step], float]]:
    """Yield the way to each branch, without its needless steps, and the gain of its split."""
    random, size = Random(0), len(classes)
    questions = [each if each.ordered else _without_singles(each) for each in questions]
    synthetic = _synthetic_rows(questions, classes, min(_COPIES * size, MOST_ROWS - size), random)
    classes = [*classes, *_votes(questions, classes, synthetic, random)]
    questions = [
        Question([*real.answers, *new.answers], real.ordered)
        for real, new in zip(questions, synthetic, strict=True)
    ]
    tree = Grower(questions, classes, _DEPTH, by_ratio=False).tree(range(len(classes)))
    error_rate = _error_rates(questions, classes)
    for path, branches, gain in tree.splits:
        for step, kind in branches.items():
            yield _shortened([*path, step], kind, error_rate), gain


def _without_singles(question: Question) -> Question:
    """Merge the answers that one row gives. With its copies, a row's name would seem to tell."""
    counts = Counter(question.answers)
    return Question([each if counts[each] > 1 else MISSING for each in question.answers])


def _synthetic_rows(
    questions: Sequence[Question], classes: Sequence[int], count: int, random: Random
) -> list[Question]:
    """Return the answers of `count` new rows. Each is a real row, moved as its class varies."""
    kin: dict[int, list[int]] = {}
    for row, kind in enumerate(classes):
        kin.setdefault(kind, []).append(row)
    rows = (number % len(classes) for number in range(count))
    triples = [(row, *random.choices(kin[classes[row]], k=2)) for row in rows]

    def moved(answers: Sequence[int]) -> Iterator[int]:
        top = max(answers)
        for row, one, other in triples:
            own, start, end = answers[row], answers[one], answers[other]
            if MISSING in (own, start, end):
                yield own
            else:
                yield min(top, max(0, int(own + _STRIDE * (end - start) + random.random())))

    def swapped(answers: Sequence[int]) -> Iterator[int]:
        return (answers[one if random.random() < _SWAP else row] for row, one, _ in triples)

    return [
        Question(list(moved(answers) if ordered else swapped(answers)), ordered)
        for answers, ordered in questions
    ]


def _votes(
    questions: Sequence[Question], classes: Sequence[int], new: Sequence[Question], random: Random
) -> list[int]:
    """Return the class that a random forest gives each new row."""
    grower, size = Grower(questions, classes, _DEPTH, by_ratio=False), len(classes)

    def pick(open_: Sequence[int]) -> Sequence[int]:
        return random.sample(open_, ceil(sqrt(len(open_))))

    samples = (sorted(random.sample(range(size), size - size * 3 // 10)) for _ in range(_TREES))
    guesses = [grower.tree(rows, pick).guesses(new) for rows in samples]
    return [Counter(votes).most_common(1)[0][0] for votes in zip(*guesses, strict=True)]


def _error_rates(questions: Sequence[Question], classes: Sequence[int]) -> ErrorRate:
    """Return a function for the share of errors to fear, if some steps are to mean a class."""

    @cache
    def taking(step: Step) -> int:
        return _bits(questions[step.question].answers, step.takes)

    @cache
    def others(kind: int) -> int:
        return _bits(classes, lambda other: other != kind)

    def error_rate(steps: Sequence[Step], kind: int) -> float:
        rows = reduce(and_, map(taking, steps))
        return feared_errors((rows & others(kind)).bit_count(), rows.bit_count()) / rows.bit_count()

    return error_rate


def _bits(values: Sequence[int], holds: Callable[[int], bool]) -> int:
    """Return the set of the rows whose value holds, as an integer with a bit for each row."""
    digits = {value: "01"[holds(value)] for value in set(values)}
    return int("".join(map(digits.__getitem__, values)), 2)


def _shortened(steps: list[Step], kind: int, error_rate: ErrorRate) -> list[Step]:
    """Drop one step after another, as long as the class becomes no less certain."""
    rate = error_rate(steps, kind)
    while len(steps) > 1:
        shorter = ([*steps[:n], *steps[n + 1 :]] for n in range(len(steps)))
        best = min(shorter, key=lambda each: error_rate(each, kind))
        if error_rate(best, kind) > rate:
            break
        steps = best
    return steps
