"""A first guess at whether a token is whole, or splits into words or into tokens."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import ClassVar, Self

from mutbl.apps.treebank.multiwords import LAYOUT, split_sentence, tokens_of
from mutbl.apps.treebank.sentences import Sentence
from mutbl.apps.treebank.splits import Splits
from mutbl.corpus import Corpus
from mutbl.corpus.data import WORD, Cell, Columns
from mutbl.features.text import Text
from mutbl.initial.annotator import Tagging
from mutbl.initial.tabled import FIRST, Tabled
from mutbl.sections import Contents, Written


@dataclass(frozen=True)
class Splitting(Tabled):
    name, layout, sections = "splits", LAYOUT, ("splits",)
    offers: ClassVar = {
        "split": "would split into {}",
        "usual_upos": "is mostly tagged {}",
        "listed": {"yes": "is a listed token", "no": "is not a listed token"},
        "parts_listed": {
            "yes": "would split into listed tokens",
            "no": "would not split into listed tokens",
        },
    }

    splits: Splits = field(default_factory=lambda: Splits({}))

    def relearnt(self, corpus: Corpus) -> Self:
        return type(self)(splits=Splits.of(corpus))

    @classmethod
    def read(cls, file: Contents) -> Self:
        return cls(splits=Splits.read(file.sections["splits"]))

    def written(self) -> Written:
        return {"[splits]": self.splits.lines()}

    def columns(self, corpus: Corpus) -> Columns:
        tokens = corpus.columns[WORD]
        rows = list(map({token: self._row(token) for token in set(tokens)}.__getitem__, tokens))
        return {name: [row[n] for row in rows] for n, name in enumerate([FIRST, *self.offers])}

    def split(self, sentences: Sequence[Sentence], tag: Tagging) -> Sequence[Sentence]:
        ways = iter(tag(tokens_of(sentences)))
        return [split_sentence(sentence, ways, self.splits.parts) for sentence in sentences]

    def origins(self, text: Text) -> list[str]:
        return [
            f"the usual way of {token!r}"
            if self.splits.knows(token)
            else "not listed; the usual way of tokens that end or begin alike"
            for token in text.words
        ]

    def _row(self, token: str) -> tuple[Cell, ...]:
        splits = self.splits
        way, word_class, parts = splits.split(token)
        are_listed = parts and all(map(splits.knows, splits.parts(token)))
        answers = ("yes" if truth else "no" for truth in (splits.knows(token), are_listed))
        return way, (" + ".join(parts),) if parts else (), word_class, *answers
