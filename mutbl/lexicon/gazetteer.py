"""Known phrases: the spans of the training text, found again in new text."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from mutbl.caching import cached_property
from mutbl.corpus.data import sentence_bounds
from mutbl.corpus.spans import OUTSIDE
from mutbl.lexicon.vocabulary import Tags
from mutbl.sections import Section, row_line

Words = tuple[str, ...]

_DIGITS = re.compile(r"\d+")


@dataclass(frozen=True)
class Gazetteer:
    """The tags of each phrase, whose words are in their `plain` form."""

    tags: Mapping[Words, Tags]

    @classmethod
    def read(cls, section: Section) -> "Gazetteer":
        rows = section.rows(lambda row: len(row) % 2 == 0, "each word with its tag")
        return cls({tuple(row[::2]): tuple(row[1::2]) for row in rows})

    def lines(self) -> Iterator[str]:
        for words, tags in sorted(self.tags.items()):
            yield row_line(*(cell for pair in zip(words, tags, strict=True) for cell in pair))

    def column(self, words: Sequence[str], lengths: Iterable[int]) -> list[str]:
        """Return each token's tag in the phrase that covers it, or O."""
        column = [OUTSIDE] * len(words)
        for start, phrase in self.found(plain(words), lengths):
            column[start : start + len(phrase)] = self.tags[phrase]
        return column

    def found(self, words: Words, lengths: Iterable[int]) -> Iterator[tuple[int, Words]]:
        """Yield where a phrase starts, and the longest one there, from left to right."""
        starts = self._beginnings
        for start, end in sentence_bounds(lengths):
            while start < end:
                stop, longest = start + 1, None
                while stop <= end and (phrase := words[start:stop]) in starts:
                    longest = phrase if phrase in self.tags else longest
                    stop += 1
                if longest:
                    yield start, longest
                start += len(longest) if longest else 1

    @cached_property
    def _beginnings(self) -> set[Words]:
        return {phrase[:size] for phrase in self.tags for size in range(1, len(phrase) + 1)}


def plain(words: Sequence[str]) -> Words:
    """Return the words in lower case, with 9 for each number."""
    forms = {word: _DIGITS.sub("9", word.lower()) for word in set(words)}
    return tuple(map(forms.__getitem__, words))
