"""A gazetteer: the spans of the training text, found again in new text."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from mutbl.caching import cached_property
from mutbl.corpus.data import sentence_bounds
from mutbl.corpus.spans import OUTSIDE, are_spans, find_spans
from mutbl.features.feature import LEXICON, Feature, Knowledge
from mutbl.lexicon.lexicon import PHRASE
from mutbl.lexicon.vocabulary import Tags
from mutbl.sections import Section, row_line

Words = tuple[str, ...]

_LONGEST_PHRASE = 30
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

    def joined(self, other: "Gazetteer") -> "Gazetteer":
        return Gazetteer({**other.tags, **self.tags})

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


class GazetteerMaker:
    """Finds the spans of a tagged text once, and makes gazetteers of any part of it."""

    def __init__(self, words: Sequence[str], truth: Sequence[str], lengths: Sequence[int]) -> None:
        text, tags = plain(words), tuple(truth)
        bare = OUTSIDE in tags and not are_spans(tags)
        self._spans = [
            (start, (text[start:end], tags[start:end]))
            for _, start, end in find_spans(tags, lengths, bare)
            if end - start <= _LONGEST_PHRASE
        ]
        every = Gazetteer(dict(span for _, span in self._spans))
        self._sightings = list(every.found(text, lengths))

    def gazetteer(self, without: range) -> Gazetteer | None:
        """Keep the phrases that are a span at least half of the times that they are found."""
        spans = Counter(span for start, span in self._spans if start not in without)
        found = Counter(phrase for start, phrase in self._sightings if start not in without)
        ranking = sorted(spans, key=lambda span: (spans[span], span))
        kept = {
            phrase: tags for phrase, tags in ranking if 2 * spans[phrase, tags] >= found[phrase]
        }
        return Gazetteer(kept) if kept else None


def _phrase_tags(known: Knowledge, words: Sequence[str], lengths: Sequence[int]) -> list[str]:
    gazetteer = known.lexicon.gazetteer
    return gazetteer.column(words, lengths) if gazetteer else [OUTSIDE] * len(words)


FEATURES = {
    PHRASE: Feature(
        LEXICON,
        "would be {} by the list of known phrases",
        in_context=_phrase_tags,
        values_near=lambda known, _: (*known.tags, OUTSIDE),
    )
}


def plain(words: Sequence[str]) -> Words:
    """Return the words in lower case, with 9 for each number."""
    forms = {word: _DIGITS.sub("9", word.lower()) for word in set(words)}
    return tuple(map(forms.__getitem__, words))
