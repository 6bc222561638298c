"""The scores of a model's stages on a tagged corpus."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from mutbl.corpus import Corpus
from mutbl.corpus.data import HEAD, WORD
from mutbl.corpus.tag_sets import split_tags
from mutbl.errors import InputError, warn
from mutbl.evaluation import Evaluation, score, score_sets
from mutbl.model.rule_stage import RuleStage
from mutbl.model.stage import Stage
from mutbl.model.stages import main_stage, parses, prepared
from mutbl.registry import service


def evaluations(
    stages: Sequence[Stage], names: Sequence[str], corpus: Corpus
) -> dict[str, Evaluation]:
    """Score the named stages. If the model parses, its main stage has the parser's scores too."""
    chosen = [stage for stage in stages if stage.name in names]
    main, of_trees = main_stage(chosen), dict[str, Evaluation]()
    has_trees = parses(stages) and corpus.has_values(HEAD)
    if parses(chosen) or (has_trees and main is main_stage(stages)):
        of_trees = service("tree scores")(stages, corpus, names)
    results = {}
    for stage in chosen:
        if isinstance(stage, RuleStage):
            examples = stage.examples(prepared(stages, stage, corpus))
            results[stage.name] = evaluation_of(stage, examples)
        elif stage.name in of_trees:
            results[stage.name] = of_trees[stage.name]
        else:
            raise InputError(f"the stage {stage.name} has no rules for tags")
    if trees := of_trees.get(HEAD):
        results[main.name] = replace(results[main.name], uas=trees.uas, las=trees.las)
    return results


def evaluation_of(stage: RuleStage, corpus: Corpus) -> Evaluation:
    truth, baseline, known = truth_for(stage, corpus), stage.baseline(corpus), None
    if stage.known_words and WORD in corpus.columns:
        known = list(map(stage.known_words.__contains__, stage.respelt(corpus).columns[WORD]))
    if stage.has_sets:
        first = list(map(split_tags, baseline)) if stage.all_tags else list(zip(baseline))
        return score_sets(truth, list(map(split_tags, stage.tag(corpus))), first, known)
    return score(truth, stage.tag(corpus), baseline, corpus.lengths, known, stage.has_bare_spans)


def truth_for(stage: RuleStage, corpus: Corpus) -> Sequence[str]:
    """Return the true tags of a test corpus. Warn if they seem to be of another tag set."""
    if not sum(corpus.lengths):
        raise InputError(f"{corpus.source} has no tokens to score")
    if corpus.target is None:
        raise InputError(
            f"{corpus.source} has no column {stage.layout.target} with the true tags; "
            f"its columns are {','.join(corpus.columns)}"
        )
    truth = corpus.columns[corpus.target]
    check_tag_set(truth, stage.values, corpus.source, "the model")
    return truth


def check_tag_set(truth: Sequence[str], tags: Iterable[str], source: str, other: str) -> None:
    """Warn if most of the true tags are not among the `tags` of the `other` thing."""
    known = set(tags)
    strange = [tag for tag in truth if tag not in known]
    if 2 * len(strange) > len(truth):
        warn(
            f"{source}: {len(strange) / len(truth):.0%} of the true tags, such as "
            f"{strange[0]!r}, are unknown to {other}; is it the right column (--target)?"
        )
