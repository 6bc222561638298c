"""A sentence while it is being parsed."""

from bisect import insort
from collections.abc import Mapping, Sequence

from mutbl.apps.parser.columns import UPOS, Column

NOWHERE = 0  # the head of an unattached word, and every place outside the sentence
LEFT, RIGHT = -1, 1


class Forest:
    """Words are numbered from 1. Each starts unattached, and no move can make a cycle.

    A word's phrase is the word and all that hang below it. `columns` has each feature's value for
    each word, after a None for `NOWHERE`.
    """

    def __init__(self, columns: Mapping[str, Column]) -> None:
        self.columns, self.tags = columns, columns[UPOS]
        self.words = range(1, len(self.tags))
        self.heads = [NOWHERE] * len(self.tags)
        self.children: list[list[int]] = [list(self.words), *([] for _ in self.words)]
        self.sizes = [0] + [1] * len(self.words)
        self._main: int | None = None

    def attach(self, word: int, head: int) -> list[tuple[int, int, int]]:
        """Give a word this head, and return each word that moves with its old and its new head.

        If the head is in the word's own phrase, it first takes the word's place.
        """
        if head in (word, self.heads[word]):
            return []
        if self.is_below(head, word):
            return [self._move(head, self.heads[word]), self._move(word, head)]
        return [self._move(word, head)]

    def undo(self, moves: Sequence[tuple[int, int, int]]) -> None:
        for word, old, _ in reversed(moves):
            self._move(word, old)

    def attach_all(self, heads: Sequence[int]) -> None:
        for word, head in zip(self.words, heads, strict=True):
            self.attach(word, head)

    def close(self) -> list[tuple[int, int, int]]:
        """Make one tree, by attaching all other unattached words to the main one."""
        main = self.main
        return [self._move(word, main) for word in [*self.children[NOWHERE]] if word != main]

    @property
    def main(self) -> int:
        """The unattached word with the largest phrase, or the first of those."""
        if self._main is None:
            self._main = max(self.children[NOWHERE], key=self.sizes.__getitem__, default=NOWHERE)
        return self._main

    def is_below(self, word: int, other: int) -> bool:
        """Tell whether a word is in the other's phrase."""
        while word and self.sizes[word] < self.sizes[other]:
            word = self.heads[word]
        return word == other

    def edge(self, word: int, side: int) -> int:
        """Return the word at one end of a phrase, by going down to the outermost dependent."""
        outermost = 0 if side == LEFT else -1
        while word and (below := self.children[word]) and (below[outermost] - word) * side > 0:
            word = below[outermost]
        return word

    def beside(self, word: int, offset: int) -> int:
        return word + offset if word and 0 < word + offset < len(self.heads) else NOWHERE

    def reach(self, word: int, side: int) -> int:
        """Return the furthest word to one side that an arc joins to this one, or else the word."""
        joined = [word, self.heads[word] or word, *self.children[word]]
        return min(joined) if side == LEFT else max(joined)

    def crosses(self, word: int, other: int) -> bool:
        """Tell whether an arc between two words would cross one that is there."""
        low, high = sorted((word, other))
        inner = range(low + 1, high)
        return any(self.reach(w, LEFT) < low or self.reach(w, RIGHT) > high for w in inner)

    def _move(self, word: int, new: int) -> tuple[int, int, int]:
        old = self.heads[word]
        self.children[old].remove(word)
        insort(self.children[new], word)
        self.heads[word], self._main = new, None
        for above, growth in ((old, -self.sizes[word]), (new, self.sizes[word])):
            while above:
                self.sizes[above] += growth
                above = self.heads[above]
        return word, old, new
