"""The training text as new text would look: each fold seen through the other folds' lexicon."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from mutbl import progress
from mutbl.caching import cached_property
from mutbl.corpus import Corpus
from mutbl.corpus.data import Cell, Columns
from mutbl.corpus.folds import cross_val_predict, inside
from mutbl.features.available import CHOICES
from mutbl.features.feature import Source
from mutbl.features.text import Text
from mutbl.lexicon.lexicon import Lexicon
from mutbl.lexicon.probabilities import Choices
from mutbl.lexicon.vocabulary import Tags


@dataclass(frozen=True)
class Jackknife(Text):
    """The training text. If the features have a lexicon, `folds` has the one for each fold."""

    folds: Mapping[range, Lexicon]
    edges: bool
    jobs: int = 1

    @cached_property
    def choices(self) -> Sequence[Choices]:
        progress.begin("Tagging the folds")
        jobs = self.jobs if self.features.lexicon.guesses_slowly else 1
        return self._held_out(_choices_in, jobs)

    @cached_property
    def entries(self) -> Sequence[Tags]:
        if not self.folds:
            return [()] * len(self.truth)
        return self._held_out(lambda text, _: text.entries)

    def cells(self, names: Sequence[str], tokens: Sequence[int] | None = None) -> Columns:
        """Return each named feature's value at each token, or at the `tokens`, which ascend."""
        features = self.features
        sources = {name: features.source(name) for name in names}
        for name in features.looked_up(names):
            if (feature := features.derived(name)) and feature.of_choices:
                sources[name] = Source(CHOICES, feature.of_choices)
            else:
                del sources[name]
        columns = self.columns([source.column for source in sources.values()], self.edges)
        return {
            name: _cells(sources[name], columns, tokens)
            if name in sources
            else self._looked_up(name, tokens)
            for name in names
        }

    def _looked_up(self, name: str, tokens: Sequence[int] | None) -> Sequence[Cell]:
        def cells(text: Text, fold: range) -> Sequence[Cell]:
            source = text.features.source(name)
            own = tokens and [token - fold.start for token in tokens if token in fold]
            return _cells(source, text.columns([source.column], self.edges), own)

        return self._held_out(cells)

    def _held_out(
        self, values: Callable[[Text, range], Sequence[Any]], jobs: int = 1
    ) -> Sequence[Any]:
        """Return the `values` of each fold's text, in a row."""

        def of_fold(fold: range) -> Columns:
            features = replace(self.features, lexicon=self.folds[fold])
            return {"": values(Text(self._parts[fold], features), fold)}

        return cross_val_predict(of_fold, list(self.folds), jobs)[""]

    @cached_property
    def _parts(self) -> Mapping[range, Corpus]:
        lexicon = self.features.lexicon
        read = replace(self.corpus, columns={n: self.column(n) for n in lexicon.columns})
        return {fold: inside(read, fold) for fold in self.folds}


def _choices_in(text: Text, fold: range) -> Sequence[Choices]:
    """A copy of the lexicon does the work, so that what it remembers of each word is let go."""
    return replace(text.features.lexicon).guess(text.corpus).choices()


def _cells(source: Source, columns: Columns, tokens: Sequence[int] | None) -> Sequence[Cell]:
    values = columns[source.column]
    return source.cells(values if tokens is None else [values[token] for token in tokens])
