"""The public face of a model."""

import warnings
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from mutbl.corpus import Corpus, as_corpus
from mutbl.corpus.data import WORD, split
from mutbl.errors import InputError, MutblWarning
from mutbl.evaluation import Evaluation, score
from mutbl.files import StrPath, write_whole
from mutbl.language.parser import parse_rules
from mutbl.language.terms import Rule
from mutbl.model.explanation import Explanation, explain, html_table
from mutbl.model.listing import listing
from mutbl.model.pipeline import Pipeline
from mutbl.model.storage import model_text

Token = TypeVar("Token")
Sentences = Corpus | Iterable[Iterable[Any]]


class Model:
    """An initial annotator and a list of rules. It comes from `learn`, `load` or `import_brill`.

    A token is a word. For a model that reads more columns, it is a tuple of their values, or a
    dict by their names. A model never changes, so threads can share it.
    """

    def __init__(self, _pipeline: Pipeline, /) -> None:
        self._pipeline = _pipeline

    @property
    def rules(self) -> list[Rule]:
        """The rules, in the order in which they are applied."""
        return list(self._pipeline.rules)

    @property
    def unknown_word_rules(self) -> list[Rule]:
        """The rules that are applied first, to the words that the lexicon lacks."""
        return list(self._pipeline.unknown_word_rules)

    def tag(self, tokens: Iterable[Token]) -> list[tuple[Token, str]]:
        """Return each token of one sentence with its tag."""
        sentence = _sentence(tokens, "tag")
        tags = self._pipeline.tag(as_corpus([sentence], self._pipeline.layout)) if sentence else []
        return list(zip(sentence, tags, strict=True))

    def tag_sents(self, sentences: Iterable[Iterable[Token]]) -> list[list[tuple[Token, str]]]:
        """Tag many sentences, which is quicker than one at a time."""
        if isinstance(sentences, str):
            raise InputError("tag_sents takes a list of sentences, each a list of words")
        listed = [_sentence(tokens, "tag_sents") for tokens in sentences]
        if not any(listed):
            return [[] for _ in listed]
        data = sentences if isinstance(sentences, Corpus) else listed
        corpus = as_corpus(data, self._pipeline.layout)
        tags = split(self._pipeline.tag(corpus), corpus.lengths)
        return [list(zip(*pair, strict=True)) for pair in zip(listed, tags, strict=True)]

    def evaluate(self, gold: Sentences) -> Evaluation:
        """Tag the text of a tagged corpus, and score the result and the initial state."""
        model = self._pipeline
        corpus, truth = with_truth(model, gold)
        known = None
        if model.lexicon and model.lexicon.column == WORD and WORD in corpus.columns:
            known = [word in model.lexicon.entries for word in corpus.columns[WORD]]
        baseline = replace(model, rules=(), unknown_word_rules=()).tag(corpus)
        return score(truth, model.tag(corpus), baseline, corpus.lengths, known)

    def accuracy(self, gold: Sentences) -> float:
        """Return the share of the tokens of a tagged corpus that the model tags right."""
        return self.evaluate(gold).accuracy

    def explain(self, tokens: Iterable[Any]) -> Explanation:
        """Return for each token of a sentence its first tag, and each rule that changed it."""
        sentence = _sentence(tokens, "explain")
        if not sentence:
            return Explanation()
        return explain(self._pipeline, as_corpus([sentence], self._pipeline.layout))

    def rules_as(self, notation: str, *, unknown_words: bool = False) -> str:
        """Return the rules as text: in the notation mutbl, english, json or brill."""
        return "\n".join(listing(self._pipeline, notation, unknown_words))

    def with_rules(self, rules: str | Iterable[Rule | str]) -> "Model":
        """Return a model like this one, but with these rules, which may be given as text."""
        parsed = [
            rule
            for given in ([rules] if isinstance(rules, str) else rules)
            for rule in (
                [given] if isinstance(given, Rule) and given.template else parse_rules(str(given))
            )
        ]
        self._pipeline.check_features(parsed)
        return Model(replace(self._pipeline, rules=tuple(parsed)))

    def save(self, path: StrPath) -> None:
        """Write the model's file, whole or not at all."""
        write_whole(path, model_text(self._pipeline))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and self._pipeline == other._pipeline

    def __hash__(self) -> int:
        return hash(self._pipeline.rules)

    def __repr__(self) -> str:
        return f"<Model for {self._pipeline.layout.target}, {len(self._pipeline.rules)} rules>"

    def __str__(self) -> str:
        return self.rules_as("mutbl")

    def _repr_html_(self) -> str:
        model = self._pipeline
        rows = [
            (number, rule, *_counts(rule), model.english(rule))
            for number, rule in enumerate(model.rules, 1)
        ]
        return html_table(("#", "Rule", "Fixed", "Broke", "In English"), rows)


def pipeline_of(model: Model) -> Pipeline:
    """Return a model's parts, for use within mutbl."""
    return model._pipeline


def with_truth(model: Pipeline, gold: Sentences) -> tuple[Corpus, Sequence[str]]:
    """Return a test corpus and its true tags. Warn if they seem to be of another tag set."""
    corpus = as_corpus(gold, model.layout)
    if not sum(corpus.lengths):
        raise InputError(f"{corpus.source} has no tokens to score")
    if corpus.target is None:
        raise InputError(
            f"{corpus.source} has no column {model.layout.target} with the true tags; "
            f"its columns are {','.join(corpus.columns)}"
        )
    truth, known = corpus.columns[corpus.target], set(model.tags)
    strange = [tag for tag in truth if tag not in known]
    if 2 * len(strange) > len(truth):
        warnings.warn(
            f"{corpus.source}: {len(strange) / len(truth):.0%} of the true tags, such as "
            f"{strange[0]!r}, are unknown to the model; is it the right column (--target)?",
            MutblWarning,
            stacklevel=3,
        )
    return corpus, truth


def _sentence(tokens: Iterable[Any], method: str) -> list[Any]:
    if isinstance(tokens, str | bytes | dict):
        what = "[row]" if isinstance(tokens, dict) else "text.split()"
        raise InputError(
            f"{method} takes a sentence as a list of tokens, not a {type(tokens).__name__}: "
            f'pass ["The", "can", "rusts"] or {what}'
        )
    return list(tokens)


def _counts(rule: Rule) -> tuple[object, object]:
    return ("", "") if rule.pos is None else (rule.pos, rule.neg)
