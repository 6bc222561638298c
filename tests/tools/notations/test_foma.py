"""The real foma makes of the exported script what the applier makes of the rules."""

import re
import shutil
from dataclasses import replace

import pytest
from hypothesis import given, settings

import mutbl
from benchmarks.programs import by_foma
from mutbl.errors import InputError, MutblWarning
from mutbl.language.quoting import quote
from mutbl.model.model import stage_of
from mutbl.tools.notations import foma
from tests.listings import (
    NEGATED,
    ODD,
    SPELLINGS,
    SPELT,
    applier_of,
    listing_of,
    listings,
    random_text,
    tags_by,
)

pytestmark = pytest.mark.filterwarnings("error", "ignore:the rules read across sentences")
real = pytest.mark.skipif(not shutil.which("flookup"), reason="foma is not installed")
TEXT = random_text(sentences=30)


def check(listing, text=TEXT):
    tags = tags_by(applier_of(listing), text)
    assert by_foma(listing, text, text.columns["init"]) == tags
    return tags != text.columns["init"]


@real
@settings(max_examples=settings.default.max_examples // 2)
@given(listings(most=3))
def test_random_rules(listing):
    check(listing)


@real
def test_odd_tags_and_words():
    odd = list(map(quote, ODD))
    pairs = list(zip(odd, odd[1:] + odd[:1], strict=True))
    rules = [f"tag:{old}>{new} <- tag:{old}@[-1]." for old, new in pairs]
    rules += [f"tag:_>{new} <- wd:{word}@[0] & pos:a@[0]." for word, new in pairs]
    text = random_text(ODD, ODD, sentences=100)
    text.columns["init"][1::2] = text.columns["init"][:-1:2]
    assert check(listing_of("\n".join(rules)), text)


@real
@pytest.mark.parametrize("test", SPELLINGS)
def test_features_of_spelling(test):
    assert check(listing_of(f"tag:_>z <- {test}@[0]."), random_text(words=SPELT)) == SPELLINGS[test]


@real
def test_learnt_rules(english):
    stage = stage_of(mutbl.learn(english, templates="brill26"))
    listing, first = stage.listing(), replace(stage, rules=()).tag(english)
    assert by_foma(listing, english, first) == stage.tag(english) != first


@real
def test_no_rules():
    assert not check(listing_of(""))


@pytest.mark.parametrize(
    ("rule", "settings", "reason"),
    [
        ("tag:a>b <- may_be:b@[0].", {}, "the feature may_be"),
        ("tag:a>b <- wd>=3@[0].", {}, "a comparison"),
        ("tag:a>b <- tag:a@[1].", {"order": "stored"}, "stored order"),
        ("tag:a>b <- wd:'a\\nb'@[1].", {}, "no line of input"),
        ("tag:a>b <- suffix1:'ς'@[0].", {}, "lower case"),
        ("tag:a>b <- wd:a@[1..9] & wd:b@[1..9].", {}, "combinations of offsets"),
    ],
)
def test_a_rule_that_it_cannot_hold_is_named(rule, settings, reason):
    listing = listing_of(f"tag:b>c. {rule} tag:c>a.", **settings)
    with pytest.warns(MutblWarning, match=rf"left out 1 of 3 rules .* \(2\).*{reason}"):
        lines = foma.lines(listing)
    assert any(line.startswith(f"# 2. LEFT OUT: {listing.rules[1]} It has") for line in lines)
    assert re.findall("Rule[0-9]", "".join(lines)) == ["Rule1", "Rule3", "Rule1", "Rule3"]


@pytest.mark.parametrize(("setting", "reason"), [("restrict", "restriction"), ("has_sets", "sets")])
def test_a_setting_that_it_cannot_hold_is_named(setting, reason):
    with pytest.warns(MutblWarning, match=f"left out 1 of 1 .*{reason}"):
        foma.lines(listing_of("tag:a>b.", **{setting: True}))


def test_it_says_what_rules_without_edges_need():
    with pytest.warns(MutblWarning, match="the whole text on one line"):
        foma.lines(listing_of("tag:a>b.", edges=False))


def test_it_says_that_spans_are_not_mended():
    with pytest.warns(MutblWarning, match="mends ill-formed spans"):
        foma.lines(listing_of("tag:a>b.", mends_spans=True))


def test_the_rules_for_unknown_words_are_refused():
    with pytest.raises(InputError, match="unknown words"):
        foma.lines(listing_of("tag:a>b.", for_unknown_words=True))


def test_a_form_that_it_lacks_is_named():
    with pytest.warns(MutblWarning, match="left out 1 of 1 .* It has a negation"):
        foma.lines(NEGATED)
