"""Sessions with Prolog.

pyswip allows one query at a time and keeps an engine for every thread that ever asks, so a
single thread of ours runs every query. The queries only pass messages to and from sessions
(prolog/session.pl), where the work is done.
"""

import atexit
import locale
import os
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from queue import SimpleQueue
from typing import Any

from mutbl import progress
from mutbl.engine.startup import locale_kept, started_pyswip
from mutbl.errors import InputError, PrologError
from mutbl.language.quoting import quote

_PACKAGE = Path(__file__).parent.parent
# Inside the package when it came from a wheel, beside it in a checkout.
SOURCES = _PACKAGE / "prolog" if (_PACKAGE / "prolog").is_dir() else _PACKAGE.parent / "prolog"

_STACK_VARIABLE = "MUTBL_MEMORY_MB"
_DEFAULT_STACK_MB = 4096

_jobs = SimpleQueue[tuple[Future[Any], Callable[[], Any]]]()
_starting = threading.RLock()  # a finalizer may ask for it on the thread that holds it
_owning_process: int | None = None


class Session:
    """A Prolog thread with its own facts and state, which ends with the `with` block."""

    def __init__(self, module: str) -> None:
        self._module = module
        self._reply: Future[Any] | None = None

    def __enter__(self) -> "Session":
        limit = _stack_megabytes() << 20
        _submit(_load, self._module).result()
        self._id = _query(f"session:open_session({limit},Reply)")
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        how = "leave" if kind and issubclass(kind, KeyboardInterrupt) else "wait"
        _submit(_run, f"session:close_session({self._id},{how},Reply)")

    def ask(self, request: str) -> Any:
        """Send a request, a goal without variables, and return its answer."""
        self.send(request)
        return self.answer()

    def send(self, request: str) -> None:
        """Let Prolog begin on a request, as soon as it has carried out the one before."""
        if self._reply:
            self.answer()
        self._reply = _submit(_run, f"session:ask({self._id},{request},Reply)")

    def answer(self) -> Any:
        """Wait for the answer to the request that was sent last."""
        assert self._reply, "no request is under way"
        status, answer = self._reply.result()
        while status == "busy":
            self._reply = _submit(_run, f"session:await({self._id},Reply)")
            if answer:
                progress.reach(answer[0] / answer[1])
            status, answer = self._reply.result()
        self._reply = None
        if status == "ok":
            return answer
        if answer == "memory":
            raise _out_of_memory()
        raise PrologError(" ".join(str(answer).split("\n")[:2]).strip())

    def add_clauses(self, module: str, text: str) -> None:
        self.ask(f"session:add_clauses({module},{quote(text)})")


def warm_up(module: str) -> None:
    """Start Prolog and load `module` in the background, while the caller gets its text ready."""
    _submit(_load, module)


def begin_goal(module: str, goal: str) -> Future[Any]:
    """Run a short goal of `module` outside any session. Its only variable is Reply."""
    return _submit(lambda name: (_load(name), _run(f"{name}:{goal}"))[1], module)


def settle() -> None:
    """Wait until the sessions that have ended have freed their memory."""
    if _owning_process == os.getpid() and _load.cache_info().currsize:
        _query("session:settle(Reply)")


def _submit(function: Callable[[str], Any], argument: str) -> Future[Any]:
    """The thread is a daemon of our own: an executor takes no work once the main thread ends."""
    global _owning_process
    if _owning_process not in (None, os.getpid()):
        raise PrologError(
            "SWI-Prolog cannot run in a process forked from one that has used it; "
            'start workers with multiprocessing.get_context("spawn")'
        )
    with _starting:
        if _owning_process is None:
            threading.Thread(target=_work, name="mutbl-prolog", daemon=True).start()
            atexit.register(_finish)
            _owning_process = os.getpid()
    future: Future[Any] = Future()
    _jobs.put((future, partial(function, argument)))
    return future


def _work() -> None:
    while True:
        _do(*_jobs.get())


def _do(future: Future[Any], job: Callable[[], Any]) -> None:
    try:
        future.set_result(job())
    except BaseException as error:
        future.set_exception(error)


def _finish() -> None:
    """Wait for one last job, so that the process does not end in the middle of a query."""
    if _owning_process == os.getpid():
        _submit(len, "").result()


def _query(goal: str) -> Any:
    return _submit(_run, goal).result()


def _run(goal: str) -> Any:
    """Run a goal whose only variable is Reply. Every query goes through here."""
    pyswip = started_pyswip()
    try:
        [solution] = pyswip.Prolog.query(goal, maxresult=1)
    except pyswip.prolog.PrologError as error:
        reason = str(error).rpartition("Returned: ")[2][:300]
        if "resource_error" in reason:
            raise _out_of_memory() from None
        raise PrologError(f"SWI-Prolog failed: {reason}") from None
    return solution["Reply"]


@cache
def _load(module: str) -> None:
    files = ",".join(quote(str(SOURCES / f"{name}.pl")) for name in ("session", module))
    started_pyswip()
    with locale_kept():
        if not files.isascii():  # Prolog encodes file names by the locale, which may be C
            with suppress(locale.Error):
                locale.setlocale(locale.LC_CTYPE, "C.UTF-8")
        earlier_errors = _run("statistics(errors,Reply)")  # those of a user's code, if any
        errors = _run(
            "set_prolog_flag(debug_on_error,false), set_prolog_gc_thread(false),"
            f"load_files([{files}],[if(not_loaded),imports([])]), statistics(errors,Reply)"
        )
    if errors > earlier_errors:
        raise PrologError(f"SWI-Prolog reported errors while it loaded {module}.pl")


def _default_megabytes() -> int:
    """Stay under any cap on the process: SWI-Prolog aborts if a trie gets no more memory."""
    if sys.platform == "win32":
        return _DEFAULT_STACK_MB
    import resource

    cap, _ = resource.getrlimit(resource.RLIMIT_AS)
    if cap == resource.RLIM_INFINITY:
        return _DEFAULT_STACK_MB
    return max(32, min(_DEFAULT_STACK_MB, ((cap >> 20) - 500) // 2))


def _stack_megabytes() -> int:
    given = os.environ.get(_STACK_VARIABLE, str(_default_megabytes()))
    if not (given.isdecimal() and 0 < int(given) < 1 << 30):
        raise InputError(f"{_STACK_VARIABLE} must be a number of megabytes, not {given!r}")
    return int(given)


def _out_of_memory() -> PrologError:
    return PrologError(
        f"Prolog ran out of memory (its limit is {_stack_megabytes()} MB). Use fewer "
        f"templates or less text, try --algorithm lazy, or raise {_STACK_VARIABLE}"
    )
