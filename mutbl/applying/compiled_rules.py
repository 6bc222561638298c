"""Rules made ready to run.

Every test that some rule makes (`wd:the`, `tag:nn`) gets a slot, which holds the set of positions
where it is true.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple, assert_never

from mutbl.applying.slots import SlotsOfValue
from mutbl.features.feature import Source
from mutbl.language.conditions import (
    At,
    Attribute,
    Condition,
    Equals,
    Nearest,
    Not,
    Same,
    Scan,
    Test,
    Unique,
    is_of_tag,
)
from mutbl.language.orders import seen_sides
from mutbl.language.terms import ADD, REDUCE, TAG, Rule, reach_of, tests_of

TOKENS, EDGE = 0, 1  # the first two slots: all tokens, and all that is not


class Check(NamedTuple):
    """A condition: the first of the `offsets` that is in the slot `stop` must be in `slot` too.

    The nearest offset comes first. Without a `where`, the two slots are the same. With a `step`,
    the search goes on from the one offset through all tokens on that side. It fails at a position
    that is in the slot `barrier` and not in `stop`.
    """

    slot: int
    offsets: Sequence[int]
    stop: int
    step: int = 0
    barrier: int | None = None
    is_negated: bool = False


class CompiledRule(NamedTuple):
    """A rule, with slots. It changes tokens that are in `source` and not in `spared`.

    Its `conditions` are dealt out again. The `checks` need only their first three fields, and the
    likeliest to fail comes first. The `further` ones are tried where all of those hold. The rule
    applies nowhere if the slot `guard` is empty. At the offsets `watched` it may see its own
    changes, and if it `watches_all`, at any distance.
    """

    guard: int
    source: int
    spared: int
    checks: list[tuple[int, Sequence[int], int]]
    further: list[Check]
    conditions: list[Check]
    watched: set[int]
    watches_all: bool
    number: int
    original: Rule


class CompiledRules:
    """A list of rules, and the `columns` that fill their slots."""

    def __init__(
        self, rules: Sequence[Rule], source: Callable[[str], Source], order: str, edges: bool
    ) -> None:
        self.order, self.gap = order, reach_of(rules) if edges else 0
        names = dict.fromkeys([TAG, *(test.feature for test in tests_of(rules))])
        self._sources = {name: _of_tag(name) if is_of_tag(name) else source(name) for name in names}
        self.agreements: dict[int, Source] = {}  # the slots of same(...)
        self._slots: dict[Test, int] = {}
        self.column_of = [""]  # each slot
        self.columns: dict[str, SlotsOfValue] = {}
        self._slot(Equals(TAG, None))  # which is EDGE
        self.rules = [self._compiled(number, rule) for number, rule in enumerate(rules)]

    def _compiled(self, number: int, rule: Rule) -> CompiledRule:
        conditions = list(map(self._check, rule.conditions))
        checks, further = list[tuple[int, Sequence[int], int]](), list[Check]()
        for check in map(self._check, sorted(rule.conditions, key=self._rank)):
            if check.step or check.barrier or check.is_negated or self.asks_agreement(check):
                further.append(check)
            else:
                checks.append(check[:3])
        source = TOKENS if rule.source is None else self._slot(Equals(TAG, rule.source))
        guard, spared = checks[0][0] if checks else source, self._slot(_spared(rule))
        watched, watches_all = set(), False
        if self.order != "delayed" and seen_sides(rule, self.order):
            watched = {n for each in rule.conditions if each.reads_tags for n in each.offsets}
            watches_all = any(each.step for each in rule.conditions if each.reads_tags)
        return CompiledRule(
            guard, source, spared, checks, further, conditions, watched, watches_all, number, rule
        )

    def asks_agreement(self, check: Check) -> bool:
        """Tell whether a check has a same(...), which no fixed set of positions passes."""
        slots = self.agreements
        return check.slot in slots or check.stop in slots or check.barrier in slots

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
            case Scan():
                stop = self._slot(condition.where or condition.test)
                barrier = self._slot(condition.until) if condition.until else None
                return Check(slot, condition.nearest_first, stop, condition.step, barrier)
            case Not():
                return self._check(condition.condition)._replace(is_negated=True)
            case _:
                assert_never(condition)

    def _slot(self, test: Test) -> int:
        if (slot := self._slots.get(test)) is None:
            slot = self._slots[test] = len(self.column_of)
            source = self._sources[test.feature]
            self.column_of.append(source.column)
            self.columns.setdefault(source.column, SlotsOfValue()).add(source, test, slot)
            if type(test) is Same:
                self.agreements[slot] = source
        return slot


def _of_tag(name: str) -> Source:
    return Source(TAG, name.values_in if isinstance(name, Attribute) else None)


def _spared(rule: Rule) -> Test:
    """Return the test of the tokens that a rule would leave as they are, or must leave alone."""
    if rule.action == ADD:
        return Equals(TAG, rule.target)
    if rule.action == REDUCE or rule.source is None:
        return Unique(TAG, rule.target)
    return Equals(TAG, None)
