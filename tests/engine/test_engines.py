"""An engine chooses and applies in two calls, and a look at the best rules changes nothing."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mutbl.engine.learners import started
from tests.engine.problems import learnt, oracle_of, problem_of, records
from tests.strategies import orders

TEMPLATES = "tag:A>B <- tag:C@[-1]. tag:A>B <- wd:C@[0]. tag:A>B <- wd:C@[1] & tag:D@[-1]."
ALGORITHMS = ["fast", "lite", "lazy"]

_tags = st.sampled_from("abc")
_tokens = st.fixed_dictionaries({"wd": st.sampled_from("xyz"), "tag": _tags, "truth": _tags})
texts = st.lists(st.lists(_tokens, min_size=3, max_size=9), min_size=2, max_size=5)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@given(texts, orders, st.integers(1, 3))
def test_looking_at_more_rules_changes_nothing_that_is_learnt(algorithm, text, order, jobs):
    problem = problem_of(text, TEMPLATES, algorithm=algorithm, threshold=1, order=order, jobs=jobs)
    rules, tags = learnt(problem, 4)
    with started(problem) as engine:
        for rule in rules:
            before = engine.tags()
            assert records(engine.best(5)[:1]) == records(engine.best(1)) == records([rule])
            assert engine.tags() == before
            engine.apply(rule)
        assert engine.tags() == tags


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@given(texts, st.integers(1, 3))
def test_any_of_the_best_rules_can_be_applied(algorithm, text, jobs):
    problem = problem_of(text, TEMPLATES, algorithm=algorithm, threshold=1, jobs=jobs)
    oracle = oracle_of(text, edges=True)
    with started(problem) as engine:
        while best := engine.best(4):
            assert [(rule.pos, rule.neg) for rule in best] == list(map(oracle.counts, best))
            scores = [rule.pos - rule.neg for rule in best]
            assert scores == sorted(scores, reverse=True)
            assert len(set(best)) == len(best) <= 4
            engine.apply(best[-1])
            oracle.apply(best[-1], "delayed")
        assert engine.tags() == oracle.tags()


@given(texts, st.integers(1, 3))
def test_fast_leaves_out_no_better_rule(text, jobs):
    problem = problem_of(text, TEMPLATES, threshold=1, jobs=jobs)
    oracle = oracle_of(text, edges=True)
    with started(problem) as engine:
        few, every = engine.best(3), engine.best(1000)
    places = [(each, p) for each in problem.templates for p in range(len(problem.tags))]
    rules = {each.rule(args) for each, p in places for args in oracle.instances(each, p)}
    assert set(every) == {rule for rule in rules if oracle.gain(rule, "delayed") >= 1}
    assert few == every[:3]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_rule_whose_counts_are_stale_is_refused(algorithm):
    text = [[{"wd": "x", "tag": "a", "truth": "b"}] * 3]
    with started(problem_of(text, TEMPLATES, algorithm=algorithm, threshold=1)) as engine:
        [rule] = engine.best(1)
        engine.apply(rule)
        with pytest.raises(ValueError, match="not in list"):
            engine.apply(rule)
