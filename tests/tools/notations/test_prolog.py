"""`rules --as prolog`: the program tags as the Matcher does."""

import random
from itertools import islice

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mutbl
from mutbl.language.quoting import quote
from mutbl.language.terms import ORDERS
from mutbl.tools.notations.prolog import lines
from tests.engine.swipl import run_swipl, swipl
from tests.engine.test_rich_forms import OPEN_RANGES, RANGES, TAGS, condition_of
from tests.listings import (
    ODD,
    SPELLINGS,
    SPELT,
    applier_of,
    listing_of,
    listings,
    random_text,
    tags_by,
)
from tests.strategies import orders


def check(listing, text, folder):
    cells = zip(*(map(quote, text.columns[name]) for name in ("wd", "pos", "init")), strict=True)
    tokens = [f"[wd:({wd}),pos:{pos},tag:({tag})]" for wd, pos, tag in cells]
    lengths = text.lengths if listing.edges else [len(tokens)]
    facts = [f"text([{','.join(tokens.pop(0) for _ in range(n))}])." for n in lengths]
    (folder / "p.pl").write_text("\n".join([*lines(listing), *facts]), encoding="utf-8")
    goal = "forall(text(Tokens), (tagged(Tokens, Tags), maplist(writeln, Tags)))"
    assert swipl([folder / "p.pl"], goal) == tags_by(applier_of(listing), text)


@given(listings(most=8), orders, st.booleans())
def test_it_tags_as_the_matcher_does(tmp_path_factory, listing, order, edges):
    check(listing._replace(order=order, edges=edges), random_text(), tmp_path_factory.mktemp("p"))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("edges", [True, False])
@pytest.mark.parametrize("order", ORDERS)
def test_the_richer_forms_too(tmp_path, order, edges):
    dice, ranges = random.Random(f"{order} {edges}"), RANGES + OPEN_RANGES
    bodies = (condition_of(dice, "", ranges).replace("feats.", "wd.") for _ in range(200))
    rules = (
        "tag:{}>{} <- {}.".format(*map(quote, dice.sample(TAGS, 2)), body)
        for body in bodies
        if "~" not in body and ">=" not in body
    )
    text = random_text(TAGS, ["a", "xa", "N=s", "K=a|N=s,p"])
    listing = listing_of("\n".join(islice(rules, 25)), order=order, edges=edges)
    check(listing, text, tmp_path)


def test_odd_tags_and_words(tmp_path):
    odd = [*ODD, "table", "dynamic", "where", "is", "-", "[]"]
    rules = "".join(
        f"tag:{q}>a <- wd:{q}@[-3..3]. tag:b>{q} <- wd:{q}@[0]." for q in map(quote, odd)
    )
    check(listing_of(rules), random_text([*odd, *"b" * 20], odd), tmp_path)


@pytest.mark.parametrize("test", SPELLINGS)
def test_features_of_the_spelling(tmp_path, test):
    check(listing_of(f"tag:_>z <- {test}@[0]."), random_text(words=SPELT, sentences=20), tmp_path)


def test_a_rule_that_it_cannot_hold_is_named():
    listing = listing_of("tag:a>b <- may_be:b@[0]. tag:a>b <- pos<2@[0]. tag:a>b <- pos:a@[1].")
    with pytest.warns(mutbl.MutblWarning, match=r"left out 2 of 3 rules that Prolog .*\(1, 2\)"):
        program = lines(listing)
    assert "% 1. LEFT OUT: tag:a>b <- may_be:b@[0]. It has the feature may_be." in program
    assert [line for line in program if line.startswith("rule(")] == ["rule(tag:a>b <- pos:a@[1])."]


def test_a_token_without_a_column_is_an_error(tmp_path):
    (tmp_path / "p.pl").write_text("\n".join(lines(listing_of("tag:a>b <- pos:a@[0]."))))
    done = run_swipl([tmp_path / "p.pl"], "tagged([[wd:x, tag:a]], _)")
    assert "feature `pos' does not exist" in done.stderr


def test_sets_of_tags_are_refused():
    with pytest.raises(mutbl.InputError, match="one tag a token"):
        lines(listing_of("tag:a>0.", has_sets=True))
