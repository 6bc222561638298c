"""The task treebank: stage after stage, each on the held-out guesses of those before it."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from mutbl.apps.treebank.lemmatiser import Lemmatiser
from mutbl.apps.treebank.multiwords import MULTIWORDS, WHOLE
from mutbl.apps.treebank.order import COLUMNS, ORDER
from mutbl.apps.treebank.pieces import TOKENS
from mutbl.apps.treebank.running_text import (
    NO_SPACE,
    has_spacing,
    tagged_pieces,
    training_sentences,
)
from mutbl.apps.treebank.splitter import Splitter
from mutbl.apps.treebank.tokeniser.abbreviations import ABBREVIATIONS, Abbreviations
from mutbl.corpus import Corpus, Layout
from mutbl.corpus.data import WORD
from mutbl.corpus.outputs import has_output, output_column
from mutbl.errors import InputError, PrologError, warn
from mutbl.language.terms import Scope
from mutbl.model.model import Model, rule_stages, stage_of, stages_of, whole_model
from mutbl.model.outcomes import set_text
from mutbl.model.rule_stage import RuleStage
from mutbl.model.stages import parses
from mutbl.training.options import Options
from mutbl.training.problems import problem_of
from mutbl.training.run import Interrupted, Watchers, checked_start, train
from mutbl.training.start import start_of
from mutbl.training.word_lists import WordList

_TASKS = {"upos": "pos", "xpos": "morphology", "feats": "morphology"}  # or else the stage's name
_MOST_TAGS = 60  # with more, logistic regression takes long and gains little
_FEW = 0.005  # of the words: if more hold a space, a tokeniser is worth learning
_READS = {"xpos": ("upos",), "feats": ("upos", "xpos"), "lemma": ("upos", "feats")}
_FOR_TAGGERS = (
    "templates",
    "initial",
    "unknown_words",
    "lexicon",
    "restrict",
    "untagged",
    "prolog",
)


def learn_treebank(corpus: Corpus, options: Options, watchers: Watchers) -> Model:
    """Learn the stages that are asked for. Those of an earlier model get more rules."""
    if options.start_from and parses(stages_of(options.start_from)):
        raise InputError("the model to start from has a parser, so its task is parse")
    return learn_stages(corpus, options, watchers)[0]


def learn_stages(
    corpus: Corpus, options: Options, watchers: Watchers, later: Collection[str] = ()
) -> tuple[Model, dict[str, Sequence[str]]]:
    """Return the model, and the held-out guesses that were made on the way.

    If the caller goes on to learn `later` stages, there are guesses for every column of the model.
    """
    stages = {s.name: s for s in (rule_stages(options.start_from) if options.start_from else ())}
    guesses: dict[str, Sequence[str]] = {}

    def so_far() -> Model:
        return whole_model([stages[name] for name in ORDER if name in stages])

    def keep(model: Model | None) -> None:
        if model:
            stages[stage_of(model).name] = stage_of(model)

    try:
        wanted = _wanted(corpus, options, stages, later)
        options = options.with_word_list(corpus)
        if options.dictionary is not None and not any(_is_listed(n, options) for n in wanted):
            warn("--dictionary has no effect: no stage that is learnt has its tags or its lemmas")
        last = len(ORDER) if later else max(map(ORDER.index, wanted))
        for name in (n for n in ORDER[: last + 1] if n in wanted or (n in stages and n in COLUMNS)):
            if name in wanted and watchers.on_stage:
                watchers.on_stage(name)
            examples = _examples(name, corpus, guesses, stages.get(name))
            asked = options if name in wanted else replace(options, lexicon=None, dictionary=None)
            own = _options(name, asked, examples, stages.get(name))
            is_first_tagger = name in _TASKS and not guesses
            start = (
                checked_start(examples, own)
                if is_first_tagger
                else start_of(examples, own).prepared()
            )
            if name == TOKENS and name not in stages:
                start = replace(start, stage=start.stage.extended(ABBREVIATIONS, Abbreviations()))
            if name in wanted:
                keep(train(start, watchers))
            if name in COLUMNS and ORDER.index(name) < last:
                done = replace(start, stage=stages[name], templates=())
                tags = problem_of(done, stages[name].unknown_word_rules).tags
                guesses[name] = [tag if isinstance(tag, str) else set_text(tag) for tag in tags]
                if isinstance(done.stage, Lemmatiser):
                    guesses[name] = done.stage.lemmas_of(done.text.corpus, guesses[name])
    except KeyboardInterrupt as stop:
        keep(stop.model if isinstance(stop, Interrupted) else None)
        if not stages:
            raise
        raise Interrupted(so_far()) from None
    except PrologError as error:
        keep(error.model)
        error.model = so_far() if stages else None
        raise
    return so_far(), guesses


def _wanted(
    corpus: Corpus, options: Options, earlier: Mapping[str, RuleStage], later: Collection[str]
) -> list[str]:
    """Return the stages to learn, and say which ones the treebank has nothing for."""
    if WORD not in corpus.columns or corpus.columns.keys().isdisjoint(COLUMNS):
        raise InputError(
            f"{corpus.source}: the task treebank needs CoNLL-U, or the column {WORD} and some of "
            f"{', '.join(COLUMNS)}; the columns are {','.join(corpus.columns)}"
        )
    if not isinstance(options.initial, str | None):
        raise InputError("the task treebank cannot start from another tagger")
    if options.task not in (None, "treebank"):
        raise InputError(f"several stages are learnt by the task treebank, not {options.task}")
    named = [name for name in options.targets if name not in later]
    for name in (name for name in (*named, *earlier) if name not in ORDER):
        raise InputError(f"the stages of a treebank are {', '.join(ORDER)}, not {name!r}")
    if options.targets and not named:
        return []
    asked = {*named, *(() if earlier else (TOKENS, MULTIWORDS))} if named else {*ORDER}
    if options.correct is not None:  # the other tool has cut the text into words
        asked = {name for name in asked if name in COLUMNS or name in named}
    lacking = {name: reason for name, reason in _lacking(corpus) if name in asked}
    for name in (name for name in named if name in lacking):
        raise InputError(f"{corpus.source}: cannot learn {name}, as {lacking[name]}")
    if not (wanted := [name for name in ORDER if name in asked and name not in lacking]):
        raise InputError(f"{corpus.source} has nothing to learn: {', '.join(lacking.values())}")
    for name in (name for name in lacking if name != MULTIWORDS):
        warn(f"{corpus.source}: left out the stage {name}, as {lacking[name]}")
    taggers = [name for name in wanted if name in _TASKS]
    for name in taggers[1:]:  # a head must suit each of them, so do not find that out late
        options.own_templates(Scope(name))
    if not taggers:
        for name in (name for name in _FOR_TAGGERS if getattr(options, name) is not None):
            warn(f"--{name.replace('_', '-')} has no effect: it is for {', '.join(_TASKS)}")
    return wanted


def _lacking(corpus: Corpus) -> Iterator[tuple[str, str]]:
    miscs = corpus.columns.get("misc", ())
    spaced = sum(" " in word for word in corpus.columns[WORD])
    if not (has_spacing(corpus) or (miscs and spaced > _FEW * len(miscs))):
        yield TOKENS, f"no token has {NO_SPACE}; raw text will be split at spaces and punctuation"
    if not miscs or set(Splitter.examples(corpus).columns[MULTIWORDS]) <= {WHOLE}:
        yield MULTIWORDS, "there is no multiword token"
    for name in COLUMNS:
        if set(corpus.columns.get(name, ())) <= {"_"}:
            yield name, f"the column {name} is empty"


def _examples(
    name: str, corpus: Corpus, guesses: Mapping[str, Sequence[str]], earlier: RuleStage | None
) -> Corpus:
    """Return the training text of a stage."""
    if name == TOKENS:
        return replace(tagged_pieces(training_sentences(corpus)), source=corpus.source)
    if name == MULTIWORDS:
        return Splitter.examples(corpus)
    if name not in corpus.columns:
        raise InputError(f"{corpus.source} has no column {name}, which the model has a stage for")
    read = earlier.layout.inputs if earlier else _READS.get(name, ())
    given = {each: guesses[each] for each in read if each in guesses}
    columns = {WORD: corpus.columns[WORD], **given, name: corpus.columns[name]}
    if (output := output_column(name)) in corpus.columns:
        columns[output] = corpus.columns[output]
    return Corpus(columns, corpus.lengths, name, "conllu", corpus.source, markers=corpus.markers)


def _is_listed(name: str, options: Options) -> bool:
    """Tell whether --dictionary has values for a stage."""
    words = options.dictionary
    if not isinstance(words, WordList):
        return False
    return bool(words.lemmas) if name == "lemma" else name == words.column


def _options(name: str, options: Options, examples: Corpus, earlier: RuleStage | None) -> Options:
    own = replace(options, task=_TASKS.get(name, name), target=None, start_from=None)
    if own.correct is not None and not (earlier.corrects if earlier else has_output(examples)):
        if not earlier:
            warn(f"the tool's output has no {name}, so that stage starts from its own first guess")
        own = replace(own, correct=None)
    if not _is_listed(name, options):
        own = replace(own, dictionary=None)
    if name not in _TASKS:
        unset: dict[str, Any] = dict.fromkeys(_FOR_TAGGERS)
        own = replace(own, **unset)
    if isinstance(own.lexicon, Corpus):
        own = replace(own, lexicon=replace(own.lexicon, target=name))
    if earlier:
        return replace(own, start_from=Model(earlier))
    if isinstance(own.lexicon, Corpus):
        return own
    if own.task == "morphology" and len(set(examples.columns[name])) > _MOST_TAGS:
        return replace(own, plain=True)
    given = ",".join(each for each in Layout.of(examples).inputs if each != WORD)
    return replace(own, initial=f"edits:{given}") if name == "lemma" else own
