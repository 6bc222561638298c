"""Rules as plain sentences."""

import json
from collections.abc import Sequence
from typing import assert_never

from mutbl.corpus.layout import units_of
from mutbl.features.available import Features
from mutbl.language.conditions import At, AtLeast, Below, Condition, Equals, Nearest, Test, Unique
from mutbl.language.terms import ADD, DELETE, REDUCE, REPLACE, Rule, term_text
from mutbl.model.listing import Listing

_ACTIONS = {
    REPLACE: "Change {old} to {new}",
    ADD: "Add {new}",
    DELETE: "Remove {old}, even as the last tag,",
    REDUCE: "Remove {old}",
}
_SIDES = {">=": "at least", "<": "under"}


def lines(listing: Listing) -> list[str]:
    return list(map(listing.in_english, listing.rules))


def in_english(rule: Rule, features: Features) -> str:
    """Return a rule as a sentence. A feature without a phrase of its own "has" its value."""
    unit, whole = units_of(features.layout.format)

    def says(test: Test) -> str:
        value = _visible(json.dumps(test.value, ensure_ascii=False))
        match test:
            case AtLeast() | Below():
                return f"has {test.feature} {_SIDES[test.sign]} {term_text(test.value)}"
            case Equals(value=None) | Unique(value=None):
                return f"is outside the {whole}"
            case Unique():
                return f"is tagged only {value}"
            case Equals():
                phrase = features.english(test.feature, str(test.value))
                return phrase.format(value) if phrase else f"has {test.feature} {value}"
            case _:
                assert_never(test)

    def clause(condition: Condition) -> str:
        tokens, passes = _tokens(condition.offsets, unit), says(condition.test)
        match condition:
            case At():
                return f"{tokens} {passes}"
            case Nearest():
                among = tokens.removeprefix("one of ")
                return f"among {among}, the nearest that {says(condition.where)} {passes}"
            case _:
                assert_never(condition)

    old = "any tag" if rule.source is None else _visible(rule.source)
    action = _ACTIONS[rule.action].format(old=old, new=_visible(rule.target))
    when = " and ".join(map(clause, rule.conditions))
    return f"{action} if {when}." if when else f"{action} everywhere."


def _visible(text: str) -> str:
    """Escape each character that would not show, such as a no-break space."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def _tokens(offsets: Sequence[int], unit: str) -> str:
    if len(offsets) == 1:
        return _token(offsets[0], unit)
    size, ordered = len(offsets), sorted(offsets)
    if ordered == list(range(1, size + 1)):
        return f"one of the next {size} {unit}s"
    if ordered == list(range(-size, 0)):
        return f"one of the previous {size} {unit}s"
    if size > 3 and ordered == list(range(ordered[0], ordered[0] + size)):
        return f"one of the {unit}s from {_token(ordered[0], unit)} to {_token(ordered[-1], unit)}"
    return " or ".join(_token(offset, unit) for offset in offsets)


def _token(offset: int, unit: str) -> str:
    named = {0: f"this {unit}", -1: f"the previous {unit}", 1: f"the next {unit}"}
    return named.get(offset) or f"the {unit} {abs(offset)} {'back' if offset < 0 else 'ahead'}"
