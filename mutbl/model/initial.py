"""The initial state: where a token's first tag comes from."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol, runtime_checkable
from zlib import crc32

from mutbl.corpus.data import split
from mutbl.errors import InputError

KINDS = ("column", "constant", "lexicon", "random", "tagger")


@runtime_checkable
class Tagger(Protocol):
    """Anything with NLTK's `tag` method."""

    def tag(self, tokens: list[str], /) -> Sequence[Sequence[Any]]: ...


@dataclass(frozen=True)
class Initial:
    """One of the `KINDS` of initial annotator. A constant or random one draws on `tags`."""

    kind: str
    tags: tuple[str, ...] = ()
    seed: int = 0
    tagger: Tagger | None = field(default=None, compare=False)

    def random_tags(self, words: Sequence[str], lengths: Sequence[int]) -> list[str]:
        """Draw by the seed and the sentence alone, so that it does not matter what came before."""
        tags = []
        for sentence in split(list(words), lengths):
            state = crc32(f"{self.seed} {sentence}".encode())
            for _ in sentence:
                state = (state * 6364136223846793005 + 1442695040888963407) % 2**64
                tags.append(self.tags[(state >> 33) % len(self.tags)])
        return tags

    def tagger_tags(self, words: Sequence[str], lengths: Sequence[int]) -> list[str]:
        """Ask the user's tagger. Where it has no answer, the tag is the text None."""
        if self.tagger is None:
            raise InputError(
                "this model corrects another tagger: give that tagger's tags in a column called "
                "init, or load the model with mutbl.load(path, initial=tagger)"
            )
        tags = []
        for sentence in split(list(words), lengths):
            tagged = list(self.tagger.tag(sentence))
            if len(tagged) != len(sentence):
                raise InputError(
                    f"the initial tagger gave {len(tagged)} tags for {len(sentence)} words"
                )
            tags += [str(pair[1]) for pair in tagged]
        return tags
