"""mutbl import-brill"""

import click

from mutbl.cli.output import output_option, say
from mutbl.tools.notations.brill_files import import_brill


@click.command("import-brill")
@click.argument("folder", metavar="DIR")
@output_option("MODEL")
def command(folder: str, output: str) -> None:
    """Make a model from the LEXICON, LEXICALRULEFILE, CONTEXTUALRULEFILE and BIGRAMS in DIR."""
    model = import_brill(folder)
    model.save(output)
    rules, others = len(model.rules), len(model.unknown_word_rules)
    say(f"Saved {rules} rules and {others} for unknown words to {output}")
