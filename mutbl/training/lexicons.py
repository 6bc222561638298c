"""Choosing a run's lexicon and its folds, by the options."""

import warnings
from collections.abc import Sequence
from dataclasses import replace

from mutbl import progress
from mutbl.apps.statistical.maker import LastFit, Lexicons, with_weights
from mutbl.corpus import Corpus
from mutbl.corpus.convert import as_corpus
from mutbl.corpus.data import INIT
from mutbl.corpus.names import is_idle
from mutbl.errors import InputError, MutblWarning
from mutbl.features.lookups import OF_PHRASES
from mutbl.features.text import Text
from mutbl.initial import lexicon_column
from mutbl.language.terms import features_of
from mutbl.lexicon.lexicon import Lexicon
from mutbl.lexicon.maker import Fold, LexiconMaker
from mutbl.model.model import check_tag_set
from mutbl.model.stage import Stage
from mutbl.parallel import CAN_FORK
from mutbl.training.options import Options
from mutbl.training.tasks import LEARNT

FOLDS = 10
_MOST_VALUES = 200  # in a further column that the guesser reads


def with_new_lexicon(
    stage: Stage, corpus: Corpus, options: Options, read: Sequence[str]
) -> tuple[Stage, list[Fold], LastFit]:
    """Return the stage with a lexicon for the features `read`, and the rest of the `Lexicons`."""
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
    maker = LexiconMaker(
        source,
        column,
        guessing,
        with_phrases=bool(OF_PHRASES.keys() & read) or (in_context and task.spans),
        with_odds=guessing == LEARNT or stage.initial.chained,
        context=_context(source, stage, column) if in_context else None,
        chained=stage.initial.chained,
    )
    count = (options.folds or FOLDS) if options.lexicon is None else 1
    jobs = options.jobs_for(source)
    lexicon, folds, last_fit = _made(maker, count, jobs, may_wait=jobs > 1 and CAN_FORK)
    features = replace(features.with_tags(tags), lexicon=lexicon, chained=stage.initial.chained)
    return replace(stage, features=features, folds=count), folds, last_fit


def with_earlier_lexicon(
    stage: Stage, corpus: Corpus, options: Options, read: Sequence[str]
) -> tuple[Stage, list[Fold]]:
    """Hold text out of an earlier model's lexicon only if that was made from this very text.

    A few entries may have been edited since. They stand in every fold.
    """
    lexicon, count = stage.features.lexicon, options.folds or stage.folds or FOLDS
    Text(corpus, stage.features).columns(lexicon.columns, stage.edges)
    maker = _maker_of(stage, corpus)
    edits = maker.edits_in(lexicon)
    if edits is None or count == 1:
        folds = [Fold(slice(None), lexicon)]
        if options.folds not in (None, 1):
            _warn("--folds has no effect: the model's lexicon was made from another text")
    else:
        folds = _made(maker, count, options.jobs_for(corpus), may_wait=True).folds
        folds = [Fold(tokens, _edited(part, edits)) for tokens, part in folds]
    if OF_PHRASES.keys() & read and not lexicon.phrases.tags:
        if OF_PHRASES.keys() & features_of(stage.rules) or lexicon.context is not None:
            _warn("the model to start from knows no phrases, so phrase is always O")
        else:
            lexicon, folds = _with_phrases(maker, lexicon, folds, options.folds or FOLDS)
    return replace(stage, features=replace(stage.features, lexicon=lexicon)), folds


def _made(maker: LexiconMaker, count: int, jobs: int, may_wait: bool) -> Lexicons:
    progress.begin("Making the folds")
    if maker.unknown_words != LEARNT:
        folds = maker.folds(count)
        return Lexicons(maker.lexicon() if count > 1 else folds[0].lexicon, folds)
    # Clues in context come from the lexicon, so they are held out even if the rules' are not.
    folds = maker.folds(FOLDS if count == 1 and maker.context is not None else count)
    return with_weights(maker, folds, count > 1, jobs, may_wait)


def _context(source: Corpus, stage: Stage, column: str) -> tuple[str, ...]:
    """Return the further columns that have a few values, as parts of speech and speakers do."""
    inputs = (name for name in stage.layout.inputs if name in source.columns)
    names = (name for name in inputs if name not in (column, INIT) and not is_idle(name))
    return tuple(name for name in names if 1 < len(set(source.columns[name])) <= _MOST_VALUES)


def _maker_of(stage: Stage, corpus: Corpus) -> LexiconMaker:
    """Return what would make the stage's lexicon from a corpus."""
    lexicon = stage.features.lexicon
    by_capital = stage.unknown_word_rules or len(set(lexicon.fallback)) > 1
    way = "clues" if lexicon.guesser else "rules" if by_capital else "commonest"
    way = LEARNT if lexicon.weights else way
    has = bool(lexicon.phrases.tags), lexicon.chain is not None
    return LexiconMaker(corpus, lexicon.column, way, *has, lexicon.context, stage.initial.chained)


def _edited(lexicon: Lexicon, edits: dict[str, tuple[str, ...]]) -> Lexicon:
    counts = {word: counts for word, counts in lexicon.counts.items() if word not in edits}
    return replace(lexicon, entries={**lexicon.entries, **edits}, counts=counts)


def _with_phrases(
    maker: LexiconMaker, lexicon: Lexicon, folds: list[Fold], count: int
) -> tuple[Lexicon, list[Fold]]:
    """Add the phrases of the new text, held out of each fold."""
    if len(folds) == 1 and count > 1:
        folds = [Fold(tokens, lexicon) for tokens, _ in maker.folds(count)]
    lexicon = replace(lexicon, phrases=maker.phrases())
    if len(folds) == 1:
        return lexicon, [Fold(slice(None), lexicon)]
    return lexicon, [Fold(t, replace(part, phrases=maker.phrases(t))) for t, part in folds]


def _warn(message: str) -> None:
    warnings.warn(message, MutblWarning, stacklevel=5)
