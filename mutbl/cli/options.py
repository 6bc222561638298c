"""The options that several commands share."""

from collections.abc import Callable
from functools import reduce
from typing import Any

import click
from click.decorators import FC

from mutbl.io.formats import FORMATS

_READING = ("format", "encoding", "columns", "target", "skip", "skip_ragged", "sentence_end")


def together(*options: Callable[[Any], Any]) -> Callable[[FC], FC]:
    return lambda command: reduce(lambda inner, option: option(inner), reversed(options), command)


corpus_options = together(
    click.option("--format", type=click.Choice(FORMATS), help="Detected if left out."),
    click.option("--encoding", metavar="NAME", help="Detected if left out."),
    click.option(
        "--columns",
        metavar="A,B",
        help="Names for the columns, as wd,init,tag. _ passes over one, a last ... over the rest.",
    ),
    click.option(
        "--target",
        metavar="COLUMN",
        help="The tags' column [the last; CoNLL-U: upos], or stages, as upos,lemma.",
    ),
    click.option("--skip", multiple=True, metavar="TEXT", help="Pass over lines that start so."),
    click.option("--skip-ragged", is_flag=True, help="Pass over rows of the wrong width."),
    click.option("--sentence-end", metavar="TEXT", help="A line or a field that ends a sentence."),
)
prolog_option = click.option(
    "--prolog", metavar="FILE", help="Features written in Prolog. This runs the file's code."
)


def take_reading(options: dict[str, Any]) -> dict[str, Any]:
    """Take the corpus options out of a command's options."""
    return {name: options.pop(name) for name in _READING}
