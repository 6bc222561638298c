from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mutbl.apps.treebank import sentences
from mutbl.apps.treebank.marks import SentenceMarks
from mutbl.apps.treebank.pieces import BREAKS, CHARACTERS, NOTHING, PARAGRAPH, WIDE, pieces_of
from mutbl.apps.treebank.sentences import sentences_of
from mutbl.apps.treebank.tokeniser.fallback import PlainTokeniser
from tests.apps.treebank.texts import FAMILY, texts


def cut(text, known=(), marks=()):
    found = sentences_of([text], PlainTokeniser(known, marks))
    return [" ".join(token.form for token in sentence.tokens) for sentence in found]


@pytest.mark.parametrize(
    "pieces",
    [
        ["It", "'", "s", "3", ".", "14", "cm"],
        ["cafe\u0301s", "!"],
        [FAMILY, "👍🏽", "🇸🇪", "🇳🇴", "#\ufe0f\u20e3"],
        ["東", "京", "へ", "JR", "で"],
        ["हिन्दी", "।"],
        ["น้", "ำ"],
    ],
)
def test_pieces(pieces):
    assert [piece.text for piece in pieces_of(["".join(pieces)])] == pieces


def test_only_an_empty_line_ends_a_paragraph():
    text = f"a b\r\nc\r\n\r\nd  e\n{' ' * 99}\nf\xa0g"
    spaces = [" ", WIDE, PARAGRAPH, WIDE, PARAGRAPH, "\xa0", PARAGRAPH]
    assert [piece.space for piece in pieces_of([text])] == spaces
    assert [piece.space for piece in pieces_of(text)] == spaces


@given(texts, st.lists(st.integers(0, 60)))
def test_the_pieces_do_not_depend_on_the_blocks(text, cuts):
    blocks = [text[start:end] for start, end in pairwise([0, *sorted(cuts), None])]
    assert list(pieces_of(blocks)) == list(pieces_of([text]))


@given(texts, st.randoms())
def test_any_tags_give_tokens_of_all_the_characters(text, random):
    found = sentences_of([text], lambda corpus: random.choices(BREAKS, k=sum(corpus.lengths)))
    tokens = [token for sentence in found for token in sentence.tokens]
    assert "".join("".join(token.form for token in tokens).split()) == "".join(text.split())
    assert all(text[token.start : token.end] == token.form for token in tokens)


@pytest.mark.parametrize("size", [19, 20, 21, 39, 40, 41, 95])
def test_windows_do_not_show(monkeypatch, size):
    def tokeniser(corpus):
        """It looks two pieces to either side."""
        pieces = ["", "", *corpus.columns[CHARACTERS], "", ""]
        return [BREAKS[len(a + b) % 3] for a, b in zip(pieces, pieces[4:], strict=False)]

    text = " ".join("x" * (n * n % 7 + 1) for n in range(size))
    whole = list(sentences_of([text], tokeniser))
    monkeypatch.setattr(sentences, "_WINDOW", 20)
    monkeypatch.setattr(sentences, "_MARGIN", 3)
    assert list(sentences_of([text], tokeniser)) == whole


@pytest.mark.parametrize("unit", ["a", "a,", "a ", "\u0301"])
def test_no_token_and_no_sentence_is_endless(unit):
    joined = sentences_of([unit * 5000], lambda corpus: [NOTHING] * sum(corpus.lengths))
    assert max(len(token.form) for each in joined for token in each.tokens) < 2300
    assert [len(each.split()) for each in cut("a " * 2500)] == [1000, 1000, 500]


def test_the_fallback_peels_punctuation_unless_the_word_is_known_with_it():
    text = "Mr. Li's can (3.5 kg) rusts... \"Why?!\" Ask l'homme, e.g. by e-mail."
    assert cut(text, {"Mr.", "e.g.", "'s", "l'"}) == [
        "Mr. Li 's can ( 3.5 kg ) rusts ...",
        '" Why ? ! "',
        "Ask l' homme , e.g. by e-mail .",
    ]
    assert cut("Mr. Li's") == ["Mr .", "Li's"]


def test_the_fallback_cuts_unspaced_text_into_known_words():
    assert cut("東京へ。雨だ。", {"東京"}) == ["東京 へ 。", "雨 だ 。"]
    assert cut("「雨だ。」と言う。") == ["「 雨 だ 。 」 と 言 う 。"]


def test_the_fallback_ends_sentences_at_the_marks_of_the_training_text():
    words = ["τι", ",", "πού", ";"] * 3 + ["ναι", "."] * 3 + ["α", "β", ","]
    assert SentenceMarks.of(words, [4, 4, 4, 2, 2, 2, 3]).marks == (";",)
    assert cut("τι; ναι.", marks=[";"]) == ["τι ;", "ναι ."]
