"""The stage for lemmas. Its rules know each lemma as the edit that makes it of its word."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from itertools import starmap
from typing import ClassVar, Self

from mutbl.apps.treebank.edits import edit_of, edited
from mutbl.apps.treebank.lemmas import NO_CLASS, Form, Lemmas, is_missing
from mutbl.corpus import Corpus
from mutbl.corpus.data import WORD, Columns
from mutbl.corpus.unicode import composed
from mutbl.errors import InputError
from mutbl.features.available import Features
from mutbl.features.text import Text
from mutbl.initial.annotator import FIRST, Annotator
from mutbl.lexicon.probabilities import Probabilities
from mutbl.model.explanation import Explanation, Story
from mutbl.model.outcomes import with_first
from mutbl.model.rule_stage import RuleStage
from mutbl.sections import Contents, Written, are_texts, row_line

_REMEMBERED = 30_000
_ADDRESS = re.compile(
    r"""[a-z][a-z+.-]*://. | www\..+\. | [^@\s]+@[\w-]+\.\w
    | ([\w-]+\.)+ ([a-z]{2,}/. | (com|org|net|edu|gov)\b)""",
    re.IGNORECASE | re.VERBOSE,
)


@dataclass(frozen=True)
class Edits(Annotator):
    """`given` names the columns that it reads beside the word."""

    name, usage = "edits", "edits[:COLUMNS]"
    offers: ClassVar = {
        "edit": "may have the edit {}",
        "second_edit": "has {} as its second likeliest edit",
        "listed": {"yes": "has a listed lemma", "no": "has no listed lemma"},
    }

    given: tuple[str, ...] = ()
    lemmas: Lemmas = field(default_factory=lambda: Lemmas({}))
    _edits: dict[Form, tuple[str, ...]] = field(default_factory=dict, init=False, compare=False)

    @classmethod
    def fit(cls, text: Text, argument: str, seed: int) -> Self:
        given, inputs = tuple(argument.split(",") if argument else ()), text.features.layout.inputs
        for name in (name for name in (WORD, *given) if name not in inputs):
            raise InputError(
                f"{text.corpus.source}: edits need the column {name}, but beside the target there "
                f"are only {','.join(inputs)}; name them with --columns"
            )
        return cls(given=given, lemmas=Lemmas.of(cls(given=given).forms(text), text.truth))

    def refit(self, text: Text) -> Self:
        fitted = super().refit(text)
        return replace(fitted, lemmas=replace(fitted.lemmas, dictionary=self.lemmas.dictionary))

    def with_dictionary(self, column: str, rows: Sequence[tuple[str, str, str]]) -> Self:
        """Add rows of word, tag and lemma. The tags count only if it is given their `column`."""
        is_class = self.given[:1] == (column,)
        added = {(word, tag if is_class else NO_CLASS, lemma) for word, tag, lemma in rows}
        dictionary = tuple(sorted(added.union(self.lemmas.dictionary)))
        return replace(self, lemmas=replace(self.lemmas, dictionary=dictionary))

    @property
    def has_dictionary(self) -> bool:
        return bool(self.lemmas.dictionary)

    @property
    def argument(self) -> str:
        return ",".join(self.given)

    def reads(self, features: Features) -> list[str]:
        return [WORD, *self.given]

    def forms(self, text: Text) -> list[Form]:
        return list(zip(*map(text.column, self.reads(text.features)), strict=True))

    def predict(self, text: Text) -> list[str]:
        return [self._likely(form)[0] for form in self.forms(text)]

    def features(self, text: Text) -> Columns:
        edits = list(map(self._likely, forms := self.forms(text)))
        return {
            "edit": edits,
            "second_edit": [each[1:2] for each in edits],
            "listed": ["yes" if self.lemmas.knows(form) else "no" for form in forms],
        }

    def _likely(self, form: Form) -> tuple[str, ...]:
        if (edits := self._edits.get(form)) is None:
            if len(self._edits) > _REMEMBERED:
                self._edits.clear()
            edits = tuple(edit_of(form[0], lemma) for lemma in self.lemmas.likely(form))
            self._edits[form] = edits
        return edits

    def origins(self, text: Text) -> list[str]:
        return [
            f"the listed lemma of {' '.join([repr(form[0]), *form[1:2]])}"
            if self.lemmas.knows(form)
            else "not listed; the likeliest edit of the listed words that end alike"
            for form in self.forms(text)
        ]

    def save(self) -> Written:
        listed = starmap(row_line, self.lemmas.dictionary)
        return {"given": self.given, "[lemmas]": self.lemmas.lines(), "[dictionary lemmas]": listed}

    @classmethod
    def load(cls, file: Contents) -> Self:
        given = tuple(file.setting("given", are_texts))
        lemmas, section = (
            Lemmas.read(file.section("lemmas"), given),
            file.section("dictionary lemmas"),
        )
        rows = section.rows(lambda row: len(row) == 3, "a word, a tag and a lemma")
        return cls(given=given, lemmas=replace(lemmas, dictionary=tuple(map(tuple, rows))))


class Lemmatiser(RuleStage):
    initial: Edits

    def tag(self, corpus: Corpus) -> list[str]:
        corpus = self.respelt(corpus)
        return self.lemmas_of(corpus, super().tag(corpus))

    def lemmas_of(self, corpus: Corpus, edits: Sequence[str]) -> list[str]:
        return list(map(_lemma, corpus.columns[WORD], edits))

    def as_tags(self, corpus: Corpus) -> list[str]:
        """Where a lemma is missing, the first guess counts as right."""
        firsts = corpus.columns.get(FIRST) or self.initial.predict(Text(corpus, self.features))
        rows = zip(
            corpus.columns[WORD], map(composed, super().as_tags(corpus)), firsts, strict=True
        )
        return [first if is_missing(w, lemma) else edit_of(w, lemma) for w, lemma, first in rows]

    def examples(self, corpus: Corpus) -> Corpus:
        """The true lemmas are composed, as the stage's own are."""
        truth = {
            name: list(map(composed, corpus.columns[name])) for name in [corpus.target] if name
        }
        return replace(corpus, columns={**corpus.columns, **truth})

    def probabilities(self, corpus: Corpus, most: int | None = None) -> list[Probabilities]:
        """Return those of lemmas. The share of edits that do not fit goes to the runner-up."""
        edits, of_edits = self.tags_and_probabilities(corpus := self.respelt(corpus))
        forms, found = self.initial.forms(Text(corpus, self.features)), []
        for form, own, shares in zip(forms, edits, of_edits, strict=True):
            word = form[0]
            if _is_address(word):
                found.append({composed(word): 1.0})
                continue
            choices = [*self.initial.lemmas.likely(form), word, word.lower()]
            likely = [*dict.fromkeys(map(composed, choices))]
            lemmas, runner_up = defaultdict(float, dict.fromkeys(likely, 0.0)), likely[:2][-1]
            for edit, share in shares.items():
                lemmas[_fitting(word, edit) or runner_up] += share
            found.append(with_first(_lemma(word, own), lemmas, [*lemmas], most))
        return found

    def explain(self, corpus: Corpus) -> Explanation:
        stories = zip(super().explain(corpus), self.tag(corpus), strict=True)
        return Explanation(_with_lemma(story, lemma) for story, lemma in stories)

    @property
    def values(self) -> Collection[str]:
        return self.initial.lemmas.values

    @property
    def known_words(self) -> Collection[str]:
        return self.initial.lemmas.words


def _lemma(word: str, edit: str) -> str:
    """An address stays as it is, and so does a word that the edit does not fit."""
    return (not _is_address(word) and _fitting(word, edit)) or composed(word)


def _fitting(word: str, edit: str) -> str | None:
    """A change of case may leave a letter and an accent that Unicode can compose."""
    lemma = edited(word, edit)
    return composed(lemma) if lemma and not is_missing(word, lemma) else None


def _is_address(word: str) -> bool:
    return ("." in word or ":" in word) and _ADDRESS.match(word) is not None


def _with_lemma(story: Story, lemma: str) -> Story:
    if _is_address(lemma):
        origin = "a URL or an e-mail address is its own lemma"
        story = replace(story, first_tag=edit_of(lemma, lemma), origin=origin, steps=())
    return replace(story, value=lemma)
