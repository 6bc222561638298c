"""A stage of a kind that has no rules for tags, such as a parser, takes its place in a model."""

import pickle
from dataclasses import dataclass

import pytest

import mutbl
from mutbl.corpus import Layout
from mutbl.model.explanation import Explanation, Story
from mutbl.model.model import stage_of, whole_model
from mutbl.model.stage import STAGES, Stage


@dataclass(frozen=True)
class Heads(Stage):
    """Hangs every word on the first one that has a certain tag."""

    root: str
    layout = Layout("conllu", ("wd", "tag", "head"), "head")

    def tag(self, corpus):
        tags = corpus.columns["tag"]
        return ["0" if tag == self.root else str(tags.index(self.root) + 1) for tag in tags]

    def explain(self, corpus):
        pairs = zip(corpus.columns["wd"], self.tag(corpus), strict=True)
        return Explanation(Story(word, head, "the root", ()) for word, head in pairs)

    def save(self):
        return {"initial": "heads", "[root]": [self.root]}

    @classmethod
    def load(cls, file, layout):
        return cls(file.section("root").text.strip())


@pytest.fixture
def model(tagger, monkeypatch):
    monkeypatch.setitem(STAGES._places, "heads", f"{__name__}:Heads")
    return whole_model([stage_of(tagger), Heads("NN")])


def test_it_reads_the_earlier_stage_and_explains_itself(model):
    assert model.stages["head"].tag(["the", "can"]) == [("the", "2"), ("can", "0")]
    assert [story.tag for story in model.stages["head"].explain(["the", "can"])] == ["2", "0"]


def test_it_survives_the_file_and_a_pickle(model, tmp_path):
    model.save(tmp_path / "m")
    assert (tmp_path / "m").read_text().startswith("mutbl model 3\n")
    assert mutbl.load(tmp_path / "m") == model == pickle.loads(pickle.dumps(model))


def test_what_needs_rules_for_tags_says_so(model):
    with pytest.raises(mutbl.InputError, match="the stage head has no rules for tags"):
        model.stages["head"].rules_as("english")
