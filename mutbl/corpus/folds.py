"""Held-out predictions: each part of a text is annotated by what was learnt from the other parts.

Whatever remembers words knows every word of its own training text. Rules that were learnt on its
output would never meet an unknown word, or a known word with a new tag. The cure is jackknifing.

A fold is a range of tokens. The folds are equally long, so one may begin inside a sentence. They
are long stretches because a sentence's neighbours would give away its names and its topic.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import chain, pairwise
from typing import Any

from mutbl.corpus.data import WORD, Corpus, sentence_bounds, split
from mutbl.errors import warn
from mutbl.parallel import parallel_map

Predictions = Mapping[str, Sequence[Any]]  # columns, each with a value for every token

_LONG, _MANY_COPIES = 5, 0.25  # words in a sentence that seldom recurs, and a share of sentences


def folds_of(size: int, count: int) -> list[range]:
    """Cut `size` tokens into `count` folds, or into fewer if some would be empty."""
    count = min(count, size)
    return [range(*ends) for ends in pairwise(size * part // count for part in range(count + 1))]


def cross_val_predict(
    predict: Callable[[range], Predictions], folds: Sequence[range], jobs: int = 1
) -> Predictions:
    """Join what `predict` says of each fold. It must use nothing that has seen the fold's tags."""
    parts = parallel_map(predict, folds, jobs)
    return {name: list(chain.from_iterable(part[name] for part in parts)) for name in parts[0]}


def inside(corpus: Corpus, *stretches: range) -> Corpus:
    """Return the tokens in these stretches. A sentence that crosses an end is cut there."""
    lengths = [
        min(end, each.stop) - max(start, each.start)
        for each in stretches
        for start, end in sentence_bounds(corpus.lengths)
        if max(start, each.start) < min(end, each.stop)
    ]
    columns = {
        name: list(chain.from_iterable(values[each.start : each.stop] for each in stretches))
        for name, values in corpus.columns.items()
    }
    return replace(corpus, columns=columns, lengths=lengths, asides=(), lines=())


def outside(corpus: Corpus, fold: range) -> Corpus:
    """Return the text to learn from for a fold."""
    return inside(corpus, range(fold.start), range(fold.stop, sum(corpus.lengths)))


def warn_of_copies(corpus: Corpus, consequence: str) -> None:
    """A sentence is not held out if another fold has a copy, as when a file is given twice."""
    if WORD not in corpus.columns:
        return
    sentences = split(list(corpus.columns[WORD]), corpus.lengths)
    long = [tuple(words) for words in sentences if len(words) >= _LONG]
    if (copies := len(long) - len(set(long))) > _MANY_COPIES * len(corpus):
        warn(
            f"{corpus.source}: {copies:,} sentences repeat earlier ones, so {consequence}; "
            "is a text given twice?"
        )
