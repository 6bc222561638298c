import pytest

from mutbl.language.parser import parse_rules
from mutbl.tools.notations.brill import contextual_line, lexical_line, lexical_rule


def test_the_length_of_an_affix_is_in_bytes():
    [rule] = parse_rules("tag:_>b <- suffix:på@[0].")
    assert lexical_line(rule) == "på hassuf 3 b 0"
    assert lexical_rule(lexical_line(rule).split()) == rule


@pytest.mark.parametrize(
    "text",
    [
        "tag:a>b <- wd>=1@[0].",
        "tag:a>b <- char<1@[0].",
        "tag:a>b <- unique(tag:c@[1]).",
        "tag:a>1 <- tag:c@[1].",
        "tag:0>b <- char:c@[0].",
    ],
)
def test_what_his_format_cannot_hold(text):
    [rule] = parse_rules(text)
    assert (contextual_line(rule), lexical_line(rule)) == (None, None)
