"""Logistic regression on whether a sentence ends where a token does."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

from mutbl.apps.treebank.pieces import SENTENCE, TOKEN, TOKENS
from mutbl.apps.treebank.tokeniser.end_features import end_features
from mutbl.corpus import Corpus
from mutbl.corpus.data import Columns
from mutbl.corpus.folds import cross_val_predict, folds_of
from mutbl.initial.annotator import FIRST

if TYPE_CHECKING:
    from mutbl.apps.statistical.logistic import Weights

_FOLDS = 4


def weighed(
    weights: "Weights", seen: Corpus, usual: Sequence[str], wanted: range | None = None
) -> list[str]:
    """Return what ends after each piece. The arguments are those of `end_features`."""
    ends = list(usual)
    for piece, probabilities in weights.probabilities(end_features(seen, usual, wanted)):
        ends[piece] = next(iter(probabilities))
    return ends


def overruled(weights: "Weights", seen: Corpus, usual: Sequence[str]) -> Iterator[tuple[int, str]]:
    """Yield each piece at which the weights overrule what is usual, and why."""
    ends = weighed(weights, seen, usual)
    for piece, features in end_features(seen, usual):
        if ends[piece] != usual[piece]:
            yield piece, f"guessed mostly from {weights.weightiest(features, ends[piece])}"


class EndExamples:
    """The places at which a sentence may end, in a tagged text with its held-out predictions."""

    def __init__(self, seen: Corpus) -> None:
        from mutbl.apps.statistical.cases import CaseTable, Pace  # late, as it brings numpy

        pace = Pace(rate=0.1, passes=8, least=0.5)
        self._seen, self._usual = seen, seen.columns[FIRST]
        self._truth = [ends if ends == SENTENCE else TOKEN for ends in seen.columns[TOKENS]]
        self._cases = CaseTable()
        self._fitted = partial(self._cases.fitted, self._truth, TOKEN, pace)
        for piece, features in end_features(seen, self._usual):
            self._cases.add(piece, self._cases.numbered(features))

    def weights(self) -> "Weights | None":
        """Return weights, unless they do no better than the usual ends on text that is held out."""
        are_better = self._errors(self.held_out()) < self._errors(self._usual)
        return self._fitted() if are_better else None

    def held_out(self) -> Sequence[str]:
        """Return what ends after each piece, by weights that have not seen its stretch of text."""

        def predict(fold: range) -> Columns:
            ends = weighed(self._fitted(fold), self._seen, self._usual, fold)
            return {FIRST: ends[fold.start : fold.stop]}

        return cross_val_predict(predict, folds_of(len(self._usual), _FOLDS))[FIRST]

    def _errors(self, ends: Sequence[str]) -> int:
        return sum(ends[piece] != self._truth[piece] for piece in self._cases.tokens)
