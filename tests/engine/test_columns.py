"""A column reaches Prolog whole, however many different cells it has."""

import pytest

from tests.engine.problems import learnt, problem_of


@pytest.mark.parametrize("algorithm", ["fast", "lazy"])
def test_cells_whose_numbers_take_one_to_four_letters(algorithm):
    words = [f"w{n}" for n in range(68_000)]
    wrong = [words[n] for n in (55, 56, 1993, 1994, 67_885, 67_886)]
    tokens = [{"wd": w, "tag": "a", "truth": "b" if w in wrong else "a"} for w in words]
    problem = problem_of([tokens], "tag:A>B <- wd:C@[0].", threshold=1, algorithm=algorithm)
    rules, tags = learnt(problem)
    assert sorted(rule.args[2] for rule in rules) == sorted(wrong)
    assert tags == problem.truth
