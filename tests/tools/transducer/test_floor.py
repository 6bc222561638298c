"""The floor under an automaton's size is never too high, and it refuses large lists early."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mutbl import InputError
from mutbl.tools.transducer import budget, compiler
from mutbl.tools.transducer.compiler import compiled
from mutbl.tools.transducer.floor import Floor, censuses_of
from mutbl.tools.transducer.recipe import Recipe
from tests.listings import VALUES, listing_of, listings


def floor_of(listing):
    censuses = censuses_of(Recipe(listing))
    for census in censuses * 2:
        census.grow()
    return Floor(*(len(census.found) for census in censuses))


def sizes_of(listing):
    tables = compiled(listing)
    return Floor(tables.states[1], len(tables.letters), len(tables.right), len(tables.choices))


@given(listings(VALUES | {"may_be": ["a", "b"]}, most=3), st.sampled_from([False, False, True]))
def test_no_count_is_higher_than_the_automatons(listing, restrict):
    listing = listing._replace(restrict=restrict)
    for count, size in zip(floor_of(listing), sizes_of(listing), strict=True):
        assert count <= size


def test_it_finds_all_the_states_of_a_small_automaton():
    listing = listing_of("tag:a>b <- wd:x@[2]. tag:b>c <- tag:b@[1]. tag:c>a <- wd:y@[1,2].")
    assert floor_of(listing).states == sizes_of(listing).states > 5


def test_rules_that_a_later_one_undoes_need_no_states():
    assert floor_of(listing_of("tag:a>b <- wd:x@[1,2]. tag:b>a.")).states == 1


def test_a_list_far_too_large_is_refused_before_it_is_composed(monkeypatch):
    work = budget.Budget()
    monkeypatch.setattr(compiler, "Budget", lambda: work)
    rules = (f"tag:t{n % 12}>u{n % 7} <- wd:w{n}@[{1 + n % 3}].\n" for n in range(120))
    with pytest.raises(InputError, match="too large"):
        compiled(listing_of("".join(rules)))
    assert work._spent < budget.MAX_STEPS / 50  # those that go into the guards


def test_steps_that_are_sure_to_come_count_from_the_start(monkeypatch):
    monkeypatch.setattr(budget, "MAX_STEPS", 100)
    work = budget.Budget()
    work.reserve(60)
    work.spend(40)
    with pytest.raises(budget.TooLargeError):
        work.spend(1)
