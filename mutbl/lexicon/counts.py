"""A lexicon that knows how often each word had each of its tags."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import cast

from mutbl.lexicon.lexicon import Lexicon
from mutbl.lexicon.vocabulary import Tags, ranked
from mutbl.sections import cells_of, escaped, row_line

Counts = tuple[int, ...]

SURE = 250  # beside so many, a guess counts for nothing
_COUNTS = re.compile(r"=[1-9][0-9]{0,11}(,[1-9][0-9]{0,11})*")


@dataclass(frozen=True)
class CountedLexicon(Lexicon):
    """It has the `counts` of each entry that was not edited."""

    counts: Mapping[str, Counts] = field(default_factory=dict)

    def _with_entries(self, texts: Mapping[str, str]) -> Lexicon:
        """Counts that no longer fit their tags are dropped. Equal entries are read only once."""
        tags: dict[str, Tags] = {}
        counts: dict[str, Counts] = {}
        for text in set(texts.values()):
            cells = cells_of(text)
            has_counts = len(cells) > 1 and _COUNTS.fullmatch(cells[-1])
            numbers = tuple(map(int, cells.pop()[1:].split(","))) if has_counts else ()
            tags[text] = tuple(dict.fromkeys(cells))
            if len(numbers) == len(tags[text]):
                counts[text] = numbers
        entries = dict(zip(texts, map(tags.__getitem__, texts.values()), strict=True))
        counted = {word: counts[text] for word, text in texts.items() if text in counts}
        return replace(self, entries=entries, counts=counted)

    def _entry_lines(self) -> Iterator[str]:
        @cache  # many entries are equal
        def written(tags: Tags, counts: Counts | None) -> str:
            return row_line(*tags) + (f"\t={','.join(map(str, counts))}" if counts else "")

        words = sorted(self.entries)
        for word, key in zip(words, escaped(words), strict=True):
            yield f"{key}\t{written(self.entries[word], self.counts.get(word))}"

    def edited(self, entries: Mapping[str, Tags]) -> Lexicon:
        counts = {word: counts for word, counts in self.counts.items() if word not in entries}
        return replace(self, entries={**self.entries, **entries}, counts=counts)

    def edits_beside(self, other: Lexicon) -> dict[str, Tags]:
        """Here an edited entry shows by its lack of counts."""
        entries, counted = self.entries.items(), self.counts.keys() & other.entries.keys()
        return {word: tags for word, tags in entries if word not in counted}

    def joined(self, other: Lexicon) -> Lexicon:
        """Add the counts. An edited entry stays."""
        if not isinstance(other, CountedLexicon):  # the settings were edited to need no counts
            return self.edited(
                {w: tags for w, tags in other.entries.items() if w not in self.entries}
            )
        entries, counts = dict(self.entries), dict(self.counts)
        for word in other.entries:
            if word in self.counts or word not in self.entries:
                seen = Counter(dict(self.counted(word))) + Counter(dict(other.counted(word)))
                entries[word] = ranked(seen)
                counts[word] = tuple(seen[tag] for tag in entries[word])
        return replace(cast(CountedLexicon, super().joined(other)), entries=entries, counts=counts)

    def times(self, word: str) -> int:
        """Return how often a word was seen."""
        return sum(self.counts.get(word) or self._edited_counts(word))

    def counted(self, word: str) -> Iterator[tuple[str, int]]:
        """Yield a word's tags with their counts."""
        counts = self.counts.get(word) or self._edited_counts(word)
        return zip(self.entries.get(word, ()), counts, strict=True)

    def _edited_counts(self, word: str) -> Sequence[int]:
        """An entry made by hand counts as certain."""
        return range(SURE * len(self.entries.get(word, ())), 0, -SURE)


def descending(counts: Mapping[str, int]) -> Counts:
    """Return the counts in the order of the `ranked` tags."""
    return tuple(sorted(counts.values(), reverse=True) if len(counts) > 1 else counts.values())
