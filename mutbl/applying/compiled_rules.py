"""Rules made ready to run.

Every test that some rule makes (`wd:the`, `tag:nn`) gets a slot, which holds the set of positions
where it is true.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple, assert_never

from mutbl.applying.slots import SlotsOfValue
from mutbl.features.feature import Source
from mutbl.language.conditions import At, Condition, Equals, Nearest, Test, Unique
from mutbl.language.orders import seen_sides
from mutbl.language.terms import ADD, REDUCE, TAG, Rule, features_of, reach_of

TOKENS, EDGE = 0, 1  # the first two slots: all tokens, and all that is not


class Check(NamedTuple):
    """A condition: the first of the `offsets` that is in the slot `stop` must be in `slot` too.

    The nearest offset comes first. Without a `where`, the two slots are the same.
    """

    slot: int
    offsets: Sequence[int]
    stop: int


class CompiledRule(NamedTuple):
    """A rule, with slots. It changes tokens that are in `source` and not in `spared`.

    Its `checks` are its `conditions`, with those first that are likeliest to fail. It applies
    nowhere if the slot `guard` is empty. At the offsets `watched` it may see its own changes.
    """

    guard: int
    source: int
    spared: int
    checks: list[Check]
    conditions: list[Check]
    watched: set[int]
    number: int
    original: Rule


class CompiledRules:
    """A list of rules, and the `columns` that fill their slots."""

    def __init__(
        self, rules: Sequence[Rule], source: Callable[[str], Source], order: str, edges: bool
    ) -> None:
        self.order, self.gap = order, reach_of(rules) if edges else 0
        self._sources = {name: source(name) for name in features_of(rules)} | {TAG: Source(TAG)}
        self._slots: dict[Test, int] = {}
        self.feature_of, self.column_of = [""], [""]  # each slot
        self.columns: dict[str, SlotsOfValue] = {}
        self._slot(Equals(TAG, None))  # which is EDGE
        self.rules = [self._compiled(number, rule) for number, rule in enumerate(rules)]

    def _compiled(self, number: int, rule: Rule) -> CompiledRule:
        conditions = list(map(self._check, rule.conditions))
        checks = list(map(self._check, sorted(rule.conditions, key=self._rank)))
        source = TOKENS if rule.source is None else self._slot(Equals(TAG, rule.source))
        guard, spared = checks[0].slot if checks else source, self._slot(_spared(rule))
        watched = set()
        if self.order != "delayed" and seen_sides(rule, self.order):
            watched = {n for each in rule.conditions if each.reads_tags for n in each.offsets}
        return CompiledRule(guard, source, spared, checks, conditions, watched, number, rule)

    def _rank(self, condition: Condition) -> tuple[bool, bool]:
        """A test of a word is the likeliest to fail, and one of a tag the least."""
        return condition.reads_tags, not self._sources[condition.test.feature].is_word

    def _check(self, condition: Condition) -> Check:
        slot = self._slot(condition.test)
        match condition:
            case At():
                return Check(slot, condition.nearest_first, slot)
            case Nearest():
                return Check(slot, condition.nearest_first, self._slot(condition.where))
            case _:
                assert_never(condition)

    def _slot(self, test: Test) -> int:
        if (slot := self._slots.get(test)) is None:
            slot = self._slots[test] = len(self.column_of)
            source = self._sources[test.feature]
            self.feature_of.append(test.feature)
            self.column_of.append(source.column)
            self.columns.setdefault(source.column, SlotsOfValue()).add(source, test, slot)
        return slot


def _spared(rule: Rule) -> Test:
    """Return the test of the tokens that a rule would leave as they are, or must leave alone."""
    if rule.action == ADD:
        return Equals(TAG, rule.target)
    if rule.action == REDUCE or rule.source is None:
        return Unique(TAG, rule.target)
    return Equals(TAG, None)
