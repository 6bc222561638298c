"""The accuracy of --no-weights against the number of its rules, beside the CRF.

python -m benchmarks.rules_alone [--plot FILE]

Brill's templates are searched by the fast learner, from the same first guess.
"""

import argparse
from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

import mutbl
from benchmarks.accuracy import EWT, LANGUAGES, Pair, of_crf, percent, read
from benchmarks.harness import hardware, markdown_table

COUNTS = 0, 1, 2, 5, 10, 25, 50, 100, 200, 400, 1000, 10_000


class Curve(NamedTuple):
    """The accuracy after each of the `COUNTS` of rules, and how many there are in all."""

    scores: Sequence[float]
    rules: float


class Row(NamedTuple):
    crf: float
    refined: Curve
    brill: Curve


def curve_of(model: mutbl.Model, test: mutbl.Corpus) -> Curve:
    rules = model.rules
    return Curve([model.with_rules(rules[:count]).accuracy(test) for count in COUNTS], len(rules))


def row_of(pair: Pair) -> Row:
    train, test = pair
    refined = mutbl.learn(train, weights=False)
    brill = mutbl.learn(train, weights=False, algorithm="fast", templates="brill95")
    return Row(of_crf(pair).last, curve_of(refined, test), curve_of(brill, test))


def mean_of(rows: Sequence[Row]) -> Row:
    def mean(curves: Sequence[Curve]) -> Curve:
        scores = zip(*(each.scores for each in curves), strict=True)
        return Curve(list(map(fmean, scores)), fmean(each.rules for each in curves))

    crf, refined, brill = zip(*rows, strict=True)
    return Row(fmean(crf), mean(refined), mean(brill))


def cells(row: Row) -> list[str]:
    first, early = row.refined.scores[0], row.refined.scores[COUNTS.index(25)]
    ends = [(percent(each.scores[-1]), f"{each.rules:.0f}") for each in (row.refined, row.brill)]
    return [*map(percent, (row.crf, first, early)), *ends[0], *ends[1]]


def plot(rows: Mapping[str, Row], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 3.6), layout="constrained")
    for axes, (name, row) in zip(figure.subplots(1, len(rows)), rows.items(), strict=True):
        for label, curve in (("Refinement", row.refined), ("Brill's templates", row.brill)):
            counts = [count for count in COUNTS if count < curve.rules]
            scores = [100 * score for score in (*curve.scores[: len(counts)], curve.scores[-1])]
            axes.plot([*counts, curve.rules], scores, marker="o", markersize=3, label=label)
        axes.axhline(100 * row.crf, color="grey", linestyle="--", label="CRF")
        axes.set_xscale("symlog", linthresh=2)
        ticks = [count for count in (0, 2, 10, 25, 100, 400, 1000) if count < row.brill.rules]
        axes.set_xticks(ticks, list(map(str, ticks)))
        axes.set(title=name, xlabel="Rules", ylabel="Accuracy, %", xlim=(0, None))
        axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
    figure.savefig(path, dpi=90)


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("--plot", type=Path)
    path = parser.parse_args().plot
    files = {n: (f"ud/{c}/train.conllu", f"ud/{c}/test.conllu") for n, c in LANGUAGES.items()}
    rows = {name: row_of(read(pair)) for name, pair in files.items()}
    shown = {"The mean of six": mean_of(list(rows.values())), "English": row_of(read(EWT))}
    headings = "Treebank", "CRF", "First guess", "25 rules", "All rules", "Rules"
    table = ([name, *cells(row)] for name, row in (rows | shown).items())
    print(markdown_table((*headings, "Brill's templates", "Rules"), table), hardware(), sep="\n\n")
    if path:
        plot(shown, path)


if __name__ == "__main__":
    main()
