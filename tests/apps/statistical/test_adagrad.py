"""The weights that AdaGrad finds."""

from functools import partial
from math import log

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mutbl.apps.statistical.cases import CaseTable, Pace


def fitter(examples, parts=1):
    """Gather the cases in so many parts, and return the function that fits weights to them."""
    found = [CaseTable() for _ in range(parts)]
    for token, (features, _) in enumerate(examples):
        cases = found[token * parts // len(examples)]
        cases.add(token, cases.numbered(features))
    return partial(CaseTable.joined(found).fitted, [tag for _, tag in examples], "fallback")


def predicted(weights, *cases):
    return [probabilities for _, probabilities in weights.probabilities(enumerate(cases))]


def test_the_weights_come_to_the_log_odds():
    counts = {("a", "x"): 900, ("a", "y"): 100, ("b", "x"): 250, ("b", "y"): 750, ("c", "x"): 1}
    fitted = fitter([([clue], tag) for (clue, tag), n in counts.items() for _ in range(n)])
    weights = fitted(Pace(0.15, 4, 1))
    gaps = [log(each["x"] / each["y"]) for each in predicted(weights, ["a"], ["b"])]
    assert gaps == pytest.approx([log(9), log(1 / 3)], abs=0.25)
    assert "c" not in weights.rows


def test_cases_that_are_left_out_teach_nothing():
    fitted = fitter([(["a"], "x"), (["b"], "y")] * 20 + [(["a", "c"], "z")] * 100)
    weights = fitted(Pace(0.15, 4, 1), without=range(40, 140))
    assert (weights.tags, "c" in weights.rows) == (("x", "y"), False)
    assert predicted(fitted(Pace(0.15, 4, 1), without=range(140)), ["a"]) == [{"fallback": 1}]


def test_a_case_with_very_many_features_is_learnt_beside_the_others():
    long = [f"word={n}" for n in range(50_000)]
    fitted = fitter([(["a"], "x"), (["b"], "y")] * 500 + [(long, "z")] * 2)
    weights = fitted(Pace(0.15, 4, 0.7))
    assert [next(iter(each)) for each in predicted(weights, ["a"], ["b"], long)] == ["x", "y", "z"]


@given(st.lists(st.tuples(st.lists(st.sampled_from("abcde")), st.sampled_from("xyz")), max_size=20))
def test_the_weights_are_the_same_from_any_number_of_parts(examples):
    pace = Pace(0.3, 4, 0.5)
    assert fitter(examples, parts=3)(pace) == fitter(examples)(pace)
