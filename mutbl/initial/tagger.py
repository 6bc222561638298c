"""First tags from another tagger, which the model file cannot hold."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol, Self, runtime_checkable

from mutbl.corpus.data import INIT, split
from mutbl.errors import InputError
from mutbl.features.text import Text
from mutbl.initial.annotator import Annotator


@runtime_checkable
class Tagger(Protocol):
    """Anything with NLTK's `tag` method."""

    def tag(self, tokens: list[str], /) -> Sequence[Sequence[Any]]: ...


@dataclass(frozen=True)
class FromTagger(Annotator):
    name, origin, remembers = "tagger", "the initial tagger", False

    tagger: Tagger | None = field(default=None, compare=False)

    @classmethod
    def fit(cls, text: Text, argument: Tagger, seed: int) -> Self:
        if INIT in text.features.layout.inputs:
            source = text.corpus.source
            raise InputError(f"{source} has a column {INIT}, so it needs no initial tagger")
        return cls(tagger=argument)

    def predict(self, text: Text) -> list[str]:
        """A column init may stand in for the tagger. Where that has no answer, the tag is None."""
        if text.has(INIT):
            return list(text.column(INIT))
        if self.tagger is None:
            raise InputError(
                "this model corrects another tagger: give that tagger's tags in a column called "
                "init, or load the model with mutbl.load(path, initial=tagger)"
            )
        tags = []
        for words in split(list(text.words), text.corpus.lengths):
            tagged = list(self.tagger.tag(words))
            if len(tagged) != len(words):
                message = f"the initial tagger gave {len(tagged)} tags for {len(words)} words"
                raise InputError(message)
            tags += [str(pair[1]) for pair in tagged]
        return tags


def with_tagger(initial: Annotator, tagger: Tagger | None, source: str) -> Annotator:
    """Return a loaded model's annotator, with the tagger that its file could not hold."""
    if tagger is not None and not isinstance(initial, FromTagger):
        raise InputError(f"{source} was not learnt on top of another tagger")
    return initial if tagger is None else FromTagger(tagger=tagger)
