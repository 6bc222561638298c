"""Where to cut a column of numbers: where the class changes, and so that no stretch is too long."""

from bisect import insort
from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import datetime
from decimal import Decimal
from math import ceil, log
from operator import sub

MOST_CUTS = 24

_PLACES = 256  # tried in a column
_EVENNESS = 10  # what halving the whole column is worth, in the units of entropy


def class_cuts(
    numbers: Iterable[float | None], classes: Iterable[str], are_dates: bool = False
) -> list[float]:
    """Return bounds, the most telling first: each splits a stretch that the earlier ones left."""
    cases = sorted(pair for pair in zip(numbers, classes, strict=True) if pair[0] is not None)
    values = [number or 0.0 for number, _ in cases]
    starts = [n for n in range(1, len(values)) if values[n - 1] < values[n]]
    places = [0, *starts[:: ceil(len(starts) / _PLACES) or 1], len(values)]
    before = _counts_before(places, [kind for _, kind in cases])
    waiting, cuts = _best_split(before, 0, len(places) - 1), list[float]()
    bound = date_bound if are_dates else round_bound
    while waiting and len(cuts) < MOST_CUTS:
        _, low, middle, high = waiting.pop()
        cuts.append(bound(values[places[middle] - 1], values[places[middle]]))
        for split in (*_best_split(before, low, middle), *_best_split(before, middle, high)):
            insort(waiting, split)
    return cuts


def round_bound(low: float, high: float) -> float:
    """Return a number with few digits, above `low` and not above `high`, and near their middle."""
    below, above = Decimal(repr(low)), Decimal(repr(high))
    gap, middle = above - below, (below + above) / 2
    for exponent in range(gap.adjusted() + 1, gap.adjusted() - 2, -1):
        unit = Decimal(1).scaleb(exponent)
        near = (middle / unit).to_integral_value() * unit
        if abs(near - middle) <= gap / 4 and low < float(near) <= high:
            return float(near) + 0.0
        if unit == gap:  # the column has no finer numbers
            break
    return high


def date_bound(low: float, high: float) -> float:
    """Do as `round_bound` for dates like 20241231.2359: return the start of a month or a day."""
    first, last = (datetime.strptime(f"{n:015.6f}", "%Y%m%d.%H%M%S") for n in (low, high))
    for start in ("%Y%m01", "%Y%m%d", "%Y%m%d.%H%M"):
        for moment in (first + (last - first) / 2, last):
            if (bound := float(moment.strftime(start))) > low:
                return bound
    return high


def _counts_before(places: Sequence[int], classes: Sequence[str]) -> list[list[int]]:
    """Return for each place how many cases of each class stand before it."""
    counts, start, rows = Counter(dict.fromkeys(classes, 0)), 0, []
    for place in places:
        counts.update(classes[start:place])
        rows.append(list(counts.values()))
        start = place
    return rows


def _best_split(
    before: Sequence[Sequence[int]], low: int, high: int
) -> list[tuple[float, int, int, int]]:
    """Return the worth and the place of the best cut between two places, if there is one."""
    whole, cases = list(map(sub, before[high], before[low])), sum(before[-1])
    entropy, splits = _entropy(whole), []
    for middle in range(low + 1, high):
        left = list(map(sub, before[middle], before[low]))
        right = list(map(sub, whole, left))
        evenness = 4 * sum(left) * sum(right) / sum(whole) / cases
        worth = entropy - _entropy(left) - _entropy(right) + _EVENNESS * evenness
        splits.append((worth, low, middle, high))
    return [max(splits)] if splits else []


def _entropy(counts: Sequence[int]) -> float:
    total = sum(counts)
    return sum(count * log(total / count) for count in counts if count)
