"""What a run starts from: a stage without new rules, its templates, and the training text."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import cast

from mutbl.corpus import Corpus, Layout
from mutbl.corpus.convert import as_corpus
from mutbl.corpus.outputs import has_output, output_column, with_output
from mutbl.corpus.unicode import Spellings
from mutbl.errors import InputError, warn
from mutbl.features.available import Features, derived_features
from mutbl.features.pairs import WordPairs
from mutbl.features.text import Text
from mutbl.features.user import PrologFeatures
from mutbl.initial.annotator import FIRST, predictions
from mutbl.initial.column import FromColumn
from mutbl.initial.option import fit_annotator, lexicon_column
from mutbl.language.library import expanded
from mutbl.language.terms import TAG, Template, features_of
from mutbl.language.values import column_of
from mutbl.lexicon.maker import FOLDS, LastFit, Lexicons
from mutbl.model.model import Sentences, layout_of, stage_of
from mutbl.model.rule_stage import RuleStage
from mutbl.model.scores import check_tag_set
from mutbl.model.stage import STAGES
from mutbl.registry import Registry, service
from mutbl.training.conditions import conditions_for
from mutbl.training.jackknife import Jackknife
from mutbl.training.lexicons import earlier_lexicons, new_lexicons
from mutbl.training.options import Options

EARLIER = "the model to start from"

# Each application may adjust any start, as `tables` does if it finds columns of numbers.
_PREPARERS = Registry[Callable[["Start"], "Start"]]("preparers")


@dataclass(frozen=True)
class Start:
    """A stage to add rules to, the templates to make them from, and the text to learn on.

    `cuts` has bounds for the templates that compare numbers. `last_fit` fits the first guess to the
    whole text. The search needs only the folds, so that may be done beside it.
    """

    stage: RuleStage
    templates: Sequence[Template]
    text: Jackknife
    options: Options
    cuts: Mapping[str, Sequence[float]] = field(default_factory=dict)
    last_fit: LastFit = None

    @property
    def learns_unknown_words(self) -> bool:
        """Whether Brill's unknown-word rules are to be learnt first."""
        guessing = self.options.guessing(self.stage.features.lexicon.column)
        has_one_tag = self.stage.initial.looks_up and not (
            self.stage.all_tags or self.stage.corrects
        )
        return not self.options.start_from and has_one_tag and guessing == "rules"

    @property
    def objective(self) -> tuple[str, str] | None:
        """The name and text of the user's file, if this run was given one with an objective."""
        code = None if self.options.prolog is None else self.stage.features.user_code
        return (code.source, code.program) if code and code.has_objective else None

    def prepared(self) -> "Start":
        start = self
        for preparer in _PREPARERS.values():
            start = preparer(start)
        return start


def training_corpus(data: Sentences, options: Options) -> Corpus:
    """Return the corpus to learn from, with any output that is to be corrected."""
    corpus = data if isinstance(data, Corpus) else _corpus_of(data, options)
    if options.correct is None or has_output(corpus):
        return corpus
    return with_output(corpus, as_corpus(options.correct, Layout.of(corpus)))


def _corpus_of(data: Sentences, options: Options) -> Corpus:
    """Return the corpus of Python data, in the layout of the earlier model or of the task."""
    layout = layout_of(options.start_from) if options.start_from else None
    named = map(column_of, features_of(options.own_templates()))
    corpus = as_corpus(
        data, layout, options.preset.format, [*named, lexicon_column(options.initial) or ""]
    )
    service("checks")(corpus, bool(options.target or layout))
    return corpus


def start_of(data: Sentences, options: Options) -> Start:
    """Check the corpus against the options, and build all that comes before the rules."""
    options.refuse_parser()
    if options.preset.stages:
        raise InputError(f"only learn takes the task {options.task}; give one column with --target")
    corpus = _aimed(training_corpus(data, options), options.target)
    initial = stage_of(options.start_from).initial.name if options.start_from else options.initial
    if initial == FromColumn.name:
        corpus = replace(corpus, declares_init=True)
    known = stage_of(options.start_from) if options.start_from else Spellings.of(corpus)
    corpus = known.respelt(corpus)
    options = options.for_corpus(corpus).with_word_list(corpus)
    corpus = options.preset.cases(corpus) if options.preset.cases else corpus
    stage, task = _first_stage(corpus, options), options.preset
    if task.set_up:
        stage = task.set_up(stage, corpus, options)
    if options.correct is not None and not options.start_from:
        stage = _correcting(stage, corpus, options)
    corpus = _with_predictions(stage, corpus, options)
    if stage.corrects:
        corpus = replace(corpus, columns={**corpus.columns, FIRST: stage.output_tags(corpus)})
    features = stage.features.with_tags(corpus.columns[corpus.target or ""])
    given = stage.initial.reads(features) if stage.initial.offers else stage.layout.inputs
    given = corpus.without_first_guess(given) or given
    code = None if options.prolog is None else PrologFeatures.read(options.prolog)
    templates = _templates(Text(corpus, features), given, options, code)
    if code:
        features = _with_user_code(features, code, features_of(templates))
    stage = replace(stage, features=features, compiled=None)
    looked_up, made = features.looked_up(features_of(templates)), Lexicons(features.lexicon, {})
    if features.lexicon.column:
        stage, made = earlier_lexicons(stage, corpus, options, looked_up)
    elif looked_up or stage.restrict or stage.initial.looks_up:
        stage, made = new_lexicons(stage, corpus, options, looked_up)
    stage = replace(stage, features=replace(stage.features, lexicon=made.whole))
    stage.features.check(templates)
    features = stage.features.with_tags(rule.target for rule in stage.rules)
    text = Jackknife(corpus, features, made.folds, stage.edges, options.jobs_for(corpus))
    return Start(stage, templates, text, options, last_fit=made.last_fit)


def _templates(
    text: Text, columns: Sequence[str], options: Options, code: PrologFeatures | None
) -> list[Template]:
    templates, task = options.own_templates(text.features.scope), options.preset
    if options.learner == "refine":
        return templates or conditions_for(task, text, columns, code)
    templates = templates or task.templates_for(options.learner, columns)
    return templates if options.learner == "lazy" else expanded(templates)


def _aimed(corpus: Corpus, target: str | None) -> Corpus:
    if target is not None and target not in corpus.columns:
        raise InputError(f"{corpus.source} has no column {target}, only {','.join(corpus.columns)}")
    return replace(corpus, target=target) if target else corpus


def _first_stage(corpus: Corpus, options: Options) -> RuleStage:
    """Return the stage of the model to start from, or else a new one with a fitted annotator."""
    layout, task, search = _layout(corpus, options), options.preset, options.search
    if options.start_from:
        earlier = stage_of(options.start_from)
        if earlier.name in layout.inputs:
            raise InputError(f"{EARLIER} tags {earlier.name}, not {layout.target}")
        check_tag_set(corpus.columns[layout.target], earlier.values, corpus.source, EARLIER)
        if any(corpus.markers) and not earlier.fixed_layout:
            layout = replace(earlier.layout, markers=corpus.markers)
            return replace(earlier, features=replace(earlier.features, layout=layout))
        return earlier
    text = Text(corpus, Features(layout))
    initial = fit_annotator(text, options.initial, task.initial, options.seed)
    kind = cast(type[RuleStage], STAGES.get(initial.name, RuleStage))
    more = None if options.untagged is None else as_corpus(options.untagged)
    pairs = WordPairs() if more is None else WordPairs.of(Spellings.of(corpus).respelt(more))
    features = Features(kind.fixed_layout or layout, pairs=pairs, offered=initial.offers)
    restrict = task.restrict if options.restrict is None else bool(options.restrict)
    settings = search.order, search.edges, restrict
    return kind(options.task_name, initial, features, *settings, all_tags=task.all_tags)


def _correcting(stage: RuleStage, corpus: Corpus, options: Options) -> RuleStage:
    if stage.all_tags or stage.cuts:
        raise InputError(f"--correct does not go with the task {stage.task}")
    if corpus.has_first_guess or not isinstance(options.initial, str | None):
        raise InputError("--correct gives the first guess, and so does an init column or a tagger")
    if output_column(stage.name) not in corpus.columns:
        raise InputError(f"the tool's output for {corpus.source} has no {stage.name} to correct")
    return replace(stage, corrects=True)


def _layout(corpus: Corpus, options: Options) -> Layout:
    if not sum(corpus.lengths):
        raise InputError(f"{corpus.source} has no tokens to learn from")
    if corpus.target is None or len(corpus.columns) < 2:
        raise InputError(
            f"{corpus.source} has no tags to learn from: write a word and its tag on each line "
            "and an empty line after each sentence, or name the format with --format (table, if "
            "each row is a case to classify)"
        )
    if options.preset.all_tags and "" in corpus.columns[corpus.target]:
        raise InputError(f"{corpus.source}: a set of tags cannot hold the empty tag")
    return Layout.of(corpus)


def _with_predictions(stage: RuleStage, corpus: Corpus, options: Options) -> Corpus:
    """Add what the annotator predicts and offers, held out if it remembers this very text."""
    initial, text = stage.initial, Text(corpus, stage.features)
    if not (initial.remembers or initial.offers):
        return corpus
    folds = min(options.folds or FOLDS, sum(corpus.lengths)) if initial.remembers else 1
    text.columns(initial.reads(stage.features), stage.edges)
    if options.start_from and initial.refit(text) != initial:
        folds = 1
    jobs = options.jobs_for(corpus)
    columns = initial.held_out(text, folds, jobs) if folds > 1 else predictions(initial, text)
    seen = text.with_columns(columns).corpus
    return replace(seen, columns={**seen.columns, corpus.target or "": stage.as_tags(seen)})


def _with_user_code(features: Features, code: PrologFeatures, read: Sequence[str]) -> Features:
    """Only the predicates that the templates `read` are features. The rest are helpers."""
    if clashes := code.names & {TAG, *features.layout.columns}:
        raise InputError(f"{code.source}: {min(clashes)}/2 has the name of a column; rename it")
    new = code.names.intersection(read).difference(features.user_names)
    for name in sorted(
        new.intersection([*features.names, *features.looked_up(derived_features())])
    ):
        warn(f"{code.source}: {name}/2 takes the place of the built-in feature {name}")
    return replace(features, user_names=tuple(sorted({*features.user_names, *new})), user_code=code)
