"""Remembering what a function has worked out."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")


class Memo(dict[Key, Value]):
    """Works out a key's value when it is first wanted. It forgets all when it holds `most`.

    It is for loops in which even the call of a cache costs too much.
    """

    def __init__(self, function: Callable[[Key], Value], most: int = 60_000) -> None:
        self._function, self._most = function, most

    def __missing__(self, key: Key) -> Value:
        if len(self) >= self._most:
            self.clear()
        value = self[key] = self._function(key)
        return value


class cached_property(Generic[Value]):
    """Python 3.11's holds a lock, on which a fork would wait for ever if another thread had it."""

    def __init__(self, function: Callable[[Any], Value]) -> None:
        self._function, self.__doc__ = function, function.__doc__

    def __get__(self, instance: object, owner: type | None = None) -> Value:
        if instance is None:
            return self  # type: ignore[return-value]
        value = vars(instance)[self._function.__name__] = self._function(instance)
        return value
