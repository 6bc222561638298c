"""Tags and labels in edited rules that are probably misspelt."""

from collections.abc import Collection, Iterator, Mapping

from mutbl.apps.parser.columns import DEPREL, UPOS
from mutbl.apps.parser.conditions import Has
from mutbl.apps.parser.places import Found, parts_of
from mutbl.apps.parser.rules import HeadRule, LabelRule
from mutbl.apps.parser.syntax import Parsed
from mutbl.apps.parser.values import Values
from mutbl.errors import excerpt, warn

_SHOWN = 5


def warn_of_slips(parsed: Parsed, source: str, known: Mapping[str, Collection[str]]) -> None:
    """`known` has all the values of some features."""
    slips = [
        f"{source}:{line}: no word has the {feature} {excerpt(value)} in this model\n    {rule}"
        for rule, line in zip(parsed.rules, parsed.lines, strict=True)
        for feature, values in _asked(rule)
        for value in values or ()
        if value is not None and value not in known.get(feature, [value])
    ]
    for slip in slips[:_SHOWN]:
        warn(slip)
    if slips[_SHOWN:]:
        warn(f"{source}: there are {len(slips) - _SHOWN} more such slips")


def _asked(rule: HeadRule | LabelRule) -> Iterator[tuple[str, Values]]:
    places = [part for each in rule.conditions for part in parts_of(each.place)]
    if isinstance(rule, HeadRule):
        places += parts_of(rule.target)
    yield UPOS if isinstance(rule, HeadRule) else DEPREL, rule.source
    yield from ((UPOS, place.tags) for place in places if isinstance(place, Found))
    tests = (each.test for each in rule.conditions)
    yield from ((test.feature, test.values) for test in tests if isinstance(test, Has))
