"""Where the fitness runs are made: in this process, in spawned ones, or by any Executor."""

import multiprocessing
import os
import pickle
import signal
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from concurrent.futures.process import ProcessPoolExecutor
from contextlib import contextmanager
from functools import cache, partial
from multiprocessing.connection import Connection
from pathlib import Path
from threading import Thread

from mutbl.errors import MutblError
from mutbl.tools.evolve.fitness import Trial

# Takes sets of templates, and yields each with its fitness as soon as that is known.
Workers = Callable[[Sequence[str]], Iterator[tuple[str, float]]]

_MOST_ON_WINDOWS = 61  # ProcessPoolExecutor refuses more


@contextmanager
def on_executor(trial: Trial, executor: Executor) -> Iterator[Workers]:
    """Use the caller's executor, and leave it running. The trial goes with every task."""
    futures: list[Future[float]] = []

    def submit(text: str) -> Future[float]:
        futures.append(executor.submit(trial.fitness, text))
        return futures[-1]

    try:
        yield partial(results, submit)
    finally:
        for future in futures:
            future.cancel()


@contextmanager
def in_processes(trial: Trial, jobs: int) -> Iterator[Workers]:
    """Spawn processes, as Prolog does not survive a fork. Each reads the trial once."""
    if sys.platform == "win32":
        jobs = min(jobs, _MOST_ON_WINDOWS)
    context = multiprocessing.get_context("spawn")
    lifeline, our_end = context.Pipe(duplex=False)
    with (
        tempfile.TemporaryDirectory(prefix="mutbl-") as folder,
        lifeline,
        ProcessPoolExecutor(jobs, context, _end_with, (lifeline,)) as pool,
        our_end,
    ):
        path = Path(folder, "trial")
        path.write_bytes(pickle.dumps(trial))

        def submit(text: str) -> Future[float]:
            with _ctrl_c_blocked():
                return pool.submit(_fitness, path, text)

        yield partial(results, submit)


def results(
    submit: Callable[[str], Future[float]],
    texts: Sequence[str],
    check: Callable[[], object] = lambda: None,
) -> Iterator[tuple[str, float]]:
    """Submit every set and yield the results. Call `check` after each second without one."""
    try:
        pending = {submit(text): text for text in texts}
        while pending:
            done, _ = wait(pending, timeout=1, return_when=FIRST_COMPLETED)
            if not done:
                check()
            for future in done:
                yield pending.pop(future), future.result()
    except BrokenExecutor:
        raise MutblError(
            "a worker process died: it was killed, ran out of memory, or was started by a "
            'script that lacks `if __name__ == "__main__":`'
        ) from None


@contextmanager
def _ctrl_c_blocked() -> Iterator[None]:
    """A process spawned meanwhile never hears Ctrl-C, and so leaves the answer to its parent."""
    if not hasattr(signal, "pthread_sigmask"):  # Windows
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _end_with(lifeline: Connection) -> None:
    """Make this worker end, even in mid-run, when the parent closes the pipe or dies."""

    def watch() -> None:
        lifeline.poll(None)
        os._exit(0)

    Thread(target=watch, daemon=True).start()


def _fitness(path: Path, templates: str) -> float:
    return _trial(path).fitness(templates)


@cache
def _trial(path: Path) -> Trial:
    trial: Trial = pickle.loads(path.read_bytes())
    return trial
