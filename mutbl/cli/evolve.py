"""mutbl evolve"""

import logging
import os
import time
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import click

from mutbl import progress
from mutbl.cli.options import corpus_options, take_reading
from mutbl.cli.output import check_output, output_option, say, status
from mutbl.cli.task_options import read_training, task_option
from mutbl.corpus import Corpus, Layout
from mutbl.errors import InputError, MutblError
from mutbl.files import write_whole
from mutbl.io.reading import read_like
from mutbl.parallel import cores
from mutbl.tools.evolve.codings import CODINGS
from mutbl.tools.evolve.search import Stopped, evolve_templates


@click.command("evolve")
@click.argument("train", nargs=-1, required=True)
@output_option("TEMPLATES")
@task_option
@click.option("--initial", metavar="STATE", help="The initial state, as for learn.")
@click.option("--coding", type=click.Choice(CODINGS), help="How genes spell a set [bounded].")
@click.option(
    "--term", "terms", multiple=True, metavar="TERM", help="As 'pos:C@[-1]'; give it for each term."
)
@click.option(
    "--templates", metavar="NAME|FILE", help="subset: choose among these. Others: use their terms."
)
@click.option("--set-size", type=int, metavar="N", help="The most templates in a set [50].")
@click.option(
    "--template-size", type=int, metavar="N", help="Slots or terms [window 3, terms 4, bounded 5]."
)
@click.option("--validation", metavar="FILE", help="Score on this corpus [a part of TRAIN].")
@click.option("--slice-size", type=int, metavar="N", help="Sentences that a fitness run learns on.")
@click.option("--population", type=int, metavar="N", help="Sets in a generation [10].")
@click.option("--generations", type=int, metavar="N", help="Generations after the first [10].")
@click.option("--seed", type=int, metavar="N", help="Decides the result [0].")
@click.option("--jobs", type=int, metavar="N", help="Local processes [one for each core].")
@click.option("--scheduler", metavar="ADDRESS", help="Use this Dask scheduler's workers instead.")
@click.option(
    "--checkpoint", metavar="FILE", help="Keep it here [TEMPLATES.checkpoint, until the run ends]."
)
@click.option("-q", "--quiet", is_flag=True, help="Show no progress.")
@corpus_options
def command(
    train: Sequence[str], output: str, checkpoint: str | None, quiet: bool, **options: Any
) -> None:
    """Find templates for the tagged corpus in the files TRAIN, with a genetic algorithm.

    Give the result to `mutbl learn --templates`. Ctrl-C saves the best set so far, and the same
    command then resumes.
    """
    began = time.perf_counter()
    check_output(output, [*train, options["validation"], options["templates"]])
    if checkpoint and os.path.realpath(checkpoint) == os.path.realpath(output):
        raise InputError("the checkpoint and the output need a file each")
    beside = None if output == "-" or output.startswith("/dev/") else f"{output}.checkpoint"
    saved = options["checkpoint"] = checkpoint or beside
    options["workers"] = _workers(options.pop("jobs"), options.pop("scheduler"))
    corpus = _read_inputs(train, options)
    logging.disable()  # Dask logs a traceback for each failure that we report in a line
    if not quiet:
        say(f"{corpus.source}: {sum(corpus.lengths):,} tokens; templates for {corpus.target}")
    try:
        text = _evolve(corpus, options, quiet)
    except Stopped as stop:
        write_whole(output, stop.templates)
        say(f"Saved the best set so far to {output}" + "; the same command resumes" * bool(saved))
        raise
    except KeyboardInterrupt:
        say(f"Stopped before the first set was scored, so nothing was written to {output}")
        raise
    except MutblError as error:
        if type(error) is MutblError and saved and os.path.isfile(saved):
            raise MutblError(f"{error}. The same command resumes from {saved}") from None
        raise
    write_whole(output, text)
    if saved and not checkpoint:
        with suppress(OSError):
            os.remove(saved)
    if not quiet:
        say(f"Saved the best set to {output} ({time.perf_counter() - began:.1f} s)")


def _workers(jobs: int | None, scheduler: str | None) -> int | str:
    if jobs is not None and scheduler is not None:
        raise InputError("give --jobs or --scheduler, not both")
    if scheduler is not None:
        return scheduler
    return cores() if jobs is None else jobs


def _read_inputs(train: Sequence[str], options: dict[str, Any]) -> Corpus:
    """Return the training corpus, and put the validation corpus in the options."""
    reading = take_reading(options)
    corpus = read_training(train, options["task"], reading)
    if options["validation"] is not None:
        layout = Layout.of(corpus)
        options["validation"] = read_like(layout, options["validation"], **reading)
    return corpus


def _evolve(corpus: Corpus, options: dict[str, Any], quiet: bool) -> str:
    given = {name: value for name, value in options.items() if value is not None}
    if quiet:
        return evolve_templates(corpus, **given)
    resumes = os.path.isfile(given.get("checkpoint", ""))
    with status():
        progress.begin("Generation 0")

        def show(number: int, best: float, mean: float) -> None:
            if number == 0:
                if resumes:
                    say(f"Resuming from {given['checkpoint']}")
                say("generation     best     mean")
            say(f"{number:10} {best:8.2%} {mean:8.2%}")
            progress.begin(f"Generation {number + 1}")

        return evolve_templates(corpus, **given, on_generation=show)
