"""On random corpora and templates, the learners and the applier agree with the naive learner."""

import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mutbl
from mutbl.language.conditions import is_plain
from mutbl.language.terms import ORDERS
from mutbl.model.model import Model
from mutbl.model.storage import model_text, parse_model
from mutbl.training.options import Options
from mutbl.training.problems import problem_of
from mutbl.training.start import start_of
from tests import naive
from tests.engine.problems import learnt
from tests.strategies import corpora, naive_text, orders, plain_templates, template_sets

thresholds = st.integers(1, 2)
accuracies = st.sampled_from([0, 0, 0.75, 1])


def records(rules):
    return [(str(rule), rule.template, rule.args, rule.pos, rule.neg) for rule in rules]


def tags_by(model, corpus):
    return [tag for sentence in model.tag_sents(corpus) for _, tag in sentence]


@pytest.mark.parametrize("order", ORDERS)
@given(corpora(), template_sets(), thresholds, st.booleans(), accuracies, st.integers(1, 3))
def test_fast_learns_what_the_naive_learner_does(
    order, corpus, text, threshold, edges, accuracy, jobs
):
    options = {"threshold": threshold, "order": order, "min_accuracy": accuracy}
    model = mutbl.learn(corpus, templates=text, edges=edges, jobs=jobs, **options)
    oracle = naive_text(corpus, edges)
    assert records(model.rules) == records(naive.learn(oracle, plain_templates(text), **options))
    assert tags_by(model, corpus) == oracle.tags()


@given(corpora(), template_sets(), st.booleans(), st.sampled_from(["fast", "lazy"]))
def test_delayed_scores_add_up_to_the_errors_removed(corpus, text, edges, algorithm):
    model = mutbl.learn(corpus, templates=text, threshold=1, edges=edges, algorithm=algorithm)
    result = model.evaluate(corpus)
    removed = result.correct - round(result.baseline_accuracy * result.tokens)
    assert sum(rule.pos - rule.neg for rule in model.rules) == removed


@pytest.mark.parametrize("algorithm", ["fast", "lite", "lazy"])
@given(corpora(), template_sets(), orders, st.booleans())
def test_the_saved_model_gives_the_state_left_in_prolog(algorithm, corpus, text, order, edges):
    options = Options(templates=text, algorithm=algorithm, threshold=1, order=order, edges=edges)
    start = start_of(corpus, options)
    rules, in_prolog = learnt(problem_of(start), 12)
    saved = model_text(Model(start.stage).with_rules(rules)._stage)
    loaded = Model(*parse_model(saved, "saved"))
    assert records(loaded.rules) == records(rules)
    assert tags_by(loaded, corpus) == in_prolog


@given(corpora(), template_sets(), thresholds, orders, st.booleans(), st.integers(0, 9))
def test_every_count_of_lazy_is_exact(corpus, text, threshold, order, edges, seed):
    options = {"threshold": threshold, "order": order, "edges": edges, "seed": seed}
    oracle = naive_text(corpus, edges)
    for rule in mutbl.learn(corpus, templates=text, algorithm="lazy", samples=2, **options).rules:
        assert (rule.pos, rule.neg) == oracle.counts(rule)
        assert min(rule.pos - rule.neg, oracle.gain(rule, order)) >= threshold
        oracle.apply(rule, order)


@given(corpora(), template_sets(), orders, st.booleans())
def test_lite_counts_as_the_naive_learner_does_where_one_offset_can_match(
    corpus, text, order, edges
):
    templates = {template.name: template for template in plain_templates(text)}
    options = {"templates": text, "threshold": 1, "order": order, "edges": edges, "max_rules": 8}
    with warnings.catch_warnings(action="ignore", category=mutbl.MutblWarning):
        model = mutbl.learn(corpus, algorithm="lite", **options)
    oracle = naive_text(corpus, edges)
    for rule in model.rules:
        pos, neg = oracle.counts(rule)
        if all(not is_plain(c) or len(c.offsets) == 1 for c in templates[rule.template].conditions):
            assert (rule.pos, rule.neg) == (pos, neg)
        assert (rule.pos >= pos > 0, rule.neg >= neg) == (True, True)
        oracle.apply(rule, order)
    assert tags_by(model, corpus) == oracle.tags()


@given(corpora(), template_sets(), orders, st.booleans(), st.integers(0, 3))
def test_learning_in_two_goes_gives_the_same_model(corpus, text, order, edges, first):
    options = {"templates": text, "threshold": 1, "order": order, "edges": edges}
    half = mutbl.learn(corpus, max_rules=first, **options)
    assert mutbl.learn(corpus, start_from=half, **options) == mutbl.learn(corpus, **options)


@given(corpora(), template_sets(), orders)
def test_an_explanation_ends_in_the_tag_that_tagging_gives(corpus, text, order):
    model = mutbl.learn(corpus, templates=text, threshold=1, order=order)
    for sentence in corpus:
        stories = model.explain(sentence)
        assert [story.tag for story in stories] == [tag for _, tag in model.tag(sentence)]
        assert [story.first_tag for story in stories] == [token["init"] for token in sentence]


@given(
    corpora(), st.sampled_from(["char:C@[0]", "wd:C@[1] & tag:D@[-1]", "char:C@[-1] & wd:C@[0]"])
)
def test_with_draws_to_spare_lazy_misses_nothing(corpus, body):
    options = {"templates": f"tag:A>B <- {body}.", "threshold": 1}
    lazy = mutbl.learn(corpus, algorithm="lazy", samples=50, **options)
    assert records(lazy.rules) == records(mutbl.learn(corpus, **options).rules)
