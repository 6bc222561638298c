"""The conditions of a rule, as one closed tree of types.

A `Test` asks something of one token, and a `Condition` says at which tokens to ask. Both are
unions of sibling classes. Most code needs only what every kind offers: `str`, `mapped`, and a
condition's `tests`, `features`, `values` and `offsets`. Code that must tell the kinds apart uses a
`match` that ends in `assert_never`, so mypy lists each place that a new kind has to reach.

The tests are in `token_tests.py` and their values in `values.py`. Both can be imported from here.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple, assert_never, final

from mutbl.errors import InputError, error_at
from mutbl.language.token_tests import AtLeast as AtLeast
from mutbl.language.token_tests import Below as Below
from mutbl.language.token_tests import Comparison as Comparison
from mutbl.language.token_tests import Equals as Equals
from mutbl.language.token_tests import Matches as Matches
from mutbl.language.token_tests import OneOf as OneOf
from mutbl.language.token_tests import Same as Same
from mutbl.language.token_tests import Test as Test
from mutbl.language.token_tests import Unique as Unique
from mutbl.language.token_tests import is_about_set as is_about_set
from mutbl.language.token_tests import is_comparison as is_comparison
from mutbl.language.token_tests import text_sought as text_sought
from mutbl.language.token_tests import wide_form as wide_form
from mutbl.language.values import Attribute as Attribute
from mutbl.language.values import Pattern as Pattern
from mutbl.language.values import Term as Term
from mutbl.language.values import Value as Value
from mutbl.language.values import ValueSet as ValueSet
from mutbl.language.values import Var as Var
from mutbl.language.values import is_of_tag as is_of_tag
from mutbl.language.values import term_text as term_text

ENDS = {-1: "start", 1: "end"}  # of the sentence, by the step that leads there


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


class _Condition:
    """What follows from a condition's tests and offsets.

    If `step` is -1 or 1, it goes on from its one offset to that end of the sentence.
    """

    offsets: tuple[int, ...]
    step: int = 0

    @property
    def tests(self) -> tuple[Test, ...]:
        raise NotImplementedError

    @property
    def features(self) -> list[str]:
        return [test.feature for test in self.tests]

    @property
    def values(self) -> list[Term]:
        return [term for test in self.tests for term in test.terms]

    @property
    def reads_tags(self) -> bool:
        return any(map(is_of_tag, self.features))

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


@final
@dataclass(frozen=True)
class Scan(_Condition):
    """`test@[-1..start] where other until barrier`, with an open range or a barrier or both.

    It visits the offsets, the nearest first, and stops at a token that passes `where`, or without
    one `test`. That token must pass `test`. Any other token that passes `until` ends the search in
    vain. An open range has only tokens, and so never meets the edge.
    """

    test: Test
    offsets: tuple[int, ...]
    step: int = 0
    where: Test | None = None
    until: Test | None = None
    place: Place | None = field(default=None, compare=False, repr=False)

    def __str__(self) -> str:
        at = (
            f"@[{self.offsets[0]}..{ENDS[self.step]}]" if self.step else _offsets_text(self.offsets)
        )
        where = f" where {self.where}" if self.where else ""
        return self.test.text_at(at) + where + (f" until {self.until}" if self.until else "")

    @property
    def tests(self) -> tuple[Test, ...]:
        return tuple(test for test in (self.test, self.where, self.until) if test)

    def mapped(self, change: Callable[[Term], Term]) -> "Scan":
        """Return the condition with `change` applied to each of its values."""
        return self.with_tests(*(test.mapped(change) for test in self.tests))

    def with_tests(self, *tests: Test) -> "Scan":
        where, until = self.where and tests[1], self.until and tests[-1]
        return Scan(tests[0], self.offsets, self.step, where, until)


@final
@dataclass(frozen=True)
class Not(_Condition):
    r"""`\+ condition`: the condition does not hold. Its tests and offsets are that one's."""

    condition: At | Nearest | Scan
    place: Place | None = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        vars(self).update(offsets=self.condition.offsets, step=self.condition.step)

    def __str__(self) -> str:
        return f"\\+ {self.condition}"

    @property
    def test(self) -> Test:
        return self.condition.test

    @property
    def tests(self) -> tuple[Test, ...]:
        return self.condition.tests

    def mapped(self, change: Callable[[Term], Term]) -> "Not":
        """Return the condition with `change` applied to each of its values."""
        return Not(self.condition.mapped(change))

    def with_tests(self, *tests: Test) -> "Not":
        return Not(self.condition.with_tests(*tests))


Condition = At | Nearest | Scan | Not


def is_plain(condition: Condition) -> bool:
    """Tell whether a condition holds as soon as the token at any of its offsets passes its test."""
    match condition:
        case At():
            return True
        case Nearest() | Scan() | Not():
            return False
        case _:
            assert_never(condition)


def rich_form(condition: Condition) -> str | None:
    """Name a form in a condition that older models and other notations lack, if it has one."""
    match condition:
        case Not():
            return "a negation"
        case Scan():
            return f"a range to the {ENDS[condition.step]}" if condition.step else "a barrier"
        case At() | Nearest():
            if any(isinstance(feature, Attribute) for feature in condition.features):
                return "an attribute"
            return next(filter(None, map(wide_form, condition.tests)), None)
        case _:
            assert_never(condition)


def offset_range(first: int, last: int) -> tuple[int, ...]:
    """Return the offsets from one to the other, both included, upwards or downwards."""
    step = 1 if first <= last else -1
    return tuple(range(first, last + step, step))


def _offsets_text(offsets: tuple[int, ...]) -> str:
    first, last = offsets[0], offsets[-1]
    if len(offsets) > 3 and offsets == offset_range(first, last):
        return f"@[{first}..{last}]"
    return f"@[{','.join(map(str, offsets))}]"
