"""Annotators that keep tables of their own, and offer what those say to the rules."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain, pairwise
from typing import Any, Self

from mutbl import progress
from mutbl.corpus import Corpus
from mutbl.corpus.data import Columns, sentence_bounds
from mutbl.errors import InputError
from mutbl.features.text import Text
from mutbl.initial.annotator import Annotator
from mutbl.parallel import parallel_map

FIRST = " first"  # the column of first tags; no corpus has such a name

_MARGIN = 20  # tokens that are seen on either side of a fold, which may end anywhere


@dataclass(frozen=True)
class Tabled(Annotator):
    """`columns` computes the first tags and the features that it offers."""

    @classmethod
    def learn(cls, text: Text, argument: str, seed: int) -> Self:
        if cls.layout and text.corpus.target != cls.layout.target:
            raise InputError(f"{cls.layout.target} is a stage of the task treebank")
        return cls().relearnt(text.corpus)

    @abstractmethod
    def columns(self, corpus: Corpus) -> Columns: ...

    @abstractmethod
    def relearnt(self, corpus: Corpus) -> Self:
        """Return an annotator like this one, but with the tables of another tagged text."""

    def seen(self, corpus: Corpus) -> Corpus:
        return corpus if FIRST in corpus.columns else _with(corpus, self.columns(corpus))

    def seen_in_folds(self, corpus: Corpus, folds: int, jobs: int = 1) -> Corpus:
        """Each stretch is seen by the tables of the others, if these tables are of this text."""
        if min(folds, sum(corpus.lengths)) == 1 or self.relearnt(corpus) != self:
            return self.seen(corpus)
        return self._held_out(corpus, folds, jobs)

    def _held_out(self, corpus: Corpus, folds: int, jobs: int) -> Corpus:
        def by_the_others(fold: tuple[int, int]) -> Columns:
            start, end = fold
            others = self.relearnt(_stretches(corpus, (0, start), (end, size)))
            first, last = max(start - _MARGIN, 0), min(end + _MARGIN, size)
            columns = others.columns(_stretches(corpus, (first, last)))
            return {name: cells[start - first : end - first] for name, cells in columns.items()}

        folds = min(folds, size := sum(corpus.lengths))
        progress.begin("Making the folds")
        bounds = list(pairwise(size * part // folds for part in range(folds + 1)))
        parts = parallel_map(by_the_others, bounds, jobs)
        return _with(corpus, {name: [*chain(*(p[name] for p in parts))] for name in parts[0]})

    def tag(self, text: Text) -> list[str]:
        return list(self.seen(text.corpus).columns[FIRST])


def _with(corpus: Corpus, columns: Mapping[str, Any]) -> Corpus:
    return replace(corpus, columns={**columns, **corpus.columns})


def _stretches(corpus: Corpus, *bounds: tuple[int, int]) -> Corpus:
    def cut(values: Sequence[str]) -> list[str]:
        return [value for first, last in bounds for value in values[first:last]]

    lengths = [
        min(end, last) - max(start, first)
        for first, last in bounds
        for start, end in sentence_bounds(corpus.lengths)
        if max(start, first) < min(end, last)
    ]
    columns = {name: cut(values) for name, values in corpus.columns.items()}
    return Corpus(columns, lengths, corpus.target, corpus.format, corpus.source)
