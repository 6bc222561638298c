"""An outline has the changes of the full history, without their offsets."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mutbl
from mutbl.applying.tagged_text import Outline
from mutbl.model.model import stage_of
from tests.applying.test_sieve import WITH_SETS
from tests.strategies import corpora, orders, template_sets


@pytest.mark.filterwarnings("ignore:these templates have no effect")
@given(corpora(), st.one_of(template_sets(), WITH_SETS), orders, st.booleans())
def test_an_outline_lacks_only_the_offsets(corpus, text, order, edges):
    options = {"threshold": 1, "order": order, "edges": edges, "max_rules": 12}
    model = mutbl.learn(corpus, templates=text, **options)
    stage, words, outline = stage_of(model), model._words(corpus), Outline()
    stage._tag(stage.text(words), late=outline)
    assert [change[:4] for change in outline] == [c[:4] for c in stage.history(words)[2]]
