"""Which rules could apply to a sentence, so that the hundreds of others need not be tried.

This is the Shift-Or algorithm of string matching, run for all the rules at once. A rule gives a
few patterns, each of which asks for some slots at fixed offsets from a token. A set of patterns is
an integer with a bit for each. Every value of a column has a mask: one such set for each offset,
side by side, of the patterns that fail if the value stands there.

The sieve may let a rule through in vain, but it never holds back one that applies.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache, partial, reduce
from operator import or_

from mutbl.applying.compiled_rules import EDGE, TOKENS, CompiledRule, CompiledRules
from mutbl.corpus.data import TAG, Cell, Columns

_REACH = 3  # a condition that looks further is left out of the patterns
_PADDING = [None] * _REACH
_MOST_PATTERNS = 6  # for one rule
_MOST_MASKS = 5000  # that are remembered for one column

_Pattern = list[tuple[int, int]]  # slots and their offsets


class Sieve:
    """Pattern number n is one of those of `rules[n]`. They stand in the order of the rules."""

    def __init__(self, compiled: CompiledRules) -> None:
        patterns = [(rule, pattern) for rule in compiled.rules for pattern in _patterns(rule)]
        self.rules, self._columns = [rule for rule, _ in patterns], compiled.columns
        self._feature_of = compiled.feature_of
        self._asking, self._sparing = defaultdict[int, int](int), defaultdict[int, int](int)
        asked = {name: defaultdict[str, int](int) for name in compiled.columns}
        for number, (rule, pattern) in enumerate(patterns):
            for slot in (EDGE, rule.spared):
                self._sparing[slot] |= self._bit(number, 0)
            for slot, offset in pattern:
                self._asking[slot] |= self._bit(number, offset)
                asked[compiled.column_of[slot]][compiled.feature_of[slot]] |= self._bit(
                    number, offset
                )
        self._masks = {n: lru_cache(_MOST_MASKS)(partial(self._mask, asked[n])) for n in asked}

    def survivors(self, columns: Columns, tags: Sequence[Cell]) -> int:
        """Return the patterns that fit at some token of a sentence."""
        masks = self._masks_of(TAG, tags)
        for name in self._columns:
            if name != TAG:
                masks = map(or_, masks, self._masks_of(name, columns[name]))
        width = len(self.rules)
        nowhere = every = (1 << width) - 1
        failed = (1 << width * (_REACH + 1)) - 1  # nothing fits before the first position
        for mask in masks:
            failed = failed >> width | mask
            nowhere &= failed  # the lowest set is that of the token whose last offset this was
        return every ^ nowhere

    def _masks_of(self, name: str, cells: Sequence[Cell]) -> Iterator[int]:
        slots = map(self._columns[name].__getitem__, [*_PADDING, *cells, *_PADDING])
        return map(self._masks[name], slots)

    def _mask(self, asked: defaultdict[str, int], slots: tuple[int, ...]) -> int:
        """Return the mask of a value, from its slots and all that is asked of its features."""
        unmet, spared = asked.copy(), 0
        for slot in slots:
            unmet[self._feature_of[slot]] &= ~self._asking.get(slot, 0)
            spared |= self._sparing.get(slot, 0)
        return reduce(or_, unmet.values(), spared)

    def _bit(self, pattern: int, offset: int) -> int:
        return 1 << (_REACH - offset) * len(self.rules) + pattern


def _patterns(rule: CompiledRule) -> list[_Pattern]:
    """Return a pattern for each way to choose one offset from each of a rule's conditions."""
    patterns = [[] if rule.source == TOKENS else [(rule.source, 0)]]
    for slot, offsets, _ in rule.checks:
        if abs(offsets[-1]) <= _REACH and len(patterns) * len(offsets) <= _MOST_PATTERNS:
            patterns = [[*pattern, (slot, offset)] for pattern in patterns for offset in offsets]
    return patterns
