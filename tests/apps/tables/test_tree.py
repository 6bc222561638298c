"""The tree, against entropies that are counted the slow way."""

from collections import Counter
from math import log

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mutbl.apps.tables.cuts import MOST_CUTS, class_cuts, round_bound
from mutbl.apps.tables.questions import of_values, shifted
from mutbl.apps.tables.tree import ABOVE, BELOW, MISSING, Grower, Question, Step


def entropy(classes):
    return sum(count * log(len(classes) / count) for count in Counter(classes).values())


def takes(step, answer):
    if step.cut is None or answer == MISSING:
        return step.answer == answer
    return step.answer == (ABOVE if answer > step.cut else BELOW)


@given(st.lists(st.tuples(st.integers(-1, 5), st.integers(0, 2), st.integers(0, 2)), min_size=1))
def test_each_split_parts_its_cases_and_gains_what_it_says(rows):
    rows *= 4
    numbers, values, classes = zip(*rows, strict=True)
    grower = Grower(
        [Question(numbers, ordered=True), Question(values)], classes, 4, len(rows) % 8 > 0
    )
    for path, branches, gain in grower.tree(range(len(rows))).splits:
        here = [row for row in rows if all(takes(step, row[step.question]) for step in path)]
        parts = [[row[2] for row in here if takes(step, row[step.question])] for step in branches]
        assert sum(map(len, parts)) == len(here)
        assert gain == pytest.approx(entropy([row[2] for row in here]) - sum(map(entropy, parts)))


def test_it_splits_on_what_tells_the_class_and_prunes_the_rest():
    numbers, noise = [n % 10 for n in range(200)], [n // 10 % 2 for n in range(200)]
    classes = [int(number >= 7) ^ (n % 37 == 0) for n, number in enumerate(numbers)]
    tree = Grower([Question(noise), Question(numbers, True)], classes, 5, True).tree(range(200))
    assert [split.branches for split in tree.splits] == [
        {Step(1, 6, BELOW): 0, Step(1, 6, ABOVE): 1}
    ]
    assert 6 < tree.errors < 12


def test_a_new_case_gets_the_class_of_the_last_node_that_it_reaches():
    numbers, values = [0] * 8 + [5] * 18, [0] * 20 + [1] * 6
    classes = [0] * 8 + [1] * 12 + [2] * 6
    tree = Grower([Question(numbers, True), Question(values)], classes, 5, False).tree(range(26))
    new = [Question([1, 4, 4, 4, MISSING], True), Question([1, 0, 1, 7, 1])]
    assert tree.guesses(new) == [0, 1, 2, 1, 1]


def test_the_first_cut_is_where_the_class_changes():
    numbers = [None, *(n / 10 for n in range(100))]
    cuts = class_cuts(numbers, ["a"] * 14 + ["b"] * 87)
    assert (cuts[0], len(set(cuts))) == (1.3, MOST_CUTS)
    assert class_cuts([None, 2.0, 2.0], "aab") == class_cuts([None], "a") == []


@pytest.mark.parametrize(
    ("low", "high", "bound"),
    [(127, 128, 128), (1.9, 3.3, 2.6), (0.1, 0.2, 0.2), (-7, 8, 0), (3103, 4940, 4000)],
)
def test_a_bound_is_round(low, high, bound):
    assert round_bound(float(low), float(high)) == bound


@given(st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=2, unique=True))
def test_a_bound_parts_its_neighbours(numbers):
    low, high = sorted(numbers)[:2]
    assert low < round_bound(low, high) <= high


def test_of_several_values_the_most_telling_answers():
    cells = [("the", "yes"), ("yes", "a"), ("no", "the"), ("a", "no"), ()]
    assert of_values(cells, [0, 0, 1, 1, 1]) == [0, 0, 1, 1, 2]


def test_an_offset_stays_in_the_sentence():
    assert shifted([1, 2, 3, 4, 5], -1, [2, 3]) == [MISSING, 1, MISSING, 3, 4]
