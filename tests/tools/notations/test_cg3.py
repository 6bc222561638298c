"""The real vislcg3 makes of the exported grammar what the applier makes of the rules."""

import random
import shutil
from dataclasses import replace

import pytest
from hypothesis import given, settings

import mutbl
from benchmarks.programs import by_vislcg3
from mutbl.corpus.data import each_value
from mutbl.corpus.tag_sets import join_tags
from mutbl.errors import MutblWarning
from mutbl.language.orders import seen_sides
from mutbl.language.quoting import quote
from mutbl.language.terms import tag_set
from mutbl.model.model import stage_of
from mutbl.tools.notations import cg3
from tests.listings import (
    NEGATED,
    ODD,
    SPELLINGS,
    SPELT,
    TAGS,
    VALUES,
    applier_of,
    listing_of,
    listings,
    random_text,
)

pytestmark = pytest.mark.filterwarnings("error", "ignore:the rules read across sentences")
real = pytest.mark.skipif(not shutil.which("vislcg3"), reason="vislcg3 is not installed")

HEADS = "A>1", "A>1", "A>1", "A>B", "_>B", "0>B"
OF_WORDS = {name: values for name, values in VALUES.items() if name != "pos"}
LONG_TAGS = ["N Sg", "N Sg Gen", "Sg N", "N"]


def check(listing, tags=TAGS, **text):
    """Compare the two on random readings, and return whether the rules changed any."""
    text, dice = random_text(tags, **text), random.Random(1)
    first = [tag_set([tag, *dice.sample(tags, dice.randint(0, 2))]) for tag in text.columns["init"]]
    last = applier_of(listing).apply_to_sets(text.columns, first, text.lengths)
    before, after = ([join_tags(each_value(cell)) for cell in cells] for cells in (first, last))
    assert by_vislcg3(listing, text, before) == after
    return after != before


def held(listing):
    backwards = listing.order == "right-to-left"
    rules = [rule for rule in listing.rules if not (backwards and seen_sides(rule, listing.order))]
    return listing._replace(rules=rules)


@real
@settings(max_examples=settings.default.max_examples // 2)
@given(listings(OF_WORDS, heads=HEADS, where=False))
def test_random_rules(listing):
    check(held(listing))


@real
@settings(max_examples=settings.default.max_examples // 2)
@given(listings(OF_WORDS, LONG_TAGS, HEADS, where=False))
def test_a_tag_of_several_matches_only_the_whole_reading(listing):
    features = listing.features.with_tags(LONG_TAGS)
    check(held(listing)._replace(features=features), LONG_TAGS)


@real
@pytest.mark.parametrize("spaces", [False, True])
def test_odd_tags_and_words(spaces):
    new = [tag for tag in ODD if spaces or " " not in tag]
    tags = [*new, "*", "^a", "<n:5>", "<n:6>", "/a/r", "VAR:x", "_TARGET_", "!N"]
    rules = [f"tag:{tag}>1 <- wd:{tag}@[-3..3]." for tag in map(quote, tags)]
    rules += [f"tag:_>{tag} <- wd:{tag}@[0]." for tag in map(quote, new)]
    assert check(listing_of("\n".join(rules)), tags, words=tags, sentences=300)


@real
@pytest.mark.parametrize("test", SPELLINGS)
def test_features_of_spelling(test):
    assert check(listing_of(f"tag:a>1 <- {test}@[0]."), words=SPELT) == SPELLINGS[test]


@real
@pytest.mark.parametrize("order", ["delayed", "left-to-right"])
def test_learnt_rules(english, order):
    options = {"templates": "lager-cg", "threshold": 2, "unknown_words": "commonest"}
    stage = stage_of(mutbl.learn(english, task="cg", order=order, **options))
    first = replace(stage, rules=()).tag(english)
    assert by_vislcg3(stage.listing(), english, first) == stage.tag(english) != first


def test_a_reduction_is_one_line():
    listing = listing_of("tag:'MD'>1 <- unique(tag:'DT'@[-1]) & wd:can@[0].", order="left-to-right")
    assert cg3.lines(listing)[-1] == 'REMOVE (MD) IF (-1C (DT)) (0 ("<can>")) ;'


@pytest.mark.parametrize(
    ("rule", "order", "reason"),
    [
        ("tag:a>0.", "delayed", "last reading"),
        ("tag:a>1 <- pos:b@[0].", "delayed", "the feature pos"),
        ("tag:a>1 <- wd<3@[0].", "delayed", "a comparison"),
        ("tag:a>1 <- wd:x@[1,2] where tag:b.", "delayed", "where"),
        ("tag:a>1 <- unique(tag:b@[1]).", "right-to-left", "right-to-left order"),
        ("tag:a>1 <- tag:a@[-1].", "stored", "stored order"),
        ("tag:'<<<'>1.", "delayed", "no reading can have"),
        ("tag:a>'*'.", "delayed", "syntax"),
        ("tag:a>1 <- wd:'a\\xa0\\b'@[0].", "delayed", "does not read"),
        ("tag:a>1 <- wd:'\"; a'@[0].", "delayed", "does not read"),
        ("tag:a>1 <- suffix:'\"a b'@[0].", "delayed", "does not read"),
        ("tag:a>1 <- wd:'a\uffff'@[0].", "delayed", "does not read"),
        ("tag:'a\uffff'>1.", "delayed", "no reading can have"),
    ],
)
def test_a_rule_that_it_cannot_hold_is_named(rule, order, reason):
    listing = listing_of(f"{rule} tag:c>1.", order=order)
    with pytest.warns(MutblWarning, match=rf"left out 1 of 2 rules .* \(1\).*{reason}"):
        lines = cg3.lines(listing)
    assert lines[-4].startswith(f"# 1. LEFT OUT: {listing.rules[0]} It has")
    assert lines[-1] == "REMOVE (c) ;"


@real
@pytest.mark.parametrize("feature", ["wd", "suffix"])
@pytest.mark.parametrize("word", ['a"b', "a b", 'a "b', '";', "\ufffe"])
def test_a_word_that_cg3_can_just_read(feature, word):
    assert check(listing_of(f"tag:a>b <- {feature}:{quote(word)}@[0]."), words=[word, "x"])


def test_it_says_what_rules_without_edges_need():
    with pytest.warns(MutblWarning, match="one window"):
        cg3.lines(listing_of("tag:a>1.", edges=False))


def test_a_form_that_it_lacks_is_named():
    with pytest.warns(MutblWarning, match="left out 1 of 1 .* It has a negation"):
        cg3.lines(NEGATED)
