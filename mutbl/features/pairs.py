"""The words that a word has been seen beside, for Brill's unknown-word rules."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from mutbl.caching import cached_property
from mutbl.corpus.data import WORD, Cell, Corpus, sentence_bounds
from mutbl.errors import InputError


@dataclass(frozen=True)
class WordPairs:
    """Pairs of words seen side by side. With `in_text`, a token's own neighbours count too."""

    pairs: tuple[tuple[str, str], ...] = ()
    in_text: bool = True

    @classmethod
    def of(cls, text: Corpus) -> "WordPairs":
        if WORD not in text.columns:
            raise InputError(f"{text.source}: the untagged text has no column {WORD}")
        words, bounds = text.columns[WORD], sentence_bounds(text.lengths)
        return cls(tuple(sorted({pair for s, e in bounds for pair in pairwise(words[s:e])})))

    def beside(self, step: int, words: Sequence[str], lengths: Sequence[int]) -> Sequence[Cell]:
        """Return for each token the words seen before it, if `step` is -1, or else after it."""
        near: list[str | None] = [None] * len(words)
        for start, end in sentence_bounds(lengths) if self.in_text else ():
            first, last = (start + 1, end) if step < 0 else (start, end - 1)
            if first < last:
                near[first:last] = words[first + step : last + step]
        return _Neighbours(words, near, self._by_word[step])

    @cached_property
    def _by_word(self) -> dict[int, dict[str, dict[str, None]]]:
        sides: dict[int, dict[str, dict[str, None]]] = {-1: {}, 1: {}}
        for left, right in self.pairs:
            sides[-1].setdefault(right, {})[left] = None
            sides[1].setdefault(left, {})[right] = None
        return sides


@dataclass(frozen=True)
class _Neighbours(Sequence[Cell]):
    """Makes a cell only when it is asked for: a common word has many, and is seldom unknown."""

    words: Sequence[str]
    in_text: Sequence[str | None]
    known: Mapping[str, Mapping[str, None]]

    def __len__(self) -> int:
        return len(self.words)

    def __getitem__(self, token: Any) -> Any:
        if isinstance(token, slice):
            return [self[each] for each in range(len(self))[token]]
        seen, near = self.known.get(self.words[token], {}), self.in_text[token]
        return (*seen,) if near is None or near in seen else (*seen, near)
