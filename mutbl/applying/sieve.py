"""Which rules could apply to a sentence. A set of rules is an integer, with a bit for each.

Each token keeps the rules whose tests it passes. Those at the offsets -1, 0 and 1 leave most tokens
none, so only a few tokens go on to the other tests.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import reduce
from operator import and_, or_
from typing import NamedTuple

from mutbl.applying.slots import SlotsOfValue
from mutbl.corpus.data import TAG, Columns
from mutbl.memo import Memo

Slots = tuple[int, ...]


class Place(NamedTuple):
    """Where a rule makes a test. The `rank` tells apart several that one rule makes there."""

    column: str
    offsets: tuple[int, ...]
    rank: int = 0


OWN_TAG = Place(TAG, (0,))


class Sieve:
    """`asked` has for each place the slot that each of some rules asks for there.

    No rule changes a token whose tag has the slot that it has `spared`.
    """

    def __init__(
        self,
        slots: Mapping[str, SlotsOfValue],
        asked: Mapping[Place, Mapping[int, int]],
        spared: Mapping[int, int],
    ) -> None:
        self._everyone = (1 << len(spared)) - 1
        self._reach = max([1, *(abs(offset) for place in asked for offset in place.offsets)])
        self._columns = [(n, s.__getitem__, [s[None]] * self._reach) for n, s in slots.items()]
        self._beside, self._further, self._anywhere = [], [], []
        for place, rules in {OWN_TAG: {}, **asked}.items():
            name, (offset, *others), rank = place
            passed = self._passing(rules, spared if place == OWN_TAG else {})
            if not others and not rank and abs(offset) <= 1:
                self._beside.append((name, self._reach + offset, passed))
                continue
            self._further.append((name, place.offsets, sum(1 << rule for rule in rules), passed))
            if name != TAG and not rank:  # such as a word, which most sentences lack
                self._anywhere.append((name, passed))

    def hopeful(self, columns: Columns) -> int:
        """Return the rules that could change some token as the tags stand."""
        rows, possible, found = {}, self._everyone, 0
        for name, slots, edge in self._columns:
            rows[name] = [*edge, *map(slots, columns[name]), *edge]
        for name, passed in self._anywhere:
            possible &= reduce(or_, map(passed, set(rows[name])))
        by_token: Iterable[int] = [possible] * len(columns[TAG])
        for name, start, passed in self._beside:
            by_token = map(and_, by_token, map(passed, rows[name][start:]))
        for token, rules in enumerate(by_token, self._reach):
            if rules:
                for name, offsets, asking, passed in self._further:
                    if rules & asking:
                        row, passing = rows[name], 0
                        for offset in offsets:
                            passing |= passed(row[token + offset])
                        if not (rules := rules & passing):
                            break
                found |= rules
        return found

    def _passing(
        self, asked: Mapping[int, int], spared: Mapping[int, int]
    ) -> Callable[[Slots], int]:
        """Return the function from a cell's slots to the rules that ask for one, or for nothing."""
        asking, sparing = _by_slot(asked), _by_slot(spared)
        free = self._everyone ^ sum(asking.values())

        def passed(slots: Slots) -> int:
            rules = reduce(or_, filter(None, map(asking.get, slots)), free)
            return (
                rules & ~reduce(or_, filter(None, map(sparing.get, slots)), 0) if spared else rules
            )

        return Memo(passed).__getitem__


def _by_slot(slots: Mapping[int, int]) -> dict[int, int]:
    rules = defaultdict[int, int](int)
    for rule, slot in slots.items():
        rules[slot] |= 1 << rule
    return rules
