"""Test accuracy of each task with its defaults beside a CRF's, and Brill's comparison.

python -m benchmarks.accuracy [treebanks] [larger] [tasks] [table] [brill] [imported]
"""

import json
import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple

import mutbl
from benchmarks import crf_peer
from benchmarks.harness import DATA, hardware, markdown_table, measure, mutbl_command
from mutbl.evaluation import score
from mutbl.model.model import stage_of
from mutbl.tools.report.calibration import calibration_of

EWT = "en-ewt/en_ewt-ud-train.conllu", "en-ewt/en_ewt-ud-test.conllu"
TALBANKEN = "sv-talbanken/train.tsv", "sv-talbanken/test.tsv"
BASENP = "basenp/train.dat", "basenp/test.dat"
LANGUAGES = {"French": "fr", "Wolof": "wo", "North Sami": "sme", "Indonesian": "id"}
LANGUAGES |= {"Lithuanian": "lt", "Japanese": "ja"}
TASKS = {
    "CoNLL-2000 chunks": ("conll2000/train.txt", "conll2000/test.txt"),
    "Base noun phrases": BASENP,
    "Dutch names": ("names/nl/train.txt", "names/nl/test.txt"),
    "LeNER-Br names": ("pt-lener/train.conll", "pt-lener/test.conll"),
    "Map Task acts": ("maptask/train.txt", "maptask/test.txt"),
}
TAGS_A_WORD = 1, 1.05, 1.1, 1.2, 1.5

Pair = Sequence[mutbl.Corpus]  # to learn from, and to score on


class Result(NamedTuple):
    """Span F1 or else accuracy, before and after the rules; and how good the probabilities are."""

    first: float
    last: float
    rules: int
    auroc: float
    calibration: float
    recalls: list[float]


def read(files: Sequence[str], **options: Any) -> list[mutbl.Corpus]:
    return [mutbl.read_corpus(DATA / name, **options) for name in files]


def of_mutbl(corpora: Pair, **options: Any) -> Result:
    train, test = corpora
    model = mutbl.learn(train, **options)
    odds = stage_of(model).probabilities(test, most=8)
    return result_of(model.evaluate(test), len(model.rules), odds, test)


def of_crf(corpora: Pair) -> Result:
    train, test = corpora
    with tempfile.TemporaryDirectory() as folder:
        crf_peer.train(train, Path(folder, "model"))
        tags, marginals = crf_peer.tag(test, Path(folder, "model"))
    odds = [{tag: each[tag]} | each for tag, each in zip(tags, marginals, strict=True)]
    return result_of(
        score(test.columns[test.target or ""], tags, tags, test.lengths), 0, odds, test
    )


def result_of(
    scores: mutbl.Evaluation, rules: int, odds: Sequence[Mapping[str, float]], test: mutbl.Corpus
) -> Result:
    """For recall, each token keeps its own tag, and the likeliest other tags are added to those."""
    truth = test.columns[test.target or ""]
    certainty = calibration_of(odds, truth)
    pairs = zip(odds, truth, strict=True)
    others = [(p, tag == true) for each, true in pairs for tag, p in list(each.items())[1:]]
    others.sort(key=lambda other: -other[0])
    added = (others[: round((size - 1) * len(truth))] for size in TAGS_A_WORD)
    recalls = [(scores.correct + sum(right for _, right in some)) / len(truth) for some in added]
    first, last = scores.baseline_f1 or scores.baseline_accuracy, scores.f1 or scores.accuracy
    return Result(first, last, rules, certainty.auroc or 0, certainty.calibration_error, recalls)


def mean_of(results: Sequence[Result]) -> Result:
    """Return the mean of each score, and the sum of the rules."""
    first, last, rules, auroc, calibration, recalls = zip(*results, strict=True)
    means = list(map(fmean, zip(*recalls, strict=True)))
    return Result(fmean(first), fmean(last), sum(rules), fmean(auroc), fmean(calibration), means)


def cells(result: Result) -> tuple[object, ...]:
    return percent(result.first), percent(result.last), result.rules


def print_probabilities(results: Mapping[str, Result]) -> None:
    headings = "", "AUROC", "Calibration error", *(f"Recall at {size}" for size in TAGS_A_WORD)
    rows = (
        (name, f"{each.auroc:.3f}", percent(each.calibration), *map(percent, each.recalls))
        for name, each in results.items()
    )
    print("", markdown_table(headings, rows), sep="\n")


def tagging(corpora: Mapping[str, Pair]) -> list[Result]:
    """Print the three starts beside the CRF, and return the means."""
    ways: list[dict[str, Any]] = [{}, {"initial": "markov"}, {"unknown_words": "clues"}]
    results = {
        name: [of_crf(pair), *(of_mutbl(pair, **way) for way in ways)]
        for name, pair in corpora.items()
    }
    results["Mean; all rules"] = means = list(map(mean_of, zip(*results.values(), strict=True)))
    rows = (
        (name, percent(crf.last), *cells(default), *cells(markov), *cells(clues)[1:])
        for name, (crf, default, markov, clues) in results.items()
    )
    headings = ["Treebank", "CRF", "First guess", "Default", "Rules", "Markov alone"]
    print(markdown_table([*headings, "Markov and rules", "Rules", "`clues`", "Rules"], rows))
    return means


def treebanks() -> None:
    files = {n: (f"ud/{c}/train.conllu", f"ud/{c}/test.conllu") for n, c in LANGUAGES.items()}
    crf, default, *_ = tagging({name: read(pair) for name, pair in files.items()})
    print_probabilities({"Six treebanks": default, "Six treebanks, CRF": crf})


def larger() -> None:
    english = {f"English, `{name}`": read(EWT, target=name) for name in ("upos", "xpos")}
    tagging(english | {"Swedish": read(TALBANKEN)})


def tasks() -> None:
    rows, results = [], dict[str, Result]()
    for name, files in TASKS.items():
        ours, crf = of_mutbl(read(files)), of_crf(read(files))
        rows.append((name, percent(crf.last), *cells(ours)))
        results |= {name: ours, f"{name}, CRF": crf}
    theirs = of_mutbl(read(BASENP), templates="ramshaw-marcus")
    rows.append(("Base noun phrases, `ramshaw-marcus`", "", *cells(theirs)))
    print(markdown_table(("Corpus", "CRF", "First guess", "mutbl", "Rules"), rows))
    print_probabilities(results)


def table() -> None:
    adult = read(("tables/adult/train.csv", "tables/adult/test.csv"), format="table")
    print_probabilities({"Adult table": of_mutbl(adult)})


def scores(train: str, test: str, *options: object) -> dict[str, Any]:
    """Learn and score, and add the number of rules and the time of learning to the scores."""
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, "model")
        run = measure(mutbl_command("learn", DATA / train, "-o", model, *options))
        result = json.loads(measure(mutbl_command("eval", model, DATA / test, "--json")).output)
        rules = measure(mutbl_command("rules", model)).output.count("\n")
    return {**result, "rules": rules, "seconds": run.seconds}


def percent(ratio: float | None) -> str:
    return "" if ratio is None else f"{100 * ratio:.2f}"


def brill() -> None:
    """Tag templates against lexicalised ones, with a closed and an open vocabulary."""
    rows = []
    corpora = ("English EWT", EWT, "xpos"), ("Swedish Talbanken", TALBANKEN, "tag")
    for name, (train, test), target in corpora:
        closed = ["--lexicon", DATA / train, "--lexicon", DATA / test]
        for vocabulary, lexicon in (("closed", closed), ("open", [])):
            for templates in ("brill-tags", "brill95"):
                options = ["--task", "brill", "--templates", templates, "--target", target]
                result = scores(train, test, *options, *lexicon)
                keys = "baseline_accuracy", "accuracy", "unknown_accuracy"
                figures = (percent(result[key]) for key in keys)
                rows.append((name, vocabulary, f"`{templates}`", *figures, result["rules"]))
    headings = "Corpus", "Vocabulary", "Templates", "Baseline", "Accuracy", "Unknown words", "Rules"
    print(markdown_table(headings, rows))


def imported() -> None:
    """Brill's released model in mutbl, against what his own program made of the same text."""
    with tempfile.TemporaryDirectory() as folder:
        model, his = Path(folder, "model"), DATA.parent / "expected/brill-1.14-on-ewt-dev.txt"
        measure(mutbl_command("import-brill", DATA / "brill-1.14", "-o", model))
        result = json.loads(measure(mutbl_command("eval", model, his, "--json")).output)
    print(
        f"agrees on {result['correct']:,} of {result['tokens']:,}: {percent(result['accuracy'])}%"
    )


if __name__ == "__main__":
    parts = {part.__name__: part for part in (treebanks, larger, tasks, table, brill, imported)}
    print(hardware())
    for part in sys.argv[1:] or parts:
        print(f"\n## {part}\n", flush=True)
        parts[part]()
