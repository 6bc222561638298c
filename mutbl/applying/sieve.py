"""Which rules could apply to a sentence. A set of rules is an integer, with a bit for each.

Each token keeps the rules whose tests it passes. Those at the offsets -1, 0 and 1 leave a few rules
out of hundreds. The other tests are made only to see whether the sentence needs any rule at all.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import reduce
from operator import and_, or_
from typing import NamedTuple

from mutbl.applying.slots import SlotsOfValue
from mutbl.caching import Memo
from mutbl.corpus.data import TAG, Cell, Columns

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
        self._columns = {n: (s.__getitem__, [s[None]] * self._reach) for n, s in slots.items()}
        self._beside, self._of_tags, self._further, self._anywhere = [], [], [], []
        for place, rules in {OWN_TAG: {}, **asked}.items():
            name, (offset, *others), rank = place
            passed = self._passing(rules, spared if place == OWN_TAG else {})
            if others or rank or abs(offset) > 1:
                self._further.append((name, place.offsets, sum(1 << n for n in rules), passed))
                if name != TAG and not rank:  # such as a word, which most sentences lack
                    self._anywhere.append((name, passed))
            elif name == TAG:
                self._of_tags.append((self._reach + offset, passed))
            else:
                self._beside.append((name, self._reach + offset, passed))

    def by_token(self, columns: Columns) -> list[int]:
        """Return the rules that could change each token, whatever the tags.

        Return nothing if, as the tags stand, no rule changes any.
        """
        rows, possible = {}, self._everyone
        for name, (slots, edge) in self._columns.items():
            rows[name] = [*edge, *map(slots, columns[name]), *edge]
        for name, passed in self._anywhere:
            possible &= reduce(or_, map(passed, set(rows[name])))
        rules: Iterable[int] = [possible] * len(columns[TAG])
        for name, start, passed in self._beside:
            rules = map(and_, rules, map(passed, rows[name][start:]))
        found = list(rules)
        return found if self._any_passes(self._with_tags(found, rows[TAG]), rows) else []

    def hopeful(self, by_token: Iterable[int], tags: Iterable[Cell]) -> int:
        """Return those of the rules `by_token` that could change some token with these tags."""
        slots, edge = self._columns[TAG]
        return reduce(or_, self._with_tags(by_token, [*edge, *map(slots, tags), *edge]), 0)

    def _with_tags(self, rules: Iterable[int], row: Sequence[Slots]) -> Iterable[int]:
        for start, passed in self._of_tags:
            rules = map(and_, rules, map(passed, row[start:]))
        return rules

    def _any_passes(self, by_token: Iterable[int], rows: Mapping[str, Sequence[Slots]]) -> bool:
        for token, rules in enumerate(by_token, self._reach):
            if rules:
                for name, offsets, asking, passed in self._further:
                    if rules & asking:
                        row, passing = rows[name], 0
                        for offset in offsets:
                            passing |= passed(row[token + offset])
                        if not (rules := rules & passing):
                            break
                else:
                    return True
        return False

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
