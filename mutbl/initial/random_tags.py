"""Random first tags, drawn by the seed and the sentence alone, whatever came before it."""

from dataclasses import dataclass, replace
from typing import Self
from zlib import crc32

from mutbl.corpus.data import split
from mutbl.features.text import Text
from mutbl.initial.annotator import Annotator
from mutbl.sections import Contents, Written, is_bool


@dataclass(frozen=True)
class RandomTags(Annotator):
    """Format 1 hashed a sentence's `repr`, which varies with Python's version of Unicode."""

    name, usage, origin, remembers = "random", "random", "a random draw", False

    hashes_ascii: bool = False

    @classmethod
    def fit(cls, text: Text, argument: str, seed: int) -> Self:
        return cls(tuple(sorted(set(text.truth))), seed, hashes_ascii=True)

    @classmethod
    def load(cls, file: Contents) -> Self:
        file.setting("initial tags", bool)
        return replace(super().load(file), hashes_ascii=file.setting("ascii draws", is_bool, False))

    def save(self) -> Written:
        return super().save() | ({"ascii draws": True} if self.hashes_ascii else {})

    def predict(self, text: Text) -> list[str]:
        tags, spelt = [], ascii if self.hashes_ascii else repr
        for sentence in split(list(text.words), text.corpus.lengths):
            state = crc32(f"{self.seed} {spelt(sentence)}".encode())
            for _ in sentence:
                state = (state * 6364136223846793005 + 1442695040888963407) % 2**64
                tags.append(self.tags[(state >> 33) % len(self.tags)])
        return tags
