"""The training text as arrays, so that a place can be found for thousands of words at once.

Tokens are numbered through the whole text from 1, and 0 is `NOWHERE`. The forests stay the truth:
the arrays are copied from them, and again for each sentence that a rule has changed.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from itertools import chain
from typing import assert_never

import numpy as np
from numpy.typing import NDArray

from mutbl.apps.parser.columns import UPOS, Column
from mutbl.apps.parser.forest import LEFT, NOWHERE, RIGHT, Forest
from mutbl.apps.parser.places import (
    FAMILIES,
    Between,
    Children,
    Found,
    Group,
    Linked,
    Named,
    Place,
    Shifted,
)
from mutbl.apps.parser.values import ANY, Values
from mutbl.apps.parser.walks import WALKS, Link, head_of

Numbers = NDArray[np.intp]
Flags = NDArray[np.bool_]


class Arrays:
    def __init__(self, forests: Sequence[Forest]) -> None:
        self.forests = forests
        lengths = [len(forest.words) for forest in forests]
        self.starts = np.cumsum([0, *lengths])  # the number of tokens before each sentence
        self.sentences = np.repeat(np.arange(-1, len(forests)), [1, *lengths])
        self.tokens = np.arange(len(self.sentences))
        self._tags = np.array(self.column(UPOS), object)
        self._tagged: dict[Values, Flags] = {ANY: self.tokens != NOWHERE}
        self._links: dict[tuple[Link, int], tuple[Numbers, set[int]]] = {}
        self._by_head: tuple[Numbers, Numbers] | None = None

    def column(self, feature: str) -> Column:
        return [None, *(value for forest in self.forests for value in forest.columns[feature][1:])]

    def by_sentence(self, tokens: Numbers) -> dict[int, list[int]]:
        """Return the numbers that tokens have in their forests."""
        sentences, found = self.sentences[tokens], defaultdict(list)
        for number, word in zip(
            sentences.tolist(), (tokens - self.starts[sentences]).tolist(), strict=True
        ):
            found[number].append(word)
        return found

    def numbered(self, heads: Iterable[list[int]]) -> Numbers:
        """Return the tokens that each sentence's heads stand for."""
        flat = np.array([NOWHERE, *chain.from_iterable(heads)])
        return np.where(flat, flat + self.starts[self.sentences], NOWHERE)

    def renew(self, sentences: Collection[int]) -> None:
        """Note that the heads of these sentences have changed."""
        for _, stale in self._links.values():
            stale.update(sentences)
        self._by_head = None

    def link(self, link: Link, side: int = 0) -> Numbers:
        """Return where a link leads from each token."""
        if (link, side) not in self._links:
            self._links[link, side] = np.zeros_like(self.tokens), set(range(len(self.forests)))
        array, stale = self._links[link, side]
        if stale:
            numbers = np.array(sorted(stale))
            forests = [self.forests[number] for number in numbers]
            found = np.array([link(f, word, side) for f in forests for word in f.words], np.intp)
            _, tokens = ranges(self.starts[numbers] + 1, self.starts[numbers + 1] + 1)
            before = 0 if link is _size else self.starts[self.sentences[tokens]]
            array[tokens] = np.where(found, found + before, NOWHERE)
            stale.clear()
        return array

    @property
    def heads(self) -> Numbers:
        return self.link(head_of)

    @property
    def sizes(self) -> Numbers:
        return self.link(_size)

    def tagged(self, tags: Values) -> Flags:
        if tags not in self._tagged:
            self._tagged[tags] = np.any([self._tags == tag for tag in tags or ()], axis=0)
        return self._tagged[tags]

    def at(self, place: Place, words: Numbers, news: Numbers) -> Numbers:
        """Return the token at a place, for each of the words with its new head."""
        match place:
            case Named():
                if place.name in ("self", "new"):
                    return words if place.name == "self" else news
                return self.link(_main)[words] if place.name == "main" else np.zeros_like(words)
            case Linked(link="head"):
                return self.heads[self.at(place.place, words, news)]
            case Linked():
                edges = self.link(Forest.edge, LEFT if place.link == "first" else RIGHT)
                return edges[self.at(place.place, words, news)]
            case Shifted():
                return self.link(Forest.beside, place.offset)[self.at(place.place, words, news)]
            case Found():
                return self._found(place, words)
            case _:
                assert_never(place)

    def _found(self, place: Found, words: Numbers) -> Numbers:
        start, step, side, _ = WALKS[place.walk]
        steps, goes_on = self.link(step, side), ~self.tagged(place.tags) & self._tagged[ANY]
        found = self.link(start, side)[words]
        for turn in range(place.nth):
            found = steps[found] if turn else found
            walking = goes_on[found].nonzero()[0]
            while len(walking):
                found[walking] = further = steps[found[walking]]
                walking = walking[goes_on[further]]
        return found

    def among(self, place: Place | Group, words: Numbers, news: Numbers) -> tuple[Numbers, Numbers]:
        """Return every token of a place or a group, after the index of the word that it is for."""
        if isinstance(place, Between):
            return _between(words, news)
        if not isinstance(place, Children):
            return np.arange(len(words)), self.at(place, words, news)
        if self._by_head is None:
            counts = np.bincount(self.heads, minlength=len(self.tokens))
            self._by_head = np.argsort(self.heads, kind="stable"), np.append(0, counts.cumsum())
        (ordered, bounds), heads = self._by_head, self.at(place.place, words, news)
        indices, found = ranges(bounds[heads], np.where(heads, bounds[heads + 1], 0))
        children, side = ordered[found], FAMILIES[place.family]
        kept = (children != words[indices]) & ((children - heads[indices]) * side >= 0)
        return indices[kept], children[kept]

    def are_below(self, tokens: Numbers, others: Numbers) -> Flags:
        """Tell whether each token is in the phrase of the other."""
        heads, sizes, tokens = self.heads, self.sizes, tokens.copy()
        climbing = np.arange(len(tokens))
        while len(climbing):
            reached = tokens[climbing]
            climbing = climbing[(reached > 0) & (sizes[reached] < sizes[others[climbing]])]
            tokens[climbing] = heads[tokens[climbing]]
        return np.equal(tokens, others)

    def cross(self, words: Numbers, others: Numbers) -> Flags:
        """Tell whether an arc between each two tokens would cross one that is there."""
        indices, inner = _between(words, others)
        is_out = self.link(Forest.reach, LEFT)[inner] < np.minimum(words, others)[indices]
        is_out |= self.link(Forest.reach, RIGHT)[inner] > np.maximum(words, others)[indices]
        return np.bincount(indices[is_out], minlength=len(words)) > 0


def ranges(starts: Numbers, ends: Numbers) -> tuple[Numbers, Numbers]:
    """Return all the numbers of many ranges, after the index of the range that each is in."""
    lengths = np.maximum(ends - starts, 0)
    indices = np.repeat(np.arange(len(starts)), lengths)
    return indices, np.arange(len(indices)) + (starts + lengths - np.cumsum(lengths))[indices]


def _between(words: Numbers, others: Numbers) -> tuple[Numbers, Numbers]:
    return ranges(np.minimum(words, others) + 1, np.where(others, np.maximum(words, others), 0))


def _size(forest: Forest, word: int, _: int) -> int:
    return forest.sizes[word]


def _main(forest: Forest, word: int, _: int) -> int:
    return forest.main
