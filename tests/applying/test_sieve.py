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
    plain = list(map(stage.history, sentences))
    with patch.object(applier, "_RULES_A_TOKEN", 0):
        assert list(map(stage.history, sentences)) == plain


def test_few_of_the_rules_are_tried(english):
    model = mutbl.learn(english, templates="brill26", initial="constant", threshold=1)
    test, tried = [[word for word, _ in s] for s in mutbl.read_corpus(EXAMPLES / "test.txt")], []

    def counted(*arguments, sifted=applier.Matcher._sifted):
        return (tried.append(step) or step for step in sifted(*arguments))

    with patch.object(applier.Matcher, "_sifted", counted):
        assert list(map(model.tag, test)) == model.tag_sents(test)
    assert 0 < len(tried) < len(model.rules) * len(test) / 10
