"""A tokeniser's rules as sentences about the characters round a place in the text."""

import json
from collections.abc import Sequence
from typing import assert_never

from mutbl.apps.treebank.pieces import CHARACTERS, NOTHING, SENTENCE, SIGNS, SPACE, TOKEN
from mutbl.apps.treebank.tokeniser.features import ENGLISH, OF_PIECE
from mutbl.language.conditions import (
    At,
    Condition,
    Nearest,
    Not,
    Scan,
    Test,
    is_comparison,
    wide_form,
)
from mutbl.language.terms import TAG, Rule

_CHANGES = {
    (TOKEN, NOTHING): "Do not end the token",
    (SENTENCE, NOTHING): "End neither the sentence nor the token",
    (None, NOTHING): "End no token",
    (NOTHING, TOKEN): "End a token",
    (SENTENCE, TOKEN): "Do not end the sentence",
    (None, TOKEN): "End a token but no sentence",
    (NOTHING, SENTENCE): "Split a token and end the sentence",
    (TOKEN, SENTENCE): "End the sentence",
    (None, SENTENCE): "Always end the sentence",
}
_OF_PIECE = OF_PIECE | {CHARACTERS: "is written {}"}
_OF_PLACE = ENGLISH | {
    TAG: {NOTHING: "a token goes on", TOKEN: "a token ends", SENTENCE: "a sentence ends"},
    SPACE: {"yes": "there is a space", "no": "there is no space"},
}


def about_characters(rule: Rule) -> str:
    change = _CHANGES.get((rule.source, rule.target), f"Change {rule.source} to {rule.target}")
    when = ", and ".join(map(_clause, rule.conditions))
    return f"{change} where {when}." if when else f"{change} anywhere."


def _clause(condition: Condition) -> str:
    match condition:
        case At():
            return _statement(condition.test, condition.offsets)
        case Nearest():
            there = _statement(condition.where, condition.offsets)
            return f"{there} and, at the nearest such place, {_statement(condition.test, [0])}"
        case Scan():
            return f"{condition} holds"
        case Not():
            return f"it is false that ({_clause(condition.condition)})"
        case _:
            assert_never(condition)


def _statement(test: Test, offsets: Sequence[int]) -> str:
    if is_comparison(test) or wide_form(test):
        return f"{_pieces(offsets)} has {test}"
    if test.value is None:
        return f"{_pieces(offsets)} is outside the paragraph"
    if test.feature in _OF_PIECE:
        return f"{_pieces(offsets)} {_phrase(test)}"
    return _phrase(test) + ("" if list(offsets) == [0] else f" {_places(offsets)}")


def _phrase(test: Test) -> str:
    value = str(test.value)
    if test.feature == "gap" and 0 < len(value) < 4:
        left, right = (SIGNS.get(sign) or _quoted(sign) for sign in (value[0], value[-1]))
        if len(value) == 1:
            return f"{left} ends the paragraph"
        return f"{left} is followed by {'a space and ' * (len(value) == 3)}{right}"
    english = _OF_PIECE.get(test.feature) or _OF_PLACE.get(test.feature, {})
    phrase = english if isinstance(english, str) else english.get(value)
    return phrase.format(_quoted(value)) if phrase else f"{test.feature} is {_quoted(value)}"


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=not text.isprintable())


def _pieces(offsets: Sequence[int]) -> str:
    def named(offset: int) -> str:
        side, distance = ("after", offset) if offset > 0 else ("before", 1 - offset)
        return f"what comes {'just' if distance == 1 else f'{distance} pieces'} {side}"

    return " or ".join(map(named, offsets))


def _places(offsets: Sequence[int]) -> str:
    def named(offset: int) -> str:
        distance = "one piece" if abs(offset) == 1 else f"{abs(offset)} pieces"
        return f"{distance} {'later' if offset > 0 else 'earlier'}" if offset else "here"

    if len(offsets) > 1 and sorted(offsets) == list(range(-len(offsets), 0)):
        return f"up to {named(-len(offsets))}"
    return " or ".join(map(named, offsets))
