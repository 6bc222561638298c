"""The presets behind `--task`: each is a set of defaults, and any option overrides its own."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations
from math import comb
from typing import Any

from mutbl.corpus import Corpus
from mutbl.corpus.data import INIT, WORD
from mutbl.corpus.names import is_idle
from mutbl.corpus.spans import OUTSIDE, are_spans
from mutbl.errors import InputError
from mutbl.language.library import load_templates
from mutbl.language.parser import parse_templates
from mutbl.language.quoting import quote
from mutbl.language.terms import Template, features_of

LEARNT, TREEBANK = "learnt", "treebank"
TREE = "tree"  # as the templates: those that a decision tree suggests

_MOST_TABLE_TEMPLATES = 400
_MOST_OUTSIDE_CHUNKS = 0.7


@dataclass(frozen=True)
class Task:
    """The defaults for one kind of problem.

    `templates` names a built-in set; without one they are made from the columns. `per_column`
    holds templates for each column {0} that the set does not read. `spans` says that the tags
    must mark spans. `own_threshold` replaces `threshold` if the templates are the task's own and
    the corpus is not small.

    A task whose first guess is learnt has `plain` defaults for when it is not. The learnt guesser
    reads a token's neighbours if the task is `in_context`. `all_tags` is as in a `Stage`.
    """

    templates: str | None
    initial: str
    unknown_words: str = "commonest"
    format: str | None = None
    threshold: int = 2
    min_accuracy: float = 0.0
    order: str = "delayed"
    restrict: bool = False
    spans: bool = False
    lite_templates: str | None = None
    per_column: str = ""
    own_threshold: int | None = None
    in_context: bool = False
    all_tags: bool = False
    plain: "Task | None" = None


_WINDOW = """
    tag:A>B <- {0}:C@[0].
    tag:A>B <- {0}:C@[-1].
    tag:A>B <- {0}:C@[1].
    tag:A>B <- {0}:C@[-1] & {0}:D@[0].
    tag:A>B <- {0}:C@[0] & {0}:D@[1].
    tag:A>B <- {0}:C@[0] & tag:D@[-1].
    tag:A>B <- {0}:C@[0] & wd:D@[-1].
    tag:A>B <- {0}:C@[0] & {0}:D@[-2] & wd:E@[-1].
    tag:A>B <- {0}:C@[0] & {0}:D@[-1] & {0}:E@[-2].
"""

_EARLIER_TAGS = """
    tag:A>B <- {0}:C@[0].
    tag:A>B <- may_be:B@[0] & {0}:C@[0].
    tag:_>B <- may_be:B@[0] & {0}:C@[0].
    tag:A>B <- may_be:B@[0] & {0}:C@[-1].
    tag:A>B <- may_be:B@[0] & {0}:C@[1].
    tag:A>B <- may_be:B@[0] & {0}:C@[0] & {0}:D@[-1].
    tag:A>B <- lower:C@[0] & {0}:D@[0].
"""
_FOR_EDITS = """
    tag:A>B <- edit:B@[0] & {0}:C@[0].
    tag:A>B <- edit:B@[0] & {0}:C@[-1].
    tag:A>B <- edit:B@[0] & {0}:C@[1].
"""

_span_task = partial(Task, order="left-to-right", spans=True, per_column=_WINDOW)

_POS = Task("pos", "lexicon", "clues", lite_templates="brill26")
_NER = _span_task("ner", "lexicon", "clues", min_accuracy=0.65)
_DIALOGUE = Task("dialogue", "lexicon", format="dialogue", threshold=3)
_CG = Task(
    "cg", "lexicon", LEARNT, threshold=6, min_accuracy=0.99, order="left-to-right", all_tags=True
)


def _learnt(plain: Task, **changes: Any) -> Task:
    templates = f"{plain.templates}-odds"
    return replace(plain, templates=templates, unknown_words=LEARNT, plain=plain, **changes)


TASKS = {
    "pos": _learnt(_POS, own_threshold=3, min_accuracy=0.65),
    "brill": Task("brill95", "lexicon", "rules", order="left-to-right", restrict=True),
    "chunk": _span_task("chunk", "lexicon:pos"),
    "ner": _learnt(_NER, initial="markov", own_threshold=6, min_accuracy=0.8, in_context=True),
    "dialogue": _learnt(_DIALOGUE, own_threshold=6, in_context=True),
    "classify": Task(None, "constant", format="table"),
    "cg": _CG,
    TREEBANK: _learnt(_POS),
}
# The stages of a treebank that are no plain tagging. No --task names them.
_STAGE_TASKS = {
    "tokens": Task("tokens", "boundaries", min_accuracy=0.85),
    "multiwords": Task("multiwords", "splits", min_accuracy=0.7),
    "morphology": _learnt(replace(_POS, per_column=_EARLIER_TAGS), own_threshold=3),
    "lemma": Task("lemma", "edits", min_accuracy=0.7, own_threshold=3, per_column=_FOR_EDITS),
}


def task_for(corpus: Corpus) -> str:
    """Return the task that a corpus plainly calls for, or else pos.

    Spans that cover much of a text with parts of speech are chunks. Any others are names.
    """
    for name, task in TASKS.items():
        if task.format == corpus.format:
            return name
    tags = corpus.columns.get(corpus.target or "", ())
    if WORD not in corpus.columns or not tags or not are_spans(tags):
        return "pos"
    is_dense = tags.count(OUTSIDE) < _MOST_OUTSIDE_CHUNKS * len(tags)
    return "chunk" if is_dense and "pos" in corpus.columns and corpus.target != "pos" else "ner"


def task_named(name: str) -> Task:
    if (task := (TASKS | _STAGE_TASKS).get(name)) is None:
        raise InputError(f"there is no task {name!r}; choose from {', '.join(TASKS)}")
    return task


def default_templates(task: Task, algorithm: str, columns: Sequence[str]) -> list[Template]:
    """Return a task's templates for a corpus with these columns beside the target."""
    names = [name for name in columns if name != INIT]
    if task.templates is None:
        return _table_templates(names or columns)
    templates = load_templates((algorithm == "lite" and task.lite_templates) or task.templates)
    read = features_of(templates)
    lines = [
        line.format(quote(name))
        for name in names
        if name not in (*read, WORD) and not is_idle(name)
        for line in task.per_column.strip().splitlines()
    ]
    return parse_templates("\n".join([*map(str, templates), *lines])) if lines else templates


def _table_templates(columns: Sequence[str]) -> list[Template]:
    """One template for each column, and for each two and each three while they are few."""
    sizes = [size for size in (2, 3) if comb(len(columns), size) <= _MOST_TABLE_TEMPLATES]
    sizes = [1, *sizes] if 2 in sizes else [1]
    groups = (zip(names, "CDE", strict=False) for n in sizes for names in combinations(columns, n))
    bodies = (" & ".join(f"{quote(name)}:{value}@[0]" for name, value in each) for each in groups)
    return parse_templates("\n".join(f"tag:A>B <- {b}." for b in bodies), "the table's columns")
