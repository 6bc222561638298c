"""Rules as a script for foma, as docs/guides/transducers.md describes it.

A sentence is a line of tokens such as word/TAG. The rules work on its characters, so a tag or a
word that none of them names is no special case. Beyond its ends stand empty tokens, the edge.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import product
from math import prod

from mutbl.corpus.data import WORD
from mutbl.errors import warn
from mutbl.language.conditions import Condition, Equals, Nearest, Test
from mutbl.language.orders import seen_sides
from mutbl.language.terms import TAG, Rule, features_of, keeps_sets, reach_of
from mutbl.model.listing import Listing
from mutbl.tools.notations.omissions import CannotHoldError, translated
from mutbl.tools.notations.word_patterns import text_of, word_pattern

SPACE, SLASH = "␣", "∕"  # they stand for a space in any field, and a slash in any but the word

_ARROWS = {"delayed": "||", "left-to-right": "//", "right-to-left": "\\\\", "stored": "||"}
_MOST_CONTEXTS = 64
_RULES_IN_NET, _USUAL_REACH = 5, 3  # foma takes minutes to compose a hundred

# foma reads a character and the combining marks after it as one symbol.
_MARKS = "\u0300-\u036f\u1ab0-\u1abe\u1dc0-\u1dff\u20d0-\u20f0\ufe20-\ufe2d"
_PIECE = re.compile(f"(.[{_MARKS}]+)|((?:[^\\W_](?![{_MARKS}]))+)|(.)")

_DEFINITIONS = r"""
define Any [\" "]*;
define Field [\[" " | "/"]]+;
define Head (Any "/");
define Nothing ~[?*];"""

_Demand = tuple[int, Test, bool]  # an offset, a test, and whether the token there must pass it


def lines(listing: Listing) -> list[str]:
    script = _Script(listing)
    rules = translated(listing, "foma", script.statements)
    names = [f"Rule{number}" for number, (_, held) in enumerate(rules, 1) if held]
    reach = reach_of(listing.rules)
    size = _RULES_IN_NET if reach <= _USUAL_REACH else 1
    nets = [names[start : start + size] for start in range(0, len(names), size)] or [[]]
    nets[0].insert(0, "Pad")
    nets[-1].append("Pad.i")
    pad = f'[0:" "]^{reach + 1}'
    found = [*script.heading(), *_DEFINITIONS.splitlines(), f"define Pad {pad} ?* {pad};"]
    for number, (comment, held) in enumerate(rules, 1):
        found += ["", f"# {comment}", *(f"define Rule{number} {each};" for each in held)]
    return [*found, "", *(f"regex {' .o. '.join(net)};" for net in nets)]


def fields_of(listing: Listing) -> list[str]:
    """Return the columns that a token has before its tag."""
    read = set(map(listing.features.needs, features_of(listing.rules)))
    inputs = sorted(listing.features.layout.inputs, key=lambda name: name != WORD)
    return [name for name in inputs if name in read]


def field_text(column: str, value: str) -> str:
    value = value.replace(" ", SPACE)
    return value if column == WORD else value.replace("/", SLASH)


class _Script:
    def __init__(self, listing: Listing) -> None:
        self._listing, self._fields = listing, fields_of(listing)

    def heading(self) -> list[str]:
        token = "/".join([*map(ascii, self._fields), "TAG"]).replace("'", "")
        line = "a sentence on each line"
        if not self._listing.edges:
            line = "the whole text on one line"
            warn(
                f"the rules read across sentences (--no-edges), so foma needs {line}, "
                "and flookup cuts a line at 256 KB"
            )
        return [
            "# Rules from mutbl. The nets are applied one after another, which flookup does:",
            "#   foma -q -l rules.foma -e 'save stack rules.bin' -s",
            "#   flookup -i -x -w '' rules.bin < first-tags.txt",
            f"# The input has {line}, with the first tags, as in: {token} {token}",
            f"# Write a space within a field as {SPACE}, and a slash as {SLASH} except in a word.",
        ]

    def statements(self, rule: Rule) -> list[str]:
        order = self._listing.order
        if self._listing.has_sets or keeps_sets([rule]):
            raise CannotHoldError("sets of tags to work on")
        if order == "stored" and seen_sides(rule, order):
            raise CannotHoldError("to see its own changes, in the stored order")
        ways = [self._ways(condition) for condition in rule.conditions]
        if prod(map(len, ways)) > _MOST_CONTEXTS:
            raise CannotHoldError(f"more than {_MOST_CONTEXTS} combinations of offsets")
        own = [] if rule.source is None else [(0, Equals(TAG, rule.source), True)]
        contexts: dict[str, list[str]] = defaultdict(list)
        for way in product(*ways):
            old, context = self._context([*own, *(demand for part in way for demand in part)])
            contexts[old].append(context)
        new, arrow = _literal(field_text(TAG, _checked(rule.target))), _ARROWS[order]
        parts = (f"{old} -> {new} {arrow} {' , '.join(each)}" for old, each in contexts.items())
        return [" ,, ".join(parts)]

    def _ways(self, condition: Condition) -> list[list[_Demand]]:
        """Return the ways in which a condition can hold, one for each offset."""
        test, offsets = condition.test, condition.nearest_first
        if not isinstance(condition, Nearest):
            return [[(offset, test, True)] for offset in dict.fromkeys(offsets)]
        where = condition.where
        return [
            [(offset, test, True), (offset, where, True), *((o, where, False) for o in offsets[:n])]
            for n, offset in enumerate(offsets)
        ]

    def _context(self, demands: Sequence[_Demand]) -> tuple[str, str]:
        """Return the tags to change, and what must stand around them."""
        own = [(test, must) for offset, test, must in demands if offset == 0]
        old = _all("Field", ((self._tag(t), must) for t, must in own if t.feature == TAG))
        head = _all("Head", ((self._head(t), must) for t, must in own if t.feature != TAG))

        def token(offset: int) -> str:
            return _all("Any", ((self._token(t), must) for o, t, must in demands if o == offset))

        offsets = [0, *(offset for offset, _, _ in demands)]
        left = [*map(token, range(min(offsets), 0)), head]
        right = list(map(token, range(1, max(offsets) + 1)))
        return old, ' " " '.join(["", *left]).lstrip() + " _" + ' " " '.join(["", *right, ""])[:-1]

    def _token(self, test: Test) -> str:
        if test.value is None:
            return "0" if self._listing.edges else "Nothing"
        return f"[Head {self._tag(test)}]" if test.feature == TAG else f"[{self._head(test)} Field]"

    def _tag(self, test: Test) -> str:
        return "Nothing" if test.value is None else _literal(field_text(TAG, _checked(test.value)))

    def _head(self, test: Test) -> str:
        """Return all that stands before the tag, if a token is to pass the test."""
        if test.value is None:
            return "Nothing"
        column, value = test.feature, _checked(text_of(test))
        if column in self._fields:
            field = "Head " * (column != WORD) + _literal(field_text(column, value))
        elif words := word_pattern(test, self._listing.features):
            if re.search(f"[{_MARKS}]", value):
                raise CannotHoldError("a combining accent in a part of a word")
            choices = (" | ".join(_literal(field_text(WORD, c)) for c in p) for p in words.places)
            pattern = " ".join(f"[{each}]" for each in choices) or "0"
            column, field = WORD, "Any " * words.more_before + pattern + " Any" * words.more_after
        else:
            return "Nothing"
        later = len(self._fields) - self._fields.index(column) - 1
        return f'[{field} "/"' + ' (Field) "/"' * later + "]"


def _all(anything: str, demands: Iterable[tuple[str, bool]]) -> str:
    """Return the strings that are in each language that they must be in, and in no other."""
    listed = list(dict.fromkeys(demands))
    wanted = [language for language, must in listed if must] or [anything]
    text = " - ".join([" & ".join(wanted), *(language for language, must in listed if not must)])
    return text if text == wanted[0] else f"[{text}]"


def _checked(value: object) -> str:
    if not isinstance(value, str) or re.search(f"[\0-\x1f{SPACE}{SLASH}]|^[{_MARKS}]", value):
        raise CannotHoldError(f"a value that no line of input can have, {value!a}")
    return value


def _literal(text: str) -> str:
    pieces = [
        "".join(f"%{char}" for char in cluster or other) or f"{{{letters}}}"
        for cluster, letters, other in _PIECE.findall(text)
    ]
    return pieces[0] if len(pieces) == 1 else f"[{' '.join(pieces) or 0}]"
