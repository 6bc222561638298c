"""The parser beside UDPipe 1's, with gold tags and from raw text. Both are scored by udeval.

python -m benchmarks.parsing [NAME ...] [--part dev] [--models FOLDER] [--plot FILE] [--gold-only]

Each of mutbl's models is learnt once, and is kept and used again if --models names a folder.
UDPipe's are kept in ~/.cache/mutbl/udpipe. `en` is run only if it is named, and without UDPipe.
"""

import argparse
import json
import os
import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import mean

from udtools import udeval

import mutbl
from benchmarks.harness import hardware, markdown_table, measure, mutbl_command
from benchmarks.treebanks import COMPARED, PEER, file_of, peer_model, raw_text

COUNTS = (0, 5, 10, 20, 50, 100, 200, 400)  # of rules for heads
ALONE, WHOLE = ("--target", "head,deprel"), ("--task", "parse")

# The columns of each table, with the number of decimals.
GOLD = {"UAS": 2, "UDPipe's UAS": 2, "LAS": 2, "UDPipe's LAS": 2, "Head rules": 0, "Label rules": 0}
RAW = {f"{tool}{metric} F1": 2 for metric in ("UAS", "LAS") for tool in ("", "UDPipe's ")}
COSTS = {"Learning, s": 0, "Learning ÷ UDPipe": 2, "Learning, MB": 0}
COSTS |= {"Parsing, s": 1, "Parsing ÷ UDPipe": 2}
CURVE = {**{f"{count} rules": 1 for count in COUNTS}, "All": 1, "50 ÷ all": 3}

Row = dict[str, float]


def timed(argv: Sequence[object], output: Path | None = None) -> tuple[float, float]:
    """Return the processor time of a whole command, and its peak memory in MB."""
    before = os.times()
    run = measure(argv, output)
    return sum(os.times()[2:4]) - sum(before[2:4]), run.megabytes


def learn(name: str, model: Path, options: Sequence[str]) -> Row:
    """Learn a model unless it is there, and return what that cost."""
    if not (costs := model.with_suffix(".json")).exists():
        train = file_of(name, "train")
        seconds, megabytes = timed(mutbl_command("learn", train, *options, "--jobs=1", "-o", model))
        costs.write_text(json.dumps({"Learning, s": seconds, "Learning, MB": megabytes}))
    return dict(json.loads(costs.read_text()))


def scores(gold: Path, guess: Path, label: str) -> Row:
    """Return UAS and LAS, each under the `label` with the metric in its braces."""
    result = udeval.evaluate(*(udeval.load_conllu_file(str(path)) for path in (gold, guess)))
    return {label.format(metric): 100 * result[metric].f1 for metric in ("UAS", "LAS")}


def with_gold_tags(name: str, gold: Path, model: Path, scratch: Path) -> Row:
    row, parsed = learn(name, model, ALONE), scratch / "parsed"
    row["Parsing, s"], _ = timed(mutbl_command("tag", model, gold, "--jobs=1"), parsed)
    row |= scores(gold, parsed, "{}")
    if name in COMPARED:
        peer, learning = peer_model(name, parser=True)
        parsing, _ = timed([*PEER, "parse", gold, peer], parsed)
        row["Learning ÷ UDPipe"] = row["Learning, s"] / learning
        row["Parsing ÷ UDPipe"] = row["Parsing, s"] / parsing
        row |= scores(gold, parsed, "UDPipe's {}")
    return row | by_rules(mutbl.load(model), mutbl.read_corpus(gold), row["UAS"])


def by_rules(model: mutbl.Model, gold: mutbl.Corpus, last: float) -> Row:
    """Return the UAS of a parser that is cut off after each of the `COUNTS` of rules."""

    def uas(count: int) -> float:
        if count >= len(model.rules):
            return last
        parsed = model.with_rules(model.rules[:count]).tag_sents(gold)
        heads = (head for sentence in parsed for _, head in sentence)
        return 100 * mean(map(str.__eq__, heads, gold.columns["head"]))

    row = {f"{count} rules": uas(count) for count in COUNTS}
    sizes = {"Head rules": len(model.rules), "Label rules": len(model.stages["deprel"].rules)}
    return row | sizes | {"All": last, "50 ÷ all": row["50 rules"] / last}


def from_raw_text(name: str, part: str, model: Path, scratch: Path) -> Row:
    text, tagged, parsed = (scratch / each for each in ("text", "tagged", "parsed"))
    text.write_text(raw_text(name, part), encoding="utf-8")
    learn(name, model, WHOLE)
    measure(mutbl_command("tag", model, text, "--raw", "--jobs=1"), parsed)
    row = scores(file_of(name, part), parsed, "{} F1")
    if name in COMPARED:
        measure([*PEER, "tag", text, peer_model(name)[0]], tagged)
        measure([*PEER, "parse", tagged, peer_model(name, parser=True)[0]], parsed)
        row |= scores(file_of(name, part), parsed, "UDPipe's {} F1")
    return row


def table(results: Mapping[str, Row], columns: Mapping[str, int]) -> str:
    rows = dict(results)
    if len(compared := [row for name, row in results.items() if name in COMPARED]) > 1:
        rows[f"mean of {len(compared)}"] = {c: mean(row[c] for row in compared) for c in columns}
    cells = (
        [name, *(f"{row[c]:.{decimals}f}" if c in row else "" for c, decimals in columns.items())]
        for name, row in rows.items()
    )
    return markdown_table(["Treebank", *columns], cells)


def plot(results: Mapping[str, Row], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 4), layout="constrained")
    axes = figure.subplots()
    for name, row in results.items():
        counts = [count for count in COUNTS if 0 < count < row["Head rules"]]
        uas = [*(row[f"{count} rules"] for count in counts), row["All"]]
        axes.plot([*counts, row["Head rules"]], uas, marker="o", markersize=3, label=name)
    axes.set(xscale="log", xlabel="Rules for heads", ylabel="UAS with gold tags")
    axes.set_xticks(COUNTS[1:], list(map(str, COUNTS[1:])))
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(path, dpi=100)


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("names", nargs="*", default=COMPARED)
    parser.add_argument("--part", default="test")
    parser.add_argument("--models", type=Path)
    parser.add_argument("--plot", type=Path)
    parser.add_argument("--gold-only", action="store_true")
    given, results = parser.parse_args(), dict[str, Row]()
    for path in (file_of(name, given.part) for name in given.names):
        if not path.exists():
            parser.error(f"there is no {path}")
    with tempfile.TemporaryDirectory() as folder:
        scratch, models = Path(folder), (given.models or Path(folder)).resolve()
        models.mkdir(parents=True, exist_ok=True)
        for name in given.names:  # first, as a child's peak memory starts at this process's
            learn(name, models / f"{name}-alone.mutbl", ALONE)
        for name in given.names:
            gold = file_of(name, given.part)
            results[name] = with_gold_tags(name, gold, models / f"{name}-alone.mutbl", scratch)
            if not given.gold_only:
                results[name] |= from_raw_text(name, given.part, models / f"{name}.mutbl", scratch)
            print(name, results[name], file=sys.stderr)
    tables = (GOLD, COSTS, CURVE) if given.gold_only else (GOLD, RAW, COSTS, CURVE)
    print(*(table(results, columns) for columns in tables), hardware(), sep="\n\n")
    if given.plot:
        plot(results, given.plot)


if __name__ == "__main__":
    main()
