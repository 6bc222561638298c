"""The commands on raw text and on a model of several stages, run in this process."""

import json
import subprocess
import sys
import tracemalloc
from pathlib import Path

import pytest
from click.testing import CliRunner

import mutbl
from mutbl.apps.treebank import raw_text, sentences
from mutbl.apps.treebank.order import ORDER
from mutbl.apps.treebank.running_text import sentences_in, text_of
from mutbl.cli import _mutbl
from mutbl.io import decoding
from mutbl.model.model import stages_of
from tests.apps.treebank.test_scoring import by_udeval
from tests.conftest import EXAMPLES

TEST = EXAMPLES / "treebank-test.conllu"
RAW = text_of(sentences_in(mutbl.read_corpus(TEST)))


def run(*arguments, stdin="", status=0):
    result = CliRunner().invoke(_mutbl, list(map(str, arguments)), stdin, catch_exceptions=False)
    assert result.exit_code == status, result.stderr
    return result.stderr if status else result.stdout


@pytest.fixture(scope="module")
def model(annotator, tmp_path_factory):
    annotator.save(path := tmp_path_factory.mktemp("stages") / "m")
    return path


def rows(conllu):
    return [line.split("\t") for line in conllu.splitlines() if line.split("\t")[0].isdigit()]


def test_the_output_is_valid_and_scored_as_by_udeval(model, annotator, tmp_path):
    output = run("tag", model, "--raw", stdin=RAW)
    assert output == str(annotator.annotate(RAW))
    scores = json.loads(run("eval", model, TEST, "--raw", "--json"))
    expected = by_udeval(TEST.read_text(encoding="utf-8"), output)
    assert {name: tuple(row.values())[:3] for name, row in scores.items()} == expected
    assert f"{100 * expected['upos'][2]:.2f}" in run("eval", model, TEST, "--raw")
    odd = run("tag", model, "--raw", "--top", 2, stdin="# _ a\tb\x0c\r\n\r\n👍🏽 can't|=\xa0x")
    for text in (output, odd):
        (tmp_path / "out").write_text(text, encoding="utf-8")
        validator = Path(sys.executable).with_name("udvalidate")
        subprocess.run([validator, "--lang", "ud", "--level", "1", tmp_path / "out"], check=True)


def test_conllu_gets_all_the_columns_or_the_chosen_ones(model, annotator):
    blank = "1\tTwo\t_\t_\t_\t_\t2\tnummod\t_\t_\n2\tdogs\t_\t_\t_\t_\t0\troot\t_\tA=b\n\n"
    assert rows(run("tag", model, stdin=blank))[1] == (
        ["2", "dogs", "dog", "NOUN", "NNS", "Number=Plur", "0", "root", "_", "A=b"]
    )
    assert rows(run("tag", model, "--target", "lemma", stdin=blank))[1][2:5] == ["dog", "_", "_"]
    assert run("tag", model, "--target", "lemma", stdin="Two dogs\n") == "Two/two dogs/dog\n"


def test_any_tagger_takes_raw_text_and_warns_without_it(tagger, tmp_path, recwarn):
    tagger.save(path := tmp_path / "m")
    tagged = rows(run("tag", path, "--raw", stdin="Mr. Fenby opened the can."))
    assert [(row[1], row[4]) for row in tagged[::4]] == [("Mr.", "NNP"), ("can", "NN")]
    run("tag", path, stdin="Mr. Fenby opened the U.S. can .\n")
    assert not recwarn
    with pytest.warns(mutbl.MutblWarning, match="looks untokenised.*--raw"):
        assert "rusts./" in run("tag", path, stdin="The can rusts.\n")


def test_the_commands_go_stage_by_stage(model, tmp_path):
    assert [line.split()[0] for line in run("eval", model, TEST).splitlines()[1:]] == [*ORDER]
    scores = json.loads(run("eval", model, TEST, "--json"))
    assert scores.pop("stages")["upos"] == scores
    assert "unknown words" in run("eval", model, TEST, "--target", "lemma")
    assert [line[2:] for line in run("rules", model).splitlines() if line[:1] == "%"] == [*ORDER]
    assert json.loads(run("rules", model, "--as", "json"))[0]["stage"] == "tokens"
    assert "where" in run("rules", model, "--as", "english", "--target", "tokens")
    assert "rusts/rust\n" in run("explain", model, "The can rusts.")
    run("report", model, TEST, "--target", "tokens", "-o", tmp_path / "r.html")
    assert "for tokens" in (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "no stage 'pos', only tokens," in run("rules", model, "--target", "pos", status=1)
    assert "for tokenised text" in run("tag", model, "--raw", "--columns", "a,b", status=1)


def test_learn_takes_a_treebank_with_an_empty_first_column(tmp_path):
    lines = [line.split("\t") for line in TEST.read_text(encoding="utf-8").split("\n")]
    emptied = "\n".join("\t".join([*row[:3], *["_"] * bool(row[3:]), *row[4:]]) for row in lines)
    options = "--task", "treebank", "--max-rules", 1, "--test", TEST, "-o", tmp_path / "m"
    with pytest.warns(mutbl.MutblWarning, match="left out the stage upos"):
        assert "lemma" in run("learn", "-", *options, "--unknown-words", "clues", stdin=emptied)
    assert "upos" not in mutbl.load(tmp_path / "m").stages


def test_one_long_line_takes_no_more_memory_than_a_short_one(annotator, tmp_path, monkeypatch):
    monkeypatch.setattr(decoding, "CHUNK", 1000)
    monkeypatch.setattr(decoding, "MAX_LINE", 1000)
    monkeypatch.setattr(sentences, "_WINDOW", 500)
    monkeypatch.setattr(raw_text, "_BATCH", 1000)
    peaks = []
    for copies in (3, 3, 15):
        (tmp_path / "text").write_text(" ".join(RAW.split() * copies), encoding="utf-8")
        tracemalloc.start()
        batches = raw_text.RawText(stages_of(annotator))._annotated(
            decoding.read_stream(tmp_path / "text")
        )
        assert sum(len(batch.sentences) for batch in batches) > 25 * copies
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.5 * peaks[1]


def test_a_target_that_eval_cannot_score_from_raw_text_is_named(cli, tmp_path):
    corpus = mutbl.read_corpus(TEST, target="feats:Number")
    mutbl.learn(corpus, max_rules=1, unknown_words="commonest").save(tmp_path / "m")
    assert "feats:Number is no column" in cli("eval", tmp_path / "m", TEST, "--raw").stderr


def test_a_treebank_that_is_given_as_raw_text_draws_a_warning(cli, tagger, tmp_path):
    tagger.save(tmp_path / "m")
    assert "this looks like CoNLL-U" in cli("tag", tmp_path / "m", TEST, "--raw").stderr
    assert cli("tag", tmp_path / "m", "--raw", stdin="1\tOpen the can.\n").stderr == ""


def test_explain_says_when_its_sentence_looks_untokenised(cli, tagger, tmp_path):
    tagger.save(tmp_path / "m")
    assert "this looks untokenised" in cli("explain", tmp_path / "m", "The can rusts.").stderr
    assert cli("explain", tmp_path / "m", "The can rusts .").stderr == ""


def test_a_warning_is_dropped_if_standard_error_is_closed(tagger, tmp_path):
    tagger.save(tmp_path / "m")
    command = ["sh", "-c", '"$@" 2>&-', "sh", sys.executable, "-m", "mutbl", "tag", tmp_path / "m"]
    done = subprocess.run(command, input="The can rusts.\n", capture_output=True, text=True)
    assert done.returncode == 0
    assert [token.partition("/")[0] for token in done.stdout.split()] == ["The", "can", "rusts."]
