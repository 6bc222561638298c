"""Learning from a treebank."""

import pytest

import mutbl
from mutbl import MutblWarning
from mutbl.model.model import stages_of
from mutbl.model.storage import model_text
from tests.conftest import EXAMPLES


def test_a_treebank_is_the_same_bytes_for_any_number_of_jobs():
    corpus = mutbl.read_corpus(EXAMPLES / "treebank-train.conllu")
    one, three = (mutbl.learn(corpus, task="treebank", jobs=n) for n in (1, 3))
    assert model_text(*stages_of(one)) == model_text(*stages_of(three))
    assert {"tokens", "lemma"} <= {*one.stages}


def test_whole_lemmas_as_tags_get_a_warning():
    lemmas = mutbl.read_corpus(EXAMPLES / "treebank-test.conllu", target="lemma")[:8]
    with pytest.warns(MutblWarning, match="another word's lemma"):
        mutbl.learn(lemmas, restrict=True, unknown_words="commonest", max_rules=0)
