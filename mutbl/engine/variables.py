r"""The variables of a template to which the text around a token gives no value.

`tag:C@[-1]` finds C at the token before, but `\+ tag:C@[-1]` can only check a C that is known. So
do a set and a barrier. Such conditions come last, and a variable that nothing else gives a value
is *loose*: it takes in turn each value that its feature has in the training text.
"""

from collections.abc import Iterable
from typing import assert_never

from mutbl.language.conditions import At, Condition, Nearest, Not, Scan, Test, Var, wide_form
from mutbl.language.terms import Template, variables_of


def checked_variables(condition: Condition) -> dict[Var, Test]:
    """Return the variables that a condition can check but not find, each with a test that does."""
    tests = [test for test in condition.tests if wide_form(test)]
    match condition:
        case Not():
            tests = list(condition.tests)
        case Scan():
            tests += [condition.until] if condition.until else []
        case At() | Nearest():
            pass
        case _:
            assert_never(condition)
    return {term: test for test in reversed(tests) for term in test.terms if isinstance(term, Var)}


def finders_first(conditions: Iterable[Condition]) -> list[Condition]:
    return sorted(conditions, key=lambda each: bool(checked_variables(each)))


def loose_variables(template: Template) -> dict[Var, tuple[Condition, Test]]:
    """Return each loose variable with the first condition and test that check it."""
    finders = (each for each in template.conditions if not checked_variables(each))
    found = variables_of(template.source, template.target, finders)
    return {
        variable: (condition, test)
        for condition in reversed((*template.conditions, *template.options))
        for variable, test in checked_variables(condition).items()
        if variable not in found
    }
