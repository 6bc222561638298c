"""What a run starts from: a stage without new rules, its templates, and a view of the corpus."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from mutbl.apps.spans.fillers import fillers_of
from mutbl.apps.spans.repair import Spelling
from mutbl.apps.statistical.maker import LastFit
from mutbl.apps.treebank.tokeniser.fallback import further_marks
from mutbl.corpus import Corpus, Layout
from mutbl.corpus.checks import check_corpus
from mutbl.corpus.convert import as_corpus
from mutbl.corpus.data import INIT, WORD
from mutbl.corpus.names import is_idle
from mutbl.corpus.spans import are_spans
from mutbl.errors import InputError, MutblWarning
from mutbl.features import FEATURES
from mutbl.features.available import Features
from mutbl.features.pairs import WordPairs
from mutbl.features.text import Text
from mutbl.features.user import PrologFeatures
from mutbl.features.view import View
from mutbl.features.words import OF_PAIRS
from mutbl.initial import learn_annotator, lexicon_column
from mutbl.language.library import expanded
from mutbl.language.terms import REDUCE, TAG, Template, features_of
from mutbl.lexicon.maker import Fold
from mutbl.model.model import Sentences, check_tag_set, stage_of
from mutbl.model.stage import Stage
from mutbl.training.lexicons import FOLDS, with_earlier_lexicon, with_new_lexicon
from mutbl.training.options import Options
from mutbl.training.tasks import LEARNT, TREEBANK, default_templates

_EARLIER = "the model to start from"


@dataclass(frozen=True)
class Start:
    """A stage to add rules to, the templates to make them from, and the text to learn on.

    If there is a `last_fit`, the stage's weights only stand in for those that it gives.
    """

    stage: Stage
    templates: Sequence[Template]
    view: View
    options: Options
    cuts: Mapping[str, Sequence[float]] = field(default_factory=dict)
    last_fit: LastFit = None

    @property
    def learns_unknown_words(self) -> bool:
        """Whether Brill's unknown-word rules are to be learnt first."""
        guessing = self.options.guessing(self.stage.features.lexicon.column)
        has_one_tag = self.stage.initial.looks_up and not self.stage.all_tags
        return not self.options.start_from and has_one_tag and guessing == "rules"


def training_corpus(data: Sentences, options: Options) -> Corpus:
    """Return the corpus of Python data, in the layout of the earlier model or of the task."""
    if isinstance(data, Corpus):
        return data
    layout = stage_of(options.start_from).layout if options.start_from else None
    named = features_of(options.own_templates())
    corpus = as_corpus(
        data, layout, options.preset.format, [*named, lexicon_column(options.initial) or ""]
    )
    check_corpus(corpus)
    return corpus


def start_of(data: Sentences, options: Options) -> Start:
    """Check the corpus against the options, and build all that comes before the rules."""
    earlier = stage_of(options.start_from) if options.start_from else None
    if options.task == TREEBANK:
        raise InputError("only learn takes the task treebank; give one column with --target")
    corpus = _aimed(training_corpus(data, options), options.target)
    is_chosen, options = not (options.task or earlier), options.for_corpus(corpus)
    layout = _layout(corpus, options)
    if earlier and (target := earlier.layout.target) in layout.inputs:
        raise InputError(f"the model to start from tags {target}, not {layout.target}")
    if earlier:
        check_tag_set(corpus.columns[layout.target], earlier.values, corpus.source, _EARLIER)
    stage = earlier or _bare_stage(corpus, layout, options)
    corpus = _as_rules_see_it(corpus, stage, options)
    features = stage.features.with_tags(corpus.columns[layout.target])
    if is_chosen and options.preset.spans:
        further = (name for name in layout.inputs if name not in (WORD, INIT) and not is_idle(name))
        features = replace(features, fillers=fillers_of(corpus, further))
    templates = options.own_templates()
    templates = templates or default_templates(options.preset, options.algorithm, _given(stage))
    if options.algorithm != "lazy":
        templates = expanded(templates)
    if options.prolog is not None:
        code = PrologFeatures.read(options.prolog)
        features = _with_user_code(features, code, features_of(templates))
    stage = replace(stage, features=features, automaton=None)
    looked_up = features.looked_up(features_of(templates))
    folds, last_fit = list[Fold](), None
    if features.lexicon.column:
        stage, folds = with_earlier_lexicon(stage, corpus, options, looked_up)
    elif looked_up or stage.restrict or stage.initial.looks_up:
        stage, folds, last_fit = with_new_lexicon(stage, corpus, options, looked_up)
    stage.features.check(templates)
    features = stage.features.with_tags(rule.target for rule in stage.rules)
    view = View(corpus, features, folds, stage.edges, options.jobs_for(corpus))
    return Start(stage, templates, view, options, last_fit=last_fit)


def _aimed(corpus: Corpus, target: str | None) -> Corpus:
    if target is not None and target not in corpus.columns:
        raise InputError(f"{corpus.source} has no column {target}, only {','.join(corpus.columns)}")
    return replace(corpus, target=target) if target else corpus


def _as_rules_see_it(corpus: Corpus, stage: Stage, options: Options) -> Corpus:
    """Add what the annotator offers, and turn the target's values into tags."""
    if not stage.initial.offers:
        return corpus
    text = Text(corpus, stage.features)
    text.columns(stage.initial.reads(stage.features), stage.edges)
    seen = stage.initial.seen_in_folds(corpus, options.folds or FOLDS, options.jobs_for(corpus))
    tags = stage.initial.as_tags(seen, text.truth)
    return replace(seen, columns={**seen.columns, corpus.target or "": tags})


def _given(stage: Stage) -> Sequence[str]:
    """Return the columns that the task's templates may read."""
    return stage.initial.reads(stage.features) if stage.initial.offers else stage.layout.inputs


def checked_start(data: Sentences, options: Options) -> Start:
    """Return `start_of`, with a warning for each option that was given in vain."""
    start = start_of(data, options)
    for message in _idle_options(start):
        _warn(message)
    return start


def _idle_options(start: Start) -> Iterator[str]:
    options, stage, read = start.options, start.stage, features_of(start.templates)
    if not start.view.folds:
        for name in ("lexicon", "unknown_words", *["folds"] * (not stage.initial.offers)):
            if getattr(options, name) is not None:
                yield f"--{name.replace('_', '-')} has no effect here: nothing reads a lexicon"
    elif options.folds and options.lexicon is not None:
        yield "--folds has no effect with --lexicon, whose text is used whole"
    if options.unknown_words == "rules" and start.view.folds and not start.learns_unknown_words:
        yield "--unknown-words rules has no effect unless a word starts with one tag of the lexicon"
    if options.untagged is not None and not (start.learns_unknown_words or OF_PAIRS.keys() & read):
        yield "--untagged has no effect without --unknown-words rules"
    if start.learns_unknown_words and options.lexicon is None and options.folds == 1:
        yield "with --folds 1 no word is unknown, so no unknown-word rule can be learnt"
    if not stage.all_tags and all(each.action == REDUCE for each in start.templates):
        remedy = "leave out --start-from" if options.preset.all_tags else "give --task cg"
        yield f"these templates have no effect where a word starts with one tag; {remedy}"
    if stage.all_tags and not (stage.initial.looks_up or start.view.has(INIT)):
        yield "--task cg has no effect with this --initial, which gives each word one tag"
    if stage.name == "lemma" and stage.initial.looks_up and options.initial != "lexicon":
        yield "with these options a whole lemma is a tag, so a new word gets another word's lemma"
    if (
        (options.jobs or 1) > 1
        and options.algorithm != "fast"
        and not (stage.features.weighs_context or stage.initial.offers)
    ):
        yield "--jobs has no effect here: only --algorithm fast and the learnt first guesses use it"
    if options.samples and options.algorithm != "lazy":
        yield "--samples has no effect without --algorithm lazy"
    if options.seed not in (0, stage.initial.seed) and options.algorithm != "lazy":
        yield "--seed has no effect without --algorithm lazy or --initial random"
    if options.prolog is not None and not stage.features.user_names:
        yield "--prolog has no effect: no template reads a feature that its file defines"
    if start.view.has(INIT) and INIT not in stage.layout.columns and stage.initial.usage:
        yield f"the column {INIT} has no effect: the first tags stay those of {_EARLIER}"


def _warn(message: str) -> None:
    warnings.warn(message, MutblWarning, stacklevel=4)


def _layout(corpus: Corpus, options: Options) -> Layout:
    if not sum(corpus.lengths):
        raise InputError(f"{corpus.source} has no tokens to learn from")
    if corpus.target is None or len(corpus.columns) < 2:
        raise InputError(
            f"{corpus.source} has no tags to learn from: give each word with its tag, "
            "or name the format with --format"
        )
    truth = corpus.columns[corpus.target]
    if options.preset.all_tags and "" in truth:
        raise InputError(f"{corpus.source}: a set of tags cannot hold the empty tag")
    if options.preset.spans and not are_spans(truth, bare=options.task_name == "ner"):
        raise InputError(
            f"{corpus.source}: the task {options.task_name} needs tags that mark spans, such as "
            f"B-NP, I-NP and O, but the column {corpus.target} has "
            f"{', '.join(sorted(set(truth))[:8])}; choose the column with --target, or another "
            "--task"
        )
    may_hold_header = options.preset.format == "table" and corpus.format != "table"
    if may_hold_header and truth.count(first := truth[0]) == 1:
        _warn(
            f"{corpus.source}: only the first row has the class {first!r}; if that row is a "
            'header, read the file with format="table"'
        )
    return Layout(corpus.format, tuple(corpus.columns), corpus.target)


def _bare_stage(corpus: Corpus, layout: Layout, options: Options) -> Stage:
    task, search, text = options.preset, options.search, Text(corpus, Features(layout))
    initial = learn_annotator(text, options.initial, task.initial, options.seed)
    pairs = WordPairs() if options.untagged is None else WordPairs.of(as_corpus(options.untagged))
    restrict = task.restrict if options.restrict is None else bool(options.restrict)
    features = Features(initial.layout or layout, pairs=pairs, offered=initial.offers)
    spelling = Spelling.of(text.truth, corpus.lengths) if task.spans else None
    settings = search.order, search.edges, restrict
    stage = Stage(options.task_name, initial, features, *settings, spelling=spelling)
    keeps_marks = text.has(WORD) and task.unknown_words == LEARNT  # format 1 has no place for them
    marks = further_marks(text.column(WORD), corpus.lengths) if keeps_marks else ()
    return replace(stage, all_tags=task.all_tags, marks=marks)


def _with_user_code(features: Features, code: PrologFeatures, read: Sequence[str]) -> Features:
    """Only the predicates that the templates `read` are features. The rest are helpers."""
    if clashes := code.names & {TAG, *features.layout.columns}:
        raise InputError(f"{code.source}: {min(clashes)}/2 has the name of a column; rename it")
    new = code.names.intersection(read).difference(features.user_names)
    for name in sorted(new.intersection([*features.names, *features.looked_up(FEATURES)])):
        _warn(f"{code.source}: {name}/2 takes the place of the built-in feature {name}")
    return replace(features, user_names=tuple(sorted({*features.user_names, *new})), user_code=code)
