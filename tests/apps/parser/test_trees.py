"""Faulty and partial trees, and their drawings."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mutbl.apps.parser.drawing import branches
from mutbl.apps.parser.trees import completed, fault_of


@st.composite
def trees(draw, size):
    order, heads = draw(st.permutations(range(1, size + 1))), {}
    for place, word in enumerate(order):
        heads[word] = draw(st.sampled_from(order[:place])) if place else 0
    return [str(heads[word]) for word in range(1, size + 1)]


@pytest.mark.parametrize(
    ("heads", "fault"),
    [
        ("2 0 2", None),
        ("2 0 _", "the head of word 3 is missing"),
        ("2 0 4", "the head of word 3 is '4', out of the range 0 to 3"),
        ("-1 0", "the head of word 1 is '-1', out of the range 0 to 2"),
        ("0 1 0", "there are several roots: words 1, 3"),
        ("0 3 4 3", "there is a cycle through words 3, 4"),
        ("2 1", "there is a cycle through words 1, 2"),
        ("0 2", "there is a cycle through word 2"),
    ],
)
def test_what_is_wrong_with_a_tree(heads, fault):
    assert fault_of(heads.split()) == fault


@given(st.data(), st.integers(1, 8))
def test_any_heads_are_completed_to_a_tree_and_those_of_a_tree_are_kept(data, size):
    tree, guess = data.draw(trees(size)), data.draw(trees(size))
    cells = st.sampled_from(["_", "x", *map(str, range(size + 2))])
    assert fault_of(completed([data.draw(cells) for _ in tree], guess)) is None
    part = [data.draw(st.sampled_from([head, "_"])) for head in tree]
    done = completed(part, guess)
    assert fault_of(done) is None
    assert all(own in ("_", head) for own, head in zip(part, done, strict=True))
    assert completed(["_"] * size, guess) == guess


def test_a_drawing():
    assert branches([2, 3, 0, 3]) == ["  ┌►", "┌►└─", "├───", "└──►"]
    assert branches([3, 4, 0, 3]) == ["┌──►", "│ ┌►", "├─┼─", "└►└─"]
    assert branches([0]) == [""]


@given(st.integers(2, 12).flatmap(trees))
def test_the_heads_can_be_read_off_a_drawing(tree):
    lines = branches(list(map(int, tree)))

    def head_of(row):
        if "►" not in lines[row]:
            return 0
        column = len(lines[row].partition("►")[0].rstrip("─┼")) - 1
        top = max(n for n in range(row + 1) if lines[n][column] == "┌")
        rows = (n for n in range(top, len(lines)) if lines[n][column] in "┌├└")
        return 1 + next(n for n in rows if "►" not in lines[n][column:])

    assert [str(head_of(row)) for row in range(len(tree))] == tree
