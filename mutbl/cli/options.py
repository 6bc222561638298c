"""The options that several commands share."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import reduce
from typing import Any

import click
from click.decorators import FC

from mutbl.corpus import Corpus
from mutbl.corpus.layout import CONLLU
from mutbl.corpus.spans import are_spans
from mutbl.initial import USAGE
from mutbl.io.formats import FORMATS
from mutbl.io.reading import read_corpus
from mutbl.language.terms import ORDERS
from mutbl.training.tasks import TASKS

_READING = ("format", "encoding", "columns", "target", "skip", "sentence_end")


def _together(*options: Callable[[Any], Any]) -> Callable[[FC], FC]:
    return lambda command: reduce(lambda inner, option: option(inner), reversed(options), command)


corpus_options = _together(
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
    click.option("--sentence-end", metavar="TEXT", help="A line or a field that ends a sentence."),
)
prolog_option = click.option(
    "--prolog", metavar="FILE", help="Features written in Prolog. This runs the file's code."
)
order_option = click.option(
    "--order", type=click.Choice(ORDERS), help="How a rule is applied [delayed; lite: stored]."
)
task_option = click.option(
    "--task", type=click.Choice(list(TASKS)), help="A preset [by the corpus]."
)

# What sets up a problem, for the learners and for the export alike.
problem_options = _together(
    task_option,
    click.option("--templates", metavar="NAME|FILE", help="A set, a file, or tree [the task's]."),
    click.option(
        "--numeric",
        metavar="A,B",
        help="The columns of numbers, or none. -A keeps just A as text [found, in a table].",
    ),
    click.option(
        "--threshold", type=int, metavar="N", help="The least score of a rule [the task's]."
    ),
    click.option("--min-accuracy", type=float, metavar="X", help="The least pos / (pos + neg)."),
    order_option,
    click.option("--edges/--no-edges", default=None, help="Stop at sentence ends [yes; lite: no]."),
    click.option("--initial", metavar="STATE", help=f"{USAGE} [an init column, or the task's]."),
    click.option(
        "--folds", type=int, metavar="N", help="Tag each of N parts by the rest's lexicon [10]."
    ),
    click.option("--seed", type=int, metavar="N", help="For all that is random [0]."),
    prolog_option,
)


def take_reading(options: dict[str, Any]) -> dict[str, Any]:
    """Take the corpus options out of a command's options."""
    return {name: options.pop(name) for name in _READING}


def read_training(paths: Iterable[str], task: str | None, reading: dict[str, Any]) -> Corpus:
    """Read training files, in the task's format unless another is given."""
    return aimed_at(task, read_corpus(*paths, **in_format_of(task, reading)), reading)


def in_format_of(task: str | None, reading: dict[str, Any]) -> dict[str, Any]:
    return {**reading, "format": reading["format"] or TASKS[task or "pos"].format}


def aimed_at(task: str | None, corpus: Corpus, reading: dict[str, Any]) -> Corpus:
    """For a task of spans, the one column of CoNLL-U Plus that has them is the target."""
    if reading["target"] or not (task and TASKS[task].spans):
        return corpus
    has_upos = corpus.format == CONLLU
    spans = [name for name, values in corpus.columns.items() if has_upos and are_spans(values)]
    return replace(corpus, target=spans[0]) if len(spans) == 1 else corpus
