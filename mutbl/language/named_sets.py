"""Sets of values that have names. A file defines each once, and its rules say `set(name)`."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from mutbl.language.conditions import OneOf, Test, ValueSet
from mutbl.language.terms import Rule, Template, tests_of

Sets = Mapping[str, ValueSet]


def sets_in(statements: Iterable[Rule | Template]) -> dict[str, ValueSet]:
    """Return the named sets that these rules or templates use. Of two namesakes, the first."""
    found: dict[str, ValueSet] = {}
    for test in tests_of(statements):
        if isinstance(test.value, ValueSet) and test.value.name:
            found.setdefault(test.value.name, test.value)
    return found


def definition(values: ValueSet) -> str:
    return f"{values.name} = {values}."


def text_with(rule: Rule, sets: Sets) -> str:
    """Return a rule as it is written in a file that defines these sets."""

    def named(test: Test) -> Test:
        if isinstance(test.value, ValueSet) and sets.get(test.value.name) == test.value:
            return OneOf(test.feature, ValueSet((), test.value.name))
        return test

    conditions = (each.with_tests(*map(named, each.tests)) for each in rule.conditions)
    return str(replace(rule, conditions=tuple(conditions)) if sets else rule)
