"""Rules that add, delete and reduce, on tokens that hold sets of tags."""

from dataclasses import replace
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mutbl
from mutbl.applying.matcher import Change, Matcher
from mutbl.features.feature import Source
from mutbl.language.parser import parse_rules
from mutbl.language.terms import ORDERS, tag_set
from mutbl.tools.export import stand_alone_program
from tests import naive
from tests.engine.problems import applied, counts_once, learnt, oracle_of, problem_of, records
from tests.engine.swipl import swipl
from tests.strategies import TAGS, corpora, orders, template_sets

HEADS = ["A>1", "A>1", "A>0", "0>B", "A>B", "_>B", "a>1", "b>0", "0>a", "a>B", "A>b", "_>a"]
UNIQUE = [f"unique(tag:{term})" for term in ("C", "D", "A", "B", "a", "[]")]
templates = template_sets(heads=HEADS, more_tests=UNIQUE)


@st.composite
def texts(draw):
    random = draw(st.randoms(use_true_random=True))

    def token(wd, pos, init, tag):
        tags = tag_set(sorted(random.sample(TAGS, random.choice([0, 1, 1, 1, 2, 2, 3]))))
        return {"tag": tags, "truth": tag, "wd": wd, "pos": pos, "char": tuple(wd)}

    return [[token(**each) for each in sentence] for sentence in draw(corpora())]


@pytest.mark.parametrize("order", ORDERS)
@given(texts(), templates, st.integers(1, 2), st.booleans(), st.sampled_from([0, 0, 0.75, 1]))
def test_fast_learns_what_the_naive_learner_does(order, text, templates, threshold, edges, least):
    options = {"threshold": threshold, "order": order, "min_accuracy": least}
    problem = problem_of(text, templates, edges=edges, **options)
    oracle, (rules, tags) = oracle_of(text, edges), learnt(problem)
    assert records(rules) == records(naive.learn(oracle, problem.templates, **options))
    assert tags == oracle.tags() == applied(problem, rules)


@given(texts(), templates, orders, st.booleans())
def test_lite_counts_and_applies_as_it_does(text, templates, order, edges):
    problem = problem_of(text, templates, algorithm="lite", threshold=1, order=order, edges=edges)
    oracle, (rules, tags) = oracle_of(text, edges), learnt(problem, 8)
    for rule in rules:
        if counts_once(problem, rule):
            assert (rule.pos, rule.neg) == oracle.counts(rule)
        oracle.apply(rule, order)
    assert tags == oracle.tags() == applied(problem, rules)


@pytest.mark.parametrize("algorithm", ["fast", "lite"])
@given(texts(), templates, st.integers(1, 3))
def test_learning_goes_on_from_the_history_of_changes(algorithm, text, templates, first):
    problem = problem_of(text, templates, algorithm=algorithm, threshold=1, order="stored")
    (rules, _), changes, tags = learnt(problem, 6), [], list(problem.tags)
    applied(problem, rules[:first], changes)
    for change in changes:
        assert tags[change.token] == change.old != change.new
        tags[change.token] = change.new
    latest = list(dict.fromkeys(change.token for change in reversed(changes)))[::-1]
    later, _ = learnt(replace(problem, tags=tags, changed=latest), 6 - first)
    assert records(later[: len(rules[first:])]) == records(rules[first:])


@pytest.mark.parametrize(
    ("rule", "after"),
    [
        ("tag:a>b.", ["b", ("c", "b"), "b", "b", ()]),
        ("tag:_>b.", ["b", "b", "b", "b", "b"]),
        ("tag:0>b.", [("a", "b"), ("c", "a", "b"), ("a", "b"), "b", "b"]),
        ("tag:a>0.", [(), "c", "b", "b", ()]),
        ("tag:a>1.", ["a", "c", "b", "b", ()]),
        ("tag:a>1 <- tag:a@[-1].", ["a", "c", "b", "b", ()]),
        ("tag:a>1 <- unique(tag:a@[-1]).", ["a", "c", ("a", "b"), "b", ()]),
    ],
)
def test_what_each_kind_of_rule_does(rule, after):
    applier = Matcher(parse_rules(rule), Source, "delayed", edges=True)
    assert applier.apply_to_sets({}, ["a", ("c", "a"), ("a", "b"), ("b",), ()], [5]) == after


def test_a_reduction_makes_its_neighbour_unique_at_once():
    rules, changes = parse_rules("tag:a>1 <- unique(tag:b@[-1])."), []
    applier = Matcher(rules, Source, "left-to-right", edges=True)
    assert applier.apply_to_sets({}, ["b", ("a", "b"), ("a", "b")], [3], changes) == ["b"] * 3
    assert changes == [Change(0, token, ("a", "b"), "b", (-1,)) for token in (1, 2)]


def test_a_rule_that_scores_but_adds_to_the_faults_is_passed_over():
    tokens = [{"tag": ("a", "b"), "truth": "b"}] * 3 + [{"tag": "a", "truth": "a"}] * 2
    assert learnt(problem_of([tokens], "tag:A>B.", threshold=1))[0] == []


def test_what_keeps_one_tag_says_so():
    text = [[{"tag": ("a", "b"), "truth": "a"}]]
    with pytest.raises(mutbl.InputError, match="for sets of tags use fast or lite"):
        learnt(problem_of(text, "tag:A>B.", algorithm="lazy"))
    with pytest.raises(mutbl.InputError, match="cannot apply: tag:0>b"):
        Matcher(parse_rules("tag:0>b."), Source, "delayed", edges=True).apply({}, ["a"], [1])


@pytest.mark.parametrize("heads", [HEADS, ["A>1", "0>B", "0>table"]])
def test_the_export_learns_the_same_rules_without_a_warning(tmp_path, heads):
    cells = product(["a", ("a", "b"), ("a", "table"), ()], ["a", "table", "table", "table"], "xy")
    text = [[{"tag": tags, "truth": truth, "wd": wd} for tags, truth, wd in cells]]
    bodies = ".", " <- wd:W@[0] & unique(tag:C@[-1])."
    templates = " ".join(f"tag:{head}{body}" for head in heads for body in bodies)
    problem = problem_of(text, templates, algorithm="lite", threshold=1, order="stored")
    (tmp_path / "sets.pl").write_text(stand_alone_program(problem))
    rules, _ = learnt(problem, 50)
    names = [f"{r.template}({','.join(a or '[]' for a in r.args)})" for r in rules]
    assert rules
    lines = [f"{r}  % {name.removesuffix('()')}" for r, name in zip(rules, names, strict=True)]
    assert swipl([tmp_path / "sets.pl"], "tbl(1)") == lines
