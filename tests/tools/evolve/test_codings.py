"""Terms, codings and the genetic algorithm, none of which needs Prolog."""

from itertools import islice
from random import Random

import pytest

from mutbl.language.library import load_templates
from mutbl.language.parser import parse_templates
from mutbl.tools.evolve.codings import NO_TERM, Bits, Slots, Subset
from mutbl.tools.evolve.genetic import crossed, generations, mutated
from mutbl.tools.evolve.terms import (
    default_terms,
    one_term_templates,
    rarities_of,
    template_of,
    terms_of,
    weight,
    window_terms,
)


def terms(*written):
    return terms_of(parse_templates(one_term_templates(written)))


def texts(things):
    return [str(thing) for thing in things]


TERMS = terms("pos:P@[-1]", "wd:W@[1..3]", "wd:W@[-1..-5] where pos:'VB'")
WEIGHTS = dict.fromkeys(TERMS, 1)
CODINGS = [Bits(WEIGHTS, 6, 2), Slots(WEIGHTS, 6, 3), Subset(load_templates("brill26"))]


@pytest.mark.needs("spans")
def test_words_and_parts_of_speech_give_the_papers_19_terms():
    found = default_terms(load_templates("ramshaw-marcus"), ["wd", "pos"])
    assert set(texts(found)) == {
        *(f"{name}:C@[{offset}]" for name in ("tag", "pos", "wd") for offset in range(-2, 3)),
        *(f"{name}:C@[{span}]" for name in ("pos", "wd") for span in ("-3,-2,-1", "1,2,3")),
    }
    assert len(found) == 19


def test_default_terms_have_the_derived_features_and_no_column_that_the_task_passes_over():
    own = parse_templates("tag:X>Y <- wd:W@[-1] & shape:S@[0] & may_be:Y@[0].")
    found = texts(default_terms(own, ["wd", "lemma"]))
    assert {"shape:C@[0]", "may_be:B@[0]", "wd:C@[1]"} <= set(found)
    assert not any("lemma" in term for term in found)


def test_a_window_has_each_feature_at_each_offset():
    assert texts(window_terms(terms("pos:P@[-1]"))) == [
        f"{name}:C@[{offset}]" for name in ("tag", "pos") for offset in (-1, 0, 1)
    ]


def test_a_template_has_all_three_kinds_of_term_with_variables_of_their_own():
    assert str(template_of(TERMS, "t1")) == (
        "t1(A,B,C,D,E) # tag:A>B <- pos:C@[-1] & wd:D@[1,2,3] & wd:E@[-1..-5] where pos:'VB'."
    )


def test_without_the_current_tag_a_template_changes_any_tag():
    assert str(template_of(TERMS[1:2], "t1")) == "t1(B,C) # tag:_>B <- pos:C@[-1]."


def test_the_names_of_a_users_variables_do_not_matter():
    assert terms("wd:A@[0]", "wd:B@[0]") == terms("wd:C@[0]")


def test_near_terms_are_likelier():
    _, here, next_, far = terms("wd:C@[0]", "wd:C@[1]", "wd:C@[-2]")
    assert weight(here, {}) > weight(next_, {}) > weight(far, {}) > 0


def test_a_derived_feature_that_the_task_seldom_reads_is_less_likely():
    own = parse_templates("tag:A>B <- wd:C@[0] & shape:D@[0]." + "tag:A>B <- lower:C@[0]." * 9)
    assert rarities_of(own, ["wd"]) == {"shape": 0.5, "lower": 1}


def test_slots_drop_repeats_and_empty_templates_and_have_no_order():
    coding = Slots(WEIGHTS, 4, 2)
    genes = (1, 0, NO_TERM, NO_TERM, 2, 2, 0, 1)
    assert coding.text(genes) == (
        "t1(B,C) # tag:_>B <- wd:C@[1,2,3].\nt2(A,B,C) # tag:A>B <- pos:C@[-1].\n"
    )
    assert coding.text(genes[::-1]) == coding.text(genes)


def test_bits_switch_terms_on():
    assert Bits(WEIGHTS, 1, 2).text((1, 1, 0, 0)) == "t1(A,B,C) # tag:A>B <- pos:C@[-1].\n"


def test_a_subset_starts_with_four_templates_in_five():
    coding, random = CODINGS[2], Random(0)
    assert sum(coding.draw(0, random) for _ in range(1000)) == pytest.approx(800, abs=40)


@pytest.mark.parametrize("coding", CODINGS)
def test_any_genes_are_a_template_file(coding):
    random = Random(0)
    genes = (NO_TERM if isinstance(coding, Slots) else 0,) * coding.length
    for _ in range(20):
        assert parse_templates(coding.text(genes)) == coding.templates(genes)
        genes = mutated(genes, coding, random)


def test_crossover_is_at_one_point():
    random = Random(0)
    children = {crossed((0, 0, 0), (1, 1, 1), random) for _ in range(50)}
    assert children == {(0, 0, 0), (0, 0, 1), (0, 1, 1), (1, 1, 1)}


@pytest.mark.parametrize("coding", CODINGS)
def test_selection_never_loses_the_best_and_finds_better(coding):
    def shortness(sets):
        return {text: -len(text) for text in sets}

    history = list(islice(generations(coding, shortness, 6, Random(0)), 40))
    best = [living[0].fitness for living in history]
    assert best == sorted(best)
    assert best[-1] > best[0]
    assert all(len({one.text for one in living}) == len(living) <= 6 for living in history)
