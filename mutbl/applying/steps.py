"""Rules made ready to run.

Every test that some rule makes (`wd:the`, `tag:nn`) gets a slot, which holds the set of positions
where it is true.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from operator import itemgetter
from typing import NamedTuple, assert_never

from mutbl.applying.sieve import OWN_TAG, Place, Sieve
from mutbl.applying.slots import SlotsOfValue
from mutbl.caching import Memo, cached_property
from mutbl.features.feature import Source
from mutbl.language.conditions import At, Condition, Equals, Nearest, Test, Unique, is_about_set
from mutbl.language.terms import ADD, REDUCE, REPLACE, TAG, Rule, features_of, reach_of

TOKENS, EDGE = 0, 1  # the first two slots: all tokens, and all that is not


class _Check(NamedTuple):
    """A condition, with slots for its tests."""

    slot: int
    offsets: Sequence[int]
    where: int | None


class Step(NamedTuple):
    """A rule, with slots. It applies nowhere if `guard` is empty, and never in `spared`."""

    guard: int
    source: int
    spared: int
    checks: list[_Check]
    number: int
    rule: Rule
    sees_itself: bool


class Steps:
    """The steps of a list of rules, their slots, and the columns that fill those."""

    def __init__(
        self, rules: Sequence[Rule], source: Callable[[str], Source], order: str, edges: bool
    ) -> None:
        self.order, self.edges = order, edges
        self.sources = {name: source(name) for name in features_of(rules)} | {TAG: Source(TAG)}
        self.gap = reach_of(rules) if edges else 0
        self.slots: dict[Test, int] = {Equals("", None): TOKENS, Equals(TAG, None): EDGE}
        self._checks = Memo(self._check)
        self.steps = [self._step(number, rule) for number, rule in enumerate(rules)]
        self.for_sets = [rule for rule in rules if rule.action != REPLACE]
        self.columns: dict[str, SlotsOfValue] = {}
        for test, slot in list(self.slots.items())[EDGE:]:
            origin = self.sources[test.feature]
            self.columns.setdefault(origin.column, SlotsOfValue()).add(origin, test, slot)

    @cached_property
    def sieve(self) -> Sieve:
        asked: defaultdict[Place, dict[int, int]] = defaultdict(dict)
        columns = [self.sources[test.feature].column if test.feature else "" for test in self.slots]
        for step in self.steps:
            if step.source != TOKENS:
                asked[OWN_TAG][step.number] = step.source
            for slot, offsets, _ in step.checks:
                place = Place(columns[slot], tuple(offsets))
                while step.number in asked[place]:
                    place = place._replace(rank=place.rank + 1)
                asked[place][step.number] = slot
        return Sieve(self.columns, asked, {step.number: step.spared for step in self.steps})

    def _step(self, number: int, rule: Rule) -> Step:
        """A condition that sees the rule's own changes is left to be tested token by token."""
        checks = list(map(self._checks.__getitem__, rule.conditions))  # so each one has its slots
        if self.order != "delayed":
            checks = [self._checks[each] for each in rule.conditions if not _sees(rule, each)]
        blind = [check for _, check in sorted(checks, key=itemgetter(0))]
        source = TOKENS if rule.source is None else self._slot(Equals(TAG, rule.source))
        guard, spared = blind[0].slot if blind else source, self._slot(_spared(rule))
        return Step(guard, source, spared, blind, number, rule, len(blind) < len(rule.conditions))

    def _check(self, condition: Condition) -> tuple[tuple[bool, bool], _Check]:
        """Return a check with its rank: a word is the likeliest to fail, and a tag the least."""
        match condition:
            case At():
                where = None
            case Nearest():
                where = self._slot(condition.where)
            case _:
                assert_never(condition)
        rank = condition.reads_tags, not self.sources[condition.test.feature].is_word
        return rank, _Check(self._slot(condition.test), condition.nearest_first, where)

    def _slot(self, test: Test) -> int:
        return self.slots.setdefault(test, len(self.slots))


def _spared(rule: Rule) -> Test:
    """Return the test of the tokens that a rule would leave as they are, or must leave alone."""
    if rule.action == ADD:
        return Equals(TAG, rule.target)
    if rule.action == REDUCE or rule.source is None:
        return Unique(TAG, rule.target)
    return Equals(TAG, None)


def _sees(rule: Rule, condition: Condition) -> bool:
    """Tell whether the rule's own changes could alter the truth of its condition."""
    return any(
        test.value in (rule.source, rule.target)
        or (rule.source is None if rule.action == REPLACE else is_about_set(test))
        for test in condition.tests
        if test.feature == TAG
    )
