"""Several stages in a row. Each reads the words, and what the stages before it made of them."""

from collections.abc import Sequence
from dataclasses import replace

from mutbl.apps.treebank.multiwords import MULTIWORDS, tagged_tokens
from mutbl.apps.treebank.pieces import TOKENS
from mutbl.apps.treebank.running_text import sentences_in, tagged_pieces
from mutbl.corpus import Corpus, Layout
from mutbl.corpus.data import WORD
from mutbl.errors import InputError
from mutbl.model.stage import Stage

COLUMNS = ("upos", "xpos", "feats", "lemma")
ORDER = (TOKENS, MULTIWORDS, *COLUMNS)


def names_in(target: str | None) -> list[str]:
    """Return the stages that --target names."""
    return [name.strip().lower() for name in target.split(",")] if target else []


def taggers(stages: Sequence[Stage]) -> list[Stage]:
    """Return the stages that tag words, and so not those that cut the text into them."""
    return [stage for stage in stages if not stage.cuts]


def main_stage(stages: Sequence[Stage]) -> Stage:
    return (taggers(stages) or stages)[0]


def is_staged(stages: Sequence[Stage]) -> bool:
    """Tell whether these are a treebank's stages, rather than one ordinary stage."""
    return len(stages) > 1 or stages[0].cuts


def outer_layout(stages: Sequence[Stage], stage: Stage) -> Layout:
    """Return the columns that a user gives a stage. The stages before it fill in the rest."""
    if not is_staged(stages):
        return stage.layout
    return Layout(stage.layout.format, (WORD, stage.name), stage.name)


def filled(stages: Sequence[Stage], corpus: Corpus) -> dict[str, list[str]]:
    """Return what each stage makes of the words."""
    values: dict[str, list[str]] = {}
    for stage in taggers(stages):
        values[stage.name] = stage.tag(_with(corpus, values))
    return values


def prepared(stages: Sequence[Stage], stage: Stage, corpus: Corpus) -> Corpus:
    """Return a corpus as one stage meets it, with that stage's true tags if it has them."""
    if not is_staged(stages) or stage.cuts:
        return corpus
    earlier = stages[: [each.name for each in stages].index(stage.name)]
    target = stage.name if stage.name in corpus.columns else None
    return replace(_with(corpus, filled(earlier, corpus)), target=target)


def examples_for(stage: str, corpus: Corpus) -> Corpus:
    """Return the tagged pieces or the tagged tokens of a treebank."""
    if "misc" not in corpus.columns:
        message = f"the stage {stage} needs a treebank in CoNLL-U; --target chooses another"
        raise InputError(f"{corpus.source}: {message}")
    sentences = sentences_in(corpus)
    if stage == TOKENS:
        return replace(tagged_pieces(sentences), source=corpus.source)
    classes = corpus.columns.get("upos") or "_" * sum(corpus.lengths)
    return replace(tagged_tokens(sentences, classes), source=corpus.source)


def _with(corpus: Corpus, values: dict[str, list[str]]) -> Corpus:
    return replace(corpus, columns={**corpus.columns, **values}, target=None) if values else corpus
