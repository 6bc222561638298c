"""Score probabilities: do they find the errors, and do they mean what they say?"""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise
from statistics import fmean

_BINS = 10


class Calibration:
    """The probability of each token's tag, and whether that tag is right; the surest first."""

    def __init__(self, probabilities: Sequence[float], right: Sequence[bool]) -> None:
        self._tokens = sorted(zip(probabilities, right, strict=True), key=lambda pair: -pair[0])

    @property
    def auroc(self) -> float | None:
        """The chance that a right tag is surer than a wrong one, if there are both."""
        right = [p for p, is_right in self._tokens if is_right]
        wrong = sorted(p for p, is_right in self._tokens if not is_right)
        wins = sum(bisect_left(wrong, p) + bisect_right(wrong, p) for p in right) / 2  # a tie: half
        return wins / (len(right) * len(wrong)) if right and wrong else None

    @property
    def bins(self) -> list[tuple[float, float]]:
        """The mean probability and the accuracy of each tenth of the tokens."""
        ends = sorted({len(self._tokens) * part // _BINS for part in range(_BINS + 1)})
        parts = (self._tokens[start:end] for start, end in pairwise(ends))
        return [(fmean(p for p, _ in part), fmean(right for _, right in part)) for part in parts]

    @property
    def calibration_error(self) -> float:
        """The mean gap between probability and accuracy in the bins."""
        return fmean(abs(probability - accuracy) for probability, accuracy in self.bins)

    def coverage(self, points: int) -> list[tuple[float, float]]:
        """Return shares of the tokens, the surest first, each with its accuracy."""
        size, correct = len(self._tokens), list(accumulate(right for _, right in self._tokens))
        counts = sorted({-(-size * point // points) for point in range(1, points + 1)})
        return [(count / size, correct[count - 1] / count) for count in counts]


def calibration_of(rankings: Sequence[Mapping[str, float]], truth: Sequence[str]) -> Calibration:
    """Score the first tag of each token's probabilities, which have the likeliest first."""
    firsts = [next(iter(each.items())) for each in rankings]
    right = [tag == true for (tag, _), true in zip(firsts, truth, strict=True)]
    return Calibration([probability for _, probability in firsts], right)
