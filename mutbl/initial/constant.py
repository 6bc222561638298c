"""One first tag for every token: the commonest, unless another is named."""

from collections import Counter
from typing import Self

from mutbl.features.available import Features
from mutbl.features.text import Text
from mutbl.initial.annotator import Annotator
from mutbl.lexicon.vocabulary import ranked
from mutbl.sections import Contents


class Constant(Annotator):
    name, usage, remembers = "constant", "constant[:TAG]", False
    origin = "the tag that everything starts with"

    @classmethod
    def fit(cls, text: Text, argument: str, seed: int) -> Self:
        return cls((argument or ranked(Counter(text.truth))[0],))

    @classmethod
    def load(cls, file: Contents) -> Self:
        file.setting("initial tags", bool)
        return super().load(file)

    def reads(self, features: Features) -> list[str]:
        return []

    def predict(self, text: Text) -> list[str]:
        return [self.tags[0]] * sum(text.corpus.lengths)
