"""A column reaches Prolog whole, however many different cells it has."""

import pytest

from tests.engine.problems import learnt, problem_of


@pytest.mark.parametrize("algorithm", ["fast", "lazy"])
def test_cells_that_take_two_letters(algorithm):
    words = [f"w{n}" for n in range(60_010)]
    wrong = [words[n] for n in (19_997, 19_998, 19_999, 39_998, 60_009)]
    tokens = [{"wd": w, "tag": "a", "truth": "b" if w in wrong else "a"} for w in words]
    problem = problem_of([tokens], "tag:A>B <- wd:C@[0].", threshold=1, algorithm=algorithm)
    rules, tags = learnt(problem)
    assert sorted(rule.args[2] for rule in rules) == wrong
    assert tags == problem.truth
