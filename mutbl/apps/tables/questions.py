"""Features of tokens as a tree's questions: each value becomes a small number."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from math import log

from mutbl.apps.tables.tree import MISSING
from mutbl.corpus.data import Cell, each_value, sentence_bounds

_COMMONEST = 200  # values of a feature that a tree tells apart


def numbered(values: Sequence[str], most: int | None = None) -> list[int]:
    """Number the values by their frequency. All but the `most` common share the last number."""
    numbers = {value: n for n, (value, _) in enumerate(Counter(values).most_common(most))}
    return [numbers.get(value, len(numbers)) for value in values]


def of_values(cells: Sequence[Cell], classes: Sequence[int]) -> list[int]:
    """Return the answers of a feature. Of several values, the most telling one answers."""
    values = [cell for cell in cells if isinstance(cell, str)]
    return numbered(values if len(values) == len(cells) else _telling(cells, classes), _COMMONEST)


def of_numbers(numbers: Iterable[float | None], cuts: Sequence[float]) -> list[int]:
    """Return how many of the ascending cuts each number reaches."""
    return [MISSING if number is None else bisect_right(cuts, number) for number in numbers]


def shifted(answers: Sequence[int], offset: int, lengths: Sequence[int]) -> Sequence[int]:
    """Return for each token the answer of the one at the offset, which may be MISSING."""
    if not offset:
        return answers
    return [
        answers[token] if start <= token < end else MISSING
        for start, end in sentence_bounds(lengths)
        for token in range(start + offset, end + offset)
    ]


def _telling(cells: Sequence[Cell], classes: Sequence[int]) -> list[str]:
    """Return for each token the common value whose classes are least like those of all tokens."""
    seen: defaultdict[str, Counter[int]] = defaultdict(Counter)
    for (cell, kind), count in Counter(zip(cells, classes, strict=True)).items():
        for value in each_value(cell):
            seen[value][kind] += count
    usual, worth = Counter(classes), {}
    for value in sorted(seen, key=lambda value: -seen[value].total())[:_COMMONEST]:
        total = seen[value].total()
        shares = ((n / total, usual[kind] / len(classes)) for kind, n in seen[value].items())
        worth[value] = sum(share * log(share / prior) for share, prior in shares)
    best = {
        cell: max(filter(worth.__contains__, each_value(cell)), key=worth.__getitem__, default="")
        for cell in set(cells)
    }
    return list(map(best.__getitem__, cells))
