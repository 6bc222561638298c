"""mutbl templates"""

import os

import click

from mutbl.cli.output import print_table
from mutbl.files import read_text
from mutbl.language.library import built_in_sets, load_templates


@click.command("templates")
@click.argument("name", required=False, metavar="[NAME|FILE]")
def command(name: str | None) -> None:
    """List the built-in sets of templates, or print the one called NAME.

    The templates in a FILE, which may be fnTBL's, are printed as they were understood.
    """
    sets = built_in_sets()
    if name in sets:
        print(read_text(sets[name]), end="")
        return
    if name is not None:
        if name != "-" and not os.path.exists(name):
            raise click.UsageError(f"{name}: no such file, and no built-in set ({', '.join(sets)})")
        print(*load_templates(name), sep="\n")
        return
    titles = (
        (name, read_text(path).partition("\n")[0].lstrip("% ")) for name, path in sets.items()
    )
    print_table(("name", "holds"), titles, texts=2)
