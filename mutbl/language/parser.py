"""From text to templates and rules, by the grammar in grammar.lark."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from lark import Lark, Token, Transformer, UnexpectedInput, UnexpectedToken, v_args

from mutbl.corpus.data import is_storable
from mutbl.errors import error_at
from mutbl.language.limits import (
    MAX_CONDITIONS,
    MAX_OFFSET,
    MAX_TEMPLATE_CHARACTERS,
    MAX_TEMPLATES,
)
from mutbl.language.quoting import unquote
from mutbl.language.terms import (
    TAG,
    Condition,
    Place,
    Rule,
    Template,
    Term,
    Test,
    Var,
    offset_range,
    variables_of,
)

_TOO_MANY = f"more than {MAX_CONDITIONS} conditions in one template"
_TOKEN_NAMES = {
    "$END": "the end",
    "EDGE": "[]",
    "INTEGER": "an offset",
    "NUMBER": "a name",
    "QUOTED": "a name",
    "SUBSETS": "subsets(",
    "WORD": "a name",
}


def parse_templates(text: str, source: str = "templates") -> list[Template]:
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


def parse_rules(text: str, source: str = "rules", first_line: int = 1) -> list[Rule]:
    """Return the rules in `text`, which stands in `source` from `first_line` on."""
    return [rule for _, rule in numbered_rules(text, source, first_line)]


def numbered_rules(text: str, source: str, first_line: int) -> Iterator[tuple[int, Rule]]:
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
        yield place.line, Rule(parsed.source, parsed.target, lines.locate(parsed.conditions))


class _Statement(NamedTuple):
    start: Token
    template: Template


class _Mistake(Exception):
    """Text that fits the grammar but means nothing. Its arguments are a token and a message."""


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
            Condition(each.test, each.offsets, each.where, each.place and self.place(each.place))
            for each in conditions
        )


def _statements(text: str, lines: _Lines, start: str) -> list[_Statement]:
    try:
        statements: Any = _parser().parse(text, start)
    except _Mistake as mistake:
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
    return Lark(grammar, parser="lalr", start=["rules", "template_file"], transformer=_Builder())


@v_args(inline=True)
class _Builder(Transformer[Token, Any]):
    """A method for each rule of the grammar, which builds its value from its parts."""

    def rules(self, *statements: _Statement) -> tuple[_Statement, ...]:
        return statements

    def template_file(self, statements: list[_Statement] | None) -> list[_Statement]:
        return statements or []

    def templates(self, earlier: list[_Statement] | None, last: _Statement) -> list[_Statement]:
        if len(earlier or ()) == MAX_TEMPLATES:
            raise _Mistake(last.start, f"more than {MAX_TEMPLATES} templates")
        return [*(earlier or ()), last]

    def statement(
        self,
        name: list[Token] | None,
        head: tuple[Token, Term, str | Var],
        body: tuple[Condition | tuple[Token, tuple[Condition, ...]], ...] | None,
    ) -> _Statement:
        start, source, target = head
        conditions = tuple(part for part in body or () if isinstance(part, Condition))
        lists = [part for part in body or () if not isinstance(part, Condition)]
        if len(lists) > 1:
            raise _Mistake(lists[1][0], "a template can have only one subsets(...)")
        options = lists[0][1] if lists else ()
        if len(conditions + options) > MAX_CONDITIONS:
            raise _Mistake(start, _TOO_MANY)
        variables = variables_of(source, target, conditions + options)
        if name:
            start, variables = name[0], _listed_variables(name, variables)
        label = str(name[0]) if name else ""
        return _Statement(start, Template(label, variables, source, target, conditions, options))

    def name(self, *words: Token | None) -> list[Token]:
        tokens = [word for word in words if word is not None]
        if not re.fullmatch(r"[a-z]\w*", tokens[0], re.ASCII):
            raise _Mistake(tokens[0], "a template's name is a to z, then letters, digits or _")
        return tokens

    def head(self, feature: Token, source: Token, target: Token) -> tuple[Token, Term, Term]:
        if _term(feature) != TAG:
            raise _Mistake(feature, f"a head starts with {TAG}:, whatever the target column is")
        for tag in (source, target):
            if tag in ("0", "1"):
                raise _Mistake(tag, f"a bare {tag} is reserved; write the tag as '{tag}'")
            if tag.type == "EDGE":
                raise _Mistake(tag, "the edge is no tag; write the tag [] as '[]'")
        old, new = None if source == "_" else _term(source), _term(target)
        if old == new:
            raise _Mistake(target, "the new tag is the old one, so this changes nothing")
        return feature, old, new

    def parts(self, earlier: tuple[Any, ...] | None, last: Any) -> tuple[Any, ...]:
        if len(earlier or ()) == MAX_CONDITIONS:
            raise _Mistake(last.place if isinstance(last, Condition) else last[0], _TOO_MANY)
        return (*(earlier or ()), last)

    options = parts

    def subsets(
        self, start: Token, conditions: tuple[Condition, ...] | None
    ) -> tuple[Token, object]:
        if not conditions:
            raise _Mistake(start, "the list of conditions is empty")
        return start, conditions

    def condition(self, feature: Token, value: Token, *rest: Any) -> Condition:
        *ranges, where_feature, where_value = rest
        offsets = (o for r in ranges for o in (r if isinstance(r, tuple) else (_offset(r),)))
        where = _test(where_feature, where_value) if where_feature else None
        place = Place("", feature.line or 1, feature.column or 1, "")
        return Condition(_test(feature, value), tuple(dict.fromkeys(offsets)), where, place)

    def offset_range(self, first: Token, last: Token) -> tuple[int, ...]:
        return offset_range(_offset(first), _offset(last))


def _listed_variables(name: list[Token], used: tuple[Var, ...]) -> tuple[Var, ...]:
    listed: list[Var] = []
    for word in name[1:]:
        variable = Var(str(word))
        if variable not in used or variable in listed:
            raise _Mistake(word, "a name lists each variable of its template once, and no more")
        listed.append(variable)
    for variable in used:
        if variable not in listed:
            raise _Mistake(name[0], f"the name {name[0]} omits the variable {variable.name}")
    return tuple(listed)


def _test(feature: Token, value: Token) -> Test:
    name = _term(feature)
    if not isinstance(name, str):
        raise _Mistake(feature, f"a capital starts a variable; write this feature as '{feature}'")
    return Test(name, _term(value))


def _term(token: Token) -> Term:
    text = str(token)
    if token.type == "EDGE":
        return None
    if token.type == "QUOTED":
        try:
            text = unquote(text)
        except ValueError as error:
            raise _Mistake(token, str(error)) from None
        if not is_storable(text):
            raise _Mistake(token, "a value cannot hold NUL or a lone surrogate")
        return text
    if text == "_":
        raise _Mistake(token, "_ stands only for the old tag; use a variable, or '_' for the text")
    return Var(text) if text[0].isupper() or text[0] == "_" else text


def _offset(token: Token) -> int:
    if len(token) > 9 or abs(int(token)) > MAX_OFFSET:
        raise _Mistake(token, f"an offset lies between -{MAX_OFFSET} and {MAX_OFFSET}")
    return int(token)
