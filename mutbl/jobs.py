"""Python's part of the work, on several cores.

Threads would only take turns, and a new process would need the corpus sent to it. So the work is
shared with forks, where those are safe: on Linux. A fork never calls Prolog.
"""

import os
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from itertools import islice
from typing import TypeVar

from mutbl.progress import steps, watched

Item = TypeVar("Item")
Result = TypeVar("Result")

CAN_FORK = sys.platform == "linux"

_ALONE, _WINDOW = 3, 24  # items
_MOST_JOBS = 8  # by default


def cores() -> int:
    """Return the number of cores that this process may use."""
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return count or 1


def usual_jobs() -> int:
    return min(cores(), _MOST_JOBS)


def shares(items: Sequence[Item], jobs: int) -> list[Sequence[Item]]:
    """Cut the items into a share for each job that there is work for."""
    jobs = max(1, min(jobs, len(items))) if CAN_FORK else 1
    return [items[len(items) * job // jobs : len(items) * (job + 1) // jobs] for job in range(jobs)]


def side_by_side(work: Callable[[Item], Result], items: Sequence[Item], jobs: int) -> list[Result]:
    """Return the work's result for each item."""
    return list(_results(work, items, jobs))


def streamed(work: Callable[[Item], Result], items: Iterable[Item], jobs: int) -> Iterator[Result]:
    """Yield the work's result for each item. The jobs share a window of the items at a time.

    The first few are done here, so that every fork starts with what the work has remembered.
    All that comes before an error is given out, whether that is in the items or in the work.
    """
    window, left = list[Item](), iter(items)
    yield from map(work, islice(left, _ALONE if jobs > 1 and CAN_FORK else None))
    while True:
        try:
            window.extend(islice(left, _WINDOW))
        except Exception:
            yield from _results(work, window, jobs)
            raise
        if not window:
            return
        yield from _results(work, window, jobs)
        window.clear()


@contextmanager
def meanwhile(work: Callable[[], Result]) -> Iterator[Callable[[], Result]]:
    """Do the work in a fork while the `with` block runs. Yield how to wait for its result."""
    with _forked(lambda _: work(), [None]) as delivery:
        yield cache(lambda: (delivery() or [work()])[0])


def _results(work: Callable[[Item], Result], items: Sequence[Item], jobs: int) -> Iterator[Result]:
    """Each job takes some items in a row.

    What a fork fails to deliver is done here again, so that any error is raised as usual.
    """
    own, *others = shares(items, jobs)
    with ExitStack() as stack:
        deliveries = [stack.enter_context(_forked(work, share)) for share in others]
        yield from map(work, steps(own))
        for share, delivery in zip(others, deliveries, strict=True):
            yield from delivery() or map(work, share)


@contextmanager
def _forked(
    work: Callable[[Item], Result], items: Sequence[Item]
) -> Iterator[Callable[[], list[Result] | None]]:
    """Start the work in a fork, which ends with the `with` block. Yield how to get its results."""
    import pickle  # late, so that tagging starts sooner
    import signal

    reading, writing = os.pipe()
    child = None
    with open(reading, "rb") as pipe:
        try:
            with suppress(OSError), warnings.catch_warnings():
                warnings.simplefilter("ignore", DeprecationWarning)  # of a fork beside threads
                child = os.fork()
            if child == 0:
                pipe.close()
                with watched(None), open(writing, "wb", closefd=False) as out:
                    pickle.dump(list(map(work, items)), out)
        finally:
            if child == 0:
                os._exit(0)
            os.close(writing)

        def delivery() -> list[Result] | None:
            """The pipe is read only once: after Ctrl-C, some of it may be gone."""
            if not pipe.closed:
                with pipe, suppress(EOFError, pickle.UnpicklingError):
                    return list(pickle.load(pipe))
            return None

        try:
            yield delivery
        finally:
            if child:
                with suppress(OSError):
                    os.kill(child, signal.SIGKILL)
                    os.waitpid(child, 0)
