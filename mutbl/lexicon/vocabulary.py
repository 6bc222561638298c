"""How a word is spelt, and how it relates to the known words."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from mutbl.caching import cached_property

LONGEST_AFFIX = 4
RARE = 10  # words seen at most this often stand in for unknown ones
SETTLED = 20  # a word seen so often, and always with one tag, has no other choice
NINES = str.maketrans("012345678", "9" * 9)  # so that all digits look alike

Tags = tuple[str, ...]


@dataclass(frozen=True)
class Vocabulary:
    """The tags of each known word, the likeliest first."""

    tags: Mapping[str, Tags]

    def suffixes_to_add(self, word: str) -> tuple[str, ...]:
        """Return each ending that makes a known word of this one."""
        return _continuations(self._forwards, word)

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


def shape(word: str) -> str:
    """Return the kinds of character in a word, without repeats: Xx for "Word", 9.9 for "3.14"."""
    if word.isalpha() and word[1:].islower():
        return "Xx" if word[0].isupper() else "x"
    return "".join(kind for kind, _ in groupby(map(_kind, word)))[:6]


def _kind(char: str) -> str:
    if char.isalpha():
        return "X" if char.isupper() else "x"
    return "9" if char.isdigit() else char


def suffixes(word: str) -> tuple[str, ...]:
    return tuple(word[-size:] for size in range(1, min(len(word), LONGEST_AFFIX) + 1))


def prefixes(word: str) -> tuple[str, ...]:
    return tuple(word[:size] for size in range(1, min(len(word), LONGEST_AFFIX) + 1))


def _continuations(words: Sequence[str], start: str) -> tuple[str, ...]:
    index, size, found = bisect_right(words, start), len(start), []
    while index < len(words) and words[index].startswith(start):
        if len(words[index]) <= size + LONGEST_AFFIX:
            found.append(words[index][size:])
        index += 1
    return tuple(found)
