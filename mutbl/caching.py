"""Remembering what a function has worked out."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import filterfalse, islice
from typing import Any, Generic, TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")

_BATCH = 500


def batches(items: Iterable[Value], most: int = _BATCH) -> Iterator[list[Value]]:
    """Yield the items in lists that are long enough for numpy to pay, and need little memory."""
    left, size = iter(items), min(most, _BATCH)
    while batch := list(islice(left, size)):
        yield batch


class Memo(dict[Key, Value]):
    """A dict that fills itself from a function, and is quicker to ask than an `lru_cache`.

    It forgets all when it holds `most`.
    """

    def __init__(self, function: Callable[[Key], Value], most: int) -> None:
        self._function, self._most = function, most

    def __missing__(self, key: Key) -> Value:
        if len(self) >= self._most:
            self.clear()
        value = self[key] = self._function(key)
        return value


class BatchCache(Generic[Key, Value]):
    """Remembers a function that gives a value for each of a batch of keys.

    It forgets all when it holds `most`. Threads can share it.
    """

    def __init__(self, function: Callable[[list[Key]], Iterable[Value]], most: int) -> None:
        self._function, self._most, self._values = function, most, dict[Key, Value]()

    def __call__(self, keys: Sequence[Key]) -> list[Value]:
        if len(values := self._values) > self._most:
            values = self._values = {}  # another thread may still be reading the old one
        if new := dict.fromkeys(filterfalse(values.__contains__, keys)):
            for batch in batches(new):
                values.update(zip(batch, self._function(batch), strict=True))
        return list(map(values.__getitem__, keys))


class cached_property(Generic[Value]):
    """Python 3.11's holds a lock, on which a fork would wait for ever if another thread had it."""

    def __init__(self, function: Callable[[Any], Value]) -> None:
        self._function, self.__doc__ = function, function.__doc__

    def __get__(self, instance: object, owner: type | None = None) -> Value:
        if instance is None:
            return self  # type: ignore[return-value]
        value = vars(instance)[self._function.__name__] = self._function(instance)
        return value
