"""A corpus together with a stage's features: the columns and the odds that come of the two."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from mutbl.apps.statistical.guess import chained_choices, posteriors
from mutbl.caching import cached_property
from mutbl.corpus import Corpus
from mutbl.corpus.data import Columns
from mutbl.errors import InputError
from mutbl.features.available import CHOICES, Features
from mutbl.features.user import defining
from mutbl.lexicon.probabilities import Choices, Probabilities


@dataclass(frozen=True)
class Text:
    """A corpus, and the features to see it through. Only `truth` gives away its target."""

    corpus: Corpus
    features: Features

    @property
    def words(self) -> Sequence[str]:
        return self.column(self.features.word_column)

    @property
    def keys(self) -> Sequence[str]:
        """The values that the lexicon looks up, which are usually the words."""
        return self.column(self.features.lexicon.column)

    @property
    def truth(self) -> Sequence[str]:
        return self.corpus.columns[self.corpus.target or ""]

    @property
    def entries(self) -> list[str]:
        """Each token's first three tags in the lexicon, as one text."""
        lexicon = self.features.lexicon
        if not self.has(lexicon.column):
            return [""] * sum(self.corpus.lengths)
        texts = {word: "|".join(lexicon.entries.get(word, ())[:3]) for word in set(self.keys)}
        return list(map(texts.__getitem__, self.keys))

    @cached_property
    def odds(self) -> list[Probabilities]:
        """The odds of each token on its own. The lexicon must have a chain."""
        return self.features.weigher.odds(self._with_lexicon_columns())

    @cached_property
    def posteriors(self) -> list[Probabilities]:
        """The odds of each token, given its whole sentence."""
        return posteriors(self.features.lexicon, self.odds, self.corpus.lengths)

    @cached_property
    def choices(self) -> list[Choices]:
        """The tags that each token may have, the likeliest first."""
        lexicon = self.features.lexicon
        if self.features.chained:
            return chained_choices(lexicon, self.odds, self.posteriors, self.corpus.lengths)
        if self.features.weighs_context:
            return self.features.weigher.choices(self._with_lexicon_columns())
        return list(map(lexicon.choices, self.keys))

    def has(self, column: str) -> bool:
        return column in self.corpus.columns and column != self.corpus.target

    def column(self, name: str) -> Sequence[str]:
        """Return a column of the corpus that is not its target."""
        if not self.has(name):
            corpus, trained_on = self.corpus, ",".join(self.features.layout.columns)
            raise InputError(
                f"{corpus.source}: the model needs the column {name}, but the columns are "
                f"{','.join(corpus.columns)}; it was trained on {trained_on}"
                " (name them with --columns)"
            )
        return self.corpus.columns[name]

    def columns(self, wanted: Sequence[str], edges: bool) -> Columns:
        """Return the `wanted` columns: those of the corpus, and those that must be computed."""
        features, corpus = self.features, self.corpus
        columns: dict[str, Sequence[Any]] = {}
        if users := [name for name in features.user_names if name in wanted]:
            names = (name for name in corpus.columns if name not in features.offered)
            given = {name: self.column(name) for name in names if self.has(name)}
            code = defining(features.user_code, users)
            columns |= code.columns(users, given, corpus.lengths, edges)
        for name in wanted:
            if name in columns:
                continue
            if name == CHOICES:
                columns[name] = self.choices
            elif not self.has(name) and (each := features.derived(name)) and each.in_context:
                values = self.column(features.needs(name))
                columns[name] = each.in_context(features, values, corpus.lengths)
            else:
                columns[name] = self.column(name)
        return columns

    def _with_lexicon_columns(self) -> Corpus:
        for name in self.features.lexicon.columns:
            self.column(name)
        return self.corpus
