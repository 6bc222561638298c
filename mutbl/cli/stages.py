"""What the commands share for a model of several stages, among which --target chooses."""

import json
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import click

from mutbl.cli.correct import read_output
from mutbl.cli.output import print_table
from mutbl.cli.scores import print_attachment, print_scores
from mutbl.corpus import Corpus
from mutbl.errors import InputError
from mutbl.evaluation import Scores
from mutbl.io.reading import read_like, read_treebank
from mutbl.model.model import Model, any_stage_of, beside_output, layout_of, stages_of
from mutbl.model.scores import evaluations
from mutbl.model.stages import is_staged, names_in

stages_option = click.option("--target", metavar="STAGES", help="Of a treebank's model [all].")


def has_stages(model: Model) -> bool:
    return is_staged(stages_of(model))


def chosen(model: Model, target: str | None) -> dict[str, Model]:
    """Return the stages that --target names, or else all of them."""
    stages = model.stages
    names = [target] if target in stages else names_in(target)
    for name in (name for name in names if name not in stages):
        raise InputError(f"the model has no stage {name!r}, only {', '.join(stages)}")
    return {name: each for name, each in stages.items() if name in names or not names}


def read_test(model: Model, paths: Sequence[str], reading: Mapping[str, Any]) -> Corpus:
    """Read a tagged corpus, and beside it the other tool's output if --correct gives that."""
    options = {name: value for name, value in reading.items() if name != "correct"}
    if has_stages(model):
        read = partial(read_treebank, like=layout_of(model), **{**options, "target": None})
    else:
        read = partial(read_like, layout_of(model), **options)
    corpus = read(*paths)
    if outputs := reading.get("correct"):
        output = read_output(partial(read, with_lines=False), corpus, paths, outputs)
        return beside_output(model, corpus, output)
    return corpus


def scorable(model: Model, test: Corpus, target: str | None) -> dict[str, Model]:
    """Return the chosen stages. Of all, leave out those that the corpus has no truth for."""
    stages = chosen(model, target)
    if target:
        return stages

    def has_truth(name: str) -> bool:
        if any_stage_of(stages[name]).cuts:
            return "misc" in test.columns
        return not set(test.columns.get(name, ())) <= {"_"}

    return {name: stages[name] for name in filter(has_truth, stages)} or stages


def print_stages(
    stages: Mapping[str, Model],
    test: Corpus,
    as_json: bool,
    per_tag: bool,
    more: Mapping[str, Any] | None = None,
) -> None:
    """Print one stage in full, or a line for each.

    In JSON the first tagger is at the top, beside any `more` keys.
    """
    results = evaluations(stages_of(next(iter(stages.values()))), list(stages), test)
    main = min(results, key=lambda name: any_stage_of(stages[name]).cuts)
    if as_json:
        others = {"stages": {name: each.as_dict() for name, each in results.items()}}
        print_json(
            results[main].as_dict() | (others if len(results) > 1 else {}) | dict(more or {})
        )
    elif len(results) == 1 or per_tag:
        for name, result in results.items():
            print(f"\n{name}\n" * (len(results) > 1), end="")
            print_scores(result, per_tag)
    else:
        rows = (
            (name, f"{r.baseline_accuracy:.2%}", f"{r.accuracy:.2%}", f"{r.tokens:,}")
            for name, r in results.items()
        )
        print_table(("stage", "baseline", "accuracy", "cases"), rows)
        if results[main].uas is not None:
            print()
            print_attachment(results[main])


def print_raw_scores(scores: Mapping[str, Scores], as_json: bool) -> None:
    if as_json:
        print_json({name: row._asdict() for name, row in scores.items()})
    else:
        rows = ((n, *(f"{100 * r:.2f}" for r in row[:3]), row.support) for n, row in scores.items())
        print_table(("", "precision", "recall", "F1", "in truth"), rows)


def print_json(data: object) -> None:
    print(json.dumps(data, ensure_ascii=False, indent=2))
