"""Guesses for columns that a text to tag lacks.

A task that `learn` chose by itself may read further columns, which its user never meant to give
again. Such a model still tags plain words.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

from mutbl.corpus import Corpus, Layout
from mutbl.corpus.data import WORD
from mutbl.errors import warn
from mutbl.lexicon.vocabulary import ranked
from mutbl.model.extensions import Extension
from mutbl.sections import Contents, Written, row_line


@dataclass(frozen=True)
class Fillers(Extension):
    """For each column, each word's commonest value. That of the empty word is for any other."""

    tables: Mapping[str, Mapping[str, str]]

    @classmethod
    def of(cls, corpus: Corpus, names: Iterable[str]) -> Self:
        tables = {}
        for name in names:
            pairs = Counter(zip(corpus.columns[WORD], corpus.columns[name], strict=True))
            values = {word: value for (word, value), _ in reversed(pairs.most_common())}
            other = ranked(Counter(values.values()))[0]
            tables[name] = {w: value for w, value in values.items() if value != other} | {"": other}
        return cls(tables)

    @property
    def fills(self) -> Collection[str]:
        return self.tables

    def prepare(self, corpus: Corpus, needed: Sequence[str]) -> Corpus:
        lacking = [name for name in needed if name in self.tables and name not in corpus.columns]
        if not lacking or WORD not in corpus.columns:
            return corpus
        warn(
            f"{corpus.source}: guessed {', '.join(lacking)} from the words; the model does better "
            "with the columns that it was trained on"
        )
        columns = dict(corpus.columns)
        for name in lacking:
            table = self.tables[name]
            columns[name] = [table.get(word, table.get("", "")) for word in columns[WORD]]
        return replace(corpus, columns=columns)

    def save(self) -> Written:
        rows = ((name, *pair) for name, t in self.tables.items() for pair in sorted(t.items()))
        return {"[fillers]": [row_line(*row) for row in rows]}

    @classmethod
    def load(cls, file: Contents, layout: Layout) -> Self:
        tables: dict[str, dict[str, str]] = {}
        rows = file.section("fillers").rows(lambda row: len(row) == 3, "a column, a word, a value")
        for name, word, value in rows:
            tables.setdefault(name, {})[word] = value
        return cls(tables)
