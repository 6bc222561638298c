"""The public face of a model."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import count
from typing import Any, TypeVar, cast

from mutbl.corpus import Corpus, Layout
from mutbl.corpus.convert import as_corpus
from mutbl.corpus.data import WORD, split
from mutbl.corpus.outputs import with_output
from mutbl.errors import InputError
from mutbl.evaluation import Evaluation
from mutbl.files import StrPath, write_whole
from mutbl.language.named_sets import sets_in
from mutbl.language.terms import Rule
from mutbl.model.explanation import Explanation, html_table
from mutbl.model.listing import Listing
from mutbl.model.pickles import stages_from, state_of
from mutbl.model.rule_lines import rules_for, standing_alone
from mutbl.model.rule_stage import RuleStage
from mutbl.model.scores import evaluations
from mutbl.model.stage import Stage
from mutbl.model.stages import as_output, correcting, is_staged, main_stage, outer_layout, prepared
from mutbl.model.storage import model_text
from mutbl.model.tree_stage import TreeStage
from mutbl.registry import Registry, service

NOTATIONS = Registry[Callable[[Listing], list[str]]]("notations")

Token = TypeVar("Token")
Sentences = Corpus | Iterable[Iterable[Any]]


class Model:
    """An initial annotator and a list of rules. It comes from `learn`, `load` or `import_brill`.

    A token is a word. For a model that reads more columns, it is a tuple of their values, or a
    dict by their names. A model never changes, so threads can share it.

    A model of several `stages` annotates and is saved with them all. Its other methods speak of
    one: the first that tags words, unless the model was taken from `stages`.
    """

    __module__ = "mutbl"  # a pickle names the public class
    _last: tuple[list[Any], list[str]] = [], []  # the sentence that `choose_tag` last saw

    def __init__(self, _stage: Stage, _stages: Sequence[Stage] = (), /) -> None:
        self._stage, self._stages = _stage, tuple(_stages) or (_stage,)

    @property
    def stages(self) -> dict[str, "Model"]:
        """This model as it speaks of each of its stages, by their names."""
        return {stage.name: Model(stage, self._stages) for stage in self._stages}

    @property
    def rules(self) -> list[Rule]:
        """The rules, in the order in which they are applied."""
        return list((self._stage if isinstance(self._stage, TreeStage) else stage_of(self)).rules)

    @property
    def unknown_word_rules(self) -> list[Rule]:
        """The rules that are applied first, to the words that the lexicon lacks."""
        return [] if isinstance(self._stage, TreeStage) else list(stage_of(self).unknown_word_rules)

    def tag(self, tokens: Iterable[Token]) -> list[tuple[Token, str]]:
        """Return each token of one sentence with its tag."""
        sentence = _sentence(tokens, "tag")
        tags = self._stage.tag(self._words([sentence])) if sentence else []
        return list(zip(sentence, tags, strict=True))

    def tag_sents(self, sentences: Iterable[Iterable[Token]]) -> list[list[tuple[Token, str]]]:
        """Tag many sentences, which is quicker than one at a time."""
        if isinstance(sentences, str):
            raise InputError("tag_sents takes a list of sentences, each a list of words")
        listed = [_sentence(tokens, "tag_sents") for tokens in sentences]
        if not any(listed):
            return [[] for _ in listed]
        data = sentences if isinstance(sentences, Corpus) else listed
        corpus = self._words(data)
        tags = split(self._stage.tag(corpus), corpus.lengths)
        return [list(zip(*pair, strict=True)) for pair in zip(listed, tags, strict=True)]

    def annotate(
        self, text: str, *, keep: str | None = None, offsets: bool = False
    ) -> list[list[Any]]:
        """Return the sentences of raw text: words with a form, a start, an end and each target.

        With `keep="lines"` each line is a sentence, and with `keep="tokens"` spaces also separate
        its tokens. The result prints as CoNLL-U, which with `offsets` has TokenRange in MISC.
        """
        if not isinstance(text, str):
            raise InputError(f"annotate takes a text, not a {type(text).__name__}; or use tag")
        sentences: list[list[Any]] = service("raw text")(self._stages, keep).annotation(
            text, offsets
        )
        return sentences

    def probabilities(self, tokens: Iterable[Any]) -> list[dict[str, float]]:
        """Return for each token of a sentence the probability of each tag, its own tag first."""
        sentence = _sentence(tokens, "probabilities")
        return stage_of(self, "has no probabilities").probabilities(self._words([sentence]))

    def choose_tag(self, tokens: Sequence[Any], index: int, history: object = None) -> str:
        """Return the tag of one token of a sentence. NLTK asks this of a tagger's `backoff`."""
        sentence, tags = self._last
        if sentence != list(tokens):
            sentence, tags = self._last = list(tokens), [tag for _, tag in self.tag(tokens)]
        return tags[index]

    tag_one = choose_tag  # what NLTK asks while it trains

    @property
    def _taggers(self) -> list["Model"]:
        """NLTK's list of a tagger and its backoffs."""
        return [self]

    def evaluate(self, gold: Sentences, *, correct: Sentences | None = None) -> Evaluation:
        """Tag the text of a tagged corpus, and score the result and the initial state.

        A model that corrects another tool needs that tool's output for the text as `correct`.
        """
        corpus = as_corpus(gold, outer_layout(self._stages, self._stage))
        corpus = corpus if correct is None else beside_output(self, corpus, correct)
        return evaluations(self._stages, [self._stage.name], corpus)[self._stage.name]

    def accuracy(self, gold: Sentences) -> float:
        """Return the share of the tokens of a tagged corpus that the model tags right."""
        return self.evaluate(gold).accuracy

    def explain(self, tokens: Iterable[Any]) -> Explanation:
        """Return for each token of a sentence its first tag, and each rule that changed it.

        A model of several stages also takes raw text. A parser's explanation prints as a tree.
        """
        if isinstance(tokens, str) and is_staged(self._stages):
            corpus = service("raw text")(self._stages).as_met_by(self._stage, tokens)
        elif sentence := _sentence(tokens, "explain"):
            corpus = self._words([sentence])
        else:
            return Explanation()
        if not corpus.lengths:
            return Explanation()
        if isinstance(self._stage, TreeStage):
            return cast(Explanation, service("tree explanation")(self._stages, self._stage, corpus))
        return self._stage.explain(corpus)

    def rules_as(self, notation: str, *, unknown_words: bool = False) -> str:
        """Return the rules as text: as mutbl, english, json, brill, cg3, foma or prolog."""
        if notation not in NOTATIONS:
            raise InputError(f"the notation is one of {', '.join(NOTATIONS)}, not {notation!r}")
        if isinstance(self._stage, TreeStage):
            return "\n".join(() if unknown_words else self._stage.lines(notation))
        return "\n".join(NOTATIONS[notation](stage_of(self).listing(unknown_words)))

    def with_rules(self, rules: str | Iterable[Rule | str]) -> "Model":
        """Return a model like this one, but with these rules, which may be given as text."""
        if isinstance(self._stage, TreeStage):
            return with_stage(self, self._stage.with_rules(self._stage.rules_in(rules)))
        stage, parsed, comments = stage_of(self), list[Rule](), dict(stage_of(self).comments)
        known = sets_in(stage.rules)
        for rule in [rules] if isinstance(rules, str) else rules:
            if isinstance(rule, Rule) and rule.template:
                parsed.append(rule)
            else:
                text = "\n".join(standing_alone([rule])) if isinstance(rule, Rule) else str(rule)
                read = rules_for(stage.features.with_sets(known), text)
                stage = replace(stage, features=stage.features.with_sets(read.sets))
                known |= read.sets
                parsed += read.rules
                comments |= {**read.comments} | ({("end", "rules"): read.last} if read.last else {})
        stage = replace(stage, rules=tuple(parsed), comments=comments, lines=())
        stage = stage.with_user_code(stage.features.user_code)
        stage.check("with_rules")
        return with_stage(self, stage)

    def save(self, path: StrPath) -> None:
        """Write the model's file, whole or not at all."""
        write_whole(path, model_text(*self._stages))

    def _words(self, data: Sentences) -> Corpus:
        if self._stage.cuts and WORD not in self._stage.layout.columns:
            raise InputError(f"the stage {self._stage.name} reads raw text: use annotate")
        corpus = as_corpus(data, outer_layout(self._stages, self._stage))
        return prepared(self._stages, self._stage, as_output(self._stages, corpus))

    def __getstate__(self) -> dict[str, Any]:
        return state_of(self._stages) | {"stage": self._stage.name}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._stages = tuple(stages_from(state))
        self._stage = {s.name: s for s in self._stages}.get(state.get("stage", ""), self._stages[0])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and (self._stage.name, self._stages) == (
            other._stage.name,
            other._stages,
        )

    def __hash__(self) -> int:
        return hash(self._stage.layout)

    def __repr__(self) -> str:
        names = ", ".join(stage.name for stage in self._stages)
        others = f", among the stages {names}" * (len(self._stages) > 1)
        rules = (
            f", {len(self.rules)} rules" if isinstance(self._stage, RuleStage | TreeStage) else ""
        )
        return f"<Model for {self._stage.name}{rules}{others}>"

    def __str__(self) -> str:
        return self.rules_as("mutbl")

    def _repr_html_(self) -> str:
        stage = self._stage if isinstance(self._stage, TreeStage) else stage_of(self)
        rows = [
            (number, rule, *(("", "") if rule.pos is None else (rule.pos, rule.neg)), english)
            for number, rule, english in zip(
                count(1), self.rules, map(stage.in_english, self.rules)
            )
        ]
        return html_table(("#", "Rule", "Fixed", "Broke", "In English"), rows)


def stage_of(model: Model, lack: str = "has no rules for tags") -> RuleStage:
    """Return the stage that a model speaks of, for a use that needs rules for tags.

    `lack` says why a parser will not do.
    """
    if isinstance(model._stage, TreeStage):
        raise InputError(f"the stage {model._stage.name} is a parser's, and a parser {lack}")
    if not isinstance(model._stage, RuleStage):
        raise InputError(f"the stage {model._stage.name} has no rules for tags")
    return model._stage


def any_stage_of(model: Model) -> Stage:
    return model._stage


def layout_of(model: Model) -> Layout:
    return model._stage.layout


def stages_of(model: Model) -> Sequence[Stage]:
    return model._stages


def rule_stages(model: Model) -> list[RuleStage]:
    return [stage for stage in model._stages if isinstance(stage, RuleStage)]


def scored_corpus(model: Model, gold: Sentences) -> Corpus:
    """Return a tagged corpus as the model's stage meets it."""
    stage, stages = stage_of(model), model._stages
    return stage.examples(prepared(stages, stage, as_corpus(gold, outer_layout(stages, stage))))


def beside_output(model: Model, gold: Corpus, output: Sentences) -> Corpus:
    """Return a tagged corpus together with the output that the model is to correct."""
    if not correcting(model._stages):
        raise InputError("--correct is for a model that was learnt with it, and this one was not")
    return with_output(gold, as_corpus(output, outer_layout(model._stages, model._stage)))


def whole_model(stages: Sequence[Stage]) -> Model:
    return Model(main_stage(stages), stages)


def with_stage(model: Model, stage: Stage) -> Model:
    """Return a model with this stage in place of the one of its name."""
    return Model(stage, [stage if each.name == stage.name else each for each in model._stages])


def _sentence(tokens: Iterable[Any], method: str) -> list[Any]:
    if isinstance(tokens, str | bytes | dict):
        what = "[row]" if isinstance(tokens, dict) else "text.split()"
        raise InputError(
            f"{method} takes a sentence as a list of tokens, not a {type(tokens).__name__}: "
            f'pass ["The", "can", "rusts"] or {what}'
        )
    return list(service("rows")(tokens) if hasattr(tokens, "columns") else tokens)
