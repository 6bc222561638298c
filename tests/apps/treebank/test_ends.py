"""The learnt guess at where sentences end."""

import pickle
import random
from dataclasses import replace

import pytest

import mutbl
from mutbl.apps.statistical.logistic import BIAS
from mutbl.apps.treebank.running_text import sentences_in, tagged_pieces
from mutbl.initial.annotator import FIRST
from mutbl.model.model import stage_of
from tests.conftest import ROOT

NOUNS = ["cat", "dog", "owl", "fox", "bee", "elk", "ant", "hen"]
TEXT = "The owl met Ann. The fox met Bo The cat met Cy."


def treebank_of(path, sentences):
    def line(number, word, following):
        misc = "SpaceAfter=No" if following == "." else "_"
        upos = "X" if word.isalpha() else "PUNCT"
        return f"{number}\t{word}\t_\t{upos}" + "\t_" * 5 + f"\t{misc}\n"

    blocks = ("".join(map(line, range(1, 99), s, [*s[1:], ""])) + "\n" for s in sentences)
    path.write_text("".join(blocks))
    return mutbl.read_corpus(path)


def made_up(stops):
    """Names and sentences both start with a capital, so the gap alone cannot tell them apart."""
    draw = random.Random(0)
    for _ in range(150):
        names = draw.sample(["Ann", "Bo", "Cy", "Di", "Ed"], draw.randint(1, 3))
        yield ["The", draw.choice(NOUNS), "met", *names, *["."] * (draw.random() < stops)]


def tokeniser(corpus):
    return mutbl.learn(corpus, task="treebank", target="tokens", max_rules=0)


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    return treebank_of(tmp_path_factory.mktemp("ends") / "a.conllu", made_up(stops=0.7))


@pytest.fixture(scope="module")
def model(corpus):
    return tokeniser(corpus)


def test_a_sentence_without_a_stop_is_found_before_any_rule(model):
    assert [sentence[-1].form for sentence in model.annotate(TEXT)] == [".", "Bo", "."]
    origins = {story.word: story.origin for story in model.explain(TEXT)}
    assert origins["Bo"].startswith("guessed mostly from ")
    assert origins["met"] == "what usually ends between such characters"


def test_the_weights_are_stored(model, tmp_path):
    model.save(tmp_path / "model")
    for copy in mutbl.load(tmp_path / "model"), pickle.loads(pickle.dumps(model)):
        assert copy == model
        assert copy.annotate(TEXT) == model.annotate(TEXT)


def test_a_strange_tag_among_the_weights_is_refused(model, tmp_path):
    model.save(path := tmp_path / "model")
    start, ends = path.read_text().split("[ends]")
    path.write_text(f"{start}[ends]{ends.replace('sentence', 'nothing')}")
    line = start.count("\n") + 1
    with pytest.raises(mutbl.InputError, match=f"model:{line}: .*token and sentence"):
        mutbl.load(path)


def test_weights_that_are_no_better_than_the_table_are_dropped(tmp_path):
    model = tokeniser(treebank_of(tmp_path / "a.conllu", made_up(stops=1)))
    model.save(tmp_path / "model")
    assert "[ends]" not in (tmp_path / "model").read_text()


def test_the_rules_learn_from_weights_that_have_not_seen_the_text(model, corpus):
    pieces, initial = tagged_pieces(sentences_in(corpus)), stage_of(model).initial
    only_bias = replace(initial.weights, rows={BIAS: initial.weights.rows[BIAS]})
    useless = replace(initial, weights=only_bias)
    text = stage_of(model).text(pieces)
    assert useless.predict(text) != initial.predict(text)
    assert useless.held_out(text, 3, 1)[FIRST] == initial.held_out(text, 3, 1)[FIRST]


def test_released_weights_still_overrule_the_table():
    model = mutbl.load(ROOT / "tests" / "released" / "2-ends.model")
    sentences = model.annotate("The bus is old She met Lind in the shop We paid for it. So be it")
    assert [sentence[-1].form for sentence in sentences] == ["old", "shop", ".", "it"]
