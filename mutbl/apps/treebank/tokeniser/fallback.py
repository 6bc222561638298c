"""Tokens and sentences for a model that has learnt no tokeniser."""

import re
import unicodedata
from collections import Counter
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from mutbl.apps.treebank.pieces import CHARACTERS, NOTHING, SENTENCE, SPACE, TOKEN, UNSPACED, sign
from mutbl.corpus import Corpus
from mutbl.corpus.data import sentence_bounds

_SPACELESS_MARKS = "。！？"
_MARKS = ".!?…।॥؟۔։።" + _SPACELESS_MARKS
_STUCK = re.compile(r"""^[^.]*\w[)"”»]*[.,!?।؟]+[)"”»]*$|\w[。、，！？]""")
_MOST_PARTS = 8  # of a known word


@dataclass(frozen=True)
class PlainTokeniser:
    """Splits at spaces, and peels punctuation off unless the word is `known` with it.

    A sentence ends at the usual marks, and at the further `marks`.
    """

    known: Container[str]
    marks: Sequence[str] = ()

    def __call__(self, corpus: Corpus) -> list[str]:
        pieces, spaces = corpus.columns[CHARACTERS], corpus.columns[SPACE]
        breaks = [NOTHING] * len(pieces)
        ends = [n for n, space in enumerate(spaces, 1) if space == "yes" or n == len(spaces)]
        for first, last in pairwise([0, *ends]):
            chunk, closing = pieces[first:last], False
            for start, end in self._tokens(chunk):
                token, following = "".join(chunk[start:end]), "".join(chunk[end : end + 1])
                is_mark = token in self.marks or not token.strip(_MARKS)
                closing = is_mark or (closing and _closes(token))
                is_end = not following or _needs_no_space(token, following)
                breaks[first + end - 1] = SENTENCE if closing and is_end else TOKEN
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


def _closes(token: str) -> bool:
    return token[0] in "\"'" or unicodedata.category(token[0]) in ("Pe", "Pf")


def _needs_no_space(token: str, following: str) -> bool:
    """Tell whether a sentence may end between the two without a space."""
    if token in _SPACELESS_MARKS:
        return not (_closes(following) or following in _MARKS)
    return sign(following[0]) in UNSPACED and not _closes(token)


def further_marks(words: Sequence[str], lengths: Sequence[int]) -> tuple[str, ...]:
    """Return the punctuation beyond the usual marks that mostly ends a sentence in a text."""
    last = Counter(words[end - 1] for start, end in sentence_bounds(lengths) if end - start > 1)
    signs = (word for word in last if word.strip(_MARKS) and not _closes(word))
    marks = [word for word in signs if all(unicodedata.category(c) == "Po" for c in word)]
    counts = Counter(filter(set(marks).__contains__, words))
    return tuple(sorted(mark for mark in marks if last[mark] > max(2, counts[mark] / 2)))


def looks_untokenised(words: Sequence[str], known: Container[str]) -> bool:
    """Tell whether more punctuation sticks to unknown words than stands alone."""
    stuck = sum(word not in known and _STUCK.search(word[-50:]) is not None for word in words)
    return stuck > sum(not word.strip(_MARKS + ",、") for word in words)
