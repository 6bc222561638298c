"""From text to templates and rules.

Building the grammar takes longer than all else in loading a model. So lark is imported late, and
the commonest kinds of rule and of built-in template are also read without it, if they stand just as
mutbl prints them.
"""

import re
from collections.abc import Container
from functools import lru_cache

from mutbl.language.conditions import At, Condition, Equals, Not, OneOf, Place, Test, ValueSet
from mutbl.language.quoting import unquote
from mutbl.language.terms import NO_SCOPE, Rule, Scope, Template, Var

_ATOM = r"(?:[a-z][a-zA-Z0-9_]*|'(?:[^'\\\0\n]|\\['\\])*')"
_VALUE = rf"(?:{_ATOM}|\[\])"
_OFFSETS = r"-?[0-9]{1,2}(?:,-?[0-9]{1,2})*"
_CONDITION = rf"(\\\+ )?([a-z][a-z0-9_]*):({_VALUE}|\{{{_VALUE}(?:,{_VALUE})*\}})@\[({_OFFSETS})\]"
_CONDITIONS = re.compile(_CONDITION)
_RULE = re.compile(rf"tag:({_ATOM}|_)>({_ATOM}) <- ({_CONDITION}(?: & {_CONDITION}){{0,20}})\.")
_TEMPLATE = re.compile(r"(\w+)\(([A-Z,]+)\) # tag:([A-Z_])>([A-Z]) <- (.*)\.")
_ON_VARIABLE = re.compile(r"(?:^| & )(\w+):([A-Z])@\[([-0-9,]+)\]")


def parse_templates(
    text: str, source: str = "templates", scope: Scope = NO_SCOPE
) -> list[Template]:
    """Return the templates in `text`. One without a name is called t1, t2... by its place."""
    from mutbl.language.syntax import templates_in

    return templates_in(text, source, scope)


def parse_rules(text: str, source: str = "rules", first_line: int = 1) -> list[Rule]:
    """Return the rules in `text`, which stands in `source` from `first_line` on."""
    parsed = numbered_rules(text, source, first_line, NO_SCOPE)
    return [rule for _, rule in parsed if isinstance(rule, Rule)]


def numbered_rules(
    text: str, source: str, first_line: int, scope: Scope
) -> list[tuple[int, Rule | ValueSet]]:
    """Return each rule and named set in `text` with the number of the line on which it starts."""
    from mutbl.language.syntax import rules_in

    return rules_in(text, source, first_line, scope)


def plain_rule(line: str, features: Container[str]) -> tuple[Rule, str] | None:
    """Return the rule that starts a line, and the rest, if it only tests `features` for values."""
    if not (found := _RULE.match(line)):
        return None
    source, target = None if found[1] == "_" else _value(found[1]), _value(found[2])
    parts = _CONDITIONS.findall(found[3])
    if source == target or not all(feature in features for _, feature, _, _ in parts):
        return None
    return Rule(source, target, tuple(map(_condition, parts))), line[found.end() :]


def plain_templates(text: str, source: str) -> list[Template] | None:
    """Return the templates of a text that is known to be sound, if they only test for variables."""
    templates = []
    for number, line in enumerate(text.split("\n"), 1):
        if line[:1] in ("", "%"):
            continue
        if not (found := _TEMPLATE.fullmatch(line)) or _ON_VARIABLE.sub("", found[5]):
            return None
        name, variables, old, new, body = found.groups()
        conditions = tuple(
            At(
                Equals(each[1], Var(each[2])),
                tuple(map(int, each[3].split(","))),
                place=Place(source, number, found.start(5) + each.start(1) + 1, line),
            )
            for each in _ON_VARIABLE.finditer(body)
        )
        head = None if old == "_" else Var(old), Var(new)
        templates.append(Template(name, tuple(map(Var, variables.split(","))), *head, conditions))
    return templates


@lru_cache(4096)
def _condition(parts: tuple[str, str, str, str]) -> Condition:
    negation, feature, written, offsets = parts
    values = [None if each == "[]" else _value(each) for each in re.findall(_VALUE, written)]
    test: Test = Equals(feature, values[0])
    if written[0] == "{":
        test = OneOf(feature, ValueSet(tuple(dict.fromkeys(values))))
    condition = At(test, tuple(dict.fromkeys(map(int, offsets.split(",")))))
    return Not(condition) if negation else condition


def _value(atom: str) -> str:
    return unquote(atom) if atom[0] == "'" else atom
