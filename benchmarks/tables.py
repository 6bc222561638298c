"""Tables against scikit-learn's trees and RIPPER, large tables, and templates from a tree.

python -m benchmarks.tables [large] [text] [peers] [bundled]
"""

import random
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from statistics import fmean
from typing import Any

import mutbl
from benchmarks.harness import DATA, hardware, markdown_table, measure, mutbl_command

TABLES = "pima", "german", "thyroid", "phoneme", "adult"
BUNDLED = "iris", "wine", "breast_cancer", "digits"
SPLITS = 5
LEAVES = [2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256]
SIZES = 2_000, 20_000
CHUNKS = {
    "CoNLL-2000": ("conll2000/train.txt", "conll2000/test.txt"),
    "Base noun phrases": ("basenp/train.dat", "basenp/test.dat"),
}

# A learner takes the training frame and its classes. It returns its size and how to predict.
Learnt = tuple[int, Callable[[Any], Any]]


def rule_list(rows: Any, classes: Any) -> Learnt:
    from mutbl.sklearn import TBLClassifier

    fitted = TBLClassifier().fit(rows, classes)
    return len(fitted.rules_), fitted.predict


def tree(rows: Any, classes: Any, tuned: bool = False) -> Learnt:
    """A column of text becomes a column for each of its values."""
    from pandas import get_dummies
    from sklearn.model_selection import GridSearchCV
    from sklearn.tree import DecisionTreeClassifier

    coded, fitted = get_dummies(rows), DecisionTreeClassifier(random_state=0)
    if tuned:
        search = GridSearchCV(fitted, {"max_leaf_nodes": LEAVES}, cv=5)
        fitted = search.fit(coded, classes).best_estimator_
    else:
        fitted.fit(coded, classes)

    def predict(new: Any) -> Any:
        return fitted.predict(get_dummies(new).reindex(columns=coded.columns, fill_value=False))

    return fitted.get_n_leaves(), predict


def ripper(rows: Any, classes: Any) -> Learnt:
    """wittgenstein knows two classes. So each class is learnt against the commoner ones."""
    from wittgenstein import RIPPER

    usual, *others = classes.value_counts().index
    rows, rulesets = rows.astype(dict.fromkeys(rows.select_dtypes(exclude="number"), object)), {}
    for kind in reversed(others):
        rulesets[kind] = RIPPER(random_state=0)
        rulesets[kind].fit(rows, classes == kind, pos_class=True)
        rows, classes = rows[classes != kind], classes[classes != kind]

    def predict(new: Any) -> Any:
        votes = zip(*(each.predict(new) for each in rulesets.values()), strict=True)
        return [
            next((k for k, yes in zip(rulesets, row, strict=True) if yes), usual) for row in votes
        ]

    return sum(len(each.ruleset_.rules) for each in rulesets.values()), predict


LEARNERS: dict[str, Callable[[Any, Any], Learnt]] = {
    "mutbl": rule_list,
    "Default tree": tree,
    "Tuned tree": lambda rows, classes: tree(rows, classes, tuned=True),
    "RIPPER": ripper,
}


def peers() -> None:
    """Each cell has the test accuracy, the rules or leaves, and the processor's time to learn."""
    from pandas import read_csv

    warnings.simplefilter("ignore")
    mutbl.learn([[("so that", "Prolog")], [("is", "loaded")]], task="classify")
    results: dict[str, list[tuple[float, ...]]] = {}
    for name in TABLES:
        train, test = (read_csv(DATA / "tables" / name / f"{n}.csv") for n in ("train", "test"))
        for learner in LEARNERS.values():
            began = time.process_time()
            size, predict = learner(train.iloc[:, :-1], train.iloc[:, -1])
            seconds = time.process_time() - began
            right = test.iloc[:, -1] == predict(test.iloc[:, :-1])
            results.setdefault(name, []).append((100 * right.mean(), size, seconds))
    by_learner = zip(*results.values(), strict=True)
    results["mean"] = [tuple(map(fmean, zip(*each, strict=True))) for each in by_learner]
    cell = "{:.1f}%, {:.0f}, {:.2f} s".format
    rows = [(name, *(cell(*each) for each in row)) for name, row in results.items()]
    print(markdown_table(("Table", *LEARNERS), rows))


def bundled() -> None:
    """The tables that come with scikit-learn. Each cell has the means over some splits."""
    from sklearn import datasets
    from sklearn.model_selection import train_test_split

    results = []
    for name in BUNDLED:
        table = getattr(datasets, f"load_{name}")(return_X_y=True, as_frame=True)
        splits = [train_test_split(*table, test_size=0.3, random_state=n) for n in range(SPLITS)]
        cells = []
        for learner in (rule_list, tree):
            accuracies, sizes = [], []
            for rows, new, classes, truth in splits:
                size, predict = learner(rows, classes)
                accuracies.append(100 * (truth == predict(new)).mean())
                sizes.append(size)
            cells.append(f"{fmean(accuracies):.1f}%, {fmean(sizes):.0f}")
        results.append((name, *cells))
    print(markdown_table(("Table", "mutbl", "Default tree"), results))


def write_table(path: Path, rows: int, columns: int = 60) -> None:
    """The class depends on the first ten columns, and on some noise."""
    draw = random.Random(0).gauss
    with path.open("w", encoding="utf-8") as file:
        print(*(f"x{number}" for number in range(columns)), "class", sep=",", file=file)
        for _ in range(rows):
            x = [draw(0, 1) for _ in range(columns)]
            score = x[0] + x[1] * x[2] + abs(x[3]) - 0.8 + sum(x[4:10]) / 4 + draw(0, 0.3)
            print(*(f"{each:.4f}" for each in x), "yes" if score > 0 else "no", sep=",", file=file)


def large() -> None:
    results = []
    with tempfile.TemporaryDirectory() as folder:
        table, model = Path(folder, "table.csv"), Path(folder, "model")
        for size in SIZES:
            write_table(table, size)
            run = measure(mutbl_command("learn", table, "--task", "classify", "-o", model))
            results.append((f"{size:,}", f"{run.seconds:.1f} s", f"{run.megabytes:.0f} MB"))
    print(markdown_table(("Rows", "Time", "Memory"), results))


def text() -> None:
    """The time is the processor's, and takes in the growing of the tree."""
    rows = []
    for name, files in CHUNKS.items():
        train, test = (mutbl.read_corpus(DATA / file) for file in files)
        for templates in ("tree", "chunk"):
            began = time.process_time()
            model = mutbl.learn(train, task="chunk", templates=templates)
            seconds, f1 = time.process_time() - began, model.evaluate(test).f1 or 0
            rows.append((name, templates, f"{100 * f1:.2f}", len(model.rules), f"{seconds:.0f} s"))
    print(markdown_table(("Corpus", "Templates", "Span F1", "Rules", "Time"), rows))


if __name__ == "__main__":
    # `large` comes first, as a child's peak memory starts at this process's.
    parts = {part.__name__: part for part in (large, text, peers, bundled)}
    print(hardware())
    for part in sys.argv[1:] or parts:
        print(f"\n## {part}\n", flush=True)
        parts[part]()
