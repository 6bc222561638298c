"""From a transducer that guesses to two deterministic passes, by the subset construction.

A state of the pass from the right is the set of the transducer's states from which the rest of
the text can be read. One of the pass from the left is the set that the text so far can lead to.
Just one arc joins the two at a token, and it has the tag. Sets of states are bits of an integer.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from functools import cache, partial

from mutbl.applying.bitsets import set_of
from mutbl.tools.transducer.budget import Budget
from mutbl.tools.transducer.guards import Guard
from mutbl.tools.transducer.numbering import Indices, Numbers, minimised
from mutbl.tools.transducer.transducer import Transducer

Letters = Sequence[Sequence[frozenset[Guard]]]
KEEP = 0  # as a written tag: the one that was read

_Choice = tuple[tuple[int, int], ...]  # tags, each with the set of right states that choose it


def two_passes(machine: Transducer, letters: Letters, budget: Budget) -> list[list[Indices]]:
    """Return an `Automaton`'s left, right and output with a row for each letter, and its choices.

    Each pass has as few states as the other allows.
    """
    budget.reserve(0)
    sets, right = _from_the_right(machine, letters, budget)
    holders = _transposed(sets, len(machine.rows))
    left, output, sparse = _from_the_left(machine, letters, holders, budget)
    budget.spend(len(sparse) * len(sets) // 4)
    choices = [_spread(choice, len(sets)) for choice in sparse]
    left, lefts = _minimal(left, output, budget)
    right, rights = _minimal(right, zip(*choices, strict=True), budget)
    by_letter = list(zip(*[output[state] for state in lefts], strict=True))
    return [left, right, by_letter, [tuple(row[s] for s in rights) for row in choices]]


def _from_the_right(
    machine: Transducer, letters: Letters, budget: Budget
) -> tuple[list[int], list[Indices]]:
    """Return the sets, and for each the next on each letter."""
    sets = Numbers(set_of([state for state, final in enumerate(machine.finals) if final]))

    def step_back(sources: dict[int, int], targets: int) -> int:
        """Return the number of the set from which the arcs of one letter lead to some targets."""
        budget.spend(len(sources) // 8)
        found, octets = 0, targets.to_bytes(len(machine.rows) // 8 + 1, "little")
        for to, states in sources.items():
            if octets[to >> 3] >> (to & 7) & 1:
                found |= states
        return sets[found]

    steps = []
    for column, own in zip(zip(*machine.rows, strict=True), letters, strict=True):
        having: dict[int, int] = defaultdict(int)
        for state, fan in enumerate(column):
            having[fan] |= 1 << state
        budget.spend(len(own) * sum(len(machine.fans[fan]) for fan in having) // 8)
        for passed in own:
            sources: dict[int, int] = defaultdict(int)
            for fan, states in having.items():
                for guard, _, to in machine.fans[fan]:
                    if guard in passed:
                        sources[to] |= states
            steps.append((cache(partial(step_back, sources)), set_of(list(sources))))
    rows, cost = [], len(steps) * (1 + len(machine.rows) // 4000)
    for visited, states in enumerate(sets.met, 1):
        budget.spend(cost, ahead=cost * (len(sets) - visited))
        rows.append(tuple([step(states & targets) for step, targets in steps]))
    return sets.met, rows


def _from_the_left(
    machine: Transducer, letters: Letters, holders: Sequence[int], budget: Budget
) -> tuple[list[Indices], list[Indices], list[_Choice]]:
    """Return for each set the next on each letter, its choice on each letter, and the choices."""
    sets, choices = Numbers(frozenset([0])), Numbers[_Choice]()

    @cache
    def steps(tag: int, fans: frozenset[int]) -> list[tuple[int, int]]:
        arcs, found = [arc for fan in sorted(fans) for arc in machine.fans[fan]], []
        budget.spend(len(letters[tag]) * (2 + len(arcs) // 8))
        for passed in letters[tag]:
            targets, choice = set(), defaultdict[int, int](int)
            for guard, written, to in arcs:
                if guard in passed:
                    targets.add(to)
                    if written != tag:
                        choice[written] |= holders[to]
            found.append((sets[frozenset(targets)], choices[tuple(sorted(choice.items()))]))
        return found

    rows, outputs = [], []
    for states in sets.met:
        fans = enumerate(map(frozenset, zip(*[machine.rows[s] for s in states], strict=True)))
        row, output = zip(*[step for each in fans for step in steps(*each)], strict=True)
        rows.append(row)
        outputs.append(output)
        ahead = len(row) // 8 * (len(sets) - len(rows))
        budget.spend((len(row) + len(states) * len(letters)) // 8, ahead)
    return rows, outputs, choices.met


def _transposed(sets: Sequence[int], size: int) -> list[int]:
    """Return for each number below `size` the set of the sets that hold it."""
    digits = "".join(format(members, f"0{size}b") for members in reversed(sets))
    return [int(digits[place::size], 2) for place in reversed(range(size))]


def _spread(choice: _Choice, size: int) -> Indices:
    row = [KEEP] * size
    for tag, states in choice:
        for state, digit in enumerate(reversed(f"{states:b}")):
            if digit == "1":
                row[state] = tag
    return tuple(row)


def _minimal(
    rows: Sequence[Indices], outputs: Iterable[Hashable], budget: Budget
) -> tuple[list[Indices], list[int]]:
    """Merge the states that never differ in output. Return a row for each letter, and who stays."""

    def rows_for(groups: Indices) -> list[Indices]:
        budget.spend(len(rows) * len(rows[0]) // 16)
        return [tuple(map(groups.__getitem__, row)) for row in rows]

    kept = minimised(outputs, rows_for)
    return list(zip(*kept.values(), strict=True)), list(kept)
