"""mutbl report"""

import os
from collections.abc import Sequence
from typing import Any

import click

from mutbl.cli.correct import correct_option
from mutbl.cli.options import corpus_options, prolog_option
from mutbl.cli.output import PAGE_START, check_output, output_option, say
from mutbl.cli.stages import chosen, has_stages, read_test
from mutbl.corpus.data import DEPREL, HEAD
from mutbl.errors import InputError
from mutbl.files import name_of, write_whole
from mutbl.model.loading import load
from mutbl.model.model import any_stage_of, stages_of
from mutbl.model.stages import parses
from mutbl.model.tree_stage import TreeStage
from mutbl.tools.report import html_report


@click.command("report")
@click.argument("model")
@click.argument("test", nargs=-1, required=True)
@output_option("FILE.html")
@correct_option
@prolog_option
@corpus_options
def command(model: str, test: Sequence[str], output: str, **options: Any) -> None:
    """Write one HTML page on how MODEL does on the tagged corpus TEST."""
    check_output(output, [model, *test, *options["correct"], options["prolog"]], PAGE_START)
    loaded = load(model, prolog=options.pop("prolog"))
    corpus = read_test(loaded, test, options)
    if has_stages(loaded) and options["target"]:
        loaded, *others = chosen(loaded, options["target"]).values()
        if others and not isinstance(any_stage_of(loaded), TreeStage):
            raise InputError("a report is on one stage; give --target one name")
    write_whole(output, html_report(loaded, corpus, title=os.path.basename(name_of(model))))
    say(f"Wrote {output}.")
    main = any_stage_of(loaded)
    if len(loaded.stages) > 1 and not (options["target"] or isinstance(main, TreeStage)):
        has_trees = corpus.has_values(HEAD) and corpus.has_values(DEPREL)
        subject = main.name + " and the parser" * (parses(stages_of(loaded)) and has_trees)
        say(f"It is on {subject}; --target chooses among {', '.join(loaded.stages)}.")
