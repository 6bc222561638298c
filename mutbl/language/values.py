"""What a test is made of: the name of a feature, and the values that it looks for.

A value is text, None for the edge of the sentence, or a float for the bound of a comparison. In a
template it may be a `Var`.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple, Self

from mutbl.corpus.data import TAG, Cell, each_value
from mutbl.language.numbers import number_text
from mutbl.language.quoting import quote


@dataclass(frozen=True, slots=True)
class Var:
    """A variable of a template."""

    name: str


Value = str | float | None
Term = Value | Var


@dataclass(frozen=True)
class ValueSet:
    """`{a,b}`. It is printed in full, so that a rule's text can be read alone.

    Without members it is `set(name)`, which stands for a set that the same file defines.
    """

    members: tuple[Term, ...]
    name: str = field(default="", compare=False)

    def __str__(self) -> str:
        members = ",".join(map(term_text, self.members))
        return f"{{{members}}}" if members else f"set({self.name})"


class Pattern(NamedTuple):
    """A regular expression. RE2 matches it in linear time, whoever wrote it."""

    text: str

    def __str__(self) -> str:
        return quote(self.text)

    def is_in(self, value: str) -> bool:
        """Tell whether it matches anywhere in a value. Raise ValueError if it is malformed."""
        return _searcher(self.text)(value) is not None


class Attribute(str):
    """The name of a feature such as `feats.Case`: one key of a column of `Key=Value` pairs.

    A plain name may have a dot too, as a column of a table may. That one is written in quotes.
    """

    column: str
    key: str

    def __new__(cls, column: str, key: str) -> Self:
        name = super().__new__(cls, f"{column}.{key}")
        name.column, name.key = column, key
        return name

    def __reduce__(self) -> tuple[type[Self], tuple[str, str]]:
        return type(self), (self.column, self.key)

    def values_in(self, cell: Cell) -> tuple[str, ...]:
        """Return its values in a cell such as `Case=Acc,Nom|Number=Sing`. There may be none."""
        return _values_for(self.key, cell)


def keys_in(values: Iterable[str]) -> list[str]:
    """Return the keys of the attributes that some values of a column have."""
    pairs = (pair.partition("=") for text in set(values) for pair in text.split("|"))
    return sorted({key for key, sign, _ in pairs if sign})


def column_of(feature: str) -> str:
    """Return the column that has an attribute. Any other feature stands for itself."""
    return feature.column if isinstance(feature, Attribute) else feature


def is_of_tag(feature: str) -> bool:
    """Tell whether a feature is the tag or one of its attributes, which change as rules apply."""
    return column_of(feature) == TAG


def feature_text(feature: str) -> str:
    """Return the name of a feature as it is written in a rule."""
    if not isinstance(feature, Attribute):
        return quote(feature)
    is_bare = feature.key.isascii() and feature.key.isidentifier()
    return f"{quote(feature.column)}.{feature.key if is_bare else quote(feature.key)}"


def term_text(term: Term) -> str:
    """Return a term as it is written in a rule."""
    if isinstance(term, Var):
        return term.name
    if term is None:
        return "[]"
    return quote(term) if isinstance(term, str) else number_text(term)


@lru_cache(20_000)
def _values_for(key: str, cell: Cell) -> tuple[str, ...]:
    pairs = (pair.partition("=") for text in each_value(cell) for pair in text.split("|"))
    lists = (values for name, _, values in pairs if name == key)
    return tuple(dict.fromkeys(value for each in lists for value in each.split(",") if value))


@lru_cache(1024)
def _searcher(pattern: str) -> Callable[[str], object]:
    import re2  # late, since few models need it

    options = re2.Options()
    options.log_errors, options.never_capture = False, True
    try:
        search: Callable[[str], object] = re2.compile(pattern, options).search
    except re2.error as error:
        raise ValueError(error.args[0].decode(errors="replace")) from None
    return search
