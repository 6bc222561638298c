"""mutbl compile"""

import click

from mutbl.cli.task_options import order_option
from mutbl.engine.lite_clauses import lite_program
from mutbl.engine.prolog import SOURCES
from mutbl.language.library import expanded, load_templates


@click.command("compile")
@click.argument("templates", required=False)
@click.option("--library", is_flag=True, help="Print the path of the learner for plain Prolog.")
@order_option
def command(templates: str | None, library: bool, order: str | None) -> None:
    """Print the clauses that the lite learner runs for TEMPLATES, a built-in set or a file."""
    if library and templates is None and order is None:
        print(SOURCES.resolve() / "lite.pl")
        return
    if library or templates is None:
        raise click.UsageError("give TEMPLATES, or else --library alone")
    program = lite_program(expanded(load_templates(templates)), order or "stored")
    print(f":- discontiguous pos/1, neg/1, app/1.\n\n{program}", end="")
