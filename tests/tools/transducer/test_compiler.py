"""The automaton tags as the applier does, and says why when there can be none."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mutbl
from mutbl.corpus import Corpus
from mutbl.errors import InputError, MutblWarning
from mutbl.features.available import derived_features
from mutbl.initial.column import FromColumn
from mutbl.model.model import stage_of
from mutbl.model.rule_stage import RuleStage
from mutbl.tools.transducer import budget
from mutbl.tools.transducer import compiler as compiling
from mutbl.tools.transducer.compiler import compiled
from mutbl.tools.transducer.recipe import has_one_value
from mutbl.tools.transducer.tagger import AutomatonTagger, CompiledRules
from tests.listings import (
    NEGATED,
    VALUES,
    applier_of,
    listing_of,
    listings,
    random_text,
    tags_by,
)

TEXT = random_text()


def agrees(listing, text=TEXT):
    return tags_by(AutomatonTagger(compiled(listing), listing), text) == tags_by(
        applier_of(listing), text
    )


@given(listings(VALUES | {"may_be": ["a", "b"]}, most=3), st.sampled_from([False, False, True]))
def test_it_tags_as_the_applier_does(listing, restrict):
    assert agrees(listing._replace(restrict=restrict))


@pytest.mark.parametrize(
    ("order", "result"),
    [("delayed", "abbbbb"), ("left-to-right", "ababab"), ("right-to-left", "abbbbb")],
)
def test_the_orders(order, result):
    listing = listing_of("tag:a>b <- tag:a@[-1].", order=order)
    assert AutomatonTagger(compiled(listing), listing).apply({}, "aaaaaa", [0, 6, 0]) == list(
        result
    )


def test_comparisons_with_numbers():
    rules = "tag:a>b <- wd>=2@[0] & wd<10@[0,1]. tag:b>a <- wd:'2'@[-1]. tag:_>c <- wd<2@[1]."
    assert agrees(listing_of(rules), random_text(words=["1", "2", "2,5", "10", "x"]))


def test_no_rules_change_nothing():
    listing = listing_of("")
    assert tags_by(AutomatonTagger(compiled(listing), listing), TEXT) == TEXT.columns["init"]


@pytest.mark.parametrize(("templates", "rules"), [("brill-tags", None), ("pos", 25)])
def test_learnt_rules(english, templates, rules):
    stage = stage_of(
        mutbl.learn(english, templates=templates, max_rules=rules, unknown_words="clues")
    )
    first = replace(stage, rules=()).tag(english)
    text = Corpus({"wd": english.columns["wd"], "init": first}, english.lengths)
    listing = stage.listing()
    assert tags_by(AutomatonTagger(compiled(listing), listing), text) == stage.tag(english) != first


def test_a_pass_has_no_more_states_than_it_needs():
    assert compiled(listing_of("tag:a>b <- tag:c@[-1,-2,-3].")).states == (4, 1)
    assert compiled(listing_of("tag:a>b <- wd:x@[1]. tag:b>a. tag:a>c.")).states == (1, 1)


def test_the_stored_order_is_refused_only_where_it_matters():
    rules = "tag:a>b <- tag:ab@[-1] & tag:a@[0]."
    assert agrees(listing_of(rules, order="stored"))
    with pytest.raises(InputError, match=r"rule 2, tag:b>a <- tag:a@\[1\]\. It sees its own"):
        compiled(listing_of(f"{rules} tag:b>a <- tag:a@[1].", order="stored"))


def test_sets_of_tags_are_refused():
    with pytest.raises(InputError, match="sets of tags"):
        compiled(listing_of("tag:a>b.", has_sets=True))
    with pytest.raises(InputError, match=r"rule 2, tag:a>1\. It is for sets"):
        compiled(listing_of("tag:a>b. tag:a>1."))


def test_a_form_that_it_lacks_is_refused_by_name():
    with pytest.raises(InputError, match=r"rule 1, .* It has a negation"):
        compiled(NEGATED)


def test_too_much_work_is_refused_with_the_rule(monkeypatch):
    monkeypatch.setattr(budget, "MAX_STEPS", 50_000)
    with pytest.raises(InputError, match=r"50,000 steps .* rule 2 of 3, tag:a>b <- tag:c@\[-99\]"):
        compiled(listing_of("tag:b>c. tag:a>b <- tag:c@[-99]. tag:c>a."))


def test_work_that_is_sure_to_pass_the_limit_is_not_done(monkeypatch):
    work = budget.Budget()
    monkeypatch.setattr(compiling, "Budget", lambda: work)
    monkeypatch.setattr(budget, "MAX_STEPS", 100_000)
    rules = "".join(f"tag:a>b{n} <- tag:t{n}@[-3..-1].\n" for n in range(16))
    with pytest.raises(InputError, match="100,000 steps"):
        compiled(listing_of(rules))
    assert work._spent < 80_000


@given(listings(most=3))
def test_rules_that_just_fit_the_limit_are_compiled(listing):
    with pytest.MonkeyPatch.context() as patch:
        work = budget.Budget()
        patch.setattr(compiling, "Budget", lambda: work)
        automaton = compiled(listing)
        patch.setattr(compiling, "Budget", budget.Budget)
        patch.setattr(budget, "MAX_STEPS", work._spent)
        assert compiled(listing) == automaton


def test_too_many_words_and_too_large_tables_are_refused(monkeypatch):
    with pytest.raises(InputError, match="200 tests"):
        compiled(listing_of("".join(f"tag:a>b <- wd:w{n}@[0].\n" for n in range(201))))
    monkeypatch.setattr(compiling, "MAX_CELLS", 100)
    with pytest.raises(InputError, match="100 cells"):
        compiled(listing_of("tag:a>b <- tag:c@[-6]."))


def test_it_fits_only_the_rules_and_settings_that_it_was_made_from():
    listing = listing_of("tag:a>b <- tag:a@[-1]. tag:b>c.")
    automaton = CompiledRules(compiled(listing))
    assert automaton.fits(listing_of("tag:a>b <- tag:a@[-1].  % a note\ntag:b>c."))
    changes = [{"order": "left-to-right"}, {"edges": False}, {"restrict": True}]
    changes += [{"rules": listing.rules[:1]}, {"rules": listing.rules[::-1]}, {"has_sets": True}]
    assert not any(automaton.fits(listing._replace(**change)) for change in changes)
    stage = RuleStage("pos", FromColumn(), listing.features, compiled=automaton)
    with pytest.warns(MutblWarning, match="^m: the rules .* changed") as caught:
        [replace(stage, rules=tuple(rules)).check("m") for rules in (listing.rules, ())]
    assert len(caught) == 1


def test_a_feature_that_is_taken_to_have_one_value_has_one(tagger, english):
    features = stage_of(tagger).features
    single = [name for name in features.names if has_one_value(features, name)]
    assert (
        {"wd", "lower", "suffix2"}
        <= set(single)
        <= {"wd", *derived_features()} - {"char", "phrase"}
    )
    for name in single:
        assert {type(cell) for cell in features.source(name).cells(english.columns["wd"])} == {str}
