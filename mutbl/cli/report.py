"""mutbl report"""

import os
from collections.abc import Sequence
from typing import Any

import click

from mutbl.api import load
from mutbl.cli.options import check_output, corpus_options, output_option, prolog_option
from mutbl.cli.output import say
from mutbl.corpus import read_like
from mutbl.files import name_of, write_whole
from mutbl.model.model import pipeline_of
from mutbl.report import html_report


@click.command("report")
@click.argument("model")
@click.argument("test", nargs=-1, required=True)
@output_option("FILE.html")
@prolog_option
@corpus_options
def command(
    model: str, test: Sequence[str], output: str, prolog: str | None, **reading: Any
) -> None:
    """Write one HTML page on how MODEL does on the tagged corpus TEST."""
    check_output(output, [model, *test, prolog])
    loaded = load(model, prolog=prolog)
    corpus = read_like(pipeline_of(loaded).layout, *test, **reading)
    write_whole(output, html_report(loaded, corpus, title=os.path.basename(name_of(model))))
    say(f"Wrote {output}.")
