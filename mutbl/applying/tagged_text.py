"""A text while the rules run on it, and the record of each change."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import repeat
from typing import NamedTuple, assert_never, cast

from mutbl.applying.bitsets import anywhere, fill, positions_in, set_of
from mutbl.applying.steps import EDGE, TOKENS, Step, Steps
from mutbl.corpus.data import Cell, Columns
from mutbl.corpus.positions import padded, token_positions
from mutbl.language.conditions import At, Condition, Nearest, Test, is_about_set, is_plain
from mutbl.language.terms import TAG, Rule

_LONGEST_CHAIN = 40  # of changes that lead to each other, beyond which every token is tried


class Change(NamedTuple):
    """Rule number `rule` changed a token's tag. Its conditions held at `offsets`, one each."""

    rule: int
    token: int
    old: Cell
    new: Cell
    offsets: tuple[int, ...]


class Outline(list[Change]):
    """A list for changes whose offsets are not wanted. Those take long to find."""


class TaggedText:
    """One text while the rules run: the tag at each position, and the set of each slot."""

    def __init__(
        self,
        steps: Steps,
        columns: Columns,
        tags: Sequence[Cell],
        lengths: Sequence[int],
        changes: list[Change] | None,
    ) -> None:
        self._steps, self._changes = steps, changes
        self._is_witnessed = changes is not None and not isinstance(changes, Outline)
        self.tags: list[Cell | None] = padded(tags, lengths, steps.gap, None)
        self.sets = [0] * len(steps.slots)
        for name, slots in steps.columns.items():
            cells = self.tags if name == TAG else padded(columns[name], lengths, steps.gap, None)
            fill(self.sets, slots, cells)
        self.sets[TOKENS] = ((1 << len(self.tags)) - 1) ^ self.sets[EDGE]
        self._ages: dict[int, int] = {}  # for the stored order: when each position last changed
        self.clock = 0  # the number of changes
        if changes is not None:
            self._positions = token_positions(lengths, steps.gap)

    def change(self, step: Step, where: int) -> None:
        """Apply a rule at the positions `where`, in order."""
        rule, tags, steps = step.rule, self.tags, self._steps
        positions = positions_in(self._narrowed(rule, where) if step.sees_itself else where)
        if steps.order != "right-to-left":
            positions.reverse()
        if steps.order == "stored":
            positions.sort(key=lambda position: self._ages.get(position, 0))
        if step.sees_itself or self._is_witnessed:
            positions = self._walk(step, positions)
            where = set_of(positions) if step.sees_itself else where
        elif self._changes is not None:
            self._changes += self._outlined(step, positions)
        if steps.order == "stored":
            self._ages.update((p, age) for age, p in enumerate(positions, self.clock + 1))
        self.clock += len(positions)
        slots, sets = steps.columns[TAG], self.sets
        news: dict[Cell | None, Cell] = {}
        for position in positions:
            if (old := tags[position]) not in news:
                assert old is not None
                news[old] = rule.changed(old)
                for slot in slots[old]:
                    sets[slot] &= ~where
            tags[position] = news[old]
        kinds = set(news.values())
        for new in kinds:
            places = where if len(kinds) == 1 else set_of([p for p in positions if tags[p] == new])
            for slot in slots[new]:
                sets[slot] |= places

    def result(self) -> list[Cell]:
        """Return each token's tag as it stands."""
        return [tag for tag in self.tags if tag is not None]

    def _outlined(self, step: Step, positions: list[int]) -> Iterator[Change]:
        olds = cast(list[Cell], list(map(self.tags.__getitem__, positions)))
        news = map({old: step.rule.changed(old) for old in set(olds)}.__getitem__, olds)
        tokens = map(bisect_left, repeat(self._positions), positions)
        return map(Change._make, zip(repeat(step.number), tokens, olds, news, repeat(())))

    def _narrowed(self, rule: Rule, where: int) -> int:
        """Return those positions where the rule applies now, or might after its own changes."""
        slots, hopeful = self._steps.slots, 0
        plain = [each for each in rule.conditions if is_plain(each)]
        for _ in range(_LONGEST_CHAIN):
            found = where
            for each in plain:
                may_come = each.reads_tags and (
                    each.test.value == rule.target or is_about_set(each.test)
                )
                found &= anywhere(self.sets[slots[each.test]] | (hopeful * may_come), each.offsets)
            if found == hopeful:
                return found
            hopeful = found
        return where

    def _walk(self, step: Step, positions: list[int]) -> list[int]:
        """Test the rule at one token after another, and return those that it would change."""
        rule, tags, olds = step.rule, self.tags, {}
        passes = {test: self._passes(test) for each in rule.conditions for test in each.tests}
        for position in positions:
            found = [_witness(each, position, passes) for each in rule.conditions]
            offsets = tuple(offset for offset in found if offset is not None)
            if len(offsets) == len(found):
                old = olds[position] = tags[position]
                assert old is not None
                new = rule.changed(old)
                if self._changes is not None:
                    token = bisect_left(self._positions, position)
                    self._changes.append(Change(step.number, token, old, new, offsets))
                if step.sees_itself:
                    tags[position] = new
        for position, old in olds.items():
            tags[position] = old
        return list(olds)

    def _passes(self, test: Test) -> Callable[[int], bool]:
        tags, size = self.tags, len(self.tags)
        if test.feature == TAG:
            slots, slot = self._steps.columns[TAG], self._steps.slots[test]
            return lambda position: 0 <= position < size and slot in slots[tags[position]]
        octets = self.sets[self._steps.slots[test]].to_bytes(size // 8 + 1, "little")
        return lambda p: 0 <= p < size and bool(octets[p >> 3] >> (p & 7) & 1)


def _witness(
    condition: Condition, position: int, passes: Mapping[Test, Callable[[int], bool]]
) -> int | None:
    """Return the nearest offset that makes a condition true, or None if it is false."""
    match condition:
        case At():
            first = passes[condition.test]
        case Nearest():
            first = passes[condition.where]
        case _:
            assert_never(condition)
    for offset in condition.nearest_first:
        if first(position + offset):
            return offset if passes[condition.test](position + offset) else None
    return None
