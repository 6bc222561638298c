"""How far the work has come. It is told to whoever watches, which is usually nobody."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

T = TypeVar("T")

Watcher = Callable[[str, float], object]  # hears the name of a phase, and the share that is done


@dataclass
class _Gauge:
    """The step at hand takes up `width` of its phase, from `start` on."""

    watcher: Watcher
    phase: str = ""
    start: float = 0
    width: float = 1


_gauge = ContextVar[_Gauge | None]("gauge", default=None)
_listener = ContextVar[Callable[[str], object] | None]("listener", default=None)


@contextmanager
def watched(watcher: Watcher | None) -> Iterator[None]:
    token = _gauge.set(_Gauge(watcher) if watcher else None)
    try:
        yield
    finally:
        _gauge.reset(token)


@contextmanager
def notes_to(listener: Callable[[str], object]) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def note(text: str) -> None:
    """Say what was decided, where that calls for no warning."""
    if listener := _listener.get():
        listener(text)


def begin(phase: str) -> None:
    if gauge := _gauge.get():
        gauge.phase, gauge.start, gauge.width = phase, 0, 1
        reach(0)


def reach(share: float) -> None:
    """Say how much of the step at hand is done."""
    if gauge := _gauge.get():
        gauge.watcher(gauge.phase, gauge.start + share * gauge.width)


def steps(items: Collection[T]) -> Iterator[T]:
    """Yield the items as equal parts of the step at hand."""
    if not (gauge := _gauge.get()):
        yield from items
        return
    start, width = gauge.start, gauge.width
    for number, item in enumerate(items):
        gauge.start, gauge.width = start + width * number / len(items), width / len(items)
        yield item
        reach(1)
    gauge.start, gauge.width = start, width
