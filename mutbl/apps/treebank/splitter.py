"""The stage that says whether a token is whole, or splits into words or into tokens."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import ClassVar, Self

from mutbl.apps.treebank.multiwords import (
    LAYOUT,
    TOKENS,
    WORDS,
    split_sentence,
    tagged_tokens,
    tokens_of,
)
from mutbl.apps.treebank.running_text import check_conllu, sentences_in
from mutbl.apps.treebank.sentences import Sentence
from mutbl.apps.treebank.splits import Splits
from mutbl.corpus import Corpus
from mutbl.corpus.data import Cell, Columns
from mutbl.errors import InputError
from mutbl.features.text import Text
from mutbl.initial.annotator import Annotator
from mutbl.model.rule_stage import RuleStage
from mutbl.sections import Contents, Written


@dataclass(frozen=True)
class UsualSplits(Annotator):
    name = "splits"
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

    @classmethod
    def fit(cls, text: Text, argument: str, seed: int) -> Self:
        if text.corpus.target != LAYOUT.target:
            raise InputError(f"{LAYOUT.target} is a stage of the task treebank")
        return cls(splits=Splits.of(text.corpus))

    def predict(self, text: Text) -> list[str]:
        ways = {token: self.splits.split(token).way for token in set(text.words)}
        return list(map(ways.__getitem__, text.words))

    def features(self, text: Text) -> Columns:
        rows = {token: self._features(token) for token in set(text.words)}
        return {name: [rows[t][n] for t in text.words] for n, name in enumerate(self.offers)}

    def _features(self, token: str) -> tuple[Cell, ...]:
        splits = self.splits
        _, word_class, parts = splits.split(token)
        are_listed = parts and all(map(splits.knows, splits.parts(token)))
        answers = ("yes" if truth else "no" for truth in (splits.knows(token), are_listed))
        return (" + ".join(parts),) if parts else (), word_class, *answers

    def origins(self, text: Text) -> list[str]:
        return [
            f"the usual way of {token!r}"
            if self.splits.knows(token)
            else "not listed; the usual way of tokens that end or begin alike"
            for token in text.words
        ]

    def save(self) -> Written:
        return {"[splits]": self.splits.lines()}

    @classmethod
    def load(cls, file: Contents) -> Self:
        return cls(splits=Splits.read(file.section("splits")))


class Splitter(RuleStage):
    cuts, fixed_layout = True, LAYOUT
    initial: UsualSplits

    def split(self, sentences: Sequence[Sentence], keep_tokens: bool) -> list[Sentence]:
        """A token that is to be kept can still split into words."""
        tags = self.tag(tokens_of(sentences))
        ways = (WORDS if keep_tokens and way == TOKENS else way for way in tags)
        return [split_sentence(sentence, ways, self.initial.splits.parts) for sentence in sentences]

    @staticmethod
    def examples(corpus: Corpus) -> Corpus:
        check_conllu(corpus, LAYOUT.target)
        classes = corpus.columns.get("upos") or "_" * sum(corpus.lengths)
        return replace(tagged_tokens(sentences_in(corpus), classes), source=corpus.source)
