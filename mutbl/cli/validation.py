"""The table of `learn --cross-validate`."""

from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from statistics import fmean, stdev
from typing import Any

from mutbl.cli.output import print_table, say, status
from mutbl.corpus import Corpus
from mutbl.corpus.data import DEPREL
from mutbl.evaluation import Evaluation
from mutbl.validation import fold_results


def print_cross_validation(
    corpus: Corpus, count: int, options: dict[str, Any], quiet: bool
) -> None:
    """Print each stage's mean and standard deviation over the folds whose model has that stage."""
    by_stage: dict[str, list[Evaluation]] = {}
    with nullcontext() if quiet else status():
        folds = fold_results(corpus, count, {**options, "save_templates": None})
        for number, results in enumerate(folds, 1):
            for stage, result in results.items():
                by_stage.setdefault(stage, []).append(result)
            if not quiet:
                say(f"Scored fold {number} of {count}")
    rows = (row for stage, results in by_stage.items() for row in _rows(stage, results))
    headings = "stage", "measure", "baseline", "sd", "result", "sd", "gain", "sd", "folds"
    print_table(headings, rows, texts=2)


def _rows(stage: str, results: Sequence[Evaluation]) -> Iterator[list[object]]:
    measures = {
        "accuracy": [(each.baseline_accuracy, each.accuracy) for each in results],
        "span F1": [(each.baseline_f1 or 0, each.f1) for each in results if each.f1 is not None],
    }
    for measure, pairs in measures.items():
        if pairs:
            before, after = zip(*pairs, strict=True)
            gains = [last - first for first, last in pairs]
            yield [stage, measure, *_spread(before), *_spread(after), *_spread(gains), len(pairs)]
    if stage == DEPREL and (scores := [each.las for each in results if each.las is not None]):
        yield [stage, "LAS", "", "", *_spread(scores), "", "", len(scores)]


def _spread(ratios: Sequence[float]) -> tuple[str, str]:
    return f"{fmean(ratios):.2%}", f"{100 * stdev(ratios):.2f}" if len(ratios) > 1 else ""
