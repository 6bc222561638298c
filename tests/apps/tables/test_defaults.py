"""What the defaults for a table achieve: their accuracy, and the rules that must be counted."""

import random
from statistics import fmean

import pytest

import mutbl
from mutbl.language.library import load_templates
from mutbl.language.terms import features_of


def sloping(count, seed):
    """Three classes, whose borders follow no one column."""
    draw = random.Random(seed).gauss
    return [
        [{f"x{n}": round(draw(n % 3 == row % 3, 0.8), 2) for n in range(9)} | {"y": "abc"[row % 3]}]
        for row in range(count)
    ]


def test_it_beats_an_untuned_tree_on_ten_classes_of_digits():
    datasets, trees = map(pytest.importorskip, ("sklearn.datasets", "sklearn.tree"))
    from mutbl.sklearn import TBLClassifier

    rows, classes = datasets.load_digits(return_X_y=True)

    def accuracy(learner):
        return fmean(
            learner.fit(rows[start::4], classes[start::4]).score(rows[3::4], classes[3::4])
            for start in range(3)
        )

    assert accuracy(TBLClassifier()) > accuracy(trees.DecisionTreeClassifier(random_state=0)) + 0.03


def test_it_beats_an_untuned_tree_on_each_of_several_small_tables():
    trees = pytest.importorskip("sklearn.tree")

    def parts(rows):
        return [[*row.values()][:-1] for [row] in rows], [row["y"] for [row] in rows]

    test, leads = sloping(900, 99), []
    for seed in range(4):
        rows = sloping(150, seed)
        tree = trees.DecisionTreeClassifier(random_state=0).fit(*parts(rows))
        leads.append(mutbl.learn(rows, task="classify").accuracy(test) - tree.score(*parts(test)))
    assert min(leads) > 0
    assert fmean(leads) > 0.04


def test_a_column_of_names_is_in_no_rule():
    rows = [[{"name": f"row {n}"} | row] for n, [row] in enumerate(sloping(150, 0))]
    model = mutbl.learn(rows, task="classify")
    assert "name" not in features_of(model.rules)
    assert model.accuracy([[{"name": "new"} | row] for [row] in sloping(600, 1)]) > 0.7


def test_the_saved_templates_and_threshold_give_the_default_rules(tmp_path):
    rows, path = sloping(90, 0), tmp_path / "t"
    model = mutbl.learn(rows, task="classify", save_templates=path)
    assert path.read_text().startswith("% For --task classify --threshold 1.\n")
    assert mutbl.learn(rows, task="classify", templates=path, threshold=1).rules == model.rules


def test_ones_own_templates_need_two_rows_for_a_rule():
    rows = [[{"x": n, "y": "ab"[n == 9]}] for n in range(10)]
    assert not mutbl.learn(rows, task="classify", templates="tag:A>B <- x>=9@[0].").rules


def test_many_classes_do_not_fill_the_memory_with_rules(tmp_path):
    draw = random.Random(0).choice
    rows = [
        {f"c{n}": draw("abcdefgh") for n in range(14)} | {"y": f"k{k % 200}"} for k in range(2000)
    ]
    corpus, path = [[row] for row in rows], tmp_path / "t"
    mutbl.learn(corpus, task="classify", max_rules=0, save_templates=path)
    read = [[*features_of([template]), "y"] for template in load_templates(path)]
    rules = sum(len({tuple(map(row.get, names)) for row in rows}) for names in read)
    assert 140_000 < rules < 155_000
    assert sum(len(names) == 2 for names in read) == 14


def test_a_column_may_have_one_number_and_gaps():
    rows = [[{"paid": 1 if n % 3 else None, "age": n % 7, "y": "ab"[n % 3 > 0]}] for n in range(30)]
    assert mutbl.learn(rows, task="classify").accuracy(rows) == 1
