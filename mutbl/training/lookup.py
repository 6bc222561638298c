"""Choosing a run's lexicon and its folds, by the options."""

from dataclasses import replace

from mutbl.corpus import Corpus, as_corpus
from mutbl.corpus.data import WORD
from mutbl.errors import InputError
from mutbl.model.lexicon import Lexicon
from mutbl.model.pipeline import Pipeline
from mutbl.training.folds import Fold, held_out_folds
from mutbl.training.lexicons import LexiconMaker
from mutbl.training.options import Options

_EDITED = 0.05  # the share of a lexicon that may differ from what its text gives


def unknown_words_of(options: Options, column: str) -> str:
    """Return how to guess. Endings and capitals only mean something in words."""
    return options.unknown_words or (
        options.preset.unknown_words if column == WORD else "commonest"
    )


def with_lexicon(
    model: Pipeline, corpus: Corpus, options: Options, with_phrases: bool
) -> tuple[Pipeline, list[Fold]]:
    """Return the model with a new lexicon, and the folds to train with."""
    initial = options.initial if isinstance(options.initial, str) else options.preset.initial
    column = (initial.startswith("lexicon") and initial.partition(":")[2]) or model.word_column
    source = corpus if options.lexicon is None else as_corpus(options.lexicon, model.layout)
    for text in (corpus, source):
        if column not in text.columns or text.target in (None, column) or not sum(text.lengths):
            raise InputError(
                f"{text.source}: the lexicon needs a column {column} and tags, but the columns are "
                f"{','.join(text.columns)}; name them with --columns, or choose another --initial"
            )
    maker = LexiconMaker(source, column, unknown_words_of(options, column), with_phrases)
    lexicon = maker.lexicon()
    tags = tuple(sorted({*model.tags, *source.columns[source.target or ""]}))
    folds = _folds(maker, lexicon, options.folds if options.lexicon is None else 1)
    return replace(model, lexicon=lexicon, tags=tags), folds


def earlier_folds(model: Pipeline, corpus: Corpus, options: Options) -> list[Fold]:
    """Hold text out of an earlier model's lexicon only if it was made from this very text.

    A few entries may have been edited since. They stand in every fold.
    """
    lexicon = model.lexicon
    assert lexicon
    model.columns(corpus, [lexicon.column])
    by_capital = model.unknown_word_rules or len(set(lexicon.fallback)) > 1
    way = "clues" if lexicon.guesser else "rules" if by_capital else "commonest"
    maker = LexiconMaker(corpus, lexicon.column, way, bool(lexicon.phrases.tags))
    made = maker.lexicon().entries
    if len(made.items() ^ lexicon.entries.items()) > _EDITED * len(made):
        return [Fold(slice(None), lexicon)]
    edits = dict(sorted(lexicon.entries.items() - made.items()))
    return [
        Fold(fold.tokens, replace(fold.lexicon, entries={**fold.lexicon.entries, **edits}))
        for fold in _folds(maker, lexicon, options.folds)
    ]


def _folds(maker: LexiconMaker, whole: Lexicon, count: int) -> list[Fold]:
    count = min(count, sum(maker.corpus.lengths))
    return list(held_out_folds(maker, count)) if count > 1 else [Fold(slice(None), whole)]
