"""The command line: options in, text out. Each command is a module, imported when it is run."""

import gc
import os
import sys
import warnings
from functools import cache
from importlib import import_module
from io import TextIOWrapper
from typing import NoReturn

import click

from mutbl import __version__
from mutbl.cli.output import say, silence
from mutbl.cli.signals import SIGTERM, catch_sigterm
from mutbl.errors import MutblError, MutblWarning, warn

_COMMANDS = {
    "inspect": "Show how a corpus file is read.",
    "learn": "Learn a model from a tagged corpus.",
    "shell": "Step and query a learner from Prolog's top level.",
    "tag": "Tag a file, or standard input.",
    "eval": "Score a model on a tagged corpus.",
    "rules": "Print a model's rules.",
    "try": "Show what one more rule would fix and break.",
    "explain": "Show why each word of a sentence gets its tag.",
    "report": "Write an HTML page on how a model does.",
    "audit": "List the likeliest errors in an annotated corpus.",
    "templates": "List the built-in sets of templates, or print one.",
    "compile": "Print the pos/neg/app clauses of templates.",
    "export": "Write a corpus and the lite learner as one Prolog file.",
    "transducer": "Compile a model's rules into an automaton.",
    "evolve": "Find templates with a genetic algorithm.",
    "import-brill": "Make a model from the files of Brill's tagger.",
}

_INTERRUPTED, _BROKEN_PIPE, _TERMINATED = 130, 141, 143  # as for SIGINT, SIGPIPE and SIGTERM


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = import_module(f"mutbl.cli.{cmd_name.replace('-', '_')}").command
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, command, arguments = super().resolve_command(ctx, args)
        if command:
            _warn_of_repeats(click.Context(command, ctx, resilient_parsing=True), arguments)
        return name, command, arguments

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(_COMMANDS.items()))

    def invoke(self, ctx: click.Context) -> None:
        """Run a command, and end each way of failing with one line and a status."""
        try:
            super().invoke(ctx)
            sys.stdout.flush()
        except MutblError as error:
            _fail(f"error: {error}", 1)
        except KeyboardInterrupt:
            if SIGTERM.has_come:
                _fail("terminated", _TERMINATED)
            _fail("interrupted", _INTERRUPTED)
        except MemoryError:
            _fail("error: out of memory", 1)
        except OSError as error:
            silence(sys.stdout)
            if isinstance(error, BrokenPipeError):
                raise SystemExit(_BROKEN_PIPE) from None
            _fail(f"error: {error.filename or 'cannot write'}: {error.strerror or error}", 1)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="mutbl")
def _mutbl() -> None:
    """Transformation-based learning: learn readable rules that correct a first guess."""


def main() -> None:
    """Run the command line. Output is UTF-8 whatever the locale."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
    say_once = cache(say)  # each batch of a file may draw the same warning
    warnings.showwarning = lambda message, *_, **__: say_once(f"mutbl: warning: {message}")
    warnings.simplefilter("always", MutblWarning)
    catch_sigterm()
    gc.set_threshold(100_000)  # a corpus is many objects and no cycles
    sys.setswitchinterval(0.0005)  # Prolog's thread waits so long after each call into C
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # numpy would start threads, all in vain
    try:
        _mutbl(prog_name="mutbl")
    finally:
        gc.freeze()  # so that Python does not search it all once more on its way out


def _warn_of_repeats(ctx: click.Context, arguments: list[str]) -> None:
    """Some options add up their files or names, so a user may well expect that of the others."""
    _, _, given = ctx.command.make_parser(ctx).parse_args(list(arguments))
    for option in dict.fromkeys(given):
        if given.count(option) > 1 and option.type is click.STRING and not option.multiple:
            warn(f"{option.opts[-1]} is given more than once, and only the last counts")


def _fail(message: str, status: int) -> NoReturn:
    say(f"mutbl: {message}")
    raise SystemExit(status)
