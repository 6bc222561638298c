"""mutbl tag"""

import os
import re
import sys
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import click

from mutbl.cli.options import corpus_options, prolog_option
from mutbl.cli.stages import chosen, has_stages
from mutbl.corpus import Corpus
from mutbl.corpus.data import DEPS, WORD
from mutbl.errors import InputError, error_at, warn
from mutbl.files import name_of
from mutbl.io.batches import Batch
from mutbl.io.decoding import read_stream
from mutbl.io.punctuation import looks_untokenised
from mutbl.io.reading import read_batches
from mutbl.io.top_tags import Choices
from mutbl.model.loading import load
from mutbl.model.model import Model, any_stage_of, rule_stages, stage_of, stages_of
from mutbl.model.rule_stage import RuleStage
from mutbl.model.stage import Stage
from mutbl.model.stages import (
    as_output,
    filled,
    outer_layout,
    parses,
    prepared,
    taggers,
    tree_stages,
    with_given_columns,
)
from mutbl.parallel import CAN_FORK, parallel_imap, usual_jobs
from mutbl.registry import service

_BATCH = 30_000  # tokens
_FIRST_BLOCKS, _FIRST_ROW = 3, re.compile(r"(?m)^1(\t[^\t\n]+){9}$")


@click.command("tag")
@click.argument("model")
@click.argument("file", default="-")
@click.option("--raw", is_flag=True, help="Read ordinary text, and print CoNLL-U.")
@click.option(
    "--keep",
    type=click.Choice(["lines", "tokens", "tags"]),
    help="With --raw, a line is a sentence, or also tokenised. Else fill only tags that are _.",
)
@click.option("--offsets", is_flag=True, help="With --raw, add each token's TokenRange to MISC.")
@click.option(
    "--top", type=click.IntRange(1), metavar="N", help="Add the N likeliest tags of each token."
)
@click.option(
    "--least-sure",
    type=click.IntRange(1),
    metavar="N",
    help="Print only the N sentences that are most worth annotating.",
)
@click.option(
    "--jobs", type=click.IntRange(1), metavar="N", help="How many cores to use [all, up to 8]."
)
@prolog_option
@corpus_options
def command(
    model: str, file: str, raw: bool, offsets: bool, top: int | None, **reading: Any
) -> None:
    """Tag FILE, or standard input, and print it in the format that it had.

    Untagged text, a sentence a line with spaces between the tokens, comes back as word/TAG.
    With --raw, the text is cut into sentences and tokens first.
    """
    if " " in file and os.sep not in file and not os.path.exists(file):
        raise InputError(
            f"{file}: no such file; to tag this text, pipe it: echo TEXT | mutbl tag MODEL"
        )
    keep = reading["keep"]
    if not raw and (offsets or keep not in (None, "tags")):
        raise InputError(f"{'--offsets' if offsets else f'--keep {keep}'} needs --raw")
    if keep == "tags" and (raw or top):
        raise InputError(f"--keep tags does not go with {'--raw' if raw else '--top'}")
    if raw and reading["least_sure"]:
        raise InputError("--least-sure takes tokens; pipe the output of tag --raw into it")
    loaded = load(model, prolog=reading.pop("prolog"))
    shown = taggers(stages_of(loaded))
    if has_stages(loaded):
        shown = _shown(loaded, reading.pop("target"))
    if not shown and (top or not raw):
        raise InputError("no stage here tags words; give --raw to cut text into tokens")
    if top:
        stage_of(loaded.stages[shown[0].name], "has no probabilities for --top")
    tagged = partial(_raw, offsets=offsets) if raw else _tokenised
    if count := reading.pop("least_sure"):
        tagged = partial(_least_sure, count=count)
    sys.stdout.writelines(tagged(loaded, shown, file, top, reading))


def _shown(model: Model, target: str | None) -> list[Stage]:
    """Return the stages to write. A label belongs to an arc, so a parser's two go together."""
    named = taggers(list(map(any_stage_of, chosen(model, target).values())))
    if not parses(named):
        return named
    return [*named, *(stage for stage in tree_stages(stages_of(model)) if stage not in named)]


def _tokenised(
    model: Model, shown: Sequence[Stage], file: str, top: int | None, reading: dict[str, Any]
) -> Iterator[str]:
    stages, stage, keep = stages_of(model), shown[0], bool(reading.pop("keep"))
    # Without edges a rule looks across sentence ends, and a user's feature may look anywhere.
    size = (
        _BATCH if all(s.edges and not s.features.user_names for s in rule_stages(model)) else None
    )
    jobs = _jobs(reading.pop("jobs"), None if size else "this model reads a text whole")
    known = stage.values if isinstance(stage, RuleStage) else ()
    batches = read_batches(outer_layout(stages, stage), file, tags=known, size=size, **reading)
    waiting = deque[Batch]()  # for their tags

    def corpora() -> Iterator[Corpus]:
        for batch in _checked(batches, model, shown, keep):
            waiting.append(batch)
            yield as_output(stages, with_given_columns(stages, batch.corpus))

    work = partial(_tagged, stages=stages, shown=shown, top=top, keep=keep)
    for tags, choices in parallel_imap(work, corpora(), jobs):
        yield waiting.popleft().render(tags, choices, top)


def _least_sure(
    model: Model,
    shown: Sequence[Stage],
    file: str,
    top: int | None,
    reading: dict[str, Any],
    count: int,
) -> Iterator[str]:
    from mutbl.io.excerpts import Excerpts  # late, so that other tagging starts sooner
    from mutbl.tools.selection import least_sure

    stages, keep, view = stages_of(model), bool(reading.pop("keep")), model.stages[shown[0].name]
    stage = stage_of(view, "has no probabilities for --least-sure")
    _jobs(reading.pop("jobs"), "--least-sure uses one core")
    batches = read_batches(outer_layout(stages, stage), file, tags=stage.values, size=1, **reading)
    pool = Excerpts(_checked(batches, model, shown, keep))

    def render(batch: Batch) -> str:
        corpus = as_output(stages, batch.corpus)
        return batch.render(*_tagged(corpus, stages, shown, top, keep), top)

    return pool.text(least_sure(view, pool.corpus, count), render)


def _jobs(given: int | None, obstacle: str | None) -> int:
    """Return how many jobs to use. An `obstacle` is a reason for one."""
    obstacle = obstacle if CAN_FORK else "tagging shares work only on Linux"
    if obstacle and given and given > 1:
        warn(f"--jobs has no effect: {obstacle}")
    return 1 if obstacle else given or usual_jobs()


def _checked(
    batches: Iterator[Batch], model: Model, shown: Sequence[Stage], keep: bool
) -> Iterator[Batch]:
    main, stage = any_stage_of(model), shown[0]
    for number, batch in enumerate(batches):
        if not number:
            if isinstance(main, RuleStage):
                _check_tokenised(batch.corpus, main)
            if keep and not batch.corpus.target:
                warn(f"--keep tags has no effect: {batch.corpus.source} has no tags")
        if parses(shown):
            placed = replace(batch.corpus, places=batch.sentence_places())
            service("check of room for trees")(placed, stage.name, keep)
        if batch.corpus.format == "cg3" and not (isinstance(stage, RuleStage) and stage.all_tags):
            message = "this model starts from one tag, not from readings; learn one with --task cg"
            raise error_at(batch.corpus.source, None, message)
        yield batch


def _tagged(
    corpus: Corpus, stages: Sequence[Stage], shown: Sequence[Stage], top: int | None, keep: bool
) -> tuple[list[str] | dict[str, list[str]], list[Choices] | None]:
    """CoNLL-U has a column for every stage that is shown. Other formats get the first."""
    if not corpus.lengths:
        return [], [] if top else None
    stage = shown[0]
    choices = _choices(stages, stage, corpus, top) if top and isinstance(stage, RuleStage) else None
    names = [each.name for each in shown if each.name in corpus.columns]
    has_columns = corpus.format == "conllu" and len(names) > 1
    if keep or has_columns:
        values = (service("given tags") if keep else filled)(stages, corpus)
        if not has_columns:
            return values[stage.name], choices
        columns = {name: values[name] for name in names}
        if parses(shown) and DEPS in corpus.columns and not keep:  # it was made for other trees
            columns[DEPS] = ["_"] * sum(corpus.lengths)
        return columns, choices
    if choices and isinstance(stage, RuleStage) and not stage.has_sets:
        return [each[0][0] for each in choices], choices
    return stage.tag(prepared(stages, stage, corpus)), choices


def _choices(stages: Sequence[Stage], stage: RuleStage, corpus: Corpus, top: int) -> list[Choices]:
    return [
        list(each.items()) for each in stage.probabilities(prepared(stages, stage, corpus), top)
    ]


def _check_tokenised(corpus: Corpus, stage: RuleStage) -> None:
    words = corpus.columns.get(WORD, ())
    if corpus.format == "text" and looks_untokenised(words, stage.known_words):
        message = "this looks untokenised, as punctuation sticks to its words; give --raw"
        warn(f"{corpus.source}: {message}")


def _raw(
    model: Model,
    shown: Sequence[Stage],
    file: str,
    top: int | None,
    reading: dict[str, Any],
    offsets: bool,
) -> Any:
    encoding, field, keep = (
        reading.pop("encoding"),
        reading.pop("target", None),
        reading.pop("keep"),
    )
    has_code = any(stage.features.user_names for stage in rule_stages(model))
    jobs = _jobs(reading.pop("jobs"), "this model runs Prolog code" if has_code else None)
    for name in (name for name, value in reading.items() if value):
        raise InputError(f"--{name.replace('_', '-')} is for tokenised text; leave it or --raw out")
    text = service("raw text")(stages_of(model), keep)
    return text.conllu(_raw_text(file, encoding), shown, top, field, jobs, offsets)


def _raw_text(file: str, encoding: str | None) -> Iterator[str]:
    """`eval --raw` takes a treebank, so one is easily given here too."""
    for number, block in enumerate(read_stream(file, encoding)):
        if number < _FIRST_BLOCKS and _FIRST_ROW.search(block):
            message = "this looks like CoNLL-U, which --raw takes for plain text; leave --raw out"
            warn(f"{name_of(file)}: {message}")
        yield block
