"""The punctuation that ended a tagger's training sentences, for when it has no tokeniser."""

import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from mutbl.corpus import Layout
from mutbl.corpus.data import sentence_bounds
from mutbl.io.punctuation import MARKS, closes
from mutbl.model.extensions import Extension
from mutbl.sections import Contents, Written, are_texts


@dataclass(frozen=True)
class SentenceMarks(Extension):
    marks: tuple[str, ...]

    @classmethod
    def of(cls, words: Sequence[str], lengths: Sequence[int]) -> Self | None:
        """Return the punctuation beyond the usual marks that mostly ends a sentence, if any."""
        last = Counter(words[end - 1] for start, end in sentence_bounds(lengths) if end - start > 1)
        signs = (word for word in last if word.strip(MARKS) and not closes(word))
        marks = [word for word in signs if all(unicodedata.category(c) == "Po" for c in word)]
        counts = Counter(filter(set(marks).__contains__, words))
        usual = sorted(mark for mark in marks if last[mark] > max(2, counts[mark] / 2))
        return cls(tuple(usual)) if usual else None

    def save(self) -> Written:
        return {"sentence marks": self.marks}

    @classmethod
    def load(cls, file: Contents, layout: Layout) -> Self:
        return cls(tuple(file.setting("sentence marks", are_texts)))
