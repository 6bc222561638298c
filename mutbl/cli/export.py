"""mutbl export"""

from collections.abc import Sequence
from typing import Any

import click

from mutbl.cli.options import corpus_options, take_reading
from mutbl.cli.output import check_output, output_option, say
from mutbl.cli.task_options import problem_options, read_training
from mutbl.files import write_whole
from mutbl.tools.export import export_prolog


@click.command("export")
@click.argument("train", nargs=-1, required=True)
@output_option("FILE.pl")
@click.option("--test", metavar="FILE", help="A tagged corpus to measure the accuracy on.")
@problem_options
@corpus_options
def command(train: Sequence[str], output: str, test: str | None, **options: Any) -> None:
    """Write the corpus TRAIN, the compiled templates and the lite learner as one Prolog file."""
    check_output(output, [*train, test, options["templates"], options["prolog"]])
    reading = take_reading(options)
    corpus = read_training(train, options["task"], reading)
    held_out = None if test is None else read_training([test], options["task"], reading)
    program = export_prolog(corpus, test=held_out, **options)
    write_whole(output, program)
    goal = program.partition("?- ")[2].split()[0]
    say(f"Wrote {output}. Load it in swipl, and ask {goal}")
