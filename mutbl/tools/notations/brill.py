"""Rules in the notation of Brill's own tagger, both ways."""

from collections.abc import Sequence

from mutbl.corpus.data import WORD
from mutbl.errors import warn
from mutbl.language.conditions import At, Equals
from mutbl.language.terms import REPLACE, TAG, Rule
from mutbl.model.listing import Listing

_EDGE = "STAART"

_Pattern = tuple[tuple[str, tuple[int, ...]], ...]

_ONE_SIDE: dict[str, tuple[int, ...]] = {"": (1,), "2": (2,), "1OR2": (1, 2), "1OR2OR3": (1, 2, 3)}

# The conditions of each contextual rule, in the order of its arguments.
_CONTEXTUAL: dict[str, _Pattern] = {
    **{
        f"{side}{reach}{feature.upper()}": ((feature, tuple(sign * o for o in offsets)),)
        for side, sign in (("PREV", -1), ("NEXT", 1))
        for reach, offsets in _ONE_SIDE.items()
        for feature in (TAG, WORD)
    },
    "PREVBIGRAM": ((TAG, (-2,)), (TAG, (-1,))),
    "NEXTBIGRAM": ((TAG, (1,)), (TAG, (2,))),
    "SURROUNDTAG": ((TAG, (-1,)), (TAG, (1,))),
    "CURWD": ((WORD, (0,)),),
    "LBIGRAM": ((WORD, (-1,)), (WORD, (0,))),
    "RBIGRAM": ((WORD, (0,)), (WORD, (1,))),
    "WDPREVTAG": ((TAG, (-1,)), (WORD, (0,))),
    "WDNEXTTAG": ((WORD, (0,)), (TAG, (1,))),
    "WDAND2BFR": ((WORD, (-2,)), (WORD, (0,))),
    "WDAND2AFT": ((WORD, (0,)), (WORD, (2,))),
    "WDAND2TAGBFR": ((TAG, (-2,)), (WORD, (0,))),
    "WDAND2TAGAFT": ((WORD, (0,)), (TAG, (2,))),
}

# The feature behind each test of an unknown word. The affix tests also state a length in bytes.
AFFIX_TESTS = {
    "hassuf": "suffix",
    "haspref": "prefix",
    "deletesuf": "delete_suffix",
    "deletepref": "delete_prefix",
    "addsuf": "add_suffix",
    "addpref": "add_prefix",
}
_LEXICAL = {**AFFIX_TESTS, "char": "char", "goodright": "seen_after", "goodleft": "seen_before"}


def lines(listing: Listing) -> list[str]:
    rules = listing.rules
    found = list(map(lexical_line if listing.for_unknown_words else contextual_line, rules))
    if None in found:
        warn(
            f"left out {found.count(None)} of {len(rules)} rules that Brill's format cannot hold, "
            f"the first being {rules[found.index(None)]}"
        )
    return [line for line in found if line]


def contextual_rule(fields: Sequence[str]) -> Rule | None:
    """Return the rule of a line `FROM TO NAME x [y]`, or None if the line is no such rule."""
    pattern = _CONTEXTUAL.get(fields[2]) if len(fields) > 3 else None
    if pattern is None or len(fields) != 3 + len(pattern):
        return None
    conditions = tuple(
        At(Equals(feature, None if value == _EDGE else value), offsets)
        for (feature, offsets), value in zip(pattern, fields[3:], strict=True)
    )
    return Rule(fields[0], fields[1], conditions)


def lexical_rule(fields: Sequence[str]) -> Rule | None:
    """Return the rule of a line `x TEST [length] TO` or `FROM x fTEST [length] TO`, or None."""
    source = None
    if len(fields) > 3 and fields[2].startswith("f") and fields[2][1:] in _LEXICAL:
        source, fields = fields[0], [fields[1], fields[2][1:], *fields[3:]]
    if len(fields) < 3 or fields[1] not in _LEXICAL:
        return None
    place = 3 if fields[1] in AFFIX_TESTS else 2
    if len(fields) <= place:
        return None
    return Rule(source, fields[place], (At(Equals(_LEXICAL[fields[1]], fields[0]), (0,)),))


def contextual_line(rule: Rule) -> str | None:
    """Return a line of CONTEXTUALRULEFILE, or None if his format cannot hold the rule."""
    conditions = sorted(rule.conditions, key=lambda each: each.offsets)
    pattern = tuple((each.test.feature, tuple(each.nearest_first)) for each in conditions)
    values = [each.test.value for each in conditions]
    names = [name for name, known in _CONTEXTUAL.items() if known == pattern]
    if not names or rule.source is None or _EDGE in values or not _is_plain(rule):
        return None
    return _line(rule.source, rule.target, names[0], *(_EDGE if v is None else v for v in values))


def lexical_line(rule: Rule) -> str | None:
    """Return a line of LEXICALRULEFILE, or None if his format cannot hold the rule."""
    if len(rule.conditions) != 1:
        return None
    [condition] = rule.conditions
    feature, value = condition.test.feature, condition.test.value
    names = [name for name, known in _LEXICAL.items() if known == feature]
    if not names or condition.offsets != (0,) or not _is_plain(rule) or not isinstance(value, str):
        return None
    test = [value, names[0]] if rule.source is None else [rule.source, value, f"f{names[0]}"]
    length = [str(len(value.encode()))] if names[0] in AFFIX_TESTS else []
    return _line(*test, *length, rule.target, str((rule.pos or 0) - (rule.neg or 0)))


def _is_plain(rule: Rule) -> bool:
    plain = (isinstance(each, At) and isinstance(each.test, Equals) for each in rule.conditions)
    return rule.action == REPLACE and all(plain)


def _line(*fields: object) -> str | None:
    line = " ".join(map(str, fields))
    return line if len(line.split()) == len(fields) else None
