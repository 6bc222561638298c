"""Python's part of the work, on several cores.

Threads would only take turns, and a new process would need the corpus sent to it. So the work is
shared with forks, where those are safe: on Linux. A fork never calls Prolog.
"""

import os
import sys
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import cache, partial
from itertools import islice
from typing import Generic, NamedTuple, TypeVar, cast

from mutbl.errors import warn
from mutbl.progress import steps, watched

Item = TypeVar("Item")
Result = TypeVar("Result")

CAN_FORK = sys.platform == "linux"

_SET_PARENT_DEATH_SIGNAL = 1  # PR_SET_PDEATHSIG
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


def parallel_map(work: Callable[[Item], Result], items: Sequence[Item], jobs: int) -> list[Result]:
    """Return the work's result for each item. Each job takes some items in a row."""

    def results(share: Iterable[Item]) -> list[Result]:
        return list(map(work, share))

    own, *others = shares(items, jobs)
    with ExitStack() as stack:
        later = [stack.enter_context(in_background(partial(results, share))) for share in others]
        return results(steps(own)) + [result for wait in later for result in wait()]


def parallel_imap(
    work: Callable[[Item], Result], items: Iterable[Item], jobs: int
) -> Iterator[Result]:
    """Yield the work's result for each item. The items go to the jobs in turn, as pickles.

    The first is done here, so that every fork starts with what the work has remembered. All that
    comes before an error is given out, whether that is in the items or in the work.
    """
    left, busy = iter(items), deque[_Fork[Item, Result]]()
    yield from map(work, islice(left, 1 if jobs > 1 and CAN_FORK else None))
    with ExitStack() as stack:
        while True:
            try:
                item = next(left)
            except Exception as end:
                yield from (fork.result() for fork in busy)
                if isinstance(end, StopIteration):
                    return
                raise
            done = [busy[0].result()] if len(busy) == jobs else []
            busy.append(busy.popleft() if done else stack.enter_context(closing(_Fork(work))))
            busy[-1].give(item)
            yield from done


@contextmanager
def in_background(work: Callable[[], Result]) -> Iterator[Callable[[], Result]]:
    """Do the work in a fork while the `with` block runs. Yield how to wait for its result."""

    @cache
    def result() -> Result:
        with closing(fork):  # and so its memory is free
            return fork.result()

    with closing(_Fork[None, Result](lambda _: work())) as fork:
        fork.give(None)
        yield result


class _Failure(NamedTuple):
    """What a fork sends if its work raised an error, or gave a result that has no pickle."""

    reason: str


class _Fork(Generic[Item, Result]):
    """A copy of this process that does the work for one item after another.

    What it fails to deliver is done here again, so that any error is raised as usual. An error
    that only the fork meets gives a warning.
    """

    def __init__(self, work: Callable[[Item], Result]) -> None:
        from multiprocessing import Pipe  # late, so that tagging starts sooner

        self._work, self._child = work, None
        self._pipe, theirs = Pipe()
        parent = os.getpid()
        try:
            with suppress(OSError), warnings.catch_warnings():
                warnings.simplefilter("ignore", DeprecationWarning)  # of a fork beside threads
                self._child = os.fork()
            if self._child == 0:
                self._pipe.close()
                _end_with(parent)
                try:
                    with watched(None):
                        while True:
                            theirs.send(work(theirs.recv()))
                except Exception as error:
                    theirs.send(_Failure(f"{type(error).__name__}: {error}"))
        finally:
            if self._child == 0:
                os._exit(0)
            theirs.close()

    def give(self, item: Item) -> None:
        self._item = item
        with suppress(OSError):
            self._pipe.send(item)

    def result(self) -> Result:
        try:
            answer = self._pipe.recv()
        except BaseException as error:
            self.close()  # after Ctrl-C, some of what it sent may be gone
            if not isinstance(error, EOFError | OSError):
                raise
            return self._work(self._item)
        if not isinstance(answer, _Failure):
            return cast(Result, answer)
        self.close()
        result = self._work(self._item)
        warn(f"a job failed, so the main process did its work; the reason was {answer.reason}")
        return result

    def close(self) -> None:
        from signal import SIGKILL

        self._pipe.close()
        child, self._child = self._child, None
        if child:
            with suppress(OSError):
                os.kill(child, SIGKILL)
                os.waitpid(child, 0)


def _end_with(parent: int) -> None:
    """Have Linux kill this fork as soon as its parent ends, even if that is killed itself."""
    from signal import SIGKILL

    with suppress(ImportError, OSError, AttributeError):
        from ctypes import CDLL

        CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, SIGKILL)
    if os.getppid() != parent:
        os._exit(0)
