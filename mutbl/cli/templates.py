"""mutbl templates"""

import click

from mutbl.cli.output import print_table
from mutbl.files import read_text
from mutbl.language.library import built_in_sets


@click.command("templates")
@click.argument("name", required=False, type=click.Choice(list(built_in_sets())), metavar="[NAME]")
def command(name: str | None) -> None:
    """List the built-in sets of templates, or print the one called NAME."""
    sets = built_in_sets()
    if name:
        print(read_text(sets[name]), end="")
        return
    titles = (
        (name, read_text(path).partition("\n")[0].lstrip("% ")) for name, path in sets.items()
    )
    print_table(("name", "holds"), titles, texts=2)
