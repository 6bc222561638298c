"""Templates and conditions as the terms of prolog/matching.pl, in the numbers of a `Numbering`."""

from typing import assert_never

from mutbl.engine.numbering import Numbering, is_derived
from mutbl.engine.variables import checked_variables
from mutbl.language.conditions import (
    At,
    AtLeast,
    Below,
    Condition,
    Equals,
    Matches,
    Nearest,
    Not,
    OneOf,
    Same,
    Scan,
    Test,
    Unique,
    is_of_tag,
    wide_form,
)
from mutbl.language.terms import REPLACE, Template


def is_simple(condition: Condition) -> bool:
    """Tell whether a condition only looks up values in columns, at a few offsets."""
    match condition:
        case At() | Nearest():
            return not any(wide_form(test) or is_derived(test) for test in condition.tests)
        case Scan() | Not():
            return False
        case _:
            assert_never(condition)


def form_term(numbering: Numbering, template: Template) -> str:
    """Return a template as form(Source, Target, Conditions)."""
    source = "any" if template.source is None else numbering.term(template.source, template)
    conditions = ",".join(condition_term(numbering, each, template) for each in template.conditions)
    target = numbering.term(template.target, template)
    if template.action != REPLACE:
        target = f"{template.action}({target})"
    elif numbering.problem.has_sets:
        target = f"only({target})" if template.source is None else f"replace({source},{target})"
    return f"form({source},{target},[{conditions}])"


def condition_term(
    numbering: Numbering, condition: Condition, template: Template | None = None
) -> str:
    """Return a condition with its variables as a template has them. A ground one needs none."""
    text = _condition(numbering, condition, template)
    if not (template and checked_variables(condition)):
        return text
    choices = (
        f"{numbering.term(variable, template)}-[{','.join(map(numbering.term, values))}]"
        for variable, values in numbering.problem.choices(template).items()
        if variable in condition.values
    )
    return f"given([{','.join(choices)}],{text})"


def _condition(numbering: Numbering, condition: Condition, template: Template | None) -> str:
    def pair(test: Test) -> str:
        return f"{numbering.column(test)},{numbering.term(test.terms[0], template)}"

    def scan(where: Test | None = None, until: Test | None = None) -> str:
        offsets, step = condition.nearest_first, condition.step
        span = f"from({offsets[0]},{step})" if step else offsets
        first, *others = (_test(numbering, t, template) for t in (condition.test, where, until))
        return f"scan({first},{span},{','.join(others)})"

    match condition:
        case At() if is_simple(condition):
            return f"at({pair(condition.test)},{list(condition.offsets)})"
        case Nearest() if is_simple(condition):
            offsets = condition.nearest_first
            return f"nearest({pair(condition.test)},{offsets},{pair(condition.where)})"
        case At():
            return scan()
        case Nearest():
            return scan(condition.where)
        case Scan():
            return scan(condition.where, condition.until)
        case Not():
            return f"\\+({_condition(numbering, condition.condition, template)})"
        case _:
            assert_never(condition)


def _test(numbering: Numbering, test: Test | None, template: Template | None) -> str:
    if test is None:
        return "none"
    is_table = is_of_tag(test.feature) and is_derived(test)
    feature = f"of_tag({numbering.column(test)})" if is_table else numbering.column(test)
    terms = ",".join(numbering.term(term, template) for term in test.terms)
    match test:
        case Equals() | Unique() | AtLeast() | Below():
            return f"has({feature},{terms})"
        case OneOf():
            return f"one_of({feature},[{terms}])"
        case Matches():
            return f"has({feature},{numbering.term(test.value.text)})"
        case Same():
            return f"same({feature})"
        case _:
            assert_never(test)
