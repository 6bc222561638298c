"""mutbl eval"""

from collections.abc import Sequence
from typing import Any

import click

from mutbl.cli.correct import correct_option
from mutbl.cli.options import corpus_options, prolog_option
from mutbl.cli.stages import has_stages, print_raw_scores, print_stages, read_test, scorable
from mutbl.errors import InputError
from mutbl.io.reading import read_treebank
from mutbl.model.loading import load
from mutbl.model.model import layout_of, stages_of
from mutbl.model.stages import correcting
from mutbl.registry import service


@click.command("eval")
@click.argument("model")
@click.argument("test", nargs=-1, required=True)
@click.option("--raw", is_flag=True, help="Score from the text of a treebank, as udeval does.")
@click.option("--json", "as_json", is_flag=True, help="Print every score as JSON.")
@click.option("--per-tag", is_flag=True, help="Add precision and recall for each tag.")
@click.option("--against", metavar="MODEL2", help="Compare it with this model.")
@correct_option
@prolog_option
@corpus_options
def command(
    model: str,
    test: Sequence[str],
    raw: bool,
    as_json: bool,
    per_tag: bool,
    against: str | None,
    **options: Any,
) -> None:
    """Score MODEL on the tagged corpus TEST."""
    loaded = load(model, prolog=(prolog := options.pop("prolog")))
    if against is not None and (raw or per_tag):
        raise InputError(f"--against does not go with {'--raw' if raw else '--per-tag'}")
    more = {}
    if against is not None:
        from mutbl.cli.comparison import compared, print_comparisons  # which brings numpy

        if "-" in test:
            raise InputError("--against reads the corpus for each model, so give it as a file")
        results = compared([loaded, load(against, prolog=prolog)], test, options)
        if not as_json:
            print_comparisons(results, [model, against])
            return
        more["against"] = {measure: each.as_dict() for measure, each in results.items()}
        options["correct"] = options["correct"] if correcting(stages_of(loaded)) else ()
    if raw:
        if per_tag or options["target"]:
            raise InputError(
                "--raw scores every stage as a whole; leave out --per-tag and --target"
            )
        if options.pop("correct"):
            raise InputError("--correct needs the words of the truth, so leave --raw out")
        treebank = read_treebank(*test, like=layout_of(loaded), **options)
        print_raw_scores(service("raw text")(stages_of(loaded)).scores(treebank), as_json)
        return
    corpus = read_test(loaded, test, options)
    stages = scorable(loaded, corpus, options["target"]) if has_stages(loaded) else loaded.stages
    print_stages(stages, corpus, as_json, per_tag, more)
