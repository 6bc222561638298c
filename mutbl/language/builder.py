"""What each part of the grammar means, and the mistakes that fit it."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from lark import Token, Transformer, v_args

from mutbl.corpus.data import is_storable
from mutbl.language.conditions import (
    At,
    AtLeast,
    Below,
    Condition,
    Equals,
    Nearest,
    Place,
    Test,
    Unique,
    is_comparison,
    offset_range,
)
from mutbl.language.limits import MAX_CONDITIONS, MAX_OFFSET, MAX_TEMPLATES
from mutbl.language.numbers import number_in
from mutbl.language.quoting import unquote
from mutbl.language.terms import (
    ADD,
    DELETE,
    REDUCE,
    REPLACE,
    Template,
    Term,
    Var,
    variables_of,
)

_COMPARISONS = {kind.sign: kind for kind in (AtLeast, Below)}
_REMOVALS = {"0": DELETE, "1": REDUCE}
_TOO_MANY = f"more than {MAX_CONDITIONS} conditions in one template"


class Statement(NamedTuple):
    """A rule or a template, its first token, and the token and the name of its head's column."""

    start: Token
    template: Template
    head: Token
    column: str


class _Head(NamedTuple):
    start: Token
    source: str | Var | None
    target: str | Var
    action: str


class _Located(NamedTuple):
    start: Token
    test: Test


class Mistake(Exception):
    """Text that fits the grammar but means nothing. Its arguments are a token and a message."""


@v_args(inline=True)
class Builder(Transformer[Token, Any]):
    """A method for each rule of the grammar, which builds its value from its parts."""

    def rules(self, *statements: Statement) -> tuple[Statement, ...]:
        return statements

    def template_file(self, statements: list[Statement] | None) -> list[Statement]:
        return statements or []

    def templates(self, earlier: list[Statement] | None, last: Statement) -> list[Statement]:
        if len(earlier or ()) == MAX_TEMPLATES:
            raise Mistake(last.start, f"more than {MAX_TEMPLATES} templates")
        return [*(earlier or ()), last]

    def statement(
        self,
        name: list[Token] | None,
        head: _Head,
        body: tuple[Condition | tuple[Token, tuple[Condition, ...]], ...] | None,
    ) -> Statement:
        start, source, target, action = head
        conditions = tuple(part for part in body or () if not isinstance(part, tuple))
        lists = [part for part in body or () if isinstance(part, tuple)]
        if len(lists) > 1:
            raise Mistake(lists[1][0], "a template can have only one subsets(...)")
        options = lists[0][1] if lists else ()
        if len(conditions + options) > MAX_CONDITIONS:
            raise Mistake(start, _TOO_MANY)
        _check_bounds(start, (source, target), conditions + options)
        variables = variables_of(source, target, conditions + options)
        if name:
            start, variables = name[0], _listed_variables(name, variables)
        label = str(name[0]) if name else ""
        template = Template(label, variables, source, target, conditions, options, action)
        return Statement(start, template, head.start, _feature(head.start))

    def name(self, *words: Token | None) -> list[Token]:
        tokens = [word for word in words if word is not None]
        if not re.fullmatch(r"[a-z]\w*", tokens[0], re.ASCII):
            raise Mistake(tokens[0], "a template's name is a to z, then letters, digits or _")
        return tokens

    def head(self, feature: Token, source: Token, target: Token) -> _Head:
        if source == "0" and target not in _REMOVALS:
            return _Head(feature, None, _tag(target), ADD)
        if target in _REMOVALS and source == "_":
            raise Mistake(target, _bare(target))
        if target in _REMOVALS:
            return _Head(feature, _tag(source), _tag(source), _REMOVALS[target])
        old, new = None if source == "_" else _tag(source), _tag(target)
        if old == new:
            raise Mistake(target, "the new tag is the old one, so this changes nothing")
        return _Head(feature, old, new, REPLACE)

    def parts(self, earlier: tuple[Any, ...] | None, last: Any) -> tuple[Any, ...]:
        if len(earlier or ()) == MAX_CONDITIONS:
            raise Mistake(last[0] if isinstance(last, tuple) else last.place, _TOO_MANY)
        return (*(earlier or ()), last)

    options = parts

    def subsets(
        self, start: Token, conditions: tuple[Condition, ...] | None
    ) -> tuple[Token, object]:
        if not conditions:
            raise Mistake(start, "the list of conditions is empty")
        return start, conditions

    def condition(self, located: _Located, *rest: Any) -> Condition:
        *ranges, where = rest
        offsets = (o for r in ranges for o in (r if isinstance(r, tuple) else (_offset(r),)))
        place = Place("", located.start.line or 1, located.start.column or 1, "")
        test, distinct = located.test, tuple(dict.fromkeys(offsets))
        return Nearest(test, distinct, where.test, place) if where else At(test, distinct, place)

    def unique_condition(self, start: Token, located: _Located, *rest: Any) -> Condition:
        return self.condition(self.unique(start, located), *rest)

    def unique(self, start: Token, located: _Located) -> _Located:
        return _Located(start, Unique(*located.test))

    def test(self, feature: Token, value: Token) -> _Located:
        return _Located(feature, Equals(_feature(feature), _term(value)))

    def comparison(self, feature: Token, sign: Token, bound: Token) -> _Located:
        if sign not in _COMPARISONS:
            raise Mistake(sign, "a number is compared with >= or with <")
        value = number_in(bound) if bound.type == "BOUND" else _term(bound)
        if not isinstance(value, float | Var):
            raise Mistake(bound, "a bound is a finite number or a variable")
        return _Located(feature, _COMPARISONS[sign](_feature(feature), value))

    def offset_range(self, first: Token, last: Token) -> tuple[int, ...]:
        return offset_range(_offset(first), _offset(last))


def _listed_variables(name: list[Token], used: tuple[Var, ...]) -> tuple[Var, ...]:
    listed: list[Var] = []
    for word in name[1:]:
        variable = Var(str(word))
        if variable not in used or variable in listed:
            raise Mistake(word, "a name lists each variable of its template once, and no more")
        listed.append(variable)
    for variable in used:
        if variable not in listed:
            raise Mistake(name[0], f"the name {name[0]} omits the variable {variable.name}")
    return tuple(listed)


def _check_bounds(start: Token, head: Sequence[Term], conditions: Sequence[Condition]) -> None:
    """A bound's variable takes its values from the cuts of one feature."""
    uses: dict[Term, str | None] = dict.fromkeys(head)
    for condition in conditions:
        for test in condition.tests:
            use = test.feature if is_comparison(test) else None
            if isinstance(test.value, Var) and uses.setdefault(test.value, use) != use:
                message = f"{test.value.name} is a bound, so it can only bound one feature"
                raise Mistake(condition.place or start, message)


def _tag(token: Token) -> str | Var:
    if token in _REMOVALS:
        raise Mistake(token, _bare(token))
    tag = _term(token)
    if tag is None:
        raise Mistake(token, "the edge is no tag; write the tag [] as '[]'")
    return tag


def _bare(digit: Token) -> str:
    return f"a bare {digit} is reserved for 0>B, A>0 and A>1; write the tag as '{digit}'"


def _feature(token: Token) -> str:
    name = _term(token)
    if not isinstance(name, str):
        raise Mistake(token, f"a capital starts a variable; write this feature as '{token}'")
    return name


def _term(token: Token) -> str | Var | None:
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
