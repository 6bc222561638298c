"""mutbl inspect"""

import json
import warnings
from typing import Any

import click

from mutbl.cli.options import corpus_options
from mutbl.cli.output import print_table
from mutbl.cli.task_options import aimed_at, in_format_of, task_option
from mutbl.corpus import Corpus
from mutbl.corpus.layout import TABLE, units_of
from mutbl.errors import MutblWarning, excerpt
from mutbl.io.reading import read_with_encoding
from mutbl.registry import service
from mutbl.training.options import Options

_SHOWN_TOKENS, _SHOWN_ROWS, _SHOWN_COLUMNS = 30, 5, 20


@click.command("inspect")
@click.argument("file")
@click.option("--json", "as_json", is_flag=True, help="Print the findings as JSON.")
@task_option
@corpus_options
def command(file: str, as_json: bool, task: str | None, **reading: Any) -> None:
    """Show how FILE is read: its format, its columns, its first sentence and any doubts.

    With --task parse, the doubts include each tree that the parser would leave out.
    """
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", MutblWarning)
        parses = Options(task=task, target=reading["target"]).parses
        reading["target"] = None if parses else reading["target"]
        corpus, encoding = read_with_encoding(file, **in_format_of(task, reading))
        if parses:
            service("sound trees")(corpus)
        readings = service("readings")(corpus) if corpus.format == TABLE else None
    corpus, doubts = aimed_at(task, corpus, reading), [str(each.message) for each in caught]
    if as_json:
        findings = {
            "format": corpus.format,
            "encoding": encoding,
            "columns": list(corpus.columns),
            "target": corpus.target,
            "sentences": len(corpus),
            "tokens": sum(corpus.lengths),
            "warnings": doubts,
        }
        print(json.dumps(findings, ensure_ascii=False, indent=2))
        return
    print(f"{summary(corpus, encoding)}\n")
    is_table = corpus.format == TABLE
    count = _SHOWN_ROWS if is_table else min(corpus.lengths[0], _SHOWN_TOKENS)
    rows = zip(*(map(_visible, values[:count]) for values in corpus.columns.values()), strict=True)
    print_table(list(map(_visible, corpus.columns)), rows, texts=len(corpus.columns))
    if count < corpus.lengths[0]:
        print(f"... and {corpus.lengths[0] - count:,} more")
    if readings:
        print(f"\n{readings}")
    print("", *([f"warning: {doubt}" for doubt in doubts] or ["No doubts."]), sep="\n")


def summary(corpus: Corpus, encoding: str | None = None, has_target: bool = True) -> str:
    """Say in two lines how a corpus was read."""
    (unit, whole), tokens = units_of(corpus.format), sum(corpus.lengths)
    size = _count(tokens, "token" if unit == "word" else unit)
    if corpus.format != TABLE:
        size += f" in {_count(len(corpus), whole)}"
    firsts = [f"{_visible(name)} {excerpt(values[0])}" for name, values in corpus.columns.items()]
    if len(firsts) > _SHOWN_COLUMNS:
        firsts[_SHOWN_COLUMNS - 2 : -1] = [f"{len(firsts) - _SHOWN_COLUMNS + 1} more"]
    read_as = f"read as {corpus.format}" + (f" ({encoding})" if encoding else "")
    target = f"the target is {_visible(corpus.target)}" if corpus.target else "there are no tags"
    columns = ", ".join(firsts) + f"; {target}" * has_target
    return f"{corpus.source}: {size}, {read_as}\nColumns: {columns}"


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def _visible(value: str) -> str:
    return value if value.isprintable() and value.strip() and len(value) < 60 else excerpt(value)
