"""SIGTERM, which stops a command as Ctrl-C does: its work is saved, and nothing is left behind."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager


class _Sigterm:
    has_come = is_deferred = False

    def __call__(self, *_: object) -> None:
        """Only the first counts. `timeout` sends two, and the second would spoil the saving."""
        is_first, self.has_come = not self.has_come, True
        if is_first and not self.is_deferred:
            raise KeyboardInterrupt


SIGTERM = _Sigterm()


def catch_sigterm() -> None:
    if signal.getsignal(signal.SIGTERM) == signal.SIG_DFL:
        signal.signal(signal.SIGTERM, SIGTERM)


@contextmanager
def sigterm_deferred() -> Iterator[None]:
    """Let the block finish before a SIGTERM is acted on."""
    had_come, SIGTERM.is_deferred = SIGTERM.has_come, True
    try:
        yield
    finally:
        SIGTERM.is_deferred = False
    if SIGTERM.has_come and not had_come:
        raise KeyboardInterrupt
