"""Lemmas as tags: each is the edit that makes it of its word."""

from collections import defaultdict
from collections.abc import Collection, Container, Iterator, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, Self

from mutbl.apps.treebank.edits import edit_of, edited
from mutbl.apps.treebank.lemmas import Form, Lemmas, is_missing
from mutbl.corpus import Corpus
from mutbl.corpus.data import WORD, Columns
from mutbl.errors import InputError
from mutbl.features.available import Features
from mutbl.features.text import Text
from mutbl.initial.tabled import FIRST, Tabled
from mutbl.lexicon.probabilities import Probabilities
from mutbl.sections import Contents, Written, are_texts

_REMEMBERED = 30_000


@dataclass(frozen=True)
class Edits(Tabled):
    """`given` names the columns that it reads beside the word."""

    name, usage, sections, fills = "edits", "edits[:COLUMNS]", ("lemmas",), "lemma"
    offers: ClassVar = {
        "edit": "may have the edit {}",
        "second_edit": "has {} as its second likeliest edit",
        "listed": {"yes": "has a listed lemma", "no": "has no listed lemma"},
    }

    given: tuple[str, ...] = ()
    lemmas: Lemmas = field(default_factory=lambda: Lemmas({}))
    _edits: dict[Form, tuple[str, ...]] = field(default_factory=dict, init=False, compare=False)

    @classmethod
    def learn(cls, text: Text, argument: str, seed: int) -> Self:
        given, inputs = tuple(argument.split(",") if argument else ()), text.features.layout.inputs
        for name in (name for name in (WORD, *given) if name not in inputs):
            raise InputError(
                f"{text.corpus.source}: edits need the column {name}, but beside the target there "
                f"are only {','.join(inputs)}; name them with --columns"
            )
        return cls(given=given).relearnt(text.corpus)

    def relearnt(self, corpus: Corpus) -> Self:
        lemmas = Lemmas.of(self._forms(corpus), corpus.columns[corpus.target or ""])
        return type(self)(given=self.given, lemmas=lemmas)

    @classmethod
    def read(cls, file: Contents) -> Self:
        given = tuple(file.setting("given", are_texts))
        return cls(given=given, lemmas=Lemmas.read(file.sections["lemmas"], given))

    def written(self) -> Written:
        return {"given": self.given, "[lemmas]": self.lemmas.lines()}

    def reads(self, features: Features) -> list[str]:
        return [WORD, *self.given]

    def columns(self, corpus: Corpus) -> Columns:
        forms = self._forms(corpus)
        edits = [self._edits.get(form) or self._likely(form) for form in forms]
        return {
            FIRST: [each[0] for each in edits],
            "edit": edits,
            "second_edit": [each[1:2] for each in edits],
            "listed": ["yes" if self.lemmas.knows(form) else "no" for form in forms],
        }

    def as_tags(self, corpus: Corpus, values: Sequence[str]) -> list[str]:
        """Where a lemma is missing, the first guess counts as right."""
        rows = zip(corpus.columns[WORD], values, self.seen(corpus).columns[FIRST], strict=True)
        return [first if is_missing(w, lemma) else edit_of(w, lemma) for w, lemma, first in rows]

    def as_values(self, corpus: Corpus, tags: list[str]) -> list[str]:
        """An edit that does not fit a word leaves it as it is."""
        pairs = zip(corpus.columns[WORD], tags, strict=True)
        return [edited(word, edit) or word for word, edit in pairs]

    def odds_of_values(
        self, corpus: Corpus, odds: Sequence[Probabilities]
    ) -> Iterator[Probabilities]:
        """Yield the odds of lemmas. The share of edits that do not fit goes to the runner-up."""
        for form, shares in zip(self._forms(corpus), odds, strict=True):
            word, lemmas = form[0], defaultdict[str, float](float)
            likely = dict.fromkeys([*self.lemmas.likely(form), word, word.lower()])
            runner_up = [*likely, word][1]
            for edit, share in shares.items():
                lemmas[edited(word, edit) or runner_up] += share
            yield dict.fromkeys(likely, 0.0) | lemmas

    def values(self, features: Features) -> Collection[str]:
        return self.lemmas.values

    def known_words(self, features: Features) -> Container[str]:
        return self.lemmas.words

    def origins(self, text: Text) -> list[str]:
        return [
            f"the listed lemma of {' '.join([repr(form[0]), *form[1:2]])}"
            if self.lemmas.knows(form)
            else "not listed; the likeliest edit of the listed words that end alike"
            for form in self._forms(text.corpus)
        ]

    def _forms(self, corpus: Corpus) -> list[Form]:
        return list(zip(*(corpus.columns[name] for name in (WORD, *self.given)), strict=True))

    def _likely(self, form: Form) -> tuple[str, ...]:
        if len(self._edits) > _REMEMBERED:
            self._edits.clear()
        edits = tuple(edit_of(form[0], lemma) for lemma in self.lemmas.likely(form))
        self._edits[form] = edits
        return edits
