"""What a text says by the grammar in grammar.lark, and where it goes wrong."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from lark import Lark, Token, UnexpectedInput, UnexpectedToken

from mutbl.errors import error_at
from mutbl.language.builder import Builder, Mistake, Statement
from mutbl.language.conditions import Condition, Place
from mutbl.language.limits import MAX_TEMPLATE_CHARACTERS
from mutbl.language.terms import Rule, Template, Var

_TOKEN_NAMES = {
    "$END": "the end",
    "BOUND": "a number",
    "EDGE": "[]",
    "INTEGER": "an offset",
    "NUMBER": "a name",
    "QUOTED": "a name",
    "SIGN": '"<" or ">="',
    "SUBSETS": "subsets(",
    "UNIQUE": "unique(",
    "WORD": "a name",
}


def templates_in(text: str, source: str) -> list[Template]:
    """Return the templates in `text`. One without a name is called t1, t2... by its place."""
    if len(text) > MAX_TEMPLATE_CHARACTERS:
        raise error_at(source, None, f"more than {MAX_TEMPLATE_CHARACTERS:,} characters")
    lines = _Lines(source, text.split("\n"), 1)
    statements = _statements(text, lines, "template_file")
    if not statements:
        raise error_at(source, None, "no template; one looks like: tag:A>B <- tag:C@[-1].")
    taken: set[str] = set()
    for start, template in statements:
        if template.name in taken:
            raise lines.place(start).error(f"two templates are called {template.name}")
        if template.name:
            taken.add(template.name)
    return [
        replace(
            template,
            name=template.name or _free_name(number, taken),
            conditions=lines.locate(template.conditions),
            options=lines.locate(template.options),
        )
        for number, (_, template) in enumerate(statements, 1)
    ]


def rules_in(text: str, source: str, first_line: int) -> Iterator[tuple[int, Rule]]:
    """Yield each rule in `text` with the number of the line on which it starts."""
    lines = _Lines(source, text.split("\n"), first_line)
    for start, parsed in _statements(text, lines, "rules"):
        place = lines.place(start)
        if parsed.variables:
            name = parsed.variables[0].name
            raise place.error(f"a rule has no variables; write the value {name} as '{name}'")
        if parsed.options:
            raise place.error("only a template can have subsets(...)")
        assert not isinstance(parsed.source, Var)
        assert not isinstance(parsed.target, Var)
        conditions = lines.locate(parsed.conditions)
        yield place.line, Rule(parsed.source, parsed.target, conditions, action=parsed.action)


class _Lines(NamedTuple):
    """The text being parsed, which turns lark's line and column into a `Place`."""

    source: str
    lines: list[str]
    first: int

    def place(self, spot: Token | Place | UnexpectedInput) -> Place:
        return self.at(spot.line or 1, spot.column or 1)

    def at(self, line: int, column: int) -> Place:
        return Place(self.source, line + self.first - 1, column, self.lines[line - 1])

    def locate(self, conditions: Sequence[Condition]) -> tuple[Condition, ...]:
        return tuple(
            replace(each, place=each.place and self.place(each.place)) for each in conditions
        )


def _statements(text: str, lines: _Lines, start: str) -> list[Statement]:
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
    return "expected " + " or ".join(sorted(names))


def _free_name(number: int, taken: set[str]) -> str:
    names = (f"t{number}" + "x" * extra for extra in count())
    return next(name for name in names if name not in taken)


@cache
def _parser() -> Lark:
    grammar = Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", start=["rules", "template_file"], transformer=Builder())
