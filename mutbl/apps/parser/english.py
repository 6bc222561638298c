"""The parser's rules as plain sentences."""

from typing import assert_never

from mutbl.apps.parser.columns import ABSENT, DEPREL, FEATS, UPOS
from mutbl.apps.parser.conditions import Condition, Has, Measure, Relation, Same, Test
from mutbl.apps.parser.forest import LEFT, RIGHT
from mutbl.apps.parser.places import FAMILIES, OLD, ROOT, SELF, Between, Children, Linked
from mutbl.apps.parser.rules import HeadRule, LabelRule
from mutbl.apps.parser.values import ANY, in_words, with_article

_DENIALS = {"is": "is not", "has": "does not have", "ends": "does not end"}
_DENIALS |= {"agrees": "does not agree", "heads": "does not head"}
_SIDES = {0: "", LEFT: "left ", RIGHT: "right "}
_NOUNS = {UPOS: "tag", DEPREL: "label", "wd": "form", "lower": "form"}
_RELATIONS = {
    "left": "on its left",
    "right": "on its right",
    "below": "in its phrase",
    "crossing": "cut off from it by an arc",
}


def in_english(rule: HeadRule | LabelRule) -> str:
    source = in_words(rule.source)
    if isinstance(rule, LabelRule):
        old = "any label" if rule.source is ANY else source
        action = f"Change {old} to {in_words((rule.target,))}"
    elif rule.target == ROOT:
        action = f"Detach {with_article(source)} from its head"
    else:
        action = f"Attach {with_article(source)} to {rule.target.english}"
    when = " and ".join(map(_clause, rule.conditions))
    return f"{action}, if {when}." if when else f"{action}."


def _clause(condition: Condition) -> str:
    test, place, is_negated = condition.test, condition.place, condition.is_negated
    verb, rest = _predicate(test)
    is_tag = isinstance(test, Has) and test.feature == UPOS
    tag = in_words(test.values) if isinstance(test, Has) and is_tag else ""

    def some(noun: str) -> str:
        return f"no {noun}" if is_negated else with_article(noun)

    if isinstance(place, Between):
        return f"{some(tag)} stands between" if tag else f"{some('word')} between {verb} {rest}"
    if isinstance(place, Children):
        other = "other " * (place.place == OLD)
        noun = some(f"{other}{_SIDES[FAMILIES[place.family]]}dependent")
        return f"{place.place.english} has {noun.replace('an other', 'another')} that {verb} {rest}"
    is_edge = isinstance(test, Has) and test.values == (None,)
    if is_edge and isinstance(place, Linked) and place.link == "head":
        subject = "it" if place.place == SELF else place.place.english
        return f"{subject} {'is attached' if is_negated else 'is unattached'}"
    if is_negated and rest.startswith("without "):
        return f"{place.english} has {rest.removeprefix('without ')}"
    return f"{place.english} {_DENIALS[verb] if is_negated else verb} {rest}"


def _predicate(test: Test) -> tuple[str, str]:
    """Return a verb, and the rest of what the test says of a word."""
    match test:
        case Has():
            return _has(test)
        case Same():
            name = _NOUNS.get(test.feature, test.feature.removeprefix(f"{FEATS}."))
            return "agrees", f"with it in {in_words((name,))}"
        case Measure(name="distance", is_under=True, bound=2):
            return "is", "next to it"
        case Measure(name="distance", is_under=True):
            return "is", f"within {test.bound - 1} words of it"
        case Measure(name="size", is_under=True, bound=2):
            return "is", "without dependents"
        case Measure():
            amount = f"{'under' if test.is_under else 'at least'} {test.bound} words"
            is_size = test.name == "size"
            return ("heads", f"a phrase of {amount}") if is_size else ("is", f"{amount} away")
        case Relation():
            return "is", _RELATIONS[test.name]
        case _:
            assert_never(test)


def _has(test: Has) -> tuple[str, str]:
    plain, quoted = in_words(test.values), in_words(test.values, quoted=True)
    if test.values == (None,):
        return "is", "outside the sentence"
    if test.feature == UPOS:
        return "is", with_article(plain)
    if test.feature == DEPREL:
        return "is", f"labelled {plain}"
    if test.feature in ("wd", "lower"):
        return "is", quoted
    if test.feature.startswith("suffix"):
        return "ends", f"in {quoted}"
    if test.feature.startswith(f"{FEATS}."):
        name = in_words((test.feature.removeprefix(f"{FEATS}."),))
        return ("is", f"without {name}") if plain == ABSENT else ("has", f"{name}={plain}")
    return "has", f"the {test.feature} {quoted}"
