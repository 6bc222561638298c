"""Short made-up sentences, and a way to run the rules on half a million of them at once.

A window is an array with a row for each token. A column stands for tests of which a token passes
at most one, such as those of its tag, and holds the number of that test, or else 0.
"""

import random
from collections.abc import Callable
from functools import cache, reduce
from operator import and_, or_
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mutbl.language.conditions import Condition, Equals, Nearest, Test, is_comparison
from mutbl.language.orders import RIGHT, seen_sides
from mutbl.language.terms import TAG, Rule
from mutbl.tools.transducer.numbering import Numbers
from mutbl.tools.transducer.recipe import Recipe

PLACES = range(7)

Windows = NDArray[np.int16]
_Bits = Any  # an array with a column for each filling and a bit for each frame, or one number
_Passes = Callable[[Test, int], _Bits]  # tells where the token at a place passes a test
_ALL, _NONE = ~np.uint64(0), np.uint64(0)


class Bench:
    """Makes windows for the rules of a recipe, and tells what the rules do to them."""

    def __init__(self, recipe: Recipe) -> None:
        self._recipe = recipe
        self._tag_tests = [Equals(TAG, tag) for tag in recipe.tags[1:]]
        columns = Numbers[str | Test](TAG)
        self._cells: dict[Test, tuple[int, int]] = {}  # for each test its column and its number
        for number, test in enumerate([*self._tag_tests, *recipe.tests.values()], 1):
            is_alone = test.feature in (TAG, *recipe.single) and not is_comparison(test)
            self._cells[test] = columns[test.feature if is_alone else test], number
        self._width = len(columns)

    def witnesses(self, place: int, generator: random.Random) -> Windows:
        """Return for each rule two windows with just what makes it apply at the place."""
        rules = [*self._recipe.rules] * 2
        windows = np.zeros((len(rules), len(PLACES), self._width), np.int16)
        for window, rule in zip(windows, rules, strict=True):
            asked: list[tuple[Test, int]] = [(Equals(TAG, rule.source), place)]
            for condition in rule.conditions:
                offset = generator.choice(condition.offsets)
                asked += [(test, place + offset) for test in condition.tests]
            for test, at in asked:
                if test in self._cells and at in PLACES:
                    column, number = self._cells[test]
                    window[at, column] = number
        return windows

    def effects(
        self, fillings: Windows, gap: range, frames: Windows, watched: range
    ) -> list[bytes]:
        """Put each filling into the gap of each frame, and run the rules.

        Return for each filling a hash of the changes at the watched places of all the frames.
        The frames must be a multiple of 64.
        """

        @cache
        def given(test: Test, place: int) -> _Bits:
            if test not in self._cells:
                return _NONE
            column, number = self._cells[test]
            if place in gap:
                return np.where(fillings[:, place - gap.start, column] == number, _ALL, _NONE)
            return np.packbits(frames[:, place, column] == number).view("<u8")[:, None]

        tags = self._tags(given)
        hashes, generator = (
            np.zeros((len(frames) // 64, len(fillings)), np.uint64),
            random.Random(0),
        )
        for place in watched:
            for test in self._tag_tests:
                changed = tags[place][test.value] & ~given(test, place)
                hashes += changed * np.uint64(generator.getrandbits(64) | 1)
        return list(map(bytes, hashes.T.copy()))

    def _tags(self, given: _Passes) -> list[dict[object, _Bits]]:
        """Return for each place and each tag where the rules leave that tag."""
        listing = self._recipe.listing
        tags: list[dict[object, _Bits]] = [
            {test.value: given(test, place) for test in self._tag_tests} for place in PLACES
        ]

        def passes(test: Test, place: int) -> _Bits:
            if place not in PLACES:
                return _ALL if listing.edges and test.value is None else _NONE
            return tags[place].get(test.value, _NONE) if test.feature == TAG else given(test, place)

        for rule in self._recipe.rules:
            sides = seen_sides(rule, listing.order)
            places = PLACES[::-1] if RIGHT in sides else PLACES
            # A rule that does not see its own changes finds them all before it makes any.
            changes = ((tags[place], _applies(rule, place, passes)) for place in places)
            for token, where in changes if sides else list(changes):
                for tag in token if rule.source is None else [rule.source]:
                    token[tag] = token[tag] & ~where
                token[rule.target] = token[rule.target] | where
        return tags


def _applies(rule: Rule, place: int, passes: _Passes) -> _Bits:
    own = _ALL if rule.source is None else passes(Equals(TAG, rule.source), place)
    return reduce(and_, (_holds(each, place, passes) for each in rule.conditions), own)


def _holds(condition: Condition, place: int, passes: _Passes) -> _Bits:
    if not isinstance(condition, Nearest):
        return reduce(or_, (passes(condition.test, place + each) for each in condition.offsets))
    holds = _NONE
    for offset in reversed(condition.nearest_first):
        stops = passes(condition.where, place + offset)
        holds = stops & passes(condition.test, place + offset) | ~stops & holds
    return holds
