import pytest
from hypothesis import given
from hypothesis import strategies as st

from mutbl.apps.treebank.edits import edit_of, edited
from mutbl.apps.treebank.lemmas import Lemmas

words = st.text("abAİß*/\\ \n", min_size=1, max_size=7) | st.text(min_size=1, max_size=5)


@pytest.mark.parametrize(
    ("word", "lemma", "edit"),
    [
        ("Cities", "city", "*ies/*y"),
        ("The", "the", "*/*"),
        ("Paris", "Paris", "keep */*"),
        ("PARIS", "Paris", "capital */*"),
        ("gesagt", "sagen", "ge*t/*en"),
        ("went", "go", "went/go"),
        ("and/or", "and", r"*\/or/*"),
    ],
)
def test_edits_read_as_patterns(word, lemma, edit):
    assert edit_of(word, lemma) == edit


@given(words, words)
def test_an_edit_makes_its_lemma(word, lemma):
    assert edited(word, edit_of(word, lemma)) == lemma


@pytest.mark.parametrize("edit", ["*ies/*y", "went/go", "*cats/*", "NOUN", "*s/"])
def test_an_edit_may_not_fit(edit):
    assert edited("cats", edit) is None


def lemmas_of(text):
    rows = [row.split("/") for row in text.split()]
    return Lemmas.of([tuple(row[:-1]) for row in rows], [row[-1] for row in rows])


def test_a_new_word_takes_the_edit_of_words_that_end_alike():
    lemmas = lemmas_of("cats/N/cat dogs/N/dog cities/N/city ladies/N/lady this/D/this")
    assert [lemmas.likely((word, "N"))[0] for word in ("ponies", "rats", "ox")] == [
        "pony",
        "rat",
        "ox",
    ]


def test_a_known_lemma_is_favoured():
    text = "walked/V/walk talked/V/talk baked/V/bake"
    assert lemmas_of(text).likely(("liked", "V"))[0] == "lik"
    assert lemmas_of(f"{text} likes/V/like").likely(("liked", "V"))[0] == "like"


def test_the_class_chooses_among_listed_lemmas_and_a_missing_one_is_not_listed():
    lemmas = lemmas_of("leaves/N/leaf leaves/V/leave leaves/V/_ leaves/V/_")
    assert [lemmas.likely(("leaves", tag))[0] for tag in "NV"] == ["leaf", "leave"]
