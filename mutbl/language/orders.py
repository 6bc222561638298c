"""When the order of application matters to a rule."""

from mutbl.language.conditions import Test, is_about_set, is_of_tag, wide_form
from mutbl.language.terms import REPLACE, TAG, Rule

LEFT, RIGHT = -1, 1

# The sides on which a rule finds its own changes already made.
CHANGED_SIDES = {
    "delayed": set(),
    "left-to-right": {LEFT},
    "right-to-left": {RIGHT},
    "stored": {LEFT, RIGHT},
}


def side_of(offset: int) -> int:
    return (offset > 0) - (offset < 0)


def watched_sides(rule: Rule) -> set[int]:
    """Return the sides on which a rule tests for something that it may itself have changed."""
    return {
        side_of(offset)
        for condition in rule.conditions
        for test in condition.tests
        if _may_alter(rule, test)
        for offset in (*condition.offsets, condition.step)
        if offset
    }


def seen_sides(rule: Rule, order: str) -> set[int]:
    """Return the sides on which a rule's own changes affect it. With none, it is as if delayed."""
    return watched_sides(rule) & CHANGED_SIDES[order]


def _may_alter(rule: Rule, test: Test) -> bool:
    if not is_of_tag(test.feature) or test.value is None:
        return False
    if test.feature != TAG or wide_form(test):
        return True
    alters_any = is_about_set(test) or (rule.action == REPLACE and rule.source is None)
    return alters_any or test.value in (rule.source, rule.target)
