"""What each part of a condition in the grammar means, and the mistakes that fit it."""

from typing import Any, NamedTuple

from lark import Token, Transformer, v_args

from mutbl.corpus.data import is_storable
from mutbl.language.conditions import (
    At,
    AtLeast,
    Attribute,
    Below,
    Equals,
    Matches,
    Nearest,
    Not,
    OneOf,
    Pattern,
    Place,
    Same,
    Scan,
    Test,
    Unique,
    ValueSet,
    Var,
    is_comparison,
    offset_range,
    wide_form,
)
from mutbl.language.limits import MAX_OFFSET
from mutbl.language.numbers import number_in
from mutbl.language.quoting import unquote

_COMPARISONS = {kind.sign: kind for kind in (AtLeast, Below)}


class Mistake(Exception):
    """Text that fits the grammar but means nothing. Its arguments are a token and a message."""


class _Feature(NamedTuple):
    start: Token
    name: str


class _Located(NamedTuple):
    start: Token
    test: Test


class _Range(NamedTuple):
    """Offsets. An open range has one, a `step`, and the word `start` or `end`."""

    offsets: tuple[int, ...]
    step: int = 0
    word: Token | None = None


@v_args(inline=True)
class ConditionBuilder(Transformer[Token, Any]):
    """A method for each rule of the grammar, which builds its value from its parts."""

    def negation(self, sign: Token, condition: At | Nearest | Scan) -> Not:
        return Not(condition, _place(sign))

    def positive(
        self, located: _Located, at: _Range, where: _Located | None, until: _Located | None
    ) -> At | Nearest | Scan:
        test, place = located.test, _place(located.start)
        if at.step or until:
            others = (each.test if each else None for each in (where, until))
            return Scan(test, at.offsets, at.step, next(others), next(others), place)
        if where:
            return Nearest(test, at.offsets, where.test, place)
        return At(test, at.offsets, place)

    def unique_condition(self, start: Token, located: _Located, *rest: Any) -> At | Nearest | Scan:
        return self.positive(self.unique(start, located), *rest)

    def unique(self, start: Token, located: _Located) -> _Located:
        test = located.test
        if form := "a comparison" if is_comparison(test) else wide_form(test):
            raise Mistake(located.start, f"unique(...) takes one tag, and not {form}")
        return _Located(start, Unique(test.feature, test.terms[0]))

    def feature(self, name: Token, key: Token | None) -> _Feature:
        """A key may start with a capital, since it is never a variable."""
        if key is None:
            return _Feature(name, feature_name(name))
        text = feature_name(key) if key.type == "QUOTED" else str(key)
        return _Feature(name, Attribute(feature_name(name), text))

    def test(self, feature: _Feature, value: Token) -> _Located:
        return _Located(feature.start, Equals(feature.name, term_of(value)))

    def members(self, start: Token, *values: Token) -> tuple[Token, ValueSet]:
        return start, ValueSet(tuple(dict.fromkeys(map(term_of, values))))

    def one_of(self, feature: _Feature, members: tuple[Token, ValueSet]) -> _Located:
        return _Located(feature.start, OneOf(feature.name, members[1]))

    def named_set(self, feature: _Feature, _: Token, name: Token) -> _Located:
        """The set stays empty until the whole file has been read."""
        return _Located(feature.start, OneOf(feature.name, ValueSet((), str(name))))

    def pattern(self, feature: _Feature, written: Token) -> _Located:
        text = term_of(written)
        if not isinstance(text, str):
            raise Mistake(written, "a regular expression stands in quotes, and is no variable")
        try:
            Pattern(text).is_in("")
        except ValueError as error:
            raise Mistake(written, f"RE2 cannot read this regular expression: {error}") from None
        return _Located(feature.start, Matches(feature.name, Pattern(text)))

    def same(self, start: Token, feature: _Feature) -> _Located:
        return _Located(start, Same(feature.name))

    def comparison(self, feature: _Feature, sign: Token, bound: Token) -> _Located:
        if sign not in _COMPARISONS:
            raise Mistake(sign, "a number is compared with >= or with <")
        value = number_in(bound) if bound.type == "BOUND" else term_of(bound)
        if not isinstance(value, float | Var):
            raise Mistake(bound, "a bound is a finite number or a variable")
        return _Located(feature.start, _COMPARISONS[sign](feature.name, value))

    def range(self, *parts: _Range | Token) -> _Range:
        ranges = [part if isinstance(part, _Range) else _Range((_offset(part),)) for part in parts]
        for each in ranges:
            if each.word and len(ranges) > 1:
                raise Mistake(each.word, f"a range to the {each.word} stands alone in its list")
        offsets = dict.fromkeys(offset for each in ranges for offset in each.offsets)
        return _Range(tuple(offsets), ranges[0].step)

    def offset_range(self, first: Token, last: Token) -> _Range:
        return _Range(offset_range(_offset(first), _offset(last)))

    def open_range(self, first: Token, last: Token) -> _Range:
        number, word = (first, last) if first.type == "INTEGER" else (last, first)
        step = -1 if word == "start" else 1
        if _offset(number) * step < 0:
            message = f"a range to the {word} begins at 0 or on that side, as in [{step}..{word}]"
            raise Mistake(number, message)
        return _Range((_offset(number),), step, word)


def _place(token: Token) -> Place:
    return Place("", token.line or 1, token.column or 1, "")


def feature_name(token: Token) -> str:
    name = term_of(token)
    if not isinstance(name, str):
        raise Mistake(token, f"a capital starts a variable; write this feature as '{token}'")
    return name


def term_of(token: Token) -> str | Var | None:
    text = str(token)
    if token.type == "EDGE":
        return None
    if token.type == "QUOTED":
        try:
            text = unquote(text)
        except ValueError as error:
            raise Mistake(token, str(error)) from None
        if not is_storable(text):
            raise Mistake(token, "a value cannot hold NUL or a lone surrogate")
        return text
    if text == "_":
        raise Mistake(token, "_ stands only for the old tag; use a variable, or '_' for the text")
    return Var(text) if text[0].isupper() or text[0] == "_" else text


def _offset(token: Token) -> int:
    if len(token) > 9 or abs(int(token)) > MAX_OFFSET:
        raise Mistake(token, f"an offset lies between -{MAX_OFFSET} and {MAX_OFFSET}")
    return int(token)
