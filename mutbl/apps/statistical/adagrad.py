"""Fitting a logistic regression by AdaGrad, a batch of cases at a time.

It guesses words as well as CRFsuite's L-BFGS does, in a fraction of the time. Sums are taken in a
fixed order and exponentials come from a table, so the same cases always give the same weights.
"""

from collections.abc import Iterator, Sequence
from math import exp, sqrt

import numpy as np
from numpy.typing import NDArray

from mutbl import progress
from mutbl.apps.statistical.matrix import Matrix
from mutbl.caching import batches

Numbers = NDArray[np.intp]

_FINE = 20  # steps in the table for each unit by which a score is behind the best
_FALLOFF = np.array([round(exp(-gap / _FINE), 6) for gap in range(7 * _FINE)] + [0], np.float32)
_SLIGHT = 0.01  # an error in a probability that teaches nothing
_CAUTION = 0.5  # keeps a weight's first steps small
_VISITS, _MOST_PASSES = 100_000, 8
_FEWEST_BATCHES, _MOST_CASES, _MOST_FEATURES = 200, 256, 40_000  # in a pass; in a batch
_HEAVIEST = 999  # tenths, which is what a model file can hold


def adagrad(
    all_features: Sequence[int],
    counts: Sequence[int],
    tags: Sequence[int],
    width: int,
    *,
    rate: float,
    passes: int,
    least: float,
) -> tuple[Numbers, Numbers, NDArray[np.int16]]:
    """Return the feature, the column under `width`, and the tenths of each weight worth keeping.

    Each case has its count of `all_features`, and the column of its tag, or -1 to be left out. A
    feature that only one case has gets no weight.
    """
    features, sizes, truth = (
        np.asarray(all_features),
        np.array(counts, np.intp),
        np.array(tags, np.intp),
    )
    seen = np.bincount(
        features[np.repeat(truth >= 0, sizes)], minlength=features.max(initial=0) + 1
    )
    kept = np.flatnonzero(seen > 1)
    rows = np.full(len(seen), len(kept), np.int32)  # the last row stays 0, for no feature
    rows[kept] = np.arange(len(kept))
    visits = list(_batches(rows[features], sizes, truth, len(kept)))
    visits *= min(max(_VISITS // (int(np.sum(truth >= 0)) + 1), passes), _MOST_PASSES)
    weights, squares = (Matrix(len(kept) + 1, width, np.float32(n)) for n in (0, _CAUTION))
    for step, batch in enumerate(progress.steps(visits)):
        _visit(*batch, weights, squares, rate * sqrt(1 - step / len(visits)))
    parts = [_tenths(weights, np.array(some), least) for some in batches(range(weights.height))]
    places, columns, tenths = map(np.concatenate, zip(*parts, strict=True))
    return kept[places], columns, tenths


def _tenths(
    matrix: Matrix, rows: Numbers, least: float
) -> tuple[Numbers, Numbers, NDArray[np.int16]]:
    """Return the row, the column and the tenths of each weight in these rows that is not small."""
    weights = matrix.rows(rows)
    # What is added to most tags changes nothing among them, but would harm a tag without weights.
    full = np.flatnonzero(2 * np.count_nonzero(weights, axis=1) >= matrix.width)
    weights[full] -= np.median(weights[full], axis=1, keepdims=True)
    weights *= 10
    weights[np.abs(weights) < least] = 0
    places, columns = weights.nonzero()
    tenths = weights[places, columns].round().clip(-_HEAVIEST, _HEAVIEST)
    return rows[places], columns, tenths.astype(np.int16)


def _batches(
    features: NDArray[np.int32], sizes: Numbers, truth: Numbers, none: int
) -> Iterator[tuple[NDArray[np.int32], Numbers]]:
    """Yield the cases in a mixed order: a column of features for each, filled up with `none`."""
    starts, left = sizes.cumsum() - sizes, _shuffled(np.flatnonzero(truth >= 0))
    most = min(len(left) // _FEWEST_BATCHES + 1, _MOST_CASES)
    while len(left):
        count = min(_MOST_FEATURES // sizes[left[:most]].max() + 1, most)
        batch, left = left[:count], left[count:]
        places = np.arange(sizes[batch].max())[:, None]
        columns = features.take(starts[batch] + places, mode="clip")
        yield np.where(places < sizes[batch], columns, none), truth[batch]


def _shuffled(numbers: Numbers) -> Numbers:
    """Sort by a hash, since numpy's random numbers may change with its version."""
    odd = np.uint64(0x9E3779B97F4A7C15)
    mixed = numbers.astype(np.uint64) * odd
    return numbers[np.argsort((mixed ^ mixed >> np.uint64(29)) * odd, kind="stable")]


def _visit(
    features: NDArray[np.int32], truth: Numbers, weights: Matrix, squares: Matrix, rate: float
) -> None:
    """Move weights against the errors of a batch: the less, the more `squares` they have met."""
    scores = weights.rows(features).sum(axis=0)
    gaps = (scores.max(axis=1, keepdims=True) - scores) * _FINE
    masses = _FALLOFF.take(gaps.astype(np.intp), mode="clip")
    errors = masses / masses.sum(axis=1, keepdims=True)
    errors[np.arange(len(truth)), truth] -= 1
    cases, tags = np.nonzero(np.abs(errors) > _SLIGHT)
    rows = features.take(cases, axis=1)
    is_feature = rows < weights.height - 1
    cells = (rows * np.intp(weights.width) + tags)[is_feature]
    error = np.broadcast_to(errors[cases, tags], rows.shape)[is_feature]
    sums, places = squares.writable(cells)
    np.add.at(sums, places, error * error)
    np.subtract.at(*weights.writable(cells), rate * error / np.sqrt(sums.take(places)))
