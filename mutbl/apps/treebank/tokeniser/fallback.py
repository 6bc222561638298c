"""Tokens and sentences for a model that has learnt no tokeniser."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from mutbl.apps.treebank.pieces import CHARACTERS, NOTHING, SENTENCE, SPACE, TOKEN, UNSPACED, sign
from mutbl.apps.treebank.tokeniser.abbreviations import Abbreviations
from mutbl.corpus import Corpus
from mutbl.io.punctuation import MARKS, SPACELESS_MARKS, closes

_MOST_PARTS = 8  # of a known word


@dataclass(frozen=True)
class PlainTokeniser:
    """Splits at spaces, and peels punctuation off unless the word is `known` with it.

    A sentence ends at the usual marks, and at the further `marks`.
    """

    known: Container[str]
    marks: Sequence[str] = ()
    abbreviations: Abbreviations = field(default_factory=Abbreviations)

    def __call__(self, corpus: Corpus) -> list[str]:
        pieces, spaces = corpus.columns[CHARACTERS], corpus.columns[SPACE]
        breaks = [NOTHING] * len(pieces)
        ends = [n for n, space in enumerate(spaces, 1) if space == "yes" or n == len(spaces)]
        for first, last in pairwise([0, *ends]):
            chunk, closing = pieces[first:last], False
            for start, end in self._tokens(chunk):
                token, following = "".join(chunk[start:end]), "".join(chunk[end : end + 1])
                is_mark = token in self.marks or not token.strip(MARKS)
                closing = is_mark or (closing and closes(token))
                is_end = not following or _needs_no_space(token, following)
                breaks[first + end - 1] = SENTENCE if closing and is_end else TOKEN
        for piece, corrected, _ in self.abbreviations.corrections(corpus, breaks):
            breaks[piece] = corrected
        return breaks

    def _tokens(self, chunk: Sequence[str]) -> Iterator[tuple[int, int]]:
        """Yield the bounds of the tokens between two spaces, each the longest that is known."""
        cuts, at = self._cuts(chunk), 0
        while at < len(cuts) - 1:
            start, reach = cuts[at], range(min(at + _MOST_PARTS, len(cuts) - 1), at + 1, -1)
            at = next((n for n in reach if self._knows(chunk[start : cuts[n]])), at + 1)
            yield start, cuts[at]

    def _cuts(self, chunk: Sequence[str]) -> list[int]:
        """Return where a token may end: by outer punctuation, a clitic or an unspaced letter."""
        signs = [sign(piece[0]) for piece in chunk]
        words = [n for n, each in enumerate(signs) if each.isalnum()] or [len(chunk)]
        is_unspaced = not UNSPACED.isdisjoint(signs)

        def may_cut(n: int) -> bool:
            if {signs[n - 1], signs[n]} & UNSPACED:
                return True
            among_marks = is_unspaced and not (signs[n - 1].isalnum() or signs[n].isalnum())
            if among_marks or not words[0] < n <= words[-1]:
                return chunk[n - 1] != chunk[n] or chunk[n] not in ".-!?*="
            if chunk[n] == "'" and words[-1] == n + 1 and self._knows(chunk[n : n + 2]):
                return True
            return chunk[n - 1] == "'" and words[0] == n - 2 and self._knows(chunk[n - 2 : n])

        return [0, *filter(may_cut, range(1, len(chunk))), len(chunk)]

    def _knows(self, pieces: Sequence[str]) -> bool:
        return (word := "".join(pieces)) in self.known or word.lower() in self.known


def _needs_no_space(token: str, following: str) -> bool:
    """Tell whether a sentence may end between the two without a space."""
    if token in SPACELESS_MARKS:
        return not (closes(following) or following in MARKS)
    return sign(following[0]) in UNSPACED and not closes(token)
