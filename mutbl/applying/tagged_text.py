"""A text while the rules run on it, and the record of each change."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import reduce
from heapq import heappop, heappush
from operator import or_
from typing import NamedTuple, cast

from mutbl.applying.bitsets import anywhere, fill, nearest, positions_in, set_of, spread
from mutbl.applying.compiled_rules import EDGE, TOKENS, Check, CompiledRule, CompiledRules
from mutbl.corpus.data import TAG, Cell, Columns, each_value
from mutbl.corpus.positions import padded, token_positions


class Change(NamedTuple):
    """Rule number `rule` changed a token's tag. Its conditions held at `offsets`, one each.

    A negation holds at no offset, and has None.
    """

    rule: int
    token: int
    old: Cell
    new: Cell
    offsets: tuple[int | None, ...]


class Outline(list[Change]):
    """A list for changes whose offsets are not wanted. Those take long to find."""


class TaggedText:
    """One text while the rules run: the cells at each position, and the set of each slot."""

    def __init__(
        self,
        compiled: CompiledRules,
        columns: Columns,
        tags: Sequence[Cell],
        lengths: Sequence[int],
        changes: list[Change] | None,
    ) -> None:
        self._compiled, self._changes = compiled, changes
        self._cells: dict[str, list[Cell | None]] = {}
        self.sets = [0] * len(compiled.column_of)
        for name, slots in compiled.columns.items():
            cells = padded(tags if name == TAG else columns[name], lengths, compiled.gap, None)
            self._cells[name] = cells
            fill(self.sets, slots, cells)
        self.sets[TOKENS] = ((1 << len(self._cells[TAG])) - 1) ^ self.sets[EDGE]
        self._ages: dict[int, int] = {}  # for the stored order: when each position last changed
        self.clock = 0  # the number of changes
        if changes is not None:
            self._positions = token_positions(lengths, compiled.gap)

    def narrowed(self, where: int, check: Check) -> int:
        """Return those of the positions `where` at which a check holds."""
        if not self._compiled.asks_agreement(check):
            return self._narrowed(where, check)
        if check.step:
            return reduce(or_, (self._narrowed(each, check) for each in self._alike(where, check)))
        return set_of([each for each in positions_in(where) if self._holds(check, each)])

    def _narrowed(self, where: int, check: Check) -> int:
        sets, (slot, offsets, stop, step, barrier, is_negated) = self.sets, check
        if not (step or barrier) and stop == slot:
            found = anywhere(sets[slot], offsets)
        else:
            members, stops = sets[slot] & sets[stop], sets[stop] | (sets[barrier] if barrier else 0)
            if step:
                tokens = sets[TOKENS]
                found = anywhere(spread(members & tokens, tokens & ~stops, step), offsets)
            else:
                found = nearest(members, stops, offsets)
        return where & ~found if is_negated else where & found

    def _alike(self, where: int, check: Check) -> Iterator[int]:
        """Yield the positions `where` in groups that have the same values to agree with.

        For each group, the slots of same(...) hold the tokens that agree with it. To walk from
        every token to the end would take quadratic time in a long text without edges.
        """
        slots = list(
            {check.slot, check.stop, check.barrier or TOKENS} & {*self._compiled.agreements}
        )
        places = defaultdict[tuple[int, str], list[int]](list)
        for position in positions_in(self.sets[TOKENS]):
            for slot in slots:
                for value in self._values(slot, position):
                    places[slot, value].append(position)
        groups = defaultdict[tuple[tuple[str, ...], ...], list[int]](list)
        for position in positions_in(where):
            groups[tuple(self._values(slot, position) for slot in slots)].append(position)
        for key, positions in groups.items():
            for slot, values in zip(slots, key, strict=True):
                self.sets[slot] = set_of([each for v in values for each in places[slot, v]])
            yield set_of(positions)

    def change(self, rule: CompiledRule, where: int) -> None:
        """Apply a rule, given the positions `where` it applies as the text stands."""
        tags, slots = cast("list[Cell]", self._cells[TAG]), self._compiled.columns[TAG]
        if rule.watches_all:
            where = self.sets[rule.source]
        in_order = sorted(positions_in(where), key=self._turn)
        by_old_tag = defaultdict[Cell, list[int]](list)
        for position in self._one_by_one(rule, in_order) if rule.watched else in_order:
            by_old_tag[tags[position]].append(position)
            if self._changes is not None:
                self._changes.append(self._record(rule, position, tags[position]))
            if rule.watched:
                tags[position] = rule.original.changed(tags[position])
            self.clock += 1
            if self._compiled.order == "stored":
                self._ages[position] = len(tags) + self.clock
        for old, positions in by_old_tag.items():
            new, members = rule.original.changed(old), set_of(positions)
            for position in positions:
                tags[position] = new
            for slot in slots[old]:
                self.sets[slot] ^= members
            for slot in slots[new]:
                self.sets[slot] |= members

    def set_column(self, name: str, cells: Sequence[Cell], lengths: Sequence[int]) -> None:
        """Give a column other cells."""
        compiled = self._compiled
        for slot, column in enumerate(compiled.column_of):
            if column == name:
                self.sets[slot] = 0
        self._cells[name] = padded(cells, lengths, compiled.gap, None)
        fill(self.sets, compiled.columns[name], self._cells[name])

    def result(self) -> list[Cell]:
        """Return each token's tag as it stands."""
        return [tag for tag in self._cells[TAG] if tag is not None]

    def _turn(self, position: int) -> int:
        """Return a number by which the positions sort into the order of application."""
        if self._compiled.order == "right-to-left":
            return -position
        return self._ages.get(position, position)

    def _one_by_one(self, rule: CompiledRule, in_order: list[int]) -> Iterator[int]:
        """Yield the positions at which a rule applies in its turn, while the caller changes them.

        A change may spoil the rule for a later position, or give it one more that watches this.
        """
        queue, queued = [(self._turn(position), position) for position in in_order], set(in_order)
        while queue:
            turn, position = heappop(queue)
            if self._applies(rule, position):
                yield position
                for other in {position - offset for offset in rule.watched} - queued:
                    if self._turn(other) > turn:
                        heappush(queue, (self._turn(other), other))
                        queued.add(other)

    def _applies(self, rule: CompiledRule, position: int) -> bool:
        return (
            self._has(rule.source, position)
            and not self._has(rule.spared, position)
            and all(self._holds(check, position) for check in rule.conditions)
        )

    def _holds(self, check: Check, position: int) -> bool:
        return (self._witness(check, position) is None) == check.is_negated

    def _witness(self, check: Check, position: int) -> int | None:
        """Return the nearest offset at which a check finds what it seeks, if there is one."""
        for offset in self._open_range(check, position) if check.step else check.offsets:
            if self._passes(check.stop, position, offset):
                is_found = check.slot == check.stop or self._passes(check.slot, position, offset)
                return offset if is_found else None
            if check.barrier and self._passes(check.barrier, position, offset):
                break
        return None

    def _open_range(self, check: Check, position: int) -> Iterator[int]:
        offset = check.offsets[0]
        while self._has(TOKENS, position + offset):
            yield offset
            offset += check.step

    def _passes(self, slot: int, position: int, offset: int) -> bool:
        if slot not in self._compiled.agreements:
            return self._has(slot, position + offset)
        others = (
            self._values(slot, position + offset) if self._has(TOKENS, position + offset) else ()
        )
        return not set(others).isdisjoint(self._values(slot, position))

    def _values(self, slot: int, position: int) -> tuple[str, ...]:
        """Return a token's values for the feature of a same(...)."""
        source = self._compiled.agreements[slot]
        return each_value(source.cell(cast("Cell", self._cells[source.column][position])))

    def _has(self, slot: int, position: int) -> bool:
        """Tell from its cell whether a position is in a slot. The sets lag while a rule runs."""
        if not 0 <= position < len(self._cells[TAG]):
            return False
        if slot == TOKENS:
            return self._cells[TAG][position] is not None
        name = self._compiled.column_of[slot]
        return slot in self._compiled.columns[name][self._cells[name][position]]

    def _record(self, rule: CompiledRule, position: int, old: Cell) -> Change:
        checks = () if isinstance(self._changes, Outline) else rule.conditions
        offsets = tuple([None if c.is_negated else self._witness(c, position) for c in checks])
        token = bisect_left(self._positions, position)
        return Change(rule.number, token, old, rule.original.changed(old), offsets)
