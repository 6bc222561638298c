"""Numbers for things as they are met, and for the states that nothing tells apart."""

from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

Key = TypeVar("Key", bound=Hashable)
Indices = tuple[int, ...]  # a row of a table: the numbers of states, of tags or of other rows


class Numbers(dict[Key, int]):
    """Gives each new key the next number. A loop over `met` also visits what it adds."""

    def __init__(self, *first: Key) -> None:
        self.met: list[Key] = []
        self.of(first)

    def __missing__(self, key: Key) -> int:
        number = self[key] = len(self.met)
        self.met.append(key)
        return number

    def of(self, keys: Iterable[Key]) -> Indices:
        return tuple(map(self.__getitem__, keys))


def minimised(
    outputs: Iterable[Hashable], rows_for: Callable[[Indices], list[Indices]]
) -> dict[int, Indices]:
    """Return the first of each group of equivalent states with its row, by Moore's algorithm.

    States start in one group if they have the same output, and part if their rows differ.
    `rows_for` takes each state's group, and returns each state's row with groups for states.
    """
    before, groups = Indices(), Numbers[Hashable]().of(outputs)
    while groups != before:
        rows = rows_for(groups)
        before, groups = groups, Numbers[Hashable]().of(zip(groups, rows, strict=True))
    firsts: dict[int, int] = {}
    for state, group in enumerate(groups):
        firsts.setdefault(group, state)
    return {state: rows[state] for state in firsts.values()}
