"""Choosing a run's lexicon and its folds, by the options."""

from collections.abc import Sequence
from dataclasses import replace

from mutbl import progress
from mutbl.corpus import Corpus
from mutbl.corpus.convert import as_corpus
from mutbl.corpus.folds import folds_of
from mutbl.corpus.names import is_idle
from mutbl.errors import InputError, warn
from mutbl.features.text import Text
from mutbl.initial.option import lexicon_column
from mutbl.language.terms import features_of
from mutbl.lexicon.lexicon import LEARNT, PHRASE, LexiconSettings
from mutbl.lexicon.maker import FOLDS, NO_TOKENS, LexiconMaker, Lexicons, maker_for
from mutbl.model.rule_stage import RuleStage
from mutbl.model.scores import check_tag_set
from mutbl.parallel import CAN_FORK
from mutbl.training.options import Options

_MOST_VALUES = 200  # in a further column that the guesser reads


def new_lexicons(
    stage: RuleStage, corpus: Corpus, options: Options, read: Sequence[str]
) -> tuple[RuleStage, Lexicons]:
    """Make the lexicons for the features `read`. The stage gets their tags and their number."""
    features, task = stage.features, options.preset
    initial = options.initial if isinstance(options.initial, str) else task.initial
    column = lexicon_column(initial) or features.word_column
    source = corpus if options.lexicon is None else as_corpus(options.lexicon, features.layout)
    for text in (corpus, source):
        if column not in text.columns or text.target in (None, column) or not sum(text.lengths):
            raise InputError(
                f"{text.source}: the lexicon needs a column {column} and tags, but the columns are "
                f"{','.join(text.columns)}; name them with --columns, or choose another --initial"
            )
    tags = source.columns[source.target or ""]
    check_tag_set(Text(corpus, features).truth, tags, corpus.source, "the lexicon")
    guessing = options.guessing(column)
    in_context = guessing == LEARNT and task.in_context
    settings = LexiconSettings(
        column,
        guessing,
        with_phrases=PHRASE in read or (in_context and task.spans),
        context=_context(source, stage, column) if in_context else None,
        chained=stage.initial.chained,
    )
    count = (options.folds or FOLDS) if options.lexicon is None else 1
    jobs = options.jobs_for(source)
    progress.begin("Making the folds")
    made = maker_for(source, settings).lexicons(count, jobs, may_wait=jobs > 1 and CAN_FORK)
    if source is not corpus:
        made = made._replace(folds={range(sum(corpus.lengths)): made.whole})
    return replace(stage, features=features.with_tags(tags), folds=count), made


def earlier_lexicons(
    stage: RuleStage, corpus: Corpus, options: Options, read: Sequence[str]
) -> Lexicons:
    """Hold text out of an earlier model's lexicon only if that was made from this very text.

    A few entries may have been edited since. They stand in every fold.
    """
    lexicon, count = stage.features.lexicon, options.folds or stage.folds or FOLDS
    Text(corpus, stage.features).columns(lexicon.columns, stage.edges)
    settings = lexicon.settings
    if stage.unknown_word_rules and settings.unknown_words == "commonest":
        settings = settings._replace(unknown_words="rules")
    maker, folds = maker_for(corpus, settings), {range(sum(corpus.lengths)): lexicon}
    if count > 1 and (edits := maker.edits_in(lexicon)) is not None:
        progress.begin("Making the folds")
        made = maker.lexicons(count, options.jobs_for(corpus), may_wait=True)
        folds = {fold: each.edited(edits) for fold, each in made.folds.items()}
    elif options.folds not in (None, 1):
        warn("--folds has no effect: the model's lexicon was made from another text")
    if PHRASE in read and not lexicon.gazetteer:
        if PHRASE not in features_of(stage.rules) and settings.context is None:
            return _with_gazetteer(maker, Lexicons(lexicon, folds), options.folds or FOLDS)
        warn("the model to start from knows no phrases, so phrase is always O")
    return Lexicons(lexicon, folds)


def _context(source: Corpus, stage: RuleStage, column: str) -> tuple[str, ...]:
    """Return the further columns that have a few values, as parts of speech and speakers do."""
    inputs = source.without_first_guess(n for n in stage.layout.inputs if n in source.columns)
    names = (name for name in inputs if name != column and not is_idle(name))
    return tuple(name for name in names if 1 < len(set(source.columns[name])) <= _MOST_VALUES)


def _with_gazetteer(maker: LexiconMaker, made: Lexicons, count: int) -> Lexicons:
    """Add the phrases of the new text, held out of each fold."""
    whole, folds = replace(made.whole, gazetteer=maker.gazetteer(NO_TOKENS)), made.folds
    if len(folds) == 1:
        folds = dict.fromkeys(folds_of(sum(maker.corpus.lengths), count), whole)
    if len(folds) > 1:
        folds = {f: replace(each, gazetteer=maker.gazetteer(f)) for f, each in folds.items()}
    return Lexicons(whole, folds)
