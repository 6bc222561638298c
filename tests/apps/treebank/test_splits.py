import pytest

from mutbl.apps.treebank.multiwords import split_token, tagged_tokens
from mutbl.apps.treebank.sentences import Sentence, Token
from mutbl.apps.treebank.splits import Splits

PARTS = {"du": "de le", "isn't": "is n't", "don't": "do n't", "wabc": "w abc", "wxyz": "w xyz"}
TOKENS = [Token(form, 0, True, tuple(parts.split())) for form, parts in PARTS.items()]
TOKENS += [Token("gon", 0, False), Token("na", 0, False), Token("!", 0, True)]
SPLITS = Splits.of(tagged_tokens([Sentence(TOKENS, True)], "X" * 13))


@pytest.mark.parametrize(
    ("token", "way", "parts"),
    [
        ("Du", "words", ("De", "le")),
        ("DU", "words", ("DE", "LE")),
        ("Mustn’t", "words", ("Must", "n’t")),
        ("wind", "words", ("w", "ind")),
        ("Gonna", "tokens", ("Gon", "na")),
        ("!", "whole", ()),
        ("dune", "whole", ()),
    ],
)
def test_known_tokens_split_as_they_did_and_new_ones_by_their_ends(token, way, parts):
    assert (SPLITS.split(token).way, SPLITS.parts(token)) == (way, parts)


def test_tokens_within_a_run_of_letters_get_their_own_offsets():
    split = split_token(Token("gonna", 4, True), "tokens", ["gon", "na"])
    assert split == [Token("gon", 4, False), Token("na", 7, True)]
