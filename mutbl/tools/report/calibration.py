"""Score probabilities: do they find the errors, and do they mean what they say?"""

from collections.abc import Mapping, Sequence
from itertools import accumulate, groupby, pairwise
from operator import itemgetter
from statistics import fmean

_BINS = 10


class Calibration:
    """The probability of each token's tag, and whether that tag is right; the surest first."""

    def __init__(self, probabilities: Sequence[float], right: Sequence[bool]) -> None:
        self._tokens = sorted(zip(probabilities, right, strict=True), key=lambda pair: -pair[0])

    @property
    def auroc(self) -> float | None:
        """The chance that a right tag is surer than a wrong one, if there are both."""
        wins, surer = 0.0, 0
        for _, group in groupby(self._tokens, itemgetter(0)):
            outcomes = [right for _, right in group]
            wins += outcomes.count(False) * (surer + sum(outcomes) / 2)
            surer += sum(outcomes)
        pairs = surer * (len(self._tokens) - surer)
        return wins / pairs if pairs else None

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


def calibration_of(odds: Sequence[Mapping[str, float]], truth: Sequence[str]) -> Calibration:
    """Return the certainty of the first tag in each token's odds."""
    firsts = [next(iter(each.items())) for each in odds]
    right = [tag == true for (tag, _), true in zip(firsts, truth, strict=True)]
    return Calibration([probability for _, probability in firsts], right)
