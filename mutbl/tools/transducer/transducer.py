"""Transducers that read a tag and write a tag at each step, and their composition.

One guesses what lies to its right, and a wrong guess leads to no final state, so each text has
one path. Tags are numbers. State 0 is the start.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from operator import itemgetter
from typing import Any, NamedTuple, TypeVar

from mutbl.tools.transducer.budget import Budget
from mutbl.tools.transducer.guards import Guard, Guards
from mutbl.tools.transducer.numbering import Indices, Numbers, minimised

_STEPS_OF_ARC = 3

State = TypeVar("State", bound=Hashable)
Key = TypeVar("Key", bound=Hashable)
Arc = tuple[Guard, int, int]  # a guard, the tag that is written, and the next state
Fan = tuple[Arc, ...]  # the arcs that leave one state on one tag


class Transducer(NamedTuple):
    """`rows[state][tag]` is the number of a fan. Many states share one, so work goes by fans."""

    rows: Sequence[Indices]
    fans: Sequence[Fan]
    finals: Sequence[bool]


def explored(
    start: State,
    keys_of: Callable[[State], Iterable[Key]],
    arcs_of: Callable[[Key], Iterable[tuple[Guard, int, State]]],
    is_final: Callable[[State], bool],
    budget: Budget,
) -> Transducer:
    """Return all that `start` leads to. A state has a key for each tag, which settles its arcs."""
    states, keys = Numbers(start), Numbers[Key]()
    rows, fans = [], list[Fan]()
    for state in states.met:
        rows.append(keys.of(keys_of(state)))
        budget.spend(len(rows[0]), ahead=len(rows[0]) * (len(states) - len(rows)))
        for key in keys.met[len(fans) :]:
            fans.append(tuple([(guard, tag, states[to]) for guard, tag, to in arcs_of(key)]))
            budget.spend(_STEPS_OF_ARC * len(fans[-1]))
    return Transducer(rows, fans, list(map(is_final, states.met)))


def composed(first: Transducer, second: Transducer, guards: Guards) -> Transducer:
    """Return the transducer that does what one does and then the other."""
    written = [_getter([tag for _, tag, _ in fan]) for fan in first.fans]

    def keys_of(state: tuple[int, int]) -> list[tuple[int, Sequence[int]]]:
        row = second.rows[state[1]]
        return [(fan, written[fan](row)) for fan in first.rows[state[0]]]

    def arcs_of(key: tuple[int, Sequence[int]]) -> list[tuple[Guard, int, tuple[int, int]]]:
        return [
            (guard, tag, (to, then_to))
            for (one, _, to), fan in zip(first.fans[key[0]], key[1], strict=True)
            for other, tag, then_to in second.fans[fan]
            if (guard := guards.both(one, other))
        ]

    def is_final(state: tuple[int, int]) -> bool:
        return first.finals[state[0]] and second.finals[state[1]]

    return reduced(explored((0, 0), keys_of, arcs_of, is_final, guards.budget), guards)


def reduced(machine: Transducer, guards: Guards) -> Transducer:
    """Return it without dead ends, and with one state for all that behave alike."""
    live, fans = Numbers[Fan](), Numbers[Fan]()
    alike = live.of(_live_fans(machine))  # without their dead ends, many fans are the same

    def rows_for(groups: Indices) -> list[Indices]:
        nonlocal fans
        fans = Numbers()
        regrouped = fans.of(_regrouped(fan, groups, guards) for fan in live)
        numbers = tuple(map(regrouped.__getitem__, alike))
        return [tuple(map(numbers.__getitem__, row)) for row in machine.rows]

    kept = minimised(machine.finals, rows_for)
    return Transducer([*kept.values()], fans.met, [machine.finals[state] for state in kept])


def _getter(places: Sequence[int]) -> Callable[[Sequence[int]], Any]:
    if len(places) > 1:
        return itemgetter(*places)
    return itemgetter(slice(places[0], places[0] + 1) if places else slice(0))


def _live_fans(machine: Transducer) -> list[Fan]:
    """Return the fans without the arcs to states from which no text ends well."""
    alive = list(machine.finals)
    while True:
        fans = [tuple([arc for arc in fan if alive[arc[2]]]) for fan in machine.fans]
        states = zip(alive, machine.rows, strict=True)
        before, alive = alive, [was or any(map(fans.__getitem__, row)) for was, row in states]
        if alive == before:
            return fans


def _regrouped(fan: Fan, groups: Sequence[int], guards: Guards) -> Fan:
    """Return a fan whose arcs lead to groups, in a form that is the same for equal fans."""
    joined: dict[tuple[int, int], Guard] = {}
    for guard, tag, to in fan:
        key = tag, groups[to]
        joined[key] = guards.either(joined[key], guard) if key in joined else guard
    return tuple(sorted([(guard, *key) for key, guard in joined.items()]))
