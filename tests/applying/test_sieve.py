"""Passing over the rules that cannot apply to a sentence changes nothing."""

from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mutbl
from mutbl.applying import matcher as applier
from mutbl.model.model import stage_of
from tests.conftest import EXAMPLES
from tests.strategies import HEADS, corpora, orders, template_sets

WITH_SETS = template_sets(heads=[*HEADS, "0>B", "A>1"], more_tests=["unique(tag:C)"])


@pytest.mark.filterwarnings("ignore:these templates have no effect")
@given(corpora(), st.one_of(template_sets(), WITH_SETS), orders, st.booleans())
def test_sifted_rules_make_the_same_changes(corpus, text, order, edges):
    options = {"threshold": 1, "order": order, "edges": edges, "max_rules": 12}
    model = mutbl.learn(corpus, templates=text, **options)
    stage, sentences = stage_of(model), [model._words([each]) for each in corpus]
    sifted = list(map(stage.history, sentences)), list(map(stage.tag, sentences))
    with patch.multiple(applier, _SHORT=0, _RULES_A_TOKEN=1000):
        assert (list(map(stage.history, sentences)), list(map(stage.tag, sentences))) == sifted


def test_few_of_the_rules_are_tried(english):
    options = {"initial": "constant", "threshold": 1, "order": "left-to-right"}
    model = mutbl.learn(english, templates="brill26", **options)
    test, tried = [[word for word, _ in s] for s in mutbl.read_corpus(EXAMPLES / "test.txt")], []

    def counted(*arguments, sifted=applier.Matcher._sifted):
        return (tried.append(step) or step for step in sifted(*arguments))

    with patch.object(applier.Matcher, "_sifted", counted):
        assert list(map(model.tag, test)) == model.tag_sents(test)
    assert 0 < len(tried) < len(model.rules) * len(test) / 10


@pytest.mark.parametrize(
    ("body", "changed"),
    [
        ("suffix:s@[0] & suffix:es@[0]", ["goes"]),
        ("suffix:s@[0] & \\+ suffix:es@[0]", ["its", "ways"]),
        ("suffix:s@[-1] & \\+ tag:[]@[1]", ["its"]),
        ("wd:it@[-1,-2,-3] & wd:ways@[1,2,3]", ["goes", "its"]),
    ],
)
def test_the_sieve_applies_plain_rules_by_itself(body, changed):
    model = mutbl.learn([[("it", "a"), ("it", "a"), ("it", "b")]], initial="constant", max_rules=0)
    with patch.object(applier, "TaggedText", None):
        tagged = model.with_rules(f"tag:a>b <- {body}.").tag(["it", "goes", "its", "ways"])
    assert [word for word, tag in tagged if tag == "b"] == changed
