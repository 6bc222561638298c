"""mutbl audit"""

from collections.abc import Sequence
from typing import Any

import click

from mutbl.cli.options import corpus_options
from mutbl.cli.output import PAGE_START, check_output, say, status
from mutbl.cli.stages import print_json
from mutbl.cli.task_options import read_training, task_option
from mutbl.corpus.data import DEPREL, HEAD
from mutbl.errors import InputError
from mutbl.files import write_whole
from mutbl.io.reading import read_treebank
from mutbl.model.stages import names_in
from mutbl.tools.audit import audit
from mutbl.training.tasks import TASKS


@click.command("audit")
@click.argument("train", nargs=-1, required=True)
@click.option("--json", "as_json", is_flag=True, help="Print the list as JSON.")
@click.option("-o", "--output", metavar="FILE.html", help="Also write it as an HTML page.")
@task_option
@click.option("--jobs", type=int, metavar="N", help="How many cores to use [all, up to 8].")
@corpus_options
def command(
    train: Sequence[str],
    as_json: bool,
    output: str | None,
    task: str | None,
    jobs: int | None,
    **reading: Any,
) -> None:
    """List the tags in the corpus TRAIN that may be wrong, the likeliest error first.

    Each line has the place, a score, the suggested change, the context and the reasons. --target
    names any columns, as upos,lemma,head,deprel. The corpus is not changed.
    """
    if output == "-":
        raise InputError("the list goes to standard output, so give the page a file")
    if output is not None:
        check_output(output, train, PAGE_START)
    names, reading = names_in(reading["target"]), {**reading, "with_lines": True}
    preset = TASKS[task or "pos"]
    if preset.stages or (not preset.format and (len(names) > 1 or names in ([HEAD], [DEPREL]))):
        corpus, target = read_treebank(*train, **{**reading, "target": None}), reading["target"]
    else:
        corpus, target = read_training(train, task, reading), None
    with status():
        suspects = audit(corpus, target=target, task=task, jobs=jobs)
    if output is not None:
        write_whole(output, suspects.html())
    if as_json:
        print_json([each._asdict() for each in suspects])
        return
    say(f"Suspects: {len(suspects):,}, among {sum(corpus.lengths):,} tokens")
    if suspects:
        print(suspects)
