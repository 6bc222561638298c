"""Which rules could apply to a sentence, so that the hundreds of others need not be tried.

This is the Shift-Or algorithm of string matching, run for all the rules at once. A rule gives a
few patterns, each of which asks for some slots at fixed offsets from a token. A set of patterns is
an integer with a bit for each. Every value of a column has a mask: one such set for each offset,
side by side, of the patterns that fail if the value stands there.

The sieve may let a rule through in vain, but it never holds back one that applies.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial, reduce
from operator import or_

from mutbl.applying.compiled_rules import EDGE, TOKENS, CompiledRule, CompiledRules
from mutbl.caching import Memo
from mutbl.corpus.data import TAG, Cell, Columns

_REACH = 3  # a condition that looks further is left out of the patterns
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
            for slot, offset in [(EDGE, 0), (rule.spared, 0), *_forbidden(rule, compiled)]:
                self._sparing[slot] |= self._bit(number, offset)
            for slot, offset in pattern:
                self._asking[slot] |= self._bit(number, offset)
                asked[compiled.column_of[slot]][compiled.feature_of[slot]] |= self._bit(
                    number, offset
                )
        self._masks = {n: Memo(partial(self._mask, asked[n]), _MOST_MASKS) for n in asked}
        # The patterns that fail for the edge before a sentence, and for that after it.
        edge = reduce(or_, (self._masks[n][self._columns[n][None]] for n in asked))
        shifts = [step * len(self.rules) for step in range(_REACH)]
        self._start = reduce(or_, (edge >> shift for shift in shifts))
        self._end = reduce(or_, (edge << shift for shift in shifts))

    def survivors(self, columns: Columns, tags: Sequence[Cell]) -> int:
        """Return the patterns that fit at some token of a sentence."""
        masks = self._masks_of(TAG, tags)
        for name in self._columns:
            if name != TAG:
                masks = map(or_, masks, self._masks_of(name, columns[name]))
        width, failed = len(self.rules), self._start
        nowhere = every = (1 << width) - 1
        for mask in masks:
            failed = failed >> width | mask
            nowhere &= failed  # the lowest set is that of the token whose last offset this was
        failed = failed >> width | self._end
        for _ in range(_REACH):  # the last tokens
            nowhere &= failed
            failed >>= width
        return every ^ nowhere

    def _masks_of(self, name: str, cells: Sequence[Cell]) -> Iterator[int]:
        return map(self._masks[name].__getitem__, map(self._columns[name].__getitem__, cells))

    def _mask(self, asked: defaultdict[str, int], slots: tuple[int, ...]) -> int:
        """Return the mask of a value, from its slots and all that is asked of its features."""
        unmet, spared = asked.copy(), 0
        for slot in slots:
            unmet[self._feature_of[slot]] &= ~self._asking.get(slot, 0)
            spared |= self._sparing.get(slot, 0)
        return reduce(or_, unmet.values(), spared)

    def _bit(self, pattern: int, offset: int) -> int:
        return 1 << (_REACH - offset) * len(self.rules) + pattern


def _forbidden(rule: CompiledRule, compiled: CompiledRules) -> Iterator[tuple[int, int]]:
    """Yield the slots and offsets that a plain negation rules out.

    The sieve takes it that edges stand around the sentence, which may not be so.
    """
    for slot, offsets, stop, step, barrier, is_negated in rule.further:
        passes_edge = slot in compiled.columns[compiled.column_of[slot]][None]
        if is_negated and stop == slot and not (step or barrier or passes_edge):
            yield from ((slot, offset) for offset in offsets if abs(offset) <= _REACH)


def _patterns(rule: CompiledRule) -> list[_Pattern]:
    """Return a pattern for each way to choose one offset from each of a rule's conditions."""
    patterns = [[] if rule.source == TOKENS else [(rule.source, 0)]]
    for slot, offsets, _ in rule.checks:
        if abs(offsets[-1]) <= _REACH and len(patterns) * len(offsets) <= _MOST_PATTERNS:
            patterns = [[*pattern, (slot, offset)] for pattern in patterns for offset in offsets]
    return patterns
