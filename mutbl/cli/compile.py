"""mutbl compile"""

import click

from mutbl.cli.task_options import order_option
from mutbl.engine.lite_clauses import lite_program
from mutbl.language.library import expanded, load_templates


@click.command("compile")
@click.argument("templates")
@order_option
def command(templates: str, order: str | None) -> None:
    """Print the clauses that the lite learner runs for TEMPLATES, a built-in set or a file."""
    program = lite_program(expanded(load_templates(templates)), order or "stored")
    print(f":- discontiguous pos/1, neg/1, app/1.\n\n{program}", end="")
