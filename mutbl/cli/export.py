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
@problem_options
@corpus_options
def command(train: Sequence[str], output: str, **options: Any) -> None:
    """Write the corpus TRAIN, the compiled templates and the lite learner as one Prolog file."""
    check_output(output, [*train, options["templates"], options["prolog"]])
    corpus = read_training(train, options["task"], take_reading(options))
    program = export_prolog(corpus, **options)
    write_whole(output, program)
    goal = program.partition("?- ")[2].split()[0]
    say(f"Wrote {output}. Load it in swipl, and ask {goal}")
