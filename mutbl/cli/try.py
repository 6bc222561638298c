"""mutbl try"""

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import click

from mutbl.cli.correct import correct_option
from mutbl.cli.options import corpus_options, prolog_option
from mutbl.cli.stages import chosen, has_stages, print_json, read_test
from mutbl.corpus import Corpus
from mutbl.corpus.data import HEAD
from mutbl.corpus.tag_sets import split_tags
from mutbl.errors import InputError
from mutbl.language.terms import Rule
from mutbl.model.instances import BROKEN, FIXED, NEITHER, Instances, instances_of, one_rule
from mutbl.model.loading import load
from mutbl.model.model import Model, any_stage_of, scored_corpus, stage_of, stages_of
from mutbl.model.rule_stage import RuleStage
from mutbl.model.scores import truth_for
from mutbl.model.stages import tree_stages
from mutbl.model.tree_stage import TreeStage
from mutbl.registry import service


@click.command("try")
@click.argument("model")
@click.argument("rule")
@click.argument("test", nargs=-1, required=True)
@click.option("--json", "as_json", is_flag=True, help="Print pos, neg and the instances as JSON.")
@correct_option
@prolog_option
@corpus_options
def command(model: str, rule: str, test: Sequence[str], as_json: bool, **options: Any) -> None:
    """Show what RULE, after the rules of MODEL, would fix and break in the tagged corpus TEST.

    Each place is a line of a concordance, with the file's line and any sent_id. For a treebank's
    model, --target names the stage, unless the rule begins with its name or is a parser's. The
    model is not changed.
    """
    if os.path.isfile(rule):
        raise InputError(f"{rule} is a file; give the rule itself, before the corpus")
    loaded = load(model, prolog=options.pop("prolog"))
    if has_stages(loaded) and options["target"]:
        loaded, *further = chosen(loaded, options.pop("target")).values()
        if further:
            raise InputError("a rule belongs to one stage; give --target just one")
    elif has_stages(loaded):
        kinds = {each.kind: loaded.stages[each.name] for each in tree_stages(stages_of(loaded))}
        loaded = {**loaded.stages, **kinds}.get(rule.partition(":")[0].strip(), loaded)
    stage = any_stage_of(loaded)
    own = one_rule(rule, stage if isinstance(stage, TreeStage) else stage_of(loaded))
    outputs = [[path] for path in options.pop("correct")] or [[]] * len(test)
    if len(outputs) != len(test):
        raise InputError("give --correct once for each TEST file")
    rows = [
        row
        for path, output in zip(test, outputs, strict=True)
        for row in _rows(loaded, own, path, {**options, "correct": output})
    ]
    outcomes = [row["outcome"] for row in rows]
    pos, neg, neither = map(outcomes.count, (FIXED, BROKEN, NEITHER))
    if as_json:
        print_json({"rule": str(own), "pos": pos, "neg": neg, "instances": rows})
        return
    _print_concordance(rows)
    value = "head" if isinstance(stage, TreeStage) and stage.name == HEAD else "tag"
    others = f", and changes {neither} from one wrong {value} to another" * (neither > 0)
    print(f"{own}\nIt fixes {pos} and breaks {neg}{others}.")


def _rows(model: Model, rule: Rule, path: str, reading: dict[str, Any]) -> Iterator[dict[str, Any]]:
    stage, read = any_stage_of(model), read_test(model, [path], {**reading, "with_lines": True})
    if isinstance(stage, TreeStage):
        instances = service("tree instances")(stages_of(model), stage, rule, read)
    else:
        instances = _instances(stage_of(model), rule, scored_corpus(model, read))
    lines = () if stage.cuts else read.lines  # such a stage has tokens of its own
    for each in instances:
        line = lines[each.position - 1] if lines else 0
        sent_id = None if stage.cuts else read.sent_id(each.sentence - 1)
        yield {"file": read.source, "line": line or None, "sent_id": sent_id} | each._asdict()


def _instances(stage: RuleStage, rule: Rule, corpus: Corpus) -> Instances:
    truth_for(stage, corpus)
    longer = replace(stage, rules=(*stage.rules, rule), compiled=None)
    longer = longer.with_user_code(stage.features.user_code)
    _, _, changes = longer.history(corpus)
    changed = {
        change.token: tuple(split_tags(str(change.old))) if longer.has_sets else change.old
        for change in changes
        if change.rule == len(stage.rules)
    }
    return instances_of(rule, stage, changed, stage.as_tags(corpus), corpus)


def _print_concordance(rows: Sequence[dict[str, Any]]) -> None:
    table = [
        (
            f"{row['file']}:{row['line']}" if row["line"] else f"sentence {row['sentence']}",
            row["sent_id"] or "",
            row["outcome"],
            f"{row['tag']}, truly {row['truth']}",
            row["context"],
        )
        for row in rows
    ]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for cells in table:
        padded = (cell.ljust(width) for cell, width in zip(cells, widths, strict=True) if width)
        print("  ".join(padded).rstrip())
