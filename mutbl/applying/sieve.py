"""Where in a sentence the rules could apply, so that the hundreds of others need not be tried.

This is the Shift-Or algorithm of string matching, run for all the rules at once. A rule gives a
few patterns, each of which asks for some slots at fixed offsets from a token. A set of patterns is
an integer with a bit for each. Every value of a column has a mask: one such set for each offset,
side by side, of the patterns that fail if the value stands there.

The sieve never holds back a rule that applies. Most rules are exact, and apply just where one of
their patterns fits. It may let the others through in vain.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import partial, reduce
from math import prod
from operator import and_, or_

from mutbl.applying.compiled_rules import EDGE, TOKENS, CompiledRule, CompiledRules
from mutbl.caching import Memo
from mutbl.corpus.data import TAG, Cell, Columns

_REACH = 3  # a condition that looks further is left out of the patterns
_MOST_PATTERNS = 9  # for one rule
_MOST_MASKS, _MOST_VALUES = 5000, 20_000  # that are remembered for one column

_Pattern = list[tuple[int, int]]  # slots and their offsets


class Sieve:
    """Pattern number n is one of those of `rules[n]`. They stand in the order of the rules."""

    def __init__(self, compiled: CompiledRules) -> None:
        patterns = [(rule, pattern) for rule in compiled.rules for pattern in _patterns(rule)]
        self.rules, self._compiled = [rule for rule, _ in patterns], compiled
        self._every = (1 << len(patterns)) - 1
        self._exact = {rule.number: 0 for rule in compiled.rules if _is_exact(rule, compiled)}
        self._sparing = defaultdict[int, int](int)
        # A pattern may ask a column for two things at one offset. The second has the rank 1.
        self._asking = defaultdict[int, Counter[int]](Counter)
        self._asked = {name: Counter[int]() for name in compiled.columns}
        for number, (rule, pattern) in enumerate(patterns):
            self._add(number, rule, pattern)
        self._masks = {name: self._masks_of_values(name) for name in compiled.columns}
        # The patterns that fail for the edge before a sentence, and for that after it.
        self._edge = reduce(or_, (masks[None] for masks in self._masks.values()))
        self._start = reduce(or_, (self._edge >> n * len(patterns) for n in range(_REACH)))

    def fixed_masks(self, columns: Columns, size: int) -> list[int]:
        """Return each token's mask for all but its tag."""
        masks: Iterable[int] = [0] * size
        for name, mask_of in self._masks.items():
            if name != TAG:
                masks = map(or_, masks, map(mask_of.__getitem__, columns[name]))
        return list(masks)

    def survivors(self, fixed: list[int], tags: Sequence[Cell]) -> int:
        """Return the patterns that fit at some token of a sentence."""
        return self._every ^ reduce(and_, self._failures(fixed, tags), self._every)

    def apply(self, fixed: list[int], tags: list[Cell]) -> int:
        """Change the tags by the rules in turn, until one that is not exact may apply.

        Return the patterns that survive from that rule on.
        """
        later = self._every
        while patterns := later ^ reduce(and_, failures := self._failures(fixed, tags), later):
            rule = self.rules[(patterns & -patterns).bit_length() - 1]
            if not (own := self._exact.get(rule.number)):
                break
            for token, failed in enumerate(failures):
                if failed & own != own:
                    tags[token] = rule.original.changed(tags[token])
            later &= -1 << own.bit_length()
        return patterns

    def _failures(self, fixed: list[int], tags: Sequence[Cell]) -> list[int]:
        """Return a number for each token, whose lowest set has the patterns that fail there."""
        width, failed, mask_of = len(self.rules), self._start, self._masks[TAG].__getitem__
        masks = [*map(or_, fixed, map(mask_of, tags)), *[self._edge] * _REACH]
        return [failed := failed >> width | mask for mask in masks][_REACH:]

    def _add(self, number: int, rule: CompiledRule, pattern: _Pattern) -> None:
        if rule.number in self._exact:
            self._exact[rule.number] |= 1 << number
        for slot, offset in [(EDGE, 0), (rule.spared, 0), *_forbidden(rule, self._compiled)]:
            self._sparing[slot] |= self._bit(number, offset)
        ranks = Counter[tuple[str, int]]()
        for slot, offset in pattern:
            column, bit = self._compiled.column_of[slot], self._bit(number, offset)
            self._asking[slot][ranks[column, offset]] |= bit
            self._asked[column][ranks[column, offset]] |= bit
            ranks[column, offset] += 1

    def _masks_of_values(self, name: str) -> Memo[Cell | None, int]:
        """Many values have the same slots, and share their mask."""
        slots, masks = self._compiled.columns[name], Memo(partial(self._mask, name), _MOST_MASKS)
        return Memo(lambda value: masks[slots[value]], _MOST_VALUES)

    def _mask(self, name: str, slots: tuple[int, ...]) -> int:
        unmet, spared = dict(self._asked[name]), 0
        for slot in slots:
            if slot in self._sparing:
                spared |= self._sparing[slot]
            if slot in self._asking:
                for rank, bits in self._asking[slot].items():
                    unmet[rank] ^= bits
        return reduce(or_, unmet.values(), spared)

    def _bit(self, pattern: int, offset: int) -> int:
        return 1 << (_REACH - offset) * len(self.rules) + pattern


def _forbidden(rule: CompiledRule, compiled: CompiledRules) -> Iterator[tuple[int, int]]:
    """Yield the slots and offsets that a plain negation rules out."""
    for slot, offsets, stop, step, barrier, is_negated in rule.further:
        if is_negated and stop == slot and not (step or barrier or _is_misread(slot, compiled)):
            yield from ((slot, offset) for offset in offsets if abs(offset) <= _REACH)


def _is_misread(slot: int, compiled: CompiledRules) -> bool:
    """The sieve takes it that edges stand around the sentence, which may not be so."""
    return not compiled.gap and slot in compiled.columns[compiled.column_of[slot]][None]


def _patterns(rule: CompiledRule) -> list[_Pattern]:
    """Return a pattern for each way to choose one offset from each of a rule's conditions."""
    patterns = [[] if rule.source == TOKENS else [(rule.source, 0)]]
    for slot, offsets, _ in rule.checks:
        if abs(offsets[-1]) <= _REACH and len(patterns) * len(offsets) <= _MOST_PATTERNS:
            patterns = [[*pattern, (slot, offset)] for pattern in patterns for offset in offsets]
    return patterns


def _is_exact(rule: CompiledRule, compiled: CompiledRules) -> bool:
    """Tell whether the patterns say all that a rule does, and no order of its changes matters."""
    are_plain = all(
        check.stop == check.slot
        and abs(check.offsets[-1]) <= _REACH
        and not (check.step or check.barrier or compiled.asks_agreement(check))
        and not _is_misread(check.slot, compiled)
        for check in rule.conditions
    )
    fit = prod(len(offsets) for _, offsets, _ in rule.checks) <= _MOST_PATTERNS
    return are_plain and fit and not rule.watched and compiled.order != "stored"
