"""The exceptions and the warning that mutbl raises."""

import sys
import warnings
from types import FrameType
from typing import Any, cast


class MutblError(Exception):
    """The root of every error that mutbl raises. Its text is a whole message for the user."""


class InputError(MutblError, ValueError):
    """A corpus, a template, a model file or an option cannot be used as it is."""


class PrologError(MutblError):
    """SWI-Prolog is missing, or could not finish a run.

    If `learn` had begun, `model` has the rules that were learnt until then.
    """

    model: Any = None


class MutblWarning(UserWarning):
    """The result stands, but the user should know something about it."""


def error_at(source: str, line: int | None, message: str) -> InputError:
    """Return an error that starts with the file and the line, as a compiler's would."""
    return InputError(f"{source}:{line}: {message}" if line else f"{source}: {message}")


def excerpt(text: str) -> str:
    """Return the start of a text, to quote in a message."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def warn(message: str) -> None:
    """Give a warning, which points at the first caller outside mutbl."""
    level, frame = 1, cast(FrameType | None, sys._getframe())
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "mutbl":
        level, frame = level + 1, frame.f_back
    warnings.warn(message, MutblWarning, stacklevel=level)
