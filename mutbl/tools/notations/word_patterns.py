"""Tests of a word as patterns of letters, for the notations that have regular expressions."""

import re
from collections import defaultdict
from functools import cache
from typing import NamedTuple

from mutbl.corpus.data import WORD
from mutbl.features.available import Features
from mutbl.language.conditions import Equals, Test, Unique, is_comparison
from mutbl.lexicon.vocabulary import LONGEST_AFFIX
from mutbl.tools.notations.omissions import CannotHoldError

_LAST_CAPITAL = 0x1F000
_DOTTED_I = "İ"  # its lower case is two characters, i and a dot


class WordPattern(NamedTuple):
    """The choice of characters at each place, and whether more may come before and after."""

    places: list[str]
    more_before: bool = False
    more_after: bool = False


def text_of(test: Test) -> str:
    if isinstance(test, Equals | Unique):
        return str(test.value)
    raise CannotHoldError(
        "a comparison with a number" if is_comparison(test) else f"the test {test}"
    )


def word_pattern(test: Test, features: Features) -> WordPattern | None:
    """Return the words that pass a test, or None if none does."""
    name, value = test.feature, text_of(test)
    if name == WORD:
        return WordPattern(list(value))
    kind = re.fullmatch("(lower|char|prefix|suffix)([1-4]?)", name)
    if name == "allowed" and features.derived(name):
        raise CannotHoldError("the lexicon's restriction (the feature allowed)")
    if not (kind and features.derived(name)):
        raise CannotHoldError(f"the feature {name}")
    before, after = kind[1] in ("char", "suffix"), kind[1] in ("char", "prefix")
    if name in ("char", "prefix", "suffix"):
        fits = 0 < len(value) <= (1 if name == "char" else LONGEST_AFFIX)
        return WordPattern(list(value), before, after) if fits else None
    if value != value.lower() or len(value) > int(kind[2] or len(value)):
        return None
    if re.search("[σς\u0307]", value):
        raise CannotHoldError("a letter whose lower case depends on the letters around it")
    is_cut = len(value) == int(kind[2] or -1)  # a shorter value is a whole word
    places = [char + _capitals().get(char, "") for char in value]
    if after and is_cut and value.endswith("i"):
        places[-1] += _DOTTED_I
    return WordPattern(places, before and is_cut, after and is_cut)


@cache
def _capitals() -> dict[str, str]:
    found: dict[str, str] = defaultdict(str)
    for char in map(chr, range(_LAST_CAPITAL)):
        if char.lower() != char:
            found[char.lower()] += char
    return dict(found)
