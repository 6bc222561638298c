"""The conditions of a rule, as one closed tree of types.

A `Test` asks something of one token, and a `Condition` says at which tokens to ask. Both are
unions of sibling classes. Most code needs only what every kind offers: `str`, `mapped`, and a
condition's `tests`, `features`, `values` and `offsets`. Code that must tell the kinds apart uses a
`match` that ends in `assert_never`, so mypy lists each place that a new kind has to reach.

A value is text, None for the edge of the sentence, or a float for the bound of a comparison. In a
template it may be a `Var`.
"""

import operator
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple, Self, assert_never, final

from mutbl.corpus.data import TAG
from mutbl.errors import InputError, error_at
from mutbl.language.numbers import number_text
from mutbl.language.quoting import quote


@dataclass(frozen=True, slots=True)
class Var:
    """A variable of a template."""

    name: str


Value = str | float | None
Term = Value | Var


class Place(NamedTuple):
    """A spot in a file, with the text of its line."""

    source: str
    line: int
    column: int
    text: str

    def error(self, message: str) -> InputError:
        """Return an error that shows the line, with a caret under the spot."""
        start = max(0, self.column - 80)
        shown = "".join(c if c.isprintable() else " " for c in self.text[start : start + 160])
        caret = "^".rjust(self.column - start)
        return error_at(self.source, self.line, f"{message}\n    {shown}\n    {caret}")


class _Test(NamedTuple("_Test", [("feature", str), ("value", Term)])):
    """What all tests share. They are tuples, which hash fast, but two kinds are never equal."""

    sign = ":"

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and tuple.__eq__(self, other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = tuple.__hash__

    def __str__(self) -> str:
        return self.text_at("")

    def text_at(self, offsets: str) -> str:
        """Return the test as it is written with these offsets, such as `@[-1]`."""
        return f"{quote(self.feature)}{self.sign}{term_text(self.value)}{offsets}"

    def mapped(self, change: Callable[[Term], Term]) -> Self:
        """Return the test with `change` applied to its value."""
        return type(self)(self.feature, change(self.value))


@final
class Equals(_Test):
    """`feature:value`, which a token passes if that is one of its values for the feature."""


@final
class Unique(_Test):
    """`unique(tag:value)`, which a token passes if that is its only tag."""

    def text_at(self, offsets: str) -> str:
        return f"unique({super().text_at(offsets)})"


@final
class AtLeast(_Test):
    """`feature>=bound`, which a token passes if one of its values is a number that large."""

    sign, compare = ">=", staticmethod(operator.ge)


@final
class Below(_Test):
    """`feature<bound`, which a token passes if one of its values is a smaller number."""

    sign, compare = "<", staticmethod(operator.lt)


Comparison = AtLeast | Below
Test = Equals | Unique | AtLeast | Below


def is_comparison(test: Test) -> bool:
    """Tell whether a test's value is a bound on the numbers of its feature."""
    match test:
        case AtLeast() | Below():
            return True
        case Equals() | Unique():
            return False
        case _:
            assert_never(test)


def is_about_set(test: Test) -> bool:
    """Tell whether a test asks about a token's whole set of tags, and not about one of them."""
    match test:
        case Unique():
            return True
        case Equals() | AtLeast() | Below():
            return False
        case _:
            assert_never(test)


class _Condition:
    """What follows from a condition's tests and offsets."""

    offsets: tuple[int, ...]

    @property
    def tests(self) -> tuple[Test, ...]:
        raise NotImplementedError

    @property
    def features(self) -> list[str]:
        return [test.feature for test in self.tests]

    @property
    def values(self) -> list[Term]:
        return [test.value for test in self.tests]

    @property
    def reads_tags(self) -> bool:
        return TAG in self.features

    @property
    def nearest_first(self) -> list[int]:
        """The offsets by distance. Of two equally near, the one listed first comes first."""
        return sorted(self.offsets, key=abs)


@final
@dataclass(frozen=True)
class At(_Condition):
    """`test@[offsets]`: some token at one of the offsets passes the test."""

    test: Test
    offsets: tuple[int, ...]
    place: Place | None = field(default=None, compare=False, repr=False)

    def __str__(self) -> str:
        return self.test.text_at(_offsets_text(self.offsets))

    @property
    def tests(self) -> tuple[Test, ...]:
        return (self.test,)

    def mapped(self, change: Callable[[Term], Term]) -> "At":
        """Return the condition with `change` applied to its value."""
        return At(self.test.mapped(change), self.offsets)

    def with_tests(self, *tests: Test) -> "At":
        return At(tests[0], self.offsets)


@final
@dataclass(frozen=True)
class Nearest(_Condition):
    """`test@[offsets] where other`: the nearest token there that passes `where` passes `test`."""

    test: Test
    offsets: tuple[int, ...]
    where: Test
    place: Place | None = field(default=None, compare=False, repr=False)

    def __str__(self) -> str:
        return f"{self.test.text_at(_offsets_text(self.offsets))} where {self.where}"

    @property
    def tests(self) -> tuple[Test, ...]:
        return self.test, self.where

    def mapped(self, change: Callable[[Term], Term]) -> "Nearest":
        """Return the condition with `change` applied to each of its values."""
        return Nearest(self.test.mapped(change), self.offsets, self.where.mapped(change))

    def with_tests(self, *tests: Test) -> "Nearest":
        return Nearest(tests[0], self.offsets, tests[1])


Condition = At | Nearest


def text_sought(test: Test) -> str | None:
    """Return the text that a test looks for, if it looks for any."""
    match test:
        case Equals() | Unique():
            return test.value if isinstance(test.value, str) else None
        case AtLeast() | Below():
            return None
        case _:
            assert_never(test)


def is_plain(condition: Condition) -> bool:
    """Tell whether a condition holds as soon as the token at any of its offsets passes its test."""
    match condition:
        case At():
            return True
        case Nearest():
            return False
        case _:
            assert_never(condition)


def term_text(term: Term) -> str:
    """Return a term as it is written in a rule."""
    if isinstance(term, Var):
        return term.name
    if term is None:
        return "[]"
    return quote(term) if isinstance(term, str) else number_text(term)


def offset_range(first: int, last: int) -> tuple[int, ...]:
    """Return the offsets from one to the other, both included, upwards or downwards."""
    step = 1 if first <= last else -1
    return tuple(range(first, last + step, step))


def _offsets_text(offsets: tuple[int, ...]) -> str:
    first, last = offsets[0], offsets[-1]
    if len(offsets) > 3 and offsets == offset_range(first, last):
        return f"@[{first}..{last}]"
    return f"@[{','.join(map(str, offsets))}]"
