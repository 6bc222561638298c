"""Fitness runs on a Dask cluster.

Dask itself gives a dead worker's tasks to another. But it would wait for ever for a scheduler
that has stopped, or for a worker when none is left. We wait as long as Dask does to connect.
"""

import pickle
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager, suppress
from functools import lru_cache, partial
from threading import Thread
from typing import Any

from mutbl.errors import InputError, MutblError
from mutbl.tools.evolve.fitness import Trial
from mutbl.tools.evolve.workers import Workers, results


@contextmanager
def on_cluster(trial: Trial, address: str) -> Iterator[Workers]:
    """Use the workers of the scheduler at this address. Each fetches the trial once."""
    try:
        import dask.distributed
    except ImportError:
        raise MutblError("a scheduler needs Dask: pip install 'mutbl[dask]'") from None
    patience = dask.utils.parse_timedelta(dask.config.get("distributed.comm.timeouts.connect"))
    client = _connect(dask, address, patience)
    try:
        # A task's result, unlike scattered data, is made anew if it is lost with a worker.
        # It stays in bytes, as a worker would wait for ever for one that another cannot pickle.
        shared = client.submit(bytes, pickle.dumps(trial), pure=False)
        submit = partial(client.get_executor(pure=False).submit, _fitness, shared)
        yield partial(results, submit, check=_watchdog(client, address, patience))
    except (MutblError, MemoryError):
        raise
    except CancelledError:
        raise _no_answer(address) from None
    except Exception as error:  # whatever a remote machine raised
        reason = str(error).partition("\n")[0][:300]
        raise MutblError(f"the Dask cluster at {address} failed: {reason}") from error
    finally:
        with suppress(OSError):
            client.close(timeout=0.25)


def _fitness(trial: bytes, templates: str) -> float:
    return _unpickled(trial).fitness(templates)


@lru_cache(1)
def _unpickled(data: bytes) -> Trial:
    trial: Trial = pickle.loads(data)
    return trial


def _watchdog(client: Any, address: str, patience: float) -> Callable[[], None]:
    """Return a check that fails once the cluster has lacked a scheduler or workers for too long."""
    last_heartbeats, heard_at = None, 0.0

    def check() -> None:
        nonlocal last_heartbeats, heard_at
        if (scheduler := client.scheduler) is None:
            raise _no_answer(address)
        try:
            workers = client.sync(scheduler.identity, callback_timeout=patience)["workers"]
        except OSError:
            raise _no_answer(address) from None
        # A worker that is frozen stays on the scheduler's list, but its heartbeat stops.
        heartbeats = [worker["last_seen"] for worker in workers.values()]
        if heartbeats != last_heartbeats:
            last_heartbeats, heard_at = heartbeats, time.monotonic()
        elif time.monotonic() - heard_at > patience:
            raise MutblError(
                f"the Dask scheduler at {address} has had no workers that answer for "
                f"{patience:g} s; start some with `dask worker {address}`"
            )

    return check


def _connect(dask: Any, address: str, patience: float) -> Any:
    """Connect in a thread, since Dask's timeout misses a port that accepts and says nothing."""
    client: Future[Any] = Future()

    def connect() -> None:
        try:
            made = dask.distributed.Client(address, timeout=patience, set_as_default=False)
            client.set_result(made)
        except Exception as error:
            client.set_exception(error)

    Thread(target=connect, daemon=True).start()
    try:
        return client.result(patience)
    except OSError:
        raise _no_answer(address) from None
    except (ValueError, TypeError, AssertionError):
        raise InputError(f"{address!r} is no scheduler's address, as tcp://host:8786 is") from None


def _no_answer(address: str) -> MutblError:
    return MutblError(f"the Dask scheduler at {address} does not answer")
