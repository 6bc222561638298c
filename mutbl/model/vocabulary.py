"""The known words, and how a word relates to them."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from mutbl.corpus.features import LONGEST_AFFIX

Tags = tuple[str, ...]


@dataclass(frozen=True)
class Vocabulary:
    """The tags of each known word, the likeliest first."""

    tags: Mapping[str, Tags]

    def suffixes_to_add(self, word: str) -> tuple[str, ...]:
        """Return each ending that makes a known word of this one."""
        return tuple(_continuations(self._forwards, word))

    def prefixes_to_add(self, word: str) -> tuple[str, ...]:
        return tuple(affix[::-1] for affix in _continuations(self._backwards, word[::-1]))

    @cached_property
    def _forwards(self) -> list[str]:
        return sorted(self.tags)

    @cached_property
    def _backwards(self) -> list[str]:
        return sorted(word[::-1] for word in self.tags)


def ranked(counts: Mapping[str, float]) -> Tags:
    """Return the tags, the commonest first, and otherwise by their text."""
    if len(counts) == 1:
        return tuple(counts)
    return tuple(sorted(counts, key=lambda tag: (-counts[tag], tag)))


def _continuations(words: Sequence[str], start: str) -> Iterator[str]:
    for index in range(bisect_left(words, start), len(words)):
        if not words[index].startswith(start):
            return
        if 0 < len(words[index]) - len(start) <= LONGEST_AFFIX:
            yield words[index][len(start) :]
