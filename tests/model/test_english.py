import re

import pytest
from hypothesis import given

from mutbl.corpus import Layout
from mutbl.features.available import Features
from mutbl.language.parser import parse_rules
from mutbl.model.english import in_english
from tests.language.test_language import rules

WORDS = Features(Layout("columns", ("wd", "pos", "tag"), "tag"))


@pytest.mark.parametrize(
    ("rule", "sentence"),
    [
        ("tag:_>b.", "Change any tag to b everywhere."),
        (
            "tag:'\ufeffa'>'b\xa0' <- wd:'\u200bå'@[0].",
            r'Change \ufeffa to b\xa0 if this word is "\u200bå".',
        ),
        ("tag:0>b.", "Add b everywhere."),
        ("tag:a>0.", "Remove a, even as the last tag, everywhere."),
        ("tag:a>1 <- unique(tag:c@[1]).", 'Remove a if the next word is tagged only "c".'),
        ("tag:a>b <- x<-1.5@[0].", "Change a to b if this word has x under -1.5."),
        ("tag:a>b <- tag:c@[-1].", 'Change a to b if the previous word is tagged "c".'),
        ("tag:a>b <- wd:c@[1,2].", 'Change a to b if one of the next 2 words is "c".'),
        ("tag:a>b <- wd:[]@[2].", "Change a to b if the word 2 ahead is outside the sentence."),
        (
            "tag:a>b <- known:no@[0] & pos:c@[-2,1].",
            "Change a to b if this word is not in the lexicon and the word 2 back or the next "
            'word has pos "c".',
        ),
        (
            "tag:a>b <- wd:c@[-1..-5] where tag:d.",
            'Change a to b if among the previous 5 words, the nearest that is tagged "d" is "c".',
        ),
    ],
)
def test_english(rule, sentence):
    assert in_english(parse_rules(rule)[0], WORDS) == sentence


@given(rules)
def test_every_rule_has_a_sentence(rule):
    assert re.fullmatch(r"Change .* to .*\.", in_english(rule, WORDS), re.DOTALL)
