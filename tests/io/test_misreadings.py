"""Corpora that are easily misread: withheld words, look-alikes of word/TAG, unusual markup."""

import pytest

from mutbl import InputError, MutblWarning, read_corpus

pytestmark = pytest.mark.filterwarnings("error")


def conllu(*sentences):
    rest = "\t_" * 6
    return "\n".join(
        "".join(f"{n}\t{word}\t_\t{'XY'[n % 2]}{rest}\n" for n, word in enumerate(each.split(), 1))
        for each in sentences
    )


@pytest.mark.parametrize("text", [conllu("_ _", "_ _ _"), "[WORD]\tDT\n[WORD]\tNN\n"])
def test_a_corpus_without_words_is_refused(file, text):
    with pytest.raises(InputError, match="the words are missing"):
        read_corpus(file(text))


def test_sentences_without_words_are_left_out(file):
    with pytest.warns(MutblWarning, match="missing in 1 of the 2 sentences"):
        assert read_corpus(file(conllu("_ _ _", "go on"))).columns["wd"] == ["go", "on"]


def test_an_underscore_may_be_a_word(file):
    assert read_corpus(file(conllu("a _ b", "____"))).lengths == [3, 1]


@pytest.mark.parametrize(
    "text",
    [
        "^Owls/owl<n><pl>$ ^hunt/hunt<vblex><pres>/hunt<n><sg>$\n",
        "[<p>]^Zork/*Zork$\n^owl<n><pl>$\n^hunt<vblex>$\n",
    ],
)
def test_the_stream_of_apertium_is_named(file, text):
    with pytest.raises(InputError, match="Apertium"):
        read_corpus(file(text))


def test_a_compound_of_tagged_parts_gets_a_warning(file):
    with pytest.warns(MutblWarning, match="the word 'ice/N.cream' holds a tag"):
        read_corpus(file("we/P like/V ice/N|cream/N\nwe/P eat/V\n"))


def test_a_vertical_file_may_have_its_own_element_for_sentences(file):
    sentence = "<frase id=1>\n<name>\nAda\tN\n</name>\nran\tV\n</frase>\n"
    text = sentence + "<frase id=2>\ngo\tV\non\tP\n</frase>\n" * 2
    assert read_corpus(file(text)).lengths == [2, 2, 2]
