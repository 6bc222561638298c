"""What a condition can ask of one token. `conditions.py` says at which tokens it asks."""

import operator
from collections.abc import Callable
from typing import Generic, NamedTuple, Self, TypeVar, assert_never, final

from mutbl.language.values import Pattern, Term, ValueSet, feature_text, term_text

Sought = TypeVar("Sought")


class _Pair(NamedTuple, Generic[Sought]):
    feature: str
    value: Sought


class _Test(_Pair[Sought]):
    """What all tests share. They are tuples, which hash fast, but two kinds are never equal."""

    sign = ":"

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and tuple.__eq__(self, other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = tuple.__hash__

    def __str__(self) -> str:
        return self.text_at("")

    @property
    def terms(self) -> tuple[Term, ...]:
        """The values and variables that the test names."""
        return ()

    def text_at(self, offsets: str) -> str:
        """Return the test as it is written with these offsets, such as `@[-1]`."""
        return f"{feature_text(self.feature)}{self.sign}{self._value_text()}{offsets}"

    def mapped(self, change: Callable[[Term], Term]) -> Self:
        """Return the test with `change` applied to each of its `terms`."""
        return self

    def of(self, feature: str) -> Self:
        """Return the same test of another feature."""
        return type(self)(feature, self.value)

    def _value_text(self) -> str:
        return str(self.value)


class _OfOneValue(_Test[Term]):
    @property
    def terms(self) -> tuple[Term, ...]:
        return (self.value,)

    def mapped(self, change: Callable[[Term], Term]) -> Self:
        return type(self)(self.feature, change(self.value))

    def _value_text(self) -> str:
        return term_text(self.value)


@final
class Equals(_OfOneValue):
    """`feature:value`, which a token passes if that is one of its values for the feature."""


@final
class Unique(_OfOneValue):
    """`unique(tag:value)`, which a token passes if that is its only tag."""

    def text_at(self, offsets: str) -> str:
        return f"unique({super().text_at(offsets)})"


@final
class AtLeast(_OfOneValue):
    """`feature>=bound`, which a token passes if one of its values is a number that large."""

    sign, compare = ">=", staticmethod(operator.ge)


@final
class Below(_OfOneValue):
    """`feature<bound`, which a token passes if one of its values is a smaller number."""

    sign, compare = "<", staticmethod(operator.lt)


@final
class OneOf(_Test[ValueSet]):
    """`feature:{a,b}`, which a token passes if one of its values is in the set."""

    @property
    def terms(self) -> tuple[Term, ...]:
        return self.value.members

    def mapped(self, change: Callable[[Term], Term]) -> "OneOf":
        members = tuple(dict.fromkeys(map(change, self.terms)))
        return self if members == self.terms else OneOf(self.feature, ValueSet(members))


@final
class Matches(_Test[Pattern]):
    """`feature~'pattern'`, which a token passes if the pattern is found in one of its values."""

    sign = "~"


@final
class Same(_Test[tuple[()]]):
    """`same(feature)`, which a token passes if it shares a value with the one to be changed."""

    def __new__(cls, feature: str, value: tuple[()] = ()) -> "Same":
        return tuple.__new__(cls, (feature, value))

    def text_at(self, offsets: str) -> str:
        return f"same({feature_text(self.feature)}){offsets}"


Comparison = AtLeast | Below
Test = Equals | Unique | AtLeast | Below | OneOf | Matches | Same


def is_comparison(test: Test) -> bool:
    """Tell whether a test's value is a bound on the numbers of its feature."""
    match test:
        case AtLeast() | Below():
            return True
        case Equals() | Unique() | OneOf() | Matches() | Same():
            return False
        case _:
            assert_never(test)


def is_about_set(test: Test) -> bool:
    """Tell whether a test asks about a token's whole set of tags, and not about one of them."""
    match test:
        case Unique():
            return True
        case Equals() | AtLeast() | Below() | OneOf() | Matches() | Same():
            return False
        case _:
            assert_never(test)


def text_sought(test: Test) -> str | None:
    """Return the text that a test looks for, if it looks for just one."""
    match test:
        case Equals() | Unique():
            return test.value if isinstance(test.value, str) else None
        case AtLeast() | Below() | OneOf() | Matches() | Same():
            return None
        case _:
            assert_never(test)


def wide_form(test: Test) -> str | None:
    """Return what a test is called if it has no single value, or else None."""
    match test:
        case Equals() | Unique() | AtLeast() | Below():
            return None
        case OneOf():
            return "a set of values"
        case Matches():
            return "a regular expression"
        case Same():
            return "same(...)"
        case _:
            assert_never(test)
