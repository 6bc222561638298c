"""The transducer of one rule.

It follows a *case* for each token within the rule's reach: what is still unknown of the rule's
conditions there. The cases ahead gather what the tokens so far say of them. At its own token
the transducer guesses how a case will end, and the case stays behind as a promise to be kept.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from mutbl.language.conditions import At, Equals, Nearest, Test
from mutbl.language.orders import CHANGED_SIDES, side_of
from mutbl.language.terms import TAG, Rule
from mutbl.tools.transducer.guards import ALWAYS, Guard, Guards
from mutbl.tools.transducer.numbering import Numbers
from mutbl.tools.transducer.transducer import Arc, Transducer, explored, reduced

_Token = Callable[[Test], bool]  # tells whether a certain token passes a test


class _Doubt(NamedTuple):
    """A condition, the offsets that may yet settle it, and its truth if none of them does."""

    condition: int
    offsets: tuple[int, ...]
    otherwise: bool = False


_Case = tuple[_Doubt, ...] | None  # with no doubt left the rule applies, and with None it cannot


class _State(NamedTuple):
    """The cases of the next tokens, and promises: a distance back, a case, and how it ends."""

    ahead: tuple[_Case, ...]
    promises: tuple[tuple[int, _Case, bool], ...] = ()


def rule_transducer(
    rule: Rule, tags: Sequence[str | None], guards: Guards, order: str, edges: bool
) -> Transducer:
    """Return a rule's transducer over `tags`, in which None is any tag that no rule names."""
    moves, target = _Transitions(rule, guards, order, edges), tags.index(rule.target)
    named = {t.value for each in moves.conditions for t in each.tests if t.feature == TAG}
    kinds = Numbers[str | None]()  # the rule takes all the tags that it does not test for one
    kind_of = kinds.of(tag if tag in named else None for tag in tags)

    def keys_of(state: _State) -> list[tuple[_State, str | None]]:
        return [(state, kind) for kind in kinds]

    def arcs_of(key: tuple[int, int]) -> list[Arc]:
        tag, fan = key
        return [(guard, target if applies else tag, to) for guard, applies, to in small.fans[fan]]

    small = explored(moves.start(), keys_of, moves.arcs, moves.is_final, guards.budget)
    small = reduced(small, guards)
    rows = [[row[kind] for kind in kind_of] for row in small.rows]
    return explored(
        0, lambda s: enumerate(rows[s]), arcs_of, small.finals.__getitem__, guards.budget
    )


class _Transitions:
    """How the cases of one rule move on from token to token."""

    def __init__(self, rule: Rule, guards: Guards, order: str, edges: bool) -> None:
        own = [] if rule.source is None else [At(Equals(TAG, rule.source), (0,))]
        self.conditions = [*own, *rule.conditions]
        self._target, self._changed_sides = rule.target, CHANGED_SIDES[order]
        self._outside: _Token = lambda test: edges and test.value is None
        self._fresh = tuple(
            _Doubt(number, tuple(dict.fromkeys(each.nearest_first)))
            for number, each in enumerate(self.conditions)
        )
        offsets = [0, *(offset for each in self.conditions for offset in each.offsets)]
        self._left, self._right, self._spend = -min(offsets), max(offsets), guards.budget.spend
        self._tokens: list[tuple[Guard, frozenset[Test]]] = [(ALWAYS, frozenset())]
        for test in dict.fromkeys(t for c in rule.conditions for t in c.tests):
            if (guard := guards.of_test.get(test)) is not None:
                passing = [(guards.both(g, guard), true | {test}) for g, true in self._tokens]
                failing = [(guards.without(g, guard), true) for g, true in self._tokens]
                self._tokens = [token for token in passing + failing if token[0]]
                self._spend(len(self._tokens))

    def start(self) -> _State:
        ahead: list[_Case] = [self._fresh] * self._left
        for place in range(self._left):
            for offset in range(-self._left, -place):
                ahead[place] = self._after(ahead[place], offset, self._outside)
        return _State(tuple(ahead))

    def is_final(self, state: _State) -> bool:
        for back, case, ending in state.promises:
            for offset in range(back, self._right + 1):
                case = self._after(case, offset, self._outside)
            if (case == ()) != ending:
                return False
        return True

    def arcs(self, key: tuple[_State, str | None]) -> Iterator[tuple[Guard, int, _State]]:
        """Yield the guard, whether the rule applies, and the next state."""
        state, tag = key
        own, *ahead = *state.ahead, self._fresh
        self._spend(len(self._tokens) * len(self.conditions) * (1 + self._left + self._right))
        for guard, true in self._tokens:
            case = self._after(own, 0, partial(_passes, true, tag))
            for applies in (False, True) if case else (case == (),):
                see = partial(self._seeing, true, tag, self._target if applies else tag)
                cases = [(n + 1, see(each, n), ending) for n, each, ending in state.promises]
                cases.append((1, case, applies))
                if all(each or (each == ()) == ending for _, each, ending in cases):
                    later = tuple(see(each, -n) for n, each in enumerate(ahead, 1))
                    yield guard, applies, _State(later, tuple(p for p in cases if p[1]))

    def _seeing(
        self, true: frozenset[Test], old: str | None, new: str | None, case: _Case, offset: int
    ) -> _Case:
        tag = new if side_of(offset) in self._changed_sides else old
        return self._after(case, offset, partial(_passes, true, tag))

    def _after(self, case: _Case, offset: int, passes: _Token) -> _Case:
        """Return a case once the token at an offset from it is known."""
        if case is None:
            return None
        doubts = []
        for number, offsets, truth in case:
            condition = self.conditions[number]
            where = condition.where if isinstance(condition, Nearest) else None
            if offset in offsets and not passes(where or condition.test):
                offsets = tuple(each for each in offsets if each != offset)
            elif offset in offsets:
                nearer = offsets[: offsets.index(offset)] if where else ()
                offsets, truth = nearer, passes(condition.test)
            if offsets:
                doubts.append(_Doubt(number, offsets, truth))
            elif not truth:
                return None
        return tuple(doubts)


def _passes(true: frozenset[Test], tag: str | None, test: Test) -> bool:
    return tag is not None and test.value == tag if test.feature == TAG else test in true
