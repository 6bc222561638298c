"""What each statement of the grammar means, and the mistakes that fit it."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from lark import Token, v_args

from mutbl.language.condition_builder import ConditionBuilder, Mistake, feature_name, term_of
from mutbl.language.conditions import Condition, ValueSet, is_comparison
from mutbl.language.limits import MAX_CONDITIONS, MAX_TEMPLATES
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

_REMOVALS = {"0": DELETE, "1": REDUCE}
_TOO_MANY = f"more than {MAX_CONDITIONS} conditions in one template"


class Statement(NamedTuple):
    """A rule or a template, its first token, and the token and the name of its head's column."""

    start: Token
    template: Template
    head: Token
    column: str


class Definition(NamedTuple):
    """A set of values that a file gives a name, and the token of that name."""

    start: Token
    values: ValueSet


class _Head(NamedTuple):
    start: Token
    source: str | Var | None
    target: str | Var
    action: str


@v_args(inline=True)
class Builder(ConditionBuilder):
    """A method for each rule of the grammar, which builds its value from its parts."""

    def rules(self, *statements: Statement) -> tuple[Statement, ...]:
        return statements

    def template_file(self, statements: list[Statement] | None) -> list[Statement]:
        return statements or []

    def templates(self, earlier: list[Statement] | None, last: Statement) -> list[Statement]:
        if len(earlier or ()) == MAX_TEMPLATES:
            raise Mistake(last.start, f"more than {MAX_TEMPLATES} templates")
        return [*(earlier or ()), last]

    def definition(self, name: Token, members: tuple[Token, ValueSet]) -> Definition:
        start, values = members
        if not re.fullmatch(r"[a-z]\w*", name, re.ASCII):
            raise Mistake(name, "a set's name is a to z, then letters, digits or _")
        for member in values.members:
            if isinstance(member, Var):
                message = f"a named set has no variables; write {member.name} as '{member.name}'"
                raise Mistake(start, message)
        return Definition(name, ValueSet(values.members, str(name)))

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
        return Statement(start, template, head.start, feature_name(head.start))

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
            for term in test.terms:
                if isinstance(term, Var) and uses.setdefault(term, use) != use:
                    message = f"{term.name} is a bound, so it can only bound one feature"
                    raise Mistake(condition.place or start, message)


def _tag(token: Token) -> str | Var:
    if token in _REMOVALS:
        raise Mistake(token, _bare(token))
    tag = term_of(token)
    if tag is None:
        raise Mistake(token, "the edge is no tag; write the tag [] as '[]'")
    return tag


def _bare(digit: Token) -> str:
    return f"a bare {digit} is reserved for 0>B, A>0 and A>1; write the tag as '{digit}'"
