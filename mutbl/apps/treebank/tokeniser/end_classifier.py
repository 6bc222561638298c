"""Weighing the clues to the end of a sentence, and learning their weights."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise

from mutbl.apps.statistical.cases import Cases, Pace
from mutbl.apps.statistical.logistic import Clues, Weights
from mutbl.apps.treebank.pieces import SENTENCE, TOKEN, TOKENS
from mutbl.apps.treebank.tokeniser.end_features import end_clues
from mutbl.corpus import Corpus

_PACE = Pace(rate=0.1, passes=8, least=0.5)
_FOLDS = 4


def weighed(weights: Weights, seen: Corpus, usual: Sequence[str]) -> list[str]:
    """Return what ends after each piece. The arguments are those of `end_clues`."""
    ends = list(usual)
    for piece, clues in end_clues(seen, usual):
        ends[piece] = _likeliest(weights, clues)
    return ends


def overruled(weights: Weights, seen: Corpus, usual: Sequence[str]) -> Iterator[tuple[int, str]]:
    """Yield each piece at which the weights overrule what is usual, and why."""
    for piece, clues in end_clues(seen, usual):
        if (ends := _likeliest(weights, clues)) != usual[piece]:
            yield piece, f"guessed mostly from {weights.weightiest(clues, ends)}"


class EndLesson:
    """The places in a tagged text at which a sentence may end."""

    def __init__(self, seen: Corpus, usual: Sequence[str]) -> None:
        self._seen, self._usual = seen, usual
        self._truth = [ends if ends == SENTENCE else TOKEN for ends in seen.columns[TOKENS]]
        self._cases = Cases()
        self._fitted = partial(self._cases.fitted, self._truth, TOKEN, _PACE)
        for piece, clues in end_clues(seen, usual):
            self._cases.add(piece, self._cases.numbered(clues))

    def weights(self) -> Weights | None:
        """Return weights, unless they do no better than the usual ends on text that is held out."""
        are_better = self._errors(self.held_out()) < self._errors(self._usual)
        return self._fitted() if are_better else None

    def held_out(self) -> list[str]:
        """Return what ends after each piece, by weights that have not seen its stretch of text."""
        ends, size = list(self._usual), len(self._usual)
        cuts = pairwise(size * part // _FOLDS for part in range(_FOLDS + 1))
        folds = [(part := range(*cut), self._fitted(part)) for cut in cuts]
        for piece, clues in end_clues(self._seen, self._usual):
            ends[piece] = _likeliest(next(w for part, w in folds if piece in part), clues)
        return ends

    def _errors(self, ends: Sequence[str]) -> int:
        return sum(ends[piece] != self._truth[piece] for piece in self._cases.tokens)


def _likeliest(weights: Weights, clues: Clues) -> str:
    return next(iter(weights.odds(clues)))
