"""The presets for chunks and for names."""

from dataclasses import replace

from mutbl.apps.spans.fillers import Fillers
from mutbl.apps.spans.repair import BioRepair
from mutbl.corpus import Corpus
from mutbl.corpus.data import INIT, WORD
from mutbl.corpus.names import is_idle
from mutbl.corpus.spans import OUTSIDE, are_spans
from mutbl.errors import InputError
from mutbl.model.rule_stage import RuleStage
from mutbl.training.options import Options
from mutbl.training.tasks import Task

_MOST_OUTSIDE_CHUNKS = 0.7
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


def _has_chunks(corpus: Corpus) -> bool:
    """Spans that cover much of a text with parts of speech are chunks. Any others are names."""
    if "pos" not in corpus.columns or corpus.target in (None, "pos"):
        return False
    tags = corpus.columns[corpus.target or ""]
    return tags.count(OUTSIDE) < _MOST_OUTSIDE_CHUNKS * len(tags) and _has_spans(corpus)


def _has_spans(corpus: Corpus) -> bool:
    tags = corpus.columns.get(corpus.target or "", ())
    return WORD in corpus.columns and bool(tags) and are_spans(tags)


def _set_up(stage: RuleStage, corpus: Corpus, options: Options) -> RuleStage:
    truth = corpus.columns[corpus.target or ""]
    if not are_spans(truth, bare=options.task_name == "ner"):
        raise InputError(
            f"{corpus.source}: the task {options.task_name} needs tags that mark spans, such as "
            f"B-NP, I-NP and O, but the column {corpus.target} has "
            f"{', '.join(sorted(set(truth))[:8])}; choose the column with --target, or another "
            "--task"
        )
    if options.start_from:
        return stage
    further = [n for n in stage.layout.inputs if n not in (WORD, INIT) and not is_idle(n)]
    if further and options.task_is_guessed:
        stage = stage.extended("fillers", Fillers.of(corpus, further))
    return stage.extended("spans", BioRepair.of(truth, corpus.lengths))


CHUNK = Task(
    "chunk",
    "lexicon:pos",
    order="left-to-right",
    per_column=_WINDOW,
    spans=True,
    suits=_has_chunks,
    set_up=_set_up,
)
NER = replace(
    CHUNK,
    templates="ner",
    initial="lexicon",
    unknown_words="clues",
    min_accuracy=0.65,
    suits=_has_spans,
).learnt(initial="markov", own_threshold=6, min_accuracy=0.8, in_context=True, pruned=True)
