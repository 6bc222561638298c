"""Numbers for things as they are met."""

from collections.abc import Hashable, Iterable
from typing import TypeVar

Key = TypeVar("Key", bound=Hashable)


class Numbers(dict[Key, int]):
    """Gives each new key the next number. A loop over `met` also visits what it adds."""

    def __init__(self, *first: Key) -> None:
        self.met: list[Key] = []
        self.of(first)

    def __missing__(self, key: Key) -> int:
        number = self[key] = len(self.met)
        self.met.append(key)
        return number

    def of(self, keys: Iterable[Key]) -> tuple[int, ...]:
        return tuple(map(self.__getitem__, keys))


def classes(keys: Iterable[Hashable]) -> tuple[int, ...]:
    """Return a number for each key, the same for equal keys, in the order of their first use."""
    return Numbers[Hashable]().of(keys)


def firsts(numbers: Iterable[int]) -> list[int]:
    """Return the place of the first member of each of the `classes`."""
    places: dict[int, int] = {}
    for place, number in enumerate(numbers):
        places.setdefault(number, place)
    return list(places.values())
