"""Weighing the features for each value that a token might have.

The weights are those of a conditional logistic regression that predicts the corpus's own values.
So each feature counts for as much as it is worth in this language and this column.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Truths = NDArray[np.bool_]

_PENALTY = 5.0  # for the square of a weight's distance from its `usual` one
_STEPS, _HALVINGS, _SETTLED = 20, 12, 0.01
_FITTED_TOKENS = 50_000
_UNLIKELY = 0.02  # a given value with no higher probability is taken for an error


class CandidateFeature(NamedTuple):
    """A number for each candidate, and what it says for one candidate against another.

    A feature `is_beside` if it reads the token's own value in another column. In a corpus too small
    to tell, it keeps its `usual` weight.
    """

    numbers: Floats
    reason: Callable[[int, int], str | None]
    usual: float = 0.0
    is_beside: bool = False


@dataclass(frozen=True)
class Candidates:
    """The values that the tokens might have, in one row.

    Each token's start at `starts`, with the one that the corpus gives it. `is_proposed` says
    whether that would be among them otherwise. If not, the token would mislead the regression.
    """

    values: Sequence[str]
    starts: Integers
    is_proposed: Truths

    @property
    def sizes(self) -> Integers:
        return np.diff(self.starts, append=len(self.values))

    def elsewhere(self, keys: Integers) -> Integers:
        """Count for each candidate the other tokens whose given value has its key."""
        given = keys[self.starts]
        own = keys == given.repeat(self.sizes)
        counts: Integers = np.bincount(given, minlength=keys.max() + 1)[keys] - own
        return counts


class Doubt(NamedTuple):
    """The `suggested` value is 10 ** `score` times as likely as the given one."""

    token: int
    suggested: str
    score: float
    reasons: list[str]


def codes(values: Iterable[Hashable]) -> Integers:
    """Number the different values."""
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(value, len(numbers)) for value in values], np.int64)


def joined(first: Integers, *others: Integers) -> Integers:
    """Number the different combinations of some codes."""
    for other in others:
        first = np.unique(first * (other.max() + 1) + other, return_inverse=True)[1]
    return first


def doubts(candidates: Candidates, features: Sequence[CandidateFeature]) -> list[Doubt]:
    """Return the tokens at which another value is likelier than the given one.

    An error often runs through several columns, which then vouch for each other. So the features
    are weighed once without those and once with them, and neither verdict can overrule the other.
    """
    starts, sizes = candidates.starts, candidates.sizes
    numbers = np.column_stack([feature.numbers for feature in features])
    usual, is_beside = (
        np.array([f.usual for f in features]),
        np.array([f.is_beside for f in features]),
    )
    leads, weights = np.zeros(len(numbers)), np.zeros(len(features))
    verdicts = [~is_beside, *[np.ones_like(is_beside)] * bool(is_beside.any())]
    for heard in verdicts:
        own = _weights(numbers[:, heard], usual[heard], candidates)
        scores = numbers[:, heard] @ own / np.log(10)
        leads += np.maximum(scores - scores[starts].repeat(sizes), 0) / len(verdicts)
        weights[heard] += own
    found = []
    for token in np.flatnonzero(np.maximum.reduceat(leads, starts)).tolist():
        given = int(starts[token])
        best = given + int(leads[given : given + sizes[token]].argmax())
        pulls = weights * (numbers[best] - numbers[given])
        said = (features[n].reason(best, given) for n in np.argsort(-pulls) if pulls[n] > 0)
        reasons = list(filter(None, said))
        found.append(Doubt(token, candidates.values[best], float(leads[best]), reasons))
    return found


def _log_shares(scores: Floats, starts: Integers, sizes: Integers) -> Floats:
    scores = scores - np.maximum.reduceat(scores, starts).repeat(sizes)
    return scores - np.log(np.add.reduceat(np.exp(scores), starts)).repeat(sizes)


def _weights(numbers: Floats, usual: Floats, candidates: Candidates) -> Floats:
    """Fit them to tokens from all over the corpus, and then again without the plainest errors."""
    starts, sizes = candidates.starts, candidates.sizes
    every = 1 + len(starts) // _FITTED_TOKENS
    chosen, weights = candidates.is_proposed & (np.arange(len(starts)) % every == 0), usual
    for _ in range(2):
        if chosen.any():
            weights = _fitted(numbers[chosen.repeat(sizes)], sizes[chosen], usual)
            chosen &= _log_shares(numbers @ weights, starts, sizes)[starts] > np.log(_UNLIKELY)
    return weights


def _fitted(numbers: Floats, sizes: Integers, usual: Floats) -> Floats:
    """Find by Newton's method the weights that make each token's first candidate likeliest."""
    starts = sizes.cumsum() - sizes

    def loss(weights: Floats) -> float:
        fit = _log_shares(numbers @ weights, starts, sizes)[starts].sum()
        return float(_PENALTY / 2 * np.square(weights - usual).sum() - fit)

    weights = usual
    for _ in range(_STEPS):
        weighted = numbers * np.exp(_log_shares(numbers @ weights, starts, sizes))[:, None]
        expected = np.add.reduceat(weighted, starts)
        slope = (expected - numbers[starts]).sum(axis=0) + _PENALTY * (weights - usual)
        curvature = numbers.T @ weighted - expected.T @ expected + _PENALTY * np.eye(len(usual))
        step, before = np.linalg.solve(curvature, slope), loss(weights)
        shorter = (weights - step / 2**n for n in range(_HALVINGS))
        weights = next((each for each in shorter if loss(each) < before), weights)
        if step @ slope < _SETTLED:
            break
    return weights
