"""Brill's construction (1995): a list of rules that classifies exactly as a decision tree does.

Each case starts with a tag that names the root. A node's first rule sends the cases that pass its
test to one child, and its second sends the rest to the other. A leaf's tag is its class.
"""

import math
import struct
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from mutbl.apps.tables.numeric import NO_NUMBER
from mutbl.apps.tables.readings import NUMBER, Reading, Readings
from mutbl.corpus import Layout
from mutbl.corpus.data import TAG, is_storable
from mutbl.errors import InputError
from mutbl.features.available import Features
from mutbl.initial.constant import Constant
from mutbl.language.conditions import At, AtLeast, Below, Equals, Test
from mutbl.language.terms import Rule
from mutbl.model.model import Model
from mutbl.model.outcomes import Outcomes, Path
from mutbl.model.rule_stage import RuleStage

_LEAF = -1  # as a node's child


def from_tree(tree: Any, feature_names: Iterable[str] | None = None) -> Model:
    """Return the model that classifies exactly as a fitted scikit-learn decision tree does.

    The columns have the `feature_names`, or the tree's own, or else they are x0, x1 and so on.
    The tags are the tree's classes as text.
    """
    if not (hasattr(tree, "tree_") and hasattr(tree, "classes_")):
        kind = type(tree).__name__
        raise InputError(f"from_tree takes a fitted DecisionTreeClassifier, not this {kind}")
    if tree.n_outputs_ != 1:
        raise InputError(f"the tree has {tree.n_outputs_} outputs, and a model has one")
    names, classes = _names(tree, feature_names), list(map(str, tree.classes_))
    if not all(name and is_storable(name) for name in (*names, *classes)):
        raise InputError("a feature or a class has a name that is empty, or that no file can hold")
    nodes, target = tree.tree_, unused("class", names)
    tags = _tags(nodes, classes)
    steps = list(_steps(nodes, names, tags))
    layout = Layout("table", (*names, target), target)
    features = Features(layout, tuple(sorted(classes)))
    counts: dict[Path, dict[str, int]] = {}
    for way, node in [("", 0), *((str(rule), node) for rule, node in steps)]:
        if nodes.children_left[node] == _LEAF:
            counts[tags[0], tags[node], way] = _class_counts(nodes, node, classes)
    rules = tuple(rule for rule, _ in steps)
    initial = Constant((tags[0],))
    stage = RuleStage("classify", initial, features, rules=rules, outcomes=Outcomes(counts))
    return Model(stage.extended("readings", Readings(dict.fromkeys(names, Reading(NUMBER)))))


def unused(name: str, taken: Sequence[str]) -> str:
    """Return the name, with underscores after it if it is taken."""
    return unused(name + "_", taken) if name in taken else name


def _names(tree: Any, given: Iterable[str] | None) -> list[str]:
    count = tree.n_features_in_
    own = getattr(tree, "feature_names_in_", (f"x{number}" for number in range(count)))
    names = [given] if isinstance(given, str) else list(map(str, own if given is None else given))
    if not len(names) == len(set(names)) == count:
        raise InputError(f"the tree has {count} features, and each needs a name of its own")
    if TAG in names:
        raise InputError(f"rules call the class {TAG}; give that feature another of feature_names")
    return names


def _tags(nodes: Any, classes: Sequence[str]) -> list[str]:
    stem = "node"
    while any(name.startswith(stem) for name in classes):
        stem += "_"
    likeliest = nodes.value[:, 0].argmax(axis=1)
    return [
        classes[likeliest[node]] if child == _LEAF else f"{stem}{node}"
        for node, child in enumerate(nodes.children_left)
    ]


def _steps(nodes: Any, names: Sequence[str], tags: Sequence[str]) -> Iterator[tuple[Rule, int]]:
    """Yield each rule with the node that it leads to. A parent's number is below its children's.

    A missing value passes no comparison, so the second rule goes where missing values do.
    """
    for node, children in enumerate(zip(nodes.children_left, nodes.children_right, strict=True)):
        left, right = children
        if left == _LEAF:
            continue
        name, threshold = names[nodes.feature[node]], float(nodes.threshold[node])
        test: Test
        if math.isinf(threshold):
            test, first, second = Equals(name, NO_NUMBER), right, left
        elif nodes.missing_go_to_left[node]:
            test, first, second = AtLeast(name, _least_above(threshold)), right, left
        else:
            test, first, second = Below(name, _least_above(threshold)), left, right
        yield Rule(tags[node], tags[first], (At(test, (0,)),)), first
        yield Rule(tags[node], tags[second]), second


def _least_above(threshold: float) -> float:
    """Return the least number that is above the threshold once it is rounded to 32 bits."""
    step = max(abs(threshold) * 2**-22, 2**-148)  # more than that between two such numbers
    low, high = threshold - step, threshold + step
    while low < (middle := (low + high) / 2) < high:
        low, high = (low, middle) if _rounded(middle) > threshold else (middle, high)
    return high


def _rounded(number: float) -> float:
    return float(struct.unpack("f", struct.pack("f", number))[0])


def _class_counts(nodes: Any, node: int, classes: Sequence[str]) -> dict[str, int]:
    """Return a leaf's cases by class, as they were weighted. Its own class has at least one."""
    shares = nodes.value[node, 0] / nodes.value[node, 0].sum()
    counts = (round(share * nodes.n_node_samples[node]) for share in shares)
    seen = {name: count for name, count in zip(classes, counts, strict=True) if count}
    return {classes[shares.argmax()]: 1} | seen
