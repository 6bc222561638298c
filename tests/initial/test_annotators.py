"""One suite, run over every initial annotator in the table.

Those that offer features are a treebank's stages, and tests/apps/treebank has their suite.
"""

import pickle
from dataclasses import dataclass

import pytest

import mutbl
from mutbl.initial.annotator import ANNOTATORS, Annotator
from mutbl.model.model import stage_of
from mutbl.training.options import Options
from mutbl.training.problems import first_tags
from mutbl.training.start import start_of

TEMPLATES = "tag:A>B <- wd:C@[0]. tag:A>B <- tag:C@[-1]."


class Nouns:
    def tag(self, words):
        return [(word, "NN") for word in words]


@pytest.fixture(scope="module", params=[n for n, kind in ANNOTATORS.items() if not kind.offers])
def case(request, english):
    """An annotator's name, the `initial` that asks for it, and a corpus that it can learn from."""
    name = request.param
    first = {"init": "NN"} if name == "column" else {}
    corpus = [[{"wd": word, **first, "tag": tag} for word, tag in each] for each in english[:40]]
    return name, Nouns() if name == "tagger" else name, corpus


@pytest.fixture(scope="module")
def model(case):
    _, initial, corpus = case
    return mutbl.learn(corpus, initial=initial, templates=TEMPLATES, max_rules=5)


def tags_by(model, sentences):
    return [[tag for _, tag in sentence] for sentence in model.tag_sents(sentences)]


def test_it_is_the_one_that_was_asked_for(case, model):
    assert type(stage_of(model).initial) is ANNOTATORS[case[0]]


def test_held_out_tags_are_tags_of_the_corpus(case):
    _, initial, corpus = case
    truth = [token["tag"] for sentence in corpus for token in sentence]
    tags = first_tags(start_of(corpus, Options(initial=initial, templates=TEMPLATES)))
    assert len(tags) == len(truth)
    assert set(tags) <= set(truth)
    assert tags != truth


def test_it_never_reads_the_true_tags(case, model):
    hidden = [[token | {"tag": "?"} for token in sentence] for sentence in case[2]]
    assert tags_by(model, hidden) == tags_by(model, case[2])


def test_a_sentence_is_tagged_alike_alone_and_among_others(case, model):
    assert [tags_by(model, [each])[0] for each in case[2]] == tags_by(model, case[2])


def test_it_says_where_each_first_tag_came_from(case, model):
    sentence = [*case[2][0], case[2][0][0] | {"wd": "Blorfing"}]
    stories = model.explain(sentence)
    assert [story.first_tag for story in stories] == tags_by(model.with_rules([]), [sentence])[0]
    assert all(story.origin for story in stories)


def test_it_survives_the_file_and_a_pickle(case, model, tmp_path):
    name, initial, corpus = case
    model.save(tmp_path / "m")
    loaded = mutbl.load(tmp_path / "m", initial=initial if name == "tagger" else None)
    for copy in (loaded, pickle.loads(pickle.dumps(model))):
        assert copy == model
        assert tags_by(copy, corpus) == tags_by(model, corpus)


@dataclass(frozen=True)
class Parrot(Annotator):
    """Knows the words of its training text by heart, and is sure of them."""

    name = usage = "parrot"

    @classmethod
    def fit(cls, text, argument, seed):
        return cls(tuple(sorted(set(text.words))))

    def predict(self, text):
        return ["seen" if word in self.tags else "new" for word in text.words]

    def predict_proba(self, text):
        return [{tag: 0.75, "other": 0.25} for tag in self.predict(text)]


def test_a_new_kind_is_held_out_and_gives_its_probabilities_unasked(monkeypatch):
    monkeypatch.setitem(ANNOTATORS._places, "parrot", f"{__name__}:Parrot")
    corpus = [[("the", "seen"), (f"word{n}", "new")] for n in range(20)]
    start = start_of(corpus, Options(initial="parrot", templates=TEMPLATES))
    assert first_tags(start) == ["seen", "new"] * 20
    model = mutbl.learn(corpus, initial="parrot", templates=TEMPLATES)
    assert model.probabilities(["word1"])[0]["seen"] == pytest.approx(0.75, abs=0.01)
