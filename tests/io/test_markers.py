"""A model remembers --skip and --sentence-end."""

import json
import pickle

import pytest

import mutbl
from tests.conftest import EXAMPLES

TEXT = "@ page 1\nwe P\nfish V\nEOS\nthe D\nfish N\nEOS\n" * 6
OPTIONS = "--skip", "@", "--sentence-end", "EOS"


def test_every_command_reads_as_training_did(file, cli):
    cli("learn", file(TEXT), *OPTIONS, "-o", "m")
    assert cli("tag", "m", "f").stdout == TEXT
    assert json.loads(cli("eval", "m", "f", "--json").stdout)["tokens"] == 24
    assert "warning" not in cli("report", "m", "f", "-o", "r.html").stderr
    assert "24 tokens in 12 sentences" in cli("learn", "f", "--start-from", "m", "-o", "n").stderr
    assert cli("tag", "n", "f").stdout == TEXT


def test_a_file_without_the_markers_gets_no_warning(file, cli):
    cli("learn", file(TEXT), *OPTIONS, "-o", "m")
    assert cli("eval", "m", file("we P\nfish V\n", "g")).stderr == ""
    cli("learn", "g", "--start-from", "m", "-o", "n")
    assert cli("tag", "n", "f").stdout == TEXT


def test_given_markers_take_their_place(file, cli):
    cli("learn", file(TEXT), *OPTIONS, "-o", "m")
    other = TEXT.replace("EOS", "--")
    assert cli("tag", "m", "--sentence-end=--", stdin=other).stdout == other
    assert (
        "lines that start with '@' are skipped" in cli("tag", "m", stdin="@we fish\nwe fish").stderr
    )
    assert cli("tag", "m", "--skip", "", stdin="@we fish\n").stdout.count("/") == 2


def test_a_token_that_ended_the_sentences_is_tagged_when_it_stands_alone(file, cli):
    cli("learn", file("we P\nfish V\n. S\n" * 4), "--sentence-end", ".", "-o", "m")
    assert cli("tag", "m", stdin="we\nfish\n.\n" * 2).stdout == "we\tP\nfish\tV\n.\tS\n" * 2


def test_only_markers_that_had_an_effect_are_kept(file, tmp_path):
    with pytest.warns(mutbl.MutblWarning, match="'%' has no effect"):
        corpus = mutbl.read_corpus(file(TEXT), skip=["@", "%"], sentence_end="EOS")
    pickle.loads(pickle.dumps(mutbl.learn(corpus))).save(tmp_path / "m")
    text = (tmp_path / "m").read_text()
    assert text.startswith("mutbl model 3\n")
    assert 'skip = ["@"]\nsentence end = "EOS"\n' in text


@pytest.mark.needs("treebank")
def test_a_model_of_several_stages_remembers_too(file, cli):
    sentences = (EXAMPLES / "treebank-test.conllu").read_text("utf-8").split("\n\n")[:10]
    file("".join(f"@ page\n{each}\n\n" for each in sentences))
    cli("learn", "f", "--target", "upos,lemma", "--skip", "@", "--jobs", 1, "-o", "m")
    assert cli("tag", "m", "f").stdout.count("@ page\n") == 10
    assert "lemma" in cli("eval", "m", "f").stdout
    assert "lemma" in cli("eval", "m", "f", "--raw").stdout
