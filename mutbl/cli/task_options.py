"""The options that set up a problem to learn. Tagging starts sooner without them."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import click

from mutbl.cli.options import prolog_option, together
from mutbl.corpus import Corpus
from mutbl.corpus.data import INIT
from mutbl.corpus.layout import CG3, CONLLU
from mutbl.corpus.spans import are_spans
from mutbl.errors import InputError
from mutbl.initial.option import usage
from mutbl.io.reading import read_any
from mutbl.language.terms import ORDERS
from mutbl.training.options import Options
from mutbl.training.tasks import TASKS

order_option = click.option(
    "--order", type=click.Choice(ORDERS), help="How a rule is applied [delayed; lite: stored]."
)
task_option = click.option(
    "--task", type=click.Choice(list(TASKS)), help="A preset [by the corpus]."
)
problem_options = together(
    task_option,
    click.option("--templates", metavar="NAME|FILE", help="A set, a file, or tree [the task's]."),
    click.option(
        "--numeric",
        metavar="A,B",
        help="The columns of numbers, or none. -A keeps just A as text [found, in a table].",
    ),
    click.option("--threshold", type=int, metavar="N", help="A rule's minimum score [the task's]."),
    click.option("--min-accuracy", type=float, metavar="X", help="The minimum pos / (pos + neg)."),
    order_option,
    click.option("--edges/--no-edges", default=None, help="Stop at sentence ends [yes; lite: no]."),
    click.option("--initial", metavar="STATE", help=f"{usage()} [an init column, or the task's]."),
    click.option(
        "--folds", type=int, metavar="N", help="Jackknife the training text in N folds [10]."
    ),
    click.option("--seed", type=int, metavar="N", help="For all that is random [0]."),
    prolog_option,
)


def read_training(paths: Iterable[str], task: str | None, reading: dict[str, Any]) -> Corpus:
    """Read training files, in the task's format unless another is given."""
    Options(task=task, target=reading["target"]).refuse_parser()
    corpus = read_any(*paths, **in_format_of(task, reading))
    if corpus.format == CG3 and INIT in corpus.columns:
        raise InputError(
            f"{corpus.source} has no tags to learn from, as many words have several readings; "
            "to learn from the other words alone, give --target tag"
        )
    return aimed_at(task, corpus, reading)


def in_format_of(task: str | None, reading: dict[str, Any]) -> dict[str, Any]:
    return {**reading, "format": reading["format"] or TASKS[task or "pos"].format}


def aimed_at(task: str | None, corpus: Corpus, reading: dict[str, Any]) -> Corpus:
    """For a task of spans, the one column of CoNLL-U Plus that has them is the target."""
    if reading["target"] or not (task and TASKS[task].spans):
        return corpus
    has_upos = corpus.format == CONLLU
    spans = [name for name, values in corpus.columns.items() if has_upos and are_spans(values)]
    return replace(corpus, target=spans[0]) if len(spans) == 1 else corpus
