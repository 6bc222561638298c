"""mutbl explain"""

import csv
from collections.abc import Sequence

import click

from mutbl.api import load
from mutbl.cli.options import prolog_option
from mutbl.errors import InputError
from mutbl.model.model import pipeline_of
from mutbl.model.pipeline import Pipeline


@click.command("explain")
@click.argument("model")
@click.argument("sentence", nargs=-1, required=True)
@prolog_option
def command(model: str, sentence: Sequence[str], prolog: str | None) -> None:
    """Show each word's first tag, where that came from, and each rule that changed it.

    SENTENCE has spaces between its tokens. If the model reads more columns than the word, join
    them with slashes, as in The/DT. For a dialogue give each "speaker|utterance" as an argument,
    and for a table one row, with commas between its values.
    """
    loaded = load(model, prolog=prolog)
    print(loaded.explain(_tokens(pipeline_of(loaded), sentence)))


def _tokens(model: Pipeline, arguments: Sequence[str]) -> list[dict[str, str]]:
    names = model.inputs
    if model.layout.format == "dialogue":
        mark, rows = "|", [argument.split("|", len(names) - 1) for argument in arguments]
    elif model.layout.format == "table":
        mark, rows = ",", list(csv.reader(arguments, skipinitialspace=True))
    else:
        if model.layout.format == "conllu" or not model.user_features:  # those may read any column
            names = [name for name in names if name in (model.word_column, *model.needed)]
        words = " ".join(arguments).split()
        mark, rows = "/", [word.rsplit("/", len(names) - 1) for word in words]
    for row in rows:
        if len(row) != len(names):
            raise InputError(f"this model reads {mark.join(names)}, not {mark.join(row)!r}")
    return [dict(zip(names, row, strict=True)) for row in rows]
