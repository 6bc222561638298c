"""Choosing a run's lexicon and its folds, by the options."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import chain, product
from operator import methodcaller

from mutbl import progress
from mutbl.corpus import Corpus
from mutbl.corpus.convert import as_corpus
from mutbl.corpus.data import WORD
from mutbl.corpus.folds import folds_of
from mutbl.corpus.names import is_idle
from mutbl.corpus.unicode import Spellings
from mutbl.errors import InputError, warn
from mutbl.features.text import Text
from mutbl.initial.option import lexicon_column
from mutbl.language.terms import features_of
from mutbl.lexicon.dictionary import Dictionary, merged
from mutbl.lexicon.lexicon import LEARNT, PHRASE, Lexicon, LexiconSettings
from mutbl.lexicon.maker import FOLDS, NO_TOKENS, LexiconMaker, Lexicons, maker_for
from mutbl.model.rule_stage import RuleStage
from mutbl.model.scores import check_tag_set
from mutbl.parallel import CAN_FORK
from mutbl.training.options import Options
from mutbl.training.word_lists import WordList

_MOST_VALUES = 200  # in a further column that the guesser reads
_MANY_UNKNOWN = 0.05  # of the tokens


def new_lexicons(
    stage: RuleStage, corpus: Corpus, options: Options, read: Sequence[str]
) -> tuple[RuleStage, Lexicons]:
    """Make the lexicons for the features `read`. The stage gets their tags and their number."""
    features, task = stage.features, options.preset
    initial = options.initial if isinstance(options.initial, str) else task.initial
    column = lexicon_column(initial) or features.word_column
    source = _source(stage, corpus, options, [column])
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
    maker = maker_for(source, settings, dictionary_for(stage, column, options))
    made = maker.lexicons(count, jobs, may_wait=jobs > 1 and CAN_FORK)
    if source is not corpus:
        made = made._replace(folds={range(sum(corpus.lengths)): made.whole})
    tags = {*Text(source, features).truth}.union(*maker.dictionary.values())
    return replace(stage, features=features.with_tags(tags), folds=count), made


def dictionary_for(stage: RuleStage, column: str, options: Options) -> Dictionary:
    """Return what --dictionary says of the stage's tags, if its lexicon's `column` has words."""
    words = options.dictionary
    if isinstance(words, WordList) and (words.column, column) == (stage.name, WORD):
        return words.tags
    return {}


def earlier_lexicons(
    stage: RuleStage, corpus: Corpus, options: Options, read: Sequence[str]
) -> tuple[RuleStage, Lexicons]:
    """Keep the lexicon of an earlier model, or extend it with the text of --lexicon."""
    lexicon, count = stage.features.lexicon, options.folds or stage.folds or FOLDS
    Text(corpus, stage.features).columns(lexicon.columns, stage.edges)
    if added := dictionary_for(stage, lexicon.column, options):
        lexicon = replace(lexicon, dictionary=merged(lexicon.dictionary, added))
        stage = replace(stage, features=stage.features.with_tags(chain(*added.values())))
    settings = lexicon.settings
    if stage.unknown_word_rules and settings.unknown_words == "commonest":
        settings = settings._replace(unknown_words="rules")
    maker = maker_for(corpus, settings, lexicon.dictionary)
    if options.lexicon is None:
        made = _kept(lexicon, maker, count, options)
    else:
        source = _source(stage, corpus, options, lexicon.columns)
        extender = maker_for(source, settings, lexicon.dictionary)
        made = _extended(lexicon, extender, corpus, count, options)
        stage = replace(
            stage, features=stage.features.with_tags(source.columns[source.target or ""])
        )
    if PHRASE in read and not made.whole.gazetteer:
        if PHRASE not in features_of(stage.rules) and settings.context is None:
            return stage, _with_gazetteer(maker, made, options.folds or FOLDS)
        warn("the model to start from knows no phrases, so phrase is always O")
    return stage, made


def _source(stage: RuleStage, corpus: Corpus, options: Options, columns: Sequence[str]) -> Corpus:
    """Return the text to make a lexicon from, which must have tags and these columns."""
    source = corpus
    if options.lexicon is not None:
        source = Spellings.of(corpus).respelt(as_corpus(options.lexicon, stage.layout))
    for text, column in product((corpus, source), columns):
        if column not in text.columns or text.target in (None, column) or not sum(text.lengths):
            remedy = ", or choose another --initial" * (not options.start_from)
            remedy += "; --task ner learns spans from the words alone" * (column == "pos")
            raise InputError(
                f"{text.source}: the lexicon needs a column {column} and tags, but the columns are "
                f"{','.join(text.columns)}; name them with --columns{remedy}"
            )
    truth, tags = (Text(text, stage.features).truth for text in (corpus, source))
    if options.start_from:
        check_tag_set(tags, stage.values, source.source, "the model to start from")
    else:
        check_tag_set(truth, tags, corpus.source, "the lexicon")
    return source


def _kept(lexicon: Lexicon, maker: LexiconMaker, count: int, options: Options) -> Lexicons:
    """Hold text out of an earlier model's lexicon only if that was made from this very text.

    A few entries may have been edited since. They stand in every fold.
    """
    corpus, words = maker.corpus, maker.corpus.columns[lexicon.column]
    unknown = sum(word not in lexicon.entries for word in words) / len(words)
    if unknown > _MANY_UNKNOWN:
        warn(
            f"{corpus.source}: the model's lexicon is kept, though it lacks {unknown:.0%} of these "
            "tokens; to extend it, give the text as --lexicon too"
        )
    else:
        progress.note(f"Lexicon: kept ({len(lexicon.entries):,} entries; --lexicon extends it)")
    if count > 1 and (edits := maker.edits_in(lexicon)) is not None:
        progress.begin("Making the folds")
        made = maker.lexicons(count, options.jobs_for(corpus), may_wait=True)
        return Lexicons(lexicon, {fold: each.edited(edits) for fold, each in made.folds.items()})
    if options.folds not in (None, 1):
        warn("--folds has no effect: the model's lexicon was made from another text")
    return Lexicons(lexicon, {range(len(words)): lexicon})


def _extended(
    lexicon: Lexicon, maker: LexiconMaker, corpus: Corpus, count: int, options: Options
) -> Lexicons:
    """Add the maker's text to a lexicon, and hold out what that text shares with the corpus.

    If the lexicon's own text is part of it, that must not count twice, so the lexicon is made anew.
    """
    source, size = maker.corpus, sum(corpus.lengths)
    offset = _offset(corpus.columns[lexicon.column], source.columns[lexicon.column])
    if offset is None and options.folds not in (None, 1):
        warn("--folds has no effect: the text of --lexicon is not the one to learn from")
    progress.begin("Making the folds")
    made = maker.lexicons(1 if offset is None else count, options.jobs_for(source), may_wait=False)
    change: Callable[[Lexicon], Lexicon] = lexicon.joined
    how = f"extended with {source.source}"
    if lexicon.is_within(made.whole):
        change = methodcaller("edited", lexicon.edits_beside(made.whole))
        how = f"made anew from {source.source}, which seems to include the model's own text"
    whole = change(made.whole)
    progress.note(f"Lexicon: {how} ({len(lexicon.entries):,} entries, now {len(whole.entries):,})")
    if offset is None:
        return Lexicons(whole, {range(size): whole})
    folds = {range(-offset): whole}  # for the tokens before the shared ones
    for fold, each in made.folds.items():
        if shared := range(max(fold.start - offset, 0), min(fold.stop - offset, size)):
            folds[shared] = change(each)
    folds[range(sum(source.lengths) - offset, size)] = whole
    return Lexicons(whole, {fold: each for fold, each in folds.items() if fold})


def _offset(words: Sequence[str], others: Sequence[str]) -> int | None:
    """Return where the words start among the others, if either text is a stretch of the other."""
    text, other = ("\0".join(["", *each, ""]) for each in (words, others))
    if text in other:
        return other.count("\0", 0, other.index(text))
    return -text.count("\0", 0, text.index(other)) if other in text else None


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
