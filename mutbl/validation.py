"""Cross-validation: how well the options of `learn` do, where there is no test corpus."""

from collections.abc import Iterator
from dataclasses import replace
from inspect import signature
from typing import Any

from mutbl.api import learn, learn_with
from mutbl.corpus import Corpus
from mutbl.corpus.data import select
from mutbl.corpus.folds import folds_of, warn_of_copies
from mutbl.corpus.layout import TABLE
from mutbl.engine.prolog import settle
from mutbl.errors import InputError, warn
from mutbl.evaluation import Evaluation
from mutbl.model.model import Sentences, stages_of
from mutbl.model.scores import evaluations
from mutbl.training.options import Options
from mutbl.training.run import Watchers
from mutbl.training.start import training_corpus

Results = dict[str, Evaluation]  # by stage


def cross_validate(corpus: Sentences, cv: int = 5, **options: Any) -> list[Results]:
    """Cut the sentences into `cv` folds, and score each by a model that is learnt from the rest.

    Return for each fold the `Evaluation` of each stage, by its name. The options are `learn`'s.
    """
    signature(learn).bind(corpus, **options)  # which refuses a misspelt keyword
    for name in options.keys() & {"on_rule", "trace", "save_templates"}:
        raise InputError(f"cross_validate learns several models, so it takes no {name}")
    try:
        return list(fold_results(corpus, cv, options))
    finally:
        settle()


def fold_results(data: Sentences, count: int, arguments: dict[str, Any]) -> Iterator[Results]:
    options = Options.of(arguments)
    corpus = training_corpus(data, options)
    if is_table := TABLE in (corpus.format, options.preset.format):
        corpus = replace(corpus, lengths=[1] * sum(corpus.lengths), asides=())
    if options.target in corpus.columns and not options.staged_task:
        corpus = replace(corpus, target=options.target)
    folds = _folds(corpus, count, is_table)
    warn_of_copies(corpus, "the scores may be too high")
    arguments = {**arguments, "dictionary": options.with_word_list(corpus).dictionary}
    for name in (name for name in ("lexicon", "start_from") if arguments.get(name) is not None):
        option = name.replace("_", "-")
        warn(
            f"no fold is held out of --{option}; if that has seen the text, the scores are too high"
        )
    for fold in folds:
        rest = select(corpus, (number for number in range(len(corpus)) if number not in fold))
        model = learn_with(rest, arguments, Watchers())
        yield evaluations(stages_of(model), list(model.stages), select(corpus, fold))


def _folds(corpus: Corpus, count: int, is_table: bool) -> list[range]:
    """Text is cut into long stretches. Rows are dealt out in turn, as they may be sorted."""
    if type(count) is not int or count < 2:
        raise InputError(
            f"cross-validation takes a whole number of folds, at least 2, not {count!r}"
        )
    if count > len(corpus):
        units = "rows" if is_table else "sentences"
        raise InputError(f"{corpus.source} has too few {units} for {count} folds: {len(corpus)}")
    if is_table:
        return [range(first, len(corpus), count) for first in range(count)]
    return folds_of(len(corpus), count)
