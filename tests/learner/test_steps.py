"""A learner that is stepped, given rules and taken back, beside the naive one."""

import gc
from itertools import islice
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mutbl
from mutbl.engine.learners import Fast
from mutbl.engine.prolog import Session
from mutbl.language.parser import parse_rules
from mutbl.model.model import stages_of
from mutbl.model.storage import model_text
from tests import naive
from tests.conftest import needing
from tests.engine.problems import records
from tests.strategies import corpora, naive_text, orders, plain_templates, template_sets

TEMPLATES = "tag:A>B <- tag:C@[-1]. tag:A>B <- wd:C@[0]. tag:A>B <- pos:C@[1] & tag:D@[2]."
OWN_RULES = parse_rules("""
    tag:a>b <- tag:b@[-1].  tag:b>a <- tag:b@[-1,1].  tag:_>a <- char:x@[0] & pos:a@[-2..2].
    tag:a>'C'.  tag:b>new <- wd:xa@[0].  tag:new>a <- tag:a@[1].  tag:_>b <- wd:xy@[-7..-1].
    tag:a>b <- wd:xa@[1..3] where pos:a.
""")
SET_RULES = parse_rules("tag:0>a <- pos:a@[0].  tag:a>1 <- tag:b@[-1].  tag:b>0 <- wd:xa@[0].")

pytestmark = pytest.mark.filterwarnings("ignore::mutbl.MutblWarning")  # of rules that cannot apply


def moves(rules=OWN_RULES):
    return st.lists(st.sampled_from(["step", "step", "undo"]) | st.sampled_from(rules), max_size=7)


def text_of(model):
    return model_text(*stages_of(model))


def oracle_after(corpus, rules, order, edges):
    oracle = naive_text(corpus, edges)
    for rule in rules:
        oracle.apply(rule, order)
    return oracle


def walk(corpus, moves, **options):
    """Make the moves, and yield after each the learner and an oracle that has its rules."""
    order, edges, rules = options["order"], options["edges"], []
    with mutbl.Learner(corpus, threshold=1, **options) as learner:
        for move in moves:
            if move == "undo":
                assert learner.undo() == (rules.pop() if rules else None)
            elif move == "step":
                best = learner.candidates(1)
                assert learner.step() == (best[0] if best else None)
                rules += best
            else:
                counts = oracle_after(corpus, rules, order, edges).counts(move)
                rules.append(learner.apply(str(move)))
                assert (rules[-1], rules[-1].pos, rules[-1].neg) == (move, *counts)
            oracle = oracle_after(corpus, rules, order, edges)
            truth = [token["tag"] for sentence in corpus for token in sentence]
            assert learner.rules == rules
            assert learner.errors == sum(a != b for a, b in zip(oracle.tags(), truth, strict=True))
            yield learner, oracle


@given(corpora(), template_sets(), moves(), orders, st.booleans(), st.integers(1, 2))
def test_fast_agrees_with_the_oracle_after_any_moves(corpus, text, moves, order, edges, jobs):
    for learner, oracle in walk(corpus, moves, templates=text, order=order, edges=edges, jobs=jobs):
        expected = naive.candidates(oracle, plain_templates(text), 1, order)
        assert records(learner.candidates(6)) == records(islice(expected, 6))


@given(corpora(), moves(), st.booleans())
def test_lite_agrees_with_the_oracle_after_any_moves(corpus, moves, edges):
    """It breaks ties as the paper does, and a rule's positives must exceed the threshold."""
    options = {"algorithm": "lite", "templates": TEMPLATES, "order": "delayed", "edges": edges}
    for learner, oracle in walk(corpus, moves, **options):
        found = learner.candidates(4)
        every = naive.candidates(oracle, plain_templates(TEMPLATES), 1, "delayed")
        expected = [rule for rule in every if rule.pos > 1][:4]
        assert [r.pos - r.neg for r in found] == [r.pos - r.neg for r in expected]
        assert [(rule.pos, rule.neg) for rule in found] == list(map(oracle.counts, found))


@given(corpora(), moves([*OWN_RULES[:3], *SET_RULES]), orders, st.booleans())
def test_scores_and_facts_are_the_oracle_s_with_sets_too(corpus, moves, order, edges):
    for learner, oracle in walk(corpus, moves, templates=TEMPLATES, order=order, edges=edges):
        positions = range(len(oracle.places))
        for rule in (OWN_RULES[2], OWN_RULES[-1], *SET_RULES[1:]):
            scored, gains = learner.score(rule), {"fixed": 1, "broken": -1, "neither": 0}
            assert (scored.pos, scored.neg) == oracle.counts(rule)
            found = [(each.position - 1, gains[each.outcome]) for each in learner.instances(rule)]
            assert found == [
                (p, oracle.score(rule, p)) for p in positions if oracle.applies(rule, p)
            ]
        facts = {(row["P"] - 1, row["T"]) for row in learner.query("tag(P, T)")}
        assert facts == {(p, tag) for p in positions for tag in oracle.tag_set(p)}


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"task": "brill", "max_rules": 12},
        {"unknown_words": "clues", "jobs": 2},
        {"algorithm": "lite", "max_rules": 5},
        {"algorithm": "lazy", "unknown_words": "commonest", "max_rules": 5},
    ],
)
def test_stepping_to_the_end_gives_the_model_of_learn(english, options):
    heard = []
    with mutbl.Learner(english, on_rule=lambda *both: heard.append(both), **options) as learner:
        while learner.step():
            pass
    assert text_of(learner.model()) == text_of(mutbl.learn(english, **options))
    assert heard[-len(learner.rules) :] == list(enumerate(learner.rules, 1))


@pytest.mark.parametrize("algorithm", ["fast", "lite"])
def test_undoing_every_step_once_changes_nothing(english, algorithm):
    options = {"algorithm": algorithm, "unknown_words": "commonest", "max_rules": 4}
    with mutbl.Learner(english, **options) as learner:
        while rule := learner.step():
            assert records([learner.undo(), learner.step()]) == records([rule, rule])
        assert text_of(learner.model()) == text_of(mutbl.learn(english, **options))


def test_fast_follows_an_undo_and_a_rule_without_starting_again(english):
    with (
        mutbl.Learner(english, unknown_words="commonest") as learner,
        patch.object(Fast, "start", side_effect=AssertionError),
    ):
        first = learner.step()
        learner.apply("tag:'NN'>'VB' <- wd:to@[-1]")
        learner.undo(), learner.undo()
        assert learner.step() == first


@pytest.mark.parametrize("edges", [True, False])
def test_a_score_is_what_the_rule_gains_whatever_it_reads(english, edges):
    corpus = [[{"wd": w, "size": str(len(w)), "tag": t} for w, t in each] for each in english]
    rules = parse_rules("""
        tag:'NN'>'VB' <- size>=4@[0] & size<3@[-1].  tag:'VB'>'NN' <- known:no@[-1,1].
        tag:_>'VB' <- wd:to@[-1] & may_be:'VB'@[0].  tag:_>'NN' <- wd:'.'@[1] & tag:[]@[2].
        tag:_>'PRP' <- wd:'.'@[-1].  tag:'VBD'>'VBN' <- lower:had@[-4..-1] where tag:'VBD'.
    """)
    with mutbl.Learner(corpus, unknown_words="clues", edges=edges) as learner:
        gains = []
        for rule in rules:
            before, scored = learner.errors, learner.apply(rule)
            gains.append((scored.pos - scored.neg, before - learner.errors))
    assert all(scored == gained for scored, gained in gains)
    assert sum(gained != 0 for _, gained in gains) >= 4


def test_the_errors_are_current_inside_a_callback_and_after_it(english):
    seen = []
    options = {"algorithm": "lite", "unknown_words": "commonest", "templates": "brill-tags"}

    def look(*_):
        seen.append(learner.errors)

    with mutbl.Learner(english, trace=look, on_rule=look, **options) as learner:
        learner.step()
        assert seen[0] > seen[-1] == learner.errors


def test_a_model_has_the_user_s_rules_and_tags_by_them(english, tmp_path):
    with mutbl.Learner(english, unknown_words="commonest") as learner:
        learner.apply("tag:_>'X' <- suffix:ng@[0]")
        learner.model().save(tmp_path / "m")
    assert mutbl.load(tmp_path / "m").tag(["sing"]) == [("sing", "X")]


def test_the_rules_of_the_model_to_start_from_stay(english):
    first = mutbl.learn(english, unknown_words="commonest", max_rules=2)
    with mutbl.Learner(english, start_from=first) as learner:
        rule = learner.step()
        assert learner.rules == mutbl.learn(english, unknown_words="commonest", max_rules=3).rules
        assert [learner.undo(), learner.undo(), learner.rules] == [rule, None, first.rules]


def test_a_rule_may_read_a_prolog_feature_that_no_template_does(tmp_path):
    (tmp_path / "f.pl").write_text("size(P, N) :- wd(P, W), atom_length(W, N).")
    corpus = [[("a", "x"), ("bb", "y"), ("c", "x")]]
    with mutbl.Learner(corpus, initial="constant:x", prolog=tmp_path / "f.pl") as learner:
        learner.apply("tag:x>y <- size:'2'@[0].")
        assert learner.errors == 0
    assert learner.model().tag(["zz"]) == [("zz", "y")]


@pytest.mark.parametrize("algorithm", ["fast", "lite"])
def test_a_step_that_is_interrupted_is_not_taken(english, algorithm):
    options = {"algorithm": algorithm, "unknown_words": "commonest", "max_rules": 3}
    with mutbl.Learner(english, **options) as learner:
        learner.step()
        with (
            patch.object(Session, "answer", side_effect=KeyboardInterrupt),
            pytest.raises(KeyboardInterrupt),
        ):
            learner.step()
        assert len(learner.rules) == 1
        learner.step(), learner.step()
    assert learner.rules == mutbl.learn(english, **options).rules


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("tag:'NN'>'VB' <- tag:", "rule:1"),
        ("tag:'NN'>'VB' <- sufix:a@[0].", "did you mean suffix"),
        ("tag:a>b. tag:b>c.", "give one rule, not 2"),
        ("tag:A>B <- tag:C@[-1].", "variable"),
        needing("dialogue", "tag:'NN'>'VB' <- word:to@[-1].", "The word itself is wd"),
        (7, "not int"),
    ],
)
def test_a_bad_rule_is_refused_and_changes_nothing(english, rule, message):
    with mutbl.Learner(english, unknown_words="commonest") as learner:
        with pytest.raises(mutbl.InputError, match=message):
            learner.apply(rule)
        assert learner.rules == []


def test_a_misspelt_tag_gets_a_warning(english):
    with (
        mutbl.Learner(english, unknown_words="commonest") as learner,
        pytest.warns(mutbl.MutblWarning, match="did you mean 'NN'"),
    ):
        assert learner.score("tag:nn>'VB' <- tag:'TO'@[-1].").pos == 0


def test_an_instance_says_where_it_is_and_a_notebook_keeps_it_text():
    corpus = [[("a", "x")], [("to", "x"), ("<b>", "y"), ("to", "x"), ("c", "x")]]
    with mutbl.Learner(corpus, initial="constant:x") as learner:
        found = learner.instances("tag:x>y <- wd:to@[-1]")
        table = learner.candidates(3)._repr_html_()
    assert found == [
        (2, 2, 3, "to [<b>] to c", "x", "y", "fixed"),
        (2, 4, 5, "to <b> to [c]", "x", "x", "broken"),
    ]
    assert "to [&lt;b&gt;] to c" in found._repr_html_()
    assert table.startswith("<table")


def test_options_are_checked_as_those_of_learn(english):
    with pytest.raises(TypeError, match="treshold"):
        mutbl.Learner(english, treshold=1)
    with pytest.raises(mutbl.InputError, match="at least 1"):
        mutbl.Learner(english, threshold=0)


def test_a_closed_learner_says_so_and_a_forgotten_one_is_closed(english):
    with mutbl.Learner(english, unknown_words="commonest") as learner:
        pass
    with pytest.raises(mutbl.MutblError, match="closed"):
        learner.step()
    closer = mutbl.Learner(english, unknown_words="commonest")._closer
    gc.collect()
    assert not closer.alive


def test_refinement_lists_no_candidate_twice(english):
    with mutbl.Learner(english[:100], weights=False, threshold=2) as learner:
        for _ in range(3):
            rules = list(map(str, learner.candidates(15)))
            assert len(set(rules)) == len(rules) > 0
            learner.step()
