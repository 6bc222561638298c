"""A corpus together with a stage's features: the columns and the guesses that come of the two."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import repeat
from typing import Any

from mutbl.caching import cached_property
from mutbl.corpus import Corpus
from mutbl.corpus.data import TAG, Columns
from mutbl.errors import InputError
from mutbl.features.available import CHOICES, Features
from mutbl.features.user import defining
from mutbl.lexicon.lexicon import Guess
from mutbl.lexicon.probabilities import Choices
from mutbl.lexicon.vocabulary import Tags


@dataclass(frozen=True)
class Text:
    """A corpus, and the features to see it through. Only `truth` gives away its target."""

    corpus: Corpus
    features: Features

    @property
    def words(self) -> Sequence[str]:
        return self.column(self.features.word_column)

    @property
    def truth(self) -> Sequence[str]:
        return self.corpus.columns[self.corpus.target or ""]

    @cached_property
    def guess(self) -> Guess:
        """What the lexicon makes of the text."""
        for name in self.features.lexicon.columns:
            self.column(name)
        return self.features.lexicon.guess(self.corpus)

    @cached_property
    def choices(self) -> Sequence[Choices]:
        """The tags that each token may have, the likeliest first."""
        return self.guess.choices()

    @cached_property
    def entries(self) -> Sequence[Tags]:
        """The tags that the lexicon lists for each token. An unknown word has none."""
        lexicon = self.features.lexicon
        if not self.has(lexicon.column):
            return [()] * sum(self.corpus.lengths)
        return list(map(lexicon.listed, self.column(lexicon.column), repeat(())))

    @property
    def unknown(self) -> list[int]:
        """The tokens that the lexicon lacks."""
        return [token for token, tags in enumerate(self.entries) if not tags]

    def with_columns(self, columns: Mapping[str, Sequence[Any]]) -> "Text":
        """Return the text with further columns. One that it has already stays as it is."""
        if not columns:
            return self
        return Text(replace(self.corpus, columns={**columns, **self.corpus.columns}), self.features)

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
            columns |= self._user_columns(users, edges)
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

    def _user_columns(self, names: Sequence[str], edges: bool) -> Columns:
        """A text may hold the true tags without calling them its target, so hide those too."""
        from mutbl.features.user_values import UserValues  # late, since most models need no Prolog

        features, layout = self.features, self.features.layout
        hidden = {*features.offered, *{TAG, layout.target}.difference(layout.inputs)}
        given = {n: self.column(n) for n in self.corpus.columns if self.has(n) and n not in hidden}
        code = defining(features.user_code, names)
        return UserValues(code, given, self.corpus.lengths, edges).columns(names)
