"""Rows of lanes, and the weights that descent finds in them."""

from functools import partial
from math import log
from struct import pack

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mutbl.apps.statistical.cases import Cases, Pace
from mutbl.apps.statistical.lanes import WIDTH, Lanes

numbers = st.integers(-(10**8), 10**8)


def fitter(examples, parts=1):
    """Gather the cases in so many parts, and return the function that fits weights to them."""
    found = [Cases() for _ in range(parts)]
    for token, (clues, _) in enumerate(examples):
        cases = found[token * parts // len(examples)]
        cases.add(token, cases.numbered(clues))
    return partial(Cases.joined(found).fitted, [tag for _, tag in examples], "fallback")


@given(st.lists(st.tuples(numbers, numbers), min_size=1, max_size=9))
def test_one_addition_adds_every_lane(pairs):
    lanes, sums = Lanes(len(pairs)), list(map(sum, pairs))
    total = sum(number << WIDTH * lane for lane, pair in enumerate(pairs) for number in pair)
    assert list(lanes.numbers(total)) == sums
    assert lanes.row(pack(f"<{len(sums)}i", *sums)) == total


def test_the_weights_come_to_the_log_odds():
    counts = {("a", "x"): 900, ("a", "y"): 100, ("b", "x"): 250, ("b", "y"): 750, ("c", "x"): 1}
    fitted = fitter([([clue], tag) for (clue, tag), n in counts.items() for _ in range(n)])
    weights = fitted(Pace(0.15, 4, 1))
    gaps = [log(odds["x"] / odds["y"]) for odds in map(weights.odds, "ab")]
    assert gaps == pytest.approx([log(9), log(1 / 3)], abs=0.25)
    assert "c" not in weights.clues


def test_cases_that_are_left_out_teach_nothing():
    fitted = fitter([(["a"], "x"), (["b"], "y")] * 20 + [(["a", "c"], "z")] * 100)
    weights = fitted(Pace(0.15, 4, 1), without=range(40, 140))
    assert (weights.tags, "c" in weights.clues) == (("x", "y"), False)
    assert fitted(Pace(0.15, 4, 1), without=range(140)).odds(["a"]) == {"fallback": 1}


def test_a_case_with_very_many_clues_is_learnt_beside_the_others():
    long = [f"word={n}" for n in range(50_000)]
    fitted = fitter([(["a"], "x"), (["b"], "y")] * 500 + [(long, "z")] * 2)
    weights = fitted(Pace(0.15, 4, 0.7))
    assert [next(iter(weights.odds(clues))) for clues in (["a"], ["b"], long)] == ["x", "y", "z"]


@given(st.lists(st.tuples(st.lists(st.sampled_from("abcde")), st.sampled_from("xyz")), max_size=20))
def test_the_weights_are_the_same_from_any_number_of_parts(examples):
    pace = Pace(0.3, 4, 0.5)
    assert fitter(examples, parts=3)(pace) == fitter(examples)(pace)
