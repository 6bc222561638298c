"""Rules as plain sentences."""

import json
from collections.abc import Sequence
from typing import assert_never

from mutbl.corpus.data import WORD
from mutbl.corpus.layout import units_of
from mutbl.features.available import Features
from mutbl.language.conditions import (
    ENDS,
    At,
    AtLeast,
    Attribute,
    Below,
    Condition,
    Equals,
    Matches,
    Nearest,
    Not,
    OneOf,
    Same,
    Scan,
    Term,
    Test,
    Unique,
)
from mutbl.language.terms import ADD, DELETE, REDUCE, REPLACE, Rule, term_text
from mutbl.model.listing import Listing

_ACTIONS = {
    REPLACE: "Change {old} to {new}",
    ADD: "Add {new}",
    DELETE: "Remove {old}, even as the last tag,",
    REDUCE: "Remove {old}",
}
_SIDES = {">=": "at least", "<": "under"}
_VERBS = "agree", "begin", "contain", "end", "include", "say", "start"
_OPPOSITES = {"is not": "is", "is": "is not", "has": "does not have", "matches": "does not match"}
_OPPOSITES |= {
    "can": "cannot",
    "may": "may not",
    "would": "would not",
    "could well": "could hardly",
}
_OPPOSITES |= {f"{verb}s": f"does not {verb}" for verb in _VERBS}
_OPPOSITES |= {f"does not {verb}": f"{verb}s" for verb in _VERBS}
_MOST_LISTED = 6  # values of a set that has a name


def lines(listing: Listing) -> list[str]:
    return list(map(listing.in_english, listing.rules))


def in_english(rule: Rule, features: Features) -> str:
    """Return a rule as a sentence. A feature without a phrase of its own "has" its value."""
    old = "any tag" if rule.source is None else _visible(rule.source)
    action = _ACTIONS[rule.action].format(old=old, new=_visible(rule.target))
    when = " and ".join(map(_Wording(features).clause, rule.conditions))
    return f"{action} if {when}." if when else f"{action} everywhere."


class _Wording:
    """The words for conditions on the tokens that have these features."""

    def __init__(self, features: Features) -> None:
        self._features = features
        self._unit, self._whole = units_of(features.layout.format)

    def clause(self, condition: Condition) -> str:
        tokens, passes = self._tokens(condition), self._says(condition.test)
        among = tokens.removeprefix("one of ")
        match condition:
            case At():
                return f"{tokens} {passes}"
            case Nearest():
                return f"among {among}, the nearest that {self._says(condition.where)} {passes}"
            case Scan(where=where, until=until):
                text = f"{tokens} {passes}"
                if where:
                    text = f"among {among}, the nearest that {self._says(where)} {passes}"
                return f"{text} (with none nearer that {self._says(until)})" if until else text
            case Not():
                return self._denial(condition.condition)
            case _:
                assert_never(condition)

    def _denial(self, condition: Condition) -> str:
        tokens, passes = self._tokens(condition), self._says(condition.test)
        if len(condition.tests) == 1:
            if tokens.startswith("one of "):
                return f"n{tokens} {passes}"
            if len(condition.offsets) > 1:
                return f"neither {tokens.replace(' or ', ' nor ')} {passes}"
            opposites = list(map(_opposite, self._phrases(condition.test)))
            if all(opposites):
                return f"{tokens} {' and '.join(opposites)}"
        return f"it is false that ({self.clause(condition)})"

    def _tokens(self, condition: Condition) -> str:
        unit, (first, *_), step = self._unit, condition.offsets, condition.step
        if not step:
            return _tokens(condition.offsets, unit)
        if first == step:
            return f"one of the {'later' if step > 0 else 'earlier'} {unit}s of the {self._whole}"
        end = f"the {ENDS[step]} of the {self._whole}"
        return f"one of the {unit}s from {_token(first, unit)} to {end}"

    def _says(self, test: Test) -> str:
        return " or ".join(self._phrases(test))

    def _phrases(self, test: Test) -> list[str]:
        """Return what a token may do to pass a test. Most tests have one way."""
        name, own = test.feature, f"this {self._unit}"
        match test:
            case AtLeast() | Below():
                return [f"has {name} {_SIDES[test.sign]} {term_text(test.value)}"]
            case Unique(value=str()):
                return [f"is tagged only {_quoted(test.value)}"]
            case OneOf(value=values) if values.name and len(values.members) > _MOST_LISTED:
                return [f"{_whose(name)}in the set {values.name}"]
            case Equals() | Unique() | OneOf():
                ways: dict[str, list[str]] = {}
                for value in test.terms:
                    ways.setdefault(self._phrase(name, value), []).append(_quoted(value))
                return [way.replace("{}", _either(values), 1) for way, values in ways.items()]
            case Matches():
                verb = "matches" if name == WORD else f"has {name} matching"
                return [f"{verb} the pattern /{_visible(test.value.text)}/"]
            case Same() if isinstance(name, Attribute):
                return [f"agrees with {own} in {name.key}"]
            case Same():
                return [
                    f"is the same as {own}" if name == WORD else f"has the same {name} as {own}"
                ]
            case _:
                assert_never(test)

    def _phrase(self, name: str, value: Term) -> str:
        if value is None:
            return f"is outside the {self._whole}"
        if isinstance(name, Attribute):
            return f"has {name.key} {{}} in its {name.column}"
        return self._features.english(name, str(value)) or f"has {name} {{}}"


def _whose(name: str) -> str:
    return "is " if name == WORD else f"has its {name} "


def _opposite(phrase: str) -> str:
    """Return a phrase with "not", or nothing if its verb is not known."""
    starts = (start for start in _OPPOSITES if phrase.startswith(f"{start} "))
    return next((_OPPOSITES[start] + phrase.removeprefix(start) for start in starts), "")


def _either(values: Sequence[str]) -> str:
    return f"{', '.join(values[:-1])} or {values[-1]}" if values[1:] else values[0]


def _quoted(value: Term) -> str:
    return _visible(json.dumps(value, ensure_ascii=False))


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
