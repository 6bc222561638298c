"""mutbl transducer, and the model that it writes."""

import pickle

import pytest
from click.testing import CliRunner

import mutbl
from mutbl.applying.matcher import Matcher
from mutbl.cli.transducer import command
from mutbl.errors import InputError, MutblWarning

pytestmark = pytest.mark.filterwarnings("error")

RULES = "tag:'NN'>'VB' <- tag:'TO'@[-1].\ntag:'MD'>'NN' <- lower:the@[-1]."


@pytest.fixture
def plain(tagger):
    return tagger.with_rules(RULES)


@pytest.fixture
def path(plain, tmp_path):
    plain.save(tmp_path / "m")
    done = CliRunner().invoke(command, [str(tmp_path / "m"), "-o", str(tmp_path / "m2")])
    assert "with an automaton of 4 states from the left and 1 from the right" in done.stderr
    return tmp_path / "m2"


def test_the_automaton_does_the_tagging(plain, path, english, monkeypatch):
    tags, model = plain.tag_sents(english), mutbl.load(path)
    assert tags != plain.with_rules("").tag_sents(english)
    assert str(model.explain(["the", "can"])) == str(plain.explain(["the", "can"]))
    monkeypatch.delattr(Matcher, "apply")
    assert model.tag_sents(english) == pickle.loads(pickle.dumps(model)).tag_sents(english) == tags


def test_edited_rules_are_used_and_the_old_tables_are_not(plain, path, english):
    path.write_text(path.read_text("utf-8").replace(">'VB' <-", ">'XX' <-"), "utf-8")
    with pytest.warns(MutblWarning, match="m2: the rules .* have changed"):
        model = mutbl.load(path)
    edited = plain.with_rules(RULES.replace("VB", "XX"))
    assert model.tag_sents(english) == edited.tag_sents(english)


def test_a_damaged_table_gets_a_message_with_its_line(path):
    lines = path.read_text("utf-8").split("\n")
    place = lines.index("[automaton left]") + 1
    path.write_text("\n".join([*lines[:place], "0 9 0 0", *lines[place + 1 :]]), "utf-8")
    with pytest.raises(InputError, match=f"m2:{place + 1}: expected 4 numbers below 4"):
        mutbl.load(path)


def test_a_refusal_writes_nothing(cli, tagger, tmp_path):
    tagger.with_rules("tag:'NN'>1.").save(tmp_path / "m")
    assert "cannot hold rule 1" in cli("transducer", "m", "-o", "m2", status=1).stderr
    assert not (tmp_path / "m2").exists()
