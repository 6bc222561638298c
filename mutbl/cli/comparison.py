"""The output of `eval --against`."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from mutbl.cli.output import print_table
from mutbl.cli.stages import chosen, has_stages, read_test
from mutbl.corpus.data import DEPREL, HEAD
from mutbl.errors import InputError
from mutbl.model.model import Model, any_stage_of
from mutbl.tools.comparison import Comparison, Win, comparisons, takes_output
from mutbl.tools.places import Place

_KINDS = 5  # of the errors that each model alone avoids
_ARCS = {"uas": HEAD, "las": f"{HEAD} or {DEPREL}"}


def compared(
    models: Sequence[Model], test: Sequence[str], reading: Mapping[str, Any]
) -> dict[str, Comparison]:
    corpora, names = [], list[str]()
    for model in models:
        outputs = reading["correct"] if takes_output(model, models) else ()
        corpora.append(read_test(model, test, {**reading, "correct": outputs, "with_lines": True}))
        if has_stages(model) and reading["target"]:
            for name, stage in chosen(model, reading["target"]).items():
                if any_stage_of(stage).cuts:
                    raise InputError(f"--against compares what is said of words, not {name}")
                names.append(name)
    return comparisons(models, corpora, names)


def print_comparisons(results: Mapping[str, Comparison], names: Sequence[str]) -> None:
    """Print a line for each measure, and then the commonest errors that just one model makes."""
    first, second = names
    headings = (
        "measure",
        first,
        second,
        "difference",
        "95% interval",
        "only 1st",
        "only 2nd",
        "better",
    )
    print_table(headings, (_row(*each, names) for each in results.items()))
    for measure, result in results.items():
        for name, wins in ((first, result.only_first), (second, result.only_second)):
            if wins:
                print(f"\nOnly {name} is right, by {measure}:")
                _print_kinds(wins, measure)


def _row(measure: str, result: Comparison, names: Sequence[str]) -> list[object]:
    difference, low, high = (
        f"{100 * n:+.2f}" for n in (result.difference, result.low, result.high)
    )
    better = names[0] if result.low > 0 else names[1] if result.high < 0 else "unclear"
    scores = f"{result.first:.2%}", f"{result.second:.2%}", difference, f"{low} to {high}"
    return [measure, *scores, len(result.only_first), len(result.only_second), better]


def _print_kinds(wins: Sequence[Win], measure: str) -> None:
    """Heads are numbers, which make no kinds."""
    kinds = defaultdict[str, list[Win]](list)
    for win in wins:
        kinds[
            f"the {_ARCS[measure]}" if measure in _ARCS else f"{win.truth}, not {win.wrong}"
        ].append(win)
    for kind, own in sorted(kinds.items(), key=lambda item: -len(item[1]))[:_KINDS]:
        print(f"{len(own):7,}  {kind}, as at {Place.of(own[0]).name}  {own[0].context}")
