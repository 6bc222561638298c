"""Several stages in a row. Each reads the words, and what the stages before it made of them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from mutbl.corpus import Corpus, Layout
from mutbl.corpus.data import WORD
from mutbl.corpus.outputs import output_column
from mutbl.model.rule_stage import RuleStage
from mutbl.model.stage import Stage
from mutbl.model.tree_stage import TreeStage
from mutbl.registry import service

AnyStage = TypeVar("AnyStage", bound=Stage)

_TELLING = 100  # words: in fewer, a column that is often blank may be so throughout


def names_in(target: str | None) -> list[str]:
    """Return the stages that --target names."""
    return [name.strip().lower() for name in target.split(",")] if target else []


def taggers(stages: Sequence[AnyStage]) -> list[AnyStage]:
    """Return the stages that tag words, and so not those that cut the text into them."""
    return [stage for stage in stages if not stage.cuts]


def main_stage(stages: Sequence[AnyStage]) -> AnyStage:
    return (taggers(stages) or stages)[0]


def is_staged(stages: Sequence[Stage]) -> bool:
    """Tell whether these are stages in a row, as of a treebank, rather than one ordinary stage."""
    return len(stages) > 1 or stages[0].cuts or isinstance(stages[0], TreeStage)


def tree_stages(stages: Sequence[Stage]) -> list[TreeStage]:
    return [stage for stage in stages if isinstance(stage, TreeStage)]


def parses(stages: Sequence[Stage]) -> bool:
    return bool(tree_stages(stages))


def given_columns(stages: Sequence[Stage]) -> list[str]:
    """Return the columns beside the word that a parser reads and no stage of its model gives."""
    own = {WORD, *(stage.name for stage in stages)}
    read = (name for stage in tree_stages(stages) for name in stage.layout.inputs)
    return [name for name in dict.fromkeys(read) if name not in own]


def with_given_columns(stages: Sequence[Stage], corpus: Corpus) -> Corpus:
    """Return a corpus that has all of those, or say what it lacks."""
    names = given_columns(stages)
    return service("given columns")(tree_stages(stages), names, corpus) if names else corpus


def correcting(stages: Sequence[Stage]) -> list[RuleStage]:
    """Return the stages that start from another tool's output."""
    return [stage for stage in stages if isinstance(stage, RuleStage) and stage.corrects]


def as_output(stages: Sequence[Stage], corpus: Corpus) -> Corpus:
    """Return a text to tag, with the tags that it has as the output that those stages correct."""
    for stage in correcting(stages):
        name = stage.name if is_staged(stages) or not corpus.target else corpus.target
        may_be_blank = "_" in stage.values and sum(corpus.lengths) < _TELLING
        if name in corpus.columns and (may_be_blank or corpus.has_values(name)):
            added = {output_column(stage.name): corpus.columns[name]}
            corpus = replace(corpus, columns={**corpus.columns, **added})
    return corpus


def outer_layout(stages: Sequence[Stage], stage: Stage) -> Layout:
    """Return the columns that a user gives a stage. The stages before it fill in the rest."""
    if not is_staged(stages):
        return stage.layout
    return replace(
        stage.layout, columns=(WORD, *given_columns(stages), stage.name), target=stage.name
    )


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
    corpus = with_given_columns(stages, corpus)
    earlier = stages[: [each.name for each in stages].index(stage.name)]
    target = stage.name if stage.name in corpus.columns else None
    return replace(_with(corpus, filled(earlier, corpus)), target=target)


def _with(corpus: Corpus, values: dict[str, list[str]]) -> Corpus:
    return replace(corpus, columns={**corpus.columns, **values}, target=None) if values else corpus
