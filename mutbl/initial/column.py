"""First tags that the corpus brings along, in its column init."""

from functools import cache
from typing import Self

from mutbl.corpus.data import INIT
from mutbl.corpus.tag_sets import split_tags
from mutbl.errors import InputError
from mutbl.features.available import Features
from mutbl.features.text import Text
from mutbl.initial.annotator import Annotator


class FromColumn(Annotator):
    name, usage, origin = "column", "column", "the init column"
    remembers = False

    @classmethod
    def fit(cls, text: Text, argument: str, seed: int) -> Self:
        if INIT not in text.features.layout.inputs:
            source = text.corpus.source
            raise InputError(f"{source} has no column called {INIT}; name one with --columns")
        return cls()

    def reads(self, features: Features) -> list[str]:
        return [INIT]

    def predict(self, text: Text) -> list[str]:
        return list(text.column(INIT))

    def predict_sets(self, text: Text) -> list[tuple[str, ...]]:
        return list(map(cache(split_tags), text.column(INIT)))
