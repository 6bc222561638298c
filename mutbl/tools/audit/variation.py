"""Variation n-grams: the same words in the same context, annotated in two ways.

The idea is Dickinson and Meurers's. As they advise, a token at the fringe of an n-gram does not
count: the neighbour on each side must recur too, if only as the edge of the sentence.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mutbl.corpus.data import sentence_bounds
from mutbl.tools.audit.tag_features import shifted

_COMPARED = 20  # tokens with each other value


class Variation(NamedTuple):
    """The `other` token has the same words as a given one, at these `offsets` from each."""

    other: int
    offsets: range


class Variations:
    def __init__(self, words: Sequence[str], values: Sequence[str], lengths: Sequence[int]) -> None:
        self._words = [word.lower() for word in words]
        self._sentences = [
            r for ends in sentence_bounds(lengths) for r in [range(*ends)] for _ in r
        ]
        self._trigrams = list(
            zip(*(shifted(self._words, lengths, n) for n in (-1, 0, 1)), strict=True)
        )
        self._tokens = defaultdict[tuple[str, ...], dict[str, list[int]]](dict)
        for token, (trigram, value) in enumerate(zip(self._trigrams, values, strict=True)):
            self._tokens[trigram].setdefault(value, []).append(token)

    def longest(self, token: int, value: str) -> Variation | None:
        """Return the longest n-gram round a token that has this value for it somewhere else."""
        others = self._tokens[self._trigrams[token]].get(value, [])[:_COMPARED]
        found = (Variation(other, self._shared(token, other)) for other in others)
        return max(found, key=lambda each: len(each.offsets), default=None)

    def outvoted(self) -> Iterator[tuple[int, str]]:
        """Yield each token with another value that is at least as common in its context."""
        for by_value in (each for each in self._tokens.values() if len(each) > 1):
            first, second = sorted(by_value, key=lambda value: -len(by_value[value]))[:2]
            for value, tokens in by_value.items():
                rival = second if value == first else first
                if len(by_value[rival]) >= len(tokens):
                    yield from ((token, rival) for token in tokens)

    def _shared(self, token: int, other: int) -> range:
        def is_same(offset: int) -> bool:
            inside = all(each + offset in self._sentences[each] for each in (token, other))
            return inside and self._words[token + offset] == self._words[other + offset]

        start, stop = 0, 1
        while is_same(start - 1):
            start -= 1
        while is_same(stop):
            stop += 1
        return range(start, stop)
