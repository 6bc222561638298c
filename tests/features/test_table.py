"""One suite, run over every derived feature in the table."""

import pytest

import mutbl
from mutbl.features.available import derived_features
from tests.conftest import ROOT

MANUAL = (ROOT / "docs/reference/features.md").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def corpus(english):
    """Every column that a feature needs, and tags that mark spans."""
    return [
        [
            {"wd": word, "speaker": tag[0], "utterance": f"{word} {tag} it", "tag": f"B-{tag[:2]}"}
            for word, tag in sentence
        ]
        for sentence in english[:30]
    ]


@pytest.mark.parametrize("name", derived_features())
def test_the_learner_and_the_applier_see_the_same_values(corpus, name):
    template = f"tag:_>B <- {name}:C@[0]."
    options = {"initial": "constant:O", "folds": 1, "threshold": 1, "max_rules": 1}
    model = mutbl.learn(corpus, templates=template, **options)
    [rule] = model.rules
    assert model.evaluate(corpus).correct == rule.pos
    assert model.rules_as("english").startswith(f"Change any tag to {rule.target} if this word ")


@pytest.mark.parametrize("name", derived_features())
def test_it_is_in_the_manual(name):
    assert f"`{name}`" in MANUAL or f"`{name[:-1]}1` to " in MANUAL


@pytest.mark.parametrize(("name", "version"), [("suffix2", 2), ("vowels", 3), ("own", 2)])
def test_a_feature_that_a_release_lacks_calls_for_a_later_format(
    monkeypatch, tmp_path, name, version
):
    """A column may have the name of a new feature, which it then hides."""
    for each in ("vowels", "own"):
        monkeypatch.setitem(derived_features(), each, derived_features()["suffix2"])
    rows = [[{"wd": word, "own": word, "tag": word} for word in "ab"]] * 3
    model = mutbl.learn(rows, initial="constant:a", templates=f"tag:A>B <- {name}:C@[0].")
    model.save(tmp_path / "m")
    assert (tmp_path / "m").read_text().startswith(f"mutbl model {version}\n")
