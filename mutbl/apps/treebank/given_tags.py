"""Tagging round the values that a file already has. Later stages read those as they stand."""

from collections.abc import Sequence
from dataclasses import replace

from mutbl.corpus import Corpus
from mutbl.corpus.data import BLANKS, sentence_bounds
from mutbl.model.stage import Stage
from mutbl.model.stages import is_staged, taggers
from mutbl.model.tree_stage import TreeStage
from mutbl.registry import service


def completed(stages: Sequence[Stage], corpus: Corpus) -> dict[str, list[str]]:
    """Return for each stage the given values, and its own where a cell is blank."""
    values: dict[str, list[str]] = {}
    for stage in taggers(stages):
        seen = replace(corpus, columns={**corpus.columns, **values}, target=None)
        guesses = stage.tag(seen if values else corpus)
        name = stage.name if is_staged(stages) or not corpus.target else corpus.target
        if name in corpus.columns and isinstance(stage, TreeStage):
            guesses = service("given trees")(name, corpus, values, guesses)
        elif name in corpus.columns:
            rows = zip(corpus.columns[name], _are_given(corpus, name), guesses, strict=True)
            guesses = [own if is_given else guess for own, is_given, guess in rows]
        values[stage.name] = guesses
    return values


def _are_given(corpus: Corpus, name: str) -> list[bool]:
    """In FEATS a blank may mean no features: at a word with a UPOS, if its sentence has some."""
    given = [value not in BLANKS for value in corpus.columns[name]]
    if name == "feats" and "upos" in corpus.columns:
        has_upos = _are_given(corpus, "upos")
        for start, end in sentence_bounds(corpus.lengths):
            if any(given[start:end]):
                given[start:end] = [given[n] or has_upos[n] for n in range(start, end)]
    return given
