"""The quick ways to what the rules changed agree with the full history."""

from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mutbl
from mutbl.applying.tagged_text import Outline
from mutbl.language.parser import parse_templates
from mutbl.language.terms import keeps_sets
from mutbl.model.model import stage_of
from mutbl.training.search import Taken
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


@pytest.mark.filterwarnings("ignore:these templates have no effect")
@given(corpora(), st.one_of(template_sets(), WITH_SETS), orders, st.booleans(), st.booleans())
def test_the_learner_tells_of_the_changes_that_the_applier_makes(corpus, text, order, edges, lazy):
    options = {"templates": text, "threshold": 1, "max_rules": 6}
    if lazy and not keeps_sets(parse_templates(text)):
        options["algorithm"] = "lazy"

    def outcomes():
        first = mutbl.learn(corpus, order=order, edges=edges, **options)
        models = first, mutbl.learn(corpus, start_from=first, **options)
        return [stage_of(model).outcomes for model in models]

    told = outcomes()
    with patch("mutbl.training.search.Taken", lambda rule, _: Taken(rule, None)):
        assert outcomes() == told
