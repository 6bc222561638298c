"""from_tree, against the tree itself."""

import numpy as np
import pandas as pd
import pytest
from sklearn.ensemble import RandomForestClassifier
from sklearn.tree import DecisionTreeClassifier, DecisionTreeRegressor, ExtraTreeClassifier

import mutbl


def predicted(model, rows):
    return [tag for [(_, tag)] in model.tag_sents([[tuple(row)] for row in rows.tolist()])]


def near_bounds(tree, rows, draw):
    """Move values onto the tree's thresholds, and to either side of where 32 bits round."""
    rows, nodes = np.tile(rows, (8, 1)), tree.tree_
    for column in range(rows.shape[1]):
        bounds = nodes.threshold[(nodes.feature == column) & np.isfinite(nodes.threshold)]
        short = bounds.astype(np.float32)
        beside = [np.nextafter(short, np.float32(side)).astype(float) for side in (-np.inf, np.inf)]
        spots = np.concatenate([bounds, short, *beside, *((short + b) / 2 for b in beside)])
        spots = [*spots, *np.nextafter(spots, np.inf), *np.nextafter(spots, -np.inf), np.nan]
        moved = draw.random(len(rows)) < 0.7
        rows[moved, column] = draw.choice(spots, moved.sum())
    return rows


@pytest.mark.parametrize("seed", range(24))
def test_it_predicts_as_the_tree_does(seed, tmp_path):
    draw = np.random.default_rng(seed)
    rows = draw.normal(size=(60, 3)).round(seed % 4 * 3) * 10.0 ** draw.integers(-4, 30, size=3)
    rows[draw.random(rows.shape) < 0.2 * (seed % 3 == 0)] = np.nan
    classes = draw.choice([["node0", "node1", "it's"], [0, 1, 2]][seed % 2], len(rows))
    kind = ExtraTreeClassifier if seed % 5 == 0 else DecisionTreeClassifier
    tree = kind(max_leaf_nodes=[None, 7][seed % 7 == 0], random_state=seed).fit(rows, classes)
    model, new = mutbl.from_tree(tree), near_bounds(tree, rows, draw)
    model.save(tmp_path / "m")
    loaded = mutbl.load(tmp_path / "m")
    assert loaded == model
    assert predicted(model, new) == predicted(loaded, new) == list(map(str, tree.predict(new)))


def test_two_rules_a_node_and_the_leaves_give_the_probabilities():
    frame = pd.DataFrame({"class": [1, 2, 3, 4, 5, 6] * 20})
    tree = DecisionTreeClassifier(max_depth=1).fit(frame, list("aabbba") * 20)
    model = mutbl.from_tree(tree)
    assert str(model).splitlines() == [
        "tag:node0>a <- class<2.50000011920929@[0].",
        "tag:node0>b.",
    ]
    assert model.probabilities([{"class": 5}]) == [pytest.approx({"b": 0.75, "a": 0.25}, abs=0.01)]


def test_a_tree_of_one_leaf_has_no_rules():
    model = mutbl.from_tree(DecisionTreeClassifier().fit([[1], [2]], ["a", "a"]), ["size"])
    assert (model.rules, model.tag([{"size": 7}])[0][1]) == ([], "a")
    assert list(model.probabilities([{"size": 7}])[0]) == ["a"]


@pytest.mark.parametrize(
    ("tree", "classes", "names", "message"),
    [
        (DecisionTreeClassifier(), None, None, "takes a fitted"),
        (DecisionTreeRegressor(), [0, 1], None, "not this DecisionTreeRegressor"),
        (RandomForestClassifier(2), [0, 1], None, "not this RandomForestClassifier"),
        (DecisionTreeClassifier(), [[0, 1], [1, 0]], None, "2 outputs"),
        (DecisionTreeClassifier(), [0, 1], ["a"], "has 2 features"),
        (DecisionTreeClassifier(), [0, 1], ["a", "a"], "a name of its own"),
        (DecisionTreeClassifier(), [0, 1], ["a", "tag"], "rules call the class tag"),
        (DecisionTreeClassifier(), ["", "b"], None, "empty"),
    ],
)
def test_what_it_refuses(tree, classes, names, message):
    if classes:
        tree.fit([[1, 2], [3, 4]], classes)
    with pytest.raises(mutbl.InputError, match=message):
        mutbl.from_tree(tree, names)
