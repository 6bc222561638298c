"""What a text says by the grammar in grammar.lark, and where it goes wrong."""

import re
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from lark import Lark, Token, UnexpectedInput, UnexpectedToken

from mutbl.errors import error_at
from mutbl.language.builder import Builder, Definition, Statement
from mutbl.language.condition_builder import Mistake
from mutbl.language.conditions import (
    Attribute,
    Condition,
    OneOf,
    Place,
    Test,
    ValueSet,
    is_about_set,
    is_comparison,
    is_of_tag,
)
from mutbl.language.limits import MAX_TEMPLATE_CHARACTERS
from mutbl.language.terms import TAG, Rule, Scope, Template, Var

# What stands on the line before and after a syntax error, and what the writer probably meant.
_SLIPS = (
    (r"(<-|&)\s*not\s+$", "", "a negation is written \\+"),
    (r"\]\s*$", (",", "and "), "conditions are joined by &"),
    (r"^\s*$", "#", "a comment starts with %"),
    (r"^\s*\w+:$", "{", "a rule changes one tag or any (_); test a set by tag:{...}@[0]"),
    (r"^\s*\w*$", ("tag:", ":"), "does the rule before this one end with a full stop?"),
)
_TOKEN_NAMES = {
    "$END": "the end",
    "BOUND": "a number",
    "EDGE": "[]",
    "INTEGER": "an offset",
    "NUMBER": "a name",
    "QUOTED": "a name",
    "SAME": "same(",
    "SET": "set(",
    "SIGN": '"<" or ">="',
    "SUBSETS": "subsets(",
    "UNIQUE": "unique(",
    "WORD": "a name",
}


def templates_in(text: str, source: str, scope: Scope) -> list[Template]:
    """Return the templates in `text`. One without a name is called t1, t2... by its place."""
    if len(text) > MAX_TEMPLATE_CHARACTERS:
        raise error_at(source, None, f"more than {MAX_TEMPLATE_CHARACTERS:,} characters")
    lines, scope = _Lines(source, text.split("\n"), 1), scope._replace(sets={})  # it stands alone
    statements = list(_resolved(_statements(text, lines, "template_file"), lines, scope))
    if not statements:
        raise error_at(source, None, "no template; one looks like: tag:A>B <- tag:C@[-1].")
    taken: set[str] = set()
    for place, template in statements:
        if template.name in taken:
            raise place.error(f"two templates are called {template.name}")
        if template.name:
            taken.add(template.name)
    return [
        replace(template, name=template.name or _free_name(number, taken))
        for number, (_, template) in enumerate(statements, 1)
    ]


def rules_in(
    text: str, source: str, first_line: int, scope: Scope
) -> list[tuple[int, Rule | ValueSet]]:
    """Return each rule and named set in `text` with the number of the line on which it starts."""
    lines = _Lines(source, text.split("\n"), first_line)
    statements = _statements(text, lines, "rules")
    definitions = (each for each in statements if isinstance(each, Definition))
    sets = [(lines.place(start).line, values) for start, values in definitions]
    return sorted([*sets, *_rules(statements, lines, scope)], key=lambda each: each[0])


def _rules(
    statements: Sequence[Statement | Definition], lines: "_Lines", scope: Scope
) -> Iterator[tuple[int, Rule]]:
    for place, parsed in _resolved(statements, lines, scope):
        if parsed.variables:
            name = parsed.variables[0].name
            raise place.error(f"a rule has no variables; write the value {name} as '{name}'")
        if parsed.options:
            raise place.error("only a template can have subsets(...)")
        assert not isinstance(parsed.source, Var)
        assert not isinstance(parsed.target, Var)
        yield (
            place.line,
            Rule(parsed.source, parsed.target, parsed.conditions, action=parsed.action),
        )


class _Lines(NamedTuple):
    """The text being parsed, which turns lark's line and column into a `Place`."""

    source: str
    lines: list[str]
    first: int

    def place(self, spot: Token | Place | UnexpectedInput) -> Place:
        return self.at(spot.line or 1, spot.column or 1)

    def at(self, line: int, column: int) -> Place:
        return Place(self.source, line + self.first - 1, column, self.lines[line - 1])


def _resolved(
    parsed: Sequence[Statement | Definition], lines: _Lines, scope: Scope
) -> Iterator[tuple[Place, Template]]:
    """Yield each statement with its place, and with `tag` wherever it names the target.

    If a feature has the target's name, that name is the target only under a head that has it.
    """
    statements = [each for each in parsed if isinstance(each, Statement)]
    sets = {**scope.sets, **_named_sets(parsed, lines)}
    target = scope.target or next((s.column for s in statements if s.column != TAG), TAG)
    for start, template, head, column in statements:
        if column not in (TAG, target):
            raise lines.place(head).error(Scope(target).refusal(column))
        names = {column} if target in scope.features else {target}
        conditions, options = (
            tuple(_completed(each, names, sets, lines) for each in part)
            for part in (template.conditions, template.options)
        )
        yield lines.place(start), replace(template, conditions=conditions, options=options)


def _named_sets(parsed: Sequence[Statement | Definition], lines: _Lines) -> dict[str, ValueSet]:
    sets: dict[str, ValueSet] = {}
    for start, values in (each for each in parsed if isinstance(each, Definition)):
        if sets.setdefault(values.name, values) != values:
            raise lines.place(start).error(f"two sets are called {values.name}")
    return sets


def _completed(
    condition: Condition, names: Container[str], sets: Mapping[str, ValueSet], lines: _Lines
) -> Condition:
    """Return the condition with its place, its named sets, and `tag` for each of the `names`."""
    assert condition.place
    place = lines.place(condition.place)

    def completed(test: Test) -> Test:
        feature, value = test.feature, test.value
        if not isinstance(feature, Attribute):
            feature = TAG if feature in names else feature
        elif feature.column in names:
            feature = Attribute(TAG, feature.key)
        if is_about_set(test) and feature != TAG:
            raise place.error(f"unique(...) tests {TAG}, and no other feature")
        if is_comparison(test) and is_of_tag(feature):
            raise place.error("a tag is no number; only a feature can be compared")
        if not (isinstance(value, ValueSet) and value.name):
            return test.of(feature)
        if value.name not in sets:
            known = f"the sets are {', '.join(sets)}" if sets else "define it, as in name = {a,b}."
            raise place.error(f"no set is called {value.name}; {known}")
        return OneOf(feature, sets[value.name])

    return replace(condition.with_tests(*map(completed, condition.tests)), place=place)


def _statements(text: str, lines: _Lines, start: str) -> list[Statement | Definition]:
    try:
        statements: Any = _parser().parse(text, start)
    except Mistake as mistake:
        token, message = mistake.args
        raise lines.place(token).error(message) from None
    except UnexpectedInput as error:
        place = lines.place(error)
        if isinstance(error, UnexpectedToken) and error.token.type == "$END":
            place = lines.at(error.token.end_line or 1, error.token.end_column or 1)
        raise place.error(f"syntax error: {_wanted(error, place)}") from None
    return list(statements)


def _wanted(error: UnexpectedInput, place: Place) -> str:
    rest = place.text[place.column - 1 :]
    if rest.startswith(("‘", "’", '"', "“")):
        return "a value goes in straight single quotes, as in 'NN'"
    if rest.startswith("/*") or (rest.startswith("'") and not isinstance(error, UnexpectedToken)):
        return "this is never closed"
    parser: Any = error.interactive_parser
    names = {
        _TOKEN_NAMES.get(name) or f'"{_parser().get_terminal(name).pattern.value}"'
        for name in (parser.accepts() if parser else ())
    }
    expected = "expected " + " or ".join(sorted(names))
    for before, after, hint in _SLIPS:
        if rest.startswith(after) and re.search(before, place.text[: place.column - 1]):
            return f"{expected}; {hint}"
    return expected


def _free_name(number: int, taken: set[str]) -> str:
    names = (f"t{number}" + "x" * extra for extra in count())
    return next(name for name in names if name not in taken)


@cache
def _parser() -> Lark:
    grammar = Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", start=["rules", "template_file"], transformer=Builder())
