"""Text for the user: results on standard output, and all else on standard error."""

import os
import shutil
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import count, filterfalse
from math import ceil
from typing import TextIO

import click
from click.decorators import FC

from mutbl.errors import InputError, warn
from mutbl.files import check_writable
from mutbl.progress import watched

MODEL_START, PAGE_START = b"mutbl model", b"<!doctype html>"


def output_option(metavar: str) -> Callable[[FC], FC]:
    return click.option("-o", "--output", required=True, metavar=metavar, help="The file to write.")


def check_output(output: str, inputs: Iterable[str | None], start: bytes = b"") -> None:
    """Refuse, before any work is done, an output that cannot be written or that is an input.

    Keep a copy of what seems meant as an input, as in `-o first.conllu next.conllu`. It has an
    input's suffix, and lacks the `start` that the command's own files have.
    """
    check_writable(output)
    if not os.path.isfile(output):
        return
    paths = [path for path in inputs if path and os.path.isfile(path)]
    if any(os.path.samefile(path, output) for path in paths):
        raise InputError(f"{output} is one of the inputs; choose another name for the output")
    suffix = os.path.splitext(output)[1]
    if suffix and any(path.endswith(suffix) for path in paths):
        with open(output, "rb") as file:
            beginning = file.read(100)
        if beginning and start not in beginning:
            names = (f"{output}.~{number}~" for number in count(1))
            shutil.copy2(output, copy := next(filterfalse(os.path.lexists, names)))
            warn(f"{output} looks like an input, but is the output; its contents are now in {copy}")


def say(message: str, stream: TextIO | None = None) -> None:
    """Write a line, by default to standard error. A run goes on even if nobody reads it."""
    if not (stream := stream or sys.stderr):  # it was closed before the start
        return
    try:
        stream.write(f"{message}\n")  # at one stroke, so that the lines of forks do not mix
        stream.flush()
    except OSError:
        silence(stream)


def silence(stream: TextIO) -> None:
    """Throw away all further output to a stream that has failed, Python's last flush too."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


@contextmanager
def status() -> Iterator[None]:
    """On a terminal, show the phase of the work, how far it has come, and the time that is left."""
    if not sys.stderr.isatty():
        yield
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn

    name = TextColumn("{task.description}", markup=False)
    columns = SpinnerColumn(), name, TextColumn("{task.fields[left]}")
    console = Console(stderr=True, soft_wrap=True)
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as line:
        task, began = line.add_task("", left=""), time.monotonic()

        def show(phase: str, share: float) -> None:
            nonlocal began
            began = began if share else time.monotonic()
            line.update(task, description=phase, left=time_left(share, time.monotonic() - began))

        with watched(show):
            yield


def time_left(share: float, seconds: float) -> str:
    """Say how long the rest will take, if `share` of a phase took so many seconds."""
    if not share or seconds < 0.5:
        return ""
    left = ceil(seconds * (1 - share) / share)
    return f"{share:.0%}, about {f'{left} s' if left < 100 else f'{round(left / 60)} min'} left"


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]], texts: int = 1) -> None:
    """Print a table. The first `texts` columns are set to the left, and the others to the right."""
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=None, pad_edge=False)
    for place, heading in enumerate(headings):
        table.add_column(Text(heading), justify="left" if place < texts else "right")
    for row in rows:
        table.add_row(*(Text(str(cell)) for cell in row))
    console = Console(width=10_000)
    with console.capture() as captured:
        console.print(table)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))
