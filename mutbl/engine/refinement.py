"""The templates of a problem as refinement sees them: heads, and conditions one by one."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, assert_never

from mutbl.engine.forms import condition_term, form_term
from mutbl.engine.numbering import Numbering
from mutbl.language.conditions import (
    At,
    Condition,
    Equals,
    Nearest,
    Not,
    OneOf,
    Scan,
    Term,
    ValueSet,
    Var,
    text_sought,
)
from mutbl.language.terms import TAG, Rule, Template, conditions_of, variables_of

_NAME = "refine"  # where a rule would name its template

# What a condition costs, in tokens. The more values it could have had, the likelier it is that one
# of them fits by chance, so each bit that it takes to name the value costs more.
_COST, _COST_OF_A_BIT = 3 / 8, 1 / 8


class Patterns:
    """The distinct heads and conditions of some templates, each as a template of its own."""

    def __init__(self, numbering: Numbering) -> None:
        self._numbering, templates = numbering, numbering.problem.templates
        self._heads = list(dict.fromkeys(map(_head, templates)))
        alone = (_alone(t, each) for t in templates for each in conditions_of([t]))
        self._patterns = list(dict.fromkeys(alone))

    def facts(self) -> Iterator[str]:
        """Yield head/3 of prolog/covering.pl, and pattern/5 and may_widen/1 of literals.pl."""
        numbering = self._numbering
        for number, head in enumerate(self._heads):
            yield f"covering:head({number},{self._listed(head, 0)},{form_term(numbering, head)})."
        for number, each in enumerate(self._patterns):
            [condition], is_open = each.conditions, bool(each.variables[1:])
            values = numbering.value_count(condition.test) if is_open else 1
            cost = _COST + _COST_OF_A_BIT * max(0, values - 1).bit_length()
            term = condition_term(numbering, condition, each)
            yield f"literals:pattern({number},V0,{self._listed(each, 1)},{term},{cost})."
            if condition == At(Equals(condition.test.feature, Var("V1")), condition.offsets):
                yield f"literals:may_widen({number})."

    def rule(self, head: Sequence[int], body: Sequence[Any], pos: int, neg: int) -> Rule:
        """Return the rule that Prolog has sent in numbers, with its negations last."""
        bare = self._heads[head[0]].rule(self._numbering.values(head[1:]), pos, neg)
        in_order = sorted(body, key=lambda literal: literal[1] == "negated")
        conditions = (self._condition(bare.target, *literal) for literal in in_order)
        rule = replace(bare, conditions=(*conditions, *bare.conditions), args=())
        return rule if self._numbering.problem.has_sets else _with_old_tag(rule)

    def _condition(self, target: str, number: int, kind: str, *numbers: int) -> Condition:
        pattern, values = self._patterns[number], self._numbering.values(numbers)
        if kind == "set":
            [condition] = pattern.conditions
            return At(OneOf(condition.test.feature, ValueSet(tuple(values))), condition.offsets)
        [condition] = pattern.rule([target, *values]).conditions
        return _negation(condition) if kind == "negated" else condition

    def _listed(self, template: Template, first: int) -> str:
        names = (self._numbering.term(each, template) for each in template.variables[first:])
        return f"[{','.join(names)}]"


def _head(template: Template) -> Template:
    """The restriction to a word's known tags must be in every rule, so it stays with the head."""
    restriction = At(Equals("allowed", template.target), (0,))
    kept = (restriction,) if template.conditions[-1:] == (restriction,) else ()
    return _renamed(replace(template, name=_NAME, conditions=kept, options=()))


def _alone(template: Template, condition: Condition) -> Template:
    """Return a template with just this condition. Its first variable is the new tag."""
    target = template.target if isinstance(template.target, Var) else Var("")
    return _renamed(Template(_NAME, (), None, target, (condition,)))


def _renamed(template: Template) -> Template:
    """Number the variables, so that templates that differ only in their names are equal."""
    variables = variables_of(template.source, template.target, template.conditions)
    names: dict[Term, Any] = {each: Var(f"V{n}") for n, each in enumerate(variables)}
    return replace(
        template,
        variables=tuple(names.values()),
        source=names.get(template.source, template.source),
        target=names.get(template.target, template.target),
        conditions=tuple(each.mapped(lambda t: names.get(t, t)) for each in template.conditions),
    )


def _with_old_tag(rule: Rule) -> Rule:
    """Write `tag:_>b <- tag:a@[0]` as `tag:a>b`."""
    for each in rule.conditions if rule.source is None else ():
        if (old := text_sought(each.test)) is not None and each == At(Equals(TAG, old), (0,)):
            others = tuple(other for other in rule.conditions if other != each)
            return replace(rule, source=old, conditions=others)
    return rule


def _negation(condition: Condition) -> Condition:
    match condition:
        case Not():
            return condition.condition
        case At() | Nearest() | Scan():
            return Not(condition)
        case _:
            assert_never(condition)
