"""Test accuracy of each task with its defaults, and Brill's comparison on our data.

python -m benchmarks.accuracy [tasks] [brill] [imported]
"""

import json
import sys
import tempfile
from pathlib import Path
from typing import Any

from benchmarks.harness import DATA, hardware, markdown_table, measure, mutbl_command

EWT = "en-ewt/en_ewt-ud-train.conllu", "en-ewt/en_ewt-ud-test.conllu"
TALBANKEN = "sv-talbanken/train.tsv", "sv-talbanken/test.tsv"
BASENP = "basenp/train.dat", "basenp/test.dat"

TASKS = [
    ("English EWT", *EWT, ""),
    ("English EWT", *EWT, "--target xpos"),
    ("Swedish Talbanken", *TALBANKEN, ""),
    ("CoNLL-2000", "conll2000/train.txt", "conll2000/test.txt", "--task chunk"),
    ("Base noun phrases", *BASENP, "--task chunk"),
    ("Base noun phrases", *BASENP, "--task chunk --templates ramshaw-marcus"),
    ("LeNER-Br", "pt-lener/train.conll", "pt-lener/test.conll", "--task ner"),
    ("Map Task", "maptask/train.txt", "maptask/test.txt", "--task dialogue"),
]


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


def tasks() -> None:
    rows = []
    for name, train, test, options in TASKS:
        result = scores(train, test, *options.split())
        score, baseline = (
            ("f1", "baseline_f1") if "f1" in result else ("accuracy", "baseline_accuracy")
        )
        unknown = None if score == "f1" else result["unknown_accuracy"]
        figures = map(percent, (result[baseline], result[score], unknown))
        label = "span F1" if score == "f1" else "accuracy"
        rows.append((name, options and f"`{options}`", label, *figures, result["rules"]))
    headings = "Corpus", "Options", "Score", "Baseline", "mutbl", "Unknown words", "Rules"
    print(markdown_table(headings, rows))


def brill() -> None:
    """Tag templates against lexicalised ones, with a closed and an open vocabulary."""
    rows = []
    corpora = ("English EWT", EWT, "xpos"), ("Swedish Talbanken", TALBANKEN, "tag")
    for name, (train, test), target in corpora:
        closed = ["--lexicon", DATA / train, "--lexicon", DATA / test]
        for vocabulary, lexicon in (("closed", closed), ("open", [])):
            for templates in ("brill-tags", "brill95"):
                options = [
                    "--task",
                    "brill",
                    "--templates",
                    templates,
                    "--target",
                    target,
                    *lexicon,
                ]
                result = scores(train, test, *options)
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
    parts = {"tasks": tasks, "brill": brill, "imported": imported}
    print(hardware())
    for part in sys.argv[1:] or parts:
        print(f"\n## {part}\n", flush=True)
        parts[part]()
