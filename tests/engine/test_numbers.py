"""Conditions that compare a number with a bound."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mutbl
from mutbl.engine.cuts import quantile_cuts
from mutbl.engine.numbering import Numbering
from tests import naive
from tests.engine.problems import applied, counts_once, learnt, oracle_of, problem_of, records
from tests.engine.swipl import swipl
from tests.strategies import corpora, orders, template_sets

CELLS = ["-1", "0", "0,5", ".5", "1e1", "2", "?", ""]
CUTS = {"x": [-1.0, 0.0, 0.5, 3.0], "y": [0.25, 2.0]}  # which hold the templates' own bounds
TESTS = ["x>=X", "x<X", "x<Z", "y>=Y", "y<Y", "x>=0.5", "x<-1", "y<2", "x:'?'", "x:[]", "y:D"]
templates = template_sets(more_tests=TESTS)


@st.composite
def texts(draw):
    """x has one value at each token, and y any number."""
    random = draw(st.randoms(use_true_random=True))

    def token(wd, pos, init, tag):
        x, y = random.choice(CELLS), tuple(random.sample(CELLS, random.randint(0, 2)))
        return {"tag": init, "truth": tag, "wd": wd, "pos": pos, "char": tuple(wd), "x": x, "y": y}

    return [[token(**each) for each in sentence] for sentence in draw(corpora())]


@given(texts(), templates, orders, st.booleans())
def test_fast_learns_what_the_naive_learner_does(text, templates, order, edges):
    problem = problem_of(text, templates, CUTS, threshold=1, order=order, edges=edges)
    oracle, (rules, tags) = oracle_of(text, edges, CUTS), learnt(problem)
    assert records(rules) == records(naive.learn(oracle, problem.templates, 1, order))
    assert tags == oracle.tags() == applied(problem, rules)


@pytest.mark.parametrize("algorithm", ["lite", "lazy"])
@given(texts(), templates, orders, st.booleans())
def test_the_others_count_and_apply_as_it_does(algorithm, text, templates, order, edges):
    search = {"algorithm": algorithm, "threshold": 1, "order": order, "edges": edges}
    problem = problem_of(text, templates, CUTS, **search)
    oracle, (rules, tags) = oracle_of(text, edges), learnt(problem, 6)
    for rule in rules:
        if algorithm == "lazy" or counts_once(problem, rule):
            assert (rule.pos, rule.neg) == oracle.counts(rule)
        oracle.apply(rule, order)
    assert tags == oracle.tags() == applied(problem, rules)


def rows(low, high):
    cells = [(low, "a")] * 4 + [(high, "b")] * 3 + [("NA", "a")] * 2
    return [[{"x": x, "init": "a", "tag": tag}] for x, tag in cells]


@pytest.mark.parametrize("algorithm", ["fast", "lite", "lazy"])
@pytest.mark.parametrize("bound", ["128", "-2.5", "5e-324", "1e22", "0.30000000000000004"])
def test_a_bound_comes_back_as_the_same_float(algorithm, bound):
    options = {"templates": "tag:A>B <- x>=C@[0].", "algorithm": algorithm}
    [rule] = mutbl.learn(rows("-7", bound), **options).rules
    assert (str(rule), rule.args) == (f"tag:a>b <- x>={bound}@[0].", ("a", "b", float(bound)))


def test_a_saved_bound_can_be_edited(tmp_path):
    model, path = mutbl.learn(rows("1", "2,5"), templates="tag:A>B <- x>=C@[0]."), tmp_path / "m"
    assert "Change a to b if this word has x at least 2.5." in model.rules_as("english")
    model.save(path)
    assert records(mutbl.load(path).rules) == records(model.rules)
    path.write_text(path.read_text().replace("x>=2.5", "x<1.5"))
    tagged = mutbl.load(path).tag([{"x": x, "init": "a"} for x in ("1,49", "1.5", "NA", "nan")])
    assert [tag for _, tag in tagged] == ["b", "a", "a", "a"]


def test_the_export_compares_too(tmp_path):
    templates = "tag:A>B <- x<C@[0] & x>=-9@[0]."
    (tmp_path / "e.pl").write_text(mutbl.export_prolog(rows("-1", "-2"), templates=templates))
    [line] = swipl([tmp_path / "e.pl"], "tbl(2)")
    assert line == "tag:a>b <- x<-1.0@[0] & x>=-9@[0].  % t1(a,b,-1.0)"


def test_cuts_are_quantiles_and_a_common_value_wastes_none():
    assert quantile_cuts(map(str, range(100)), 3) == [25, 50, 75]
    assert quantile_cuts(["0"] * 900 + list(map(str, range(1, 91))), 3) == [1, 31, 61]
    assert quantile_cuts(["3", "?", "1", "1", ("2", "x")]) == [2, 3]
    assert quantile_cuts(["?"]) == []


def test_the_text_of_a_compared_column_is_not_sent_to_prolog():
    text = [[{"tag": "a", "truth": "b", "x": str(number)}] for number in range(1000)]
    problem = problem_of(text, "tag:A>B <- x<C@[0]. tag:A>B <- x:'?'@[0].")
    assert len(Numbering(problem)) == len([None, "a", "b", "?"]) + 12
