"""--templates tree"""

import random
import re

import pytest

import mutbl
from mutbl.language.library import load_templates
from tests.conftest import EXAMPLES, needing

CORPORA = {
    "pos": ("train.txt", None),
    "brill": ("train.txt", None),
    "cg": ("train.txt", None),
    "chunk": ("chunks.txt", None),
    "ner": ("chunks.txt", None),
    "dialogue": ("dialogues-train.txt", None),
    "classify": ("loaves.csv", "table"),
}
NEEDS = {"chunk": "spans", "ner": "spans", "dialogue": "dialogue"}


@pytest.mark.parametrize(
    "task", [needing(NEEDS[task], task) if task in NEEDS else task for task in CORPORA]
)
def test_the_saved_templates_give_the_same_rules(task, tmp_path):
    name, format = CORPORA[task]
    corpus, path = mutbl.read_corpus(EXAMPLES / name, format=format)[:100], tmp_path / "t"
    options = {"task": task, "threshold": 2, "min_accuracy": 0, "folds": 2 if not format else None}
    options["initial"] = "constant" if task == "ner" else None  # or too few errors are left
    model = mutbl.learn(corpus, templates="tree", save_templates=path, **options)
    assert path.read_text().startswith(f"% For --task {task} --threshold 2.\n")
    assert model.rules
    assert mutbl.learn(corpus, templates=path, **options).rules == model.rules


def test_a_tree_finds_the_offsets_that_matter(tmp_path):
    draw = random.Random(0).choices
    sentences = [draw("abc", k=12) for _ in range(150)]
    corpus = [
        [(w, "yes" if n > 1 and s[n - 2] + w == "ab" else "no") for n, w in enumerate(s)]
        for s in sentences
    ]
    model = mutbl.learn(corpus, templates="tree", initial="constant")
    [rule] = model.rules
    assert {each.offsets for each in rule.conditions} == {(-2,), (0,)}
    assert model.accuracy(corpus) == 1


def test_a_numeric_column_of_a_text_is_compared():
    draw = random.Random(0).random
    pauses = [[round(draw(), 2) for _ in range(8)] for _ in range(40)]
    corpus = [
        [
            {"wd": "ab"[n % 2], "pause": p, "tag": "B" if n and s[n - 1] >= 0.7 else "I"}
            for n, p in enumerate(s)
        ]
        for s in pauses
    ]
    model = mutbl.learn(corpus, task="pos", templates="tree", initial="constant", numeric=["pause"])
    assert re.search(r">'B' <- pause>=0\.[67]\d?@\[-1\]\.$", str(model.rules[0]))


@pytest.mark.parametrize("task", ["pos", "classify"])
def test_with_nothing_to_split_there_are_still_templates(task, tmp_path):
    corpus, path = [[{"wd": "1", "tag": "a"}]], tmp_path / "t"
    assert mutbl.learn(corpus, task=task, templates="tree", save_templates=path).rules == []
    assert load_templates(path)


@pytest.mark.parametrize("algorithm", ["lite", "lazy"])
def test_the_other_learners_take_them(algorithm):
    corpus = mutbl.read_corpus(EXAMPLES / "loaves.csv", format="table")
    model = mutbl.learn(corpus, algorithm=algorithm, max_rules=3)
    assert model.accuracy(corpus) > 0.9
