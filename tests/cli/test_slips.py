"""An argument of the wrong kind gets a message that says what to give, before any work."""

import pytest

from mutbl.cli.output import MODEL_START, check_output
from tests.conftest import EXAMPLES


def test_a_sentence_in_place_of_a_file(cli, tagger, tmp_path):
    tagger.save(tmp_path / "m")
    assert "pipe it" in cli("tag", "m", "The can rusts .", status=1).stderr
    (tmp_path / "my text").write_text("The can rusts .\n")
    assert cli("tag", "m", "my text").stdout.startswith("The/")


def test_a_file_in_place_of_a_sentence(cli, tagger, tmp_path):
    tagger.save(tmp_path / "m")
    assert cli("explain", "m", "story").stderr == ""
    (tmp_path / "story").write_text("The can rusts .\n")
    assert "explain reads no file" in cli("explain", "m", "story").stderr


@pytest.mark.parametrize("option", ["jobs", "threshold", "max-rules", "folds", "min-accuracy"])
def test_a_number_is_checked_before_the_corpus_is_read(cli, option):
    assert "not -1" in cli("learn", "absent", "-o", "m", f"--{option}=-1", status=1).stderr


@pytest.mark.parametrize("command", [["learn"], ["audit"], ["report", "m"]])
def test_a_corpus_after_the_option_for_the_output_is_not_lost(cli, tagger, tmp_path, command):
    tagger.save(tmp_path / "m")
    for name, text in (("first.txt", "a/DT"), ("first.txt.~1~", "older"), ("next.txt", "b/DT")):
        (tmp_path / name).write_text(f"{text}\n{text}\n")
    done = cli(*command, "-o", "first.txt", "next.txt")
    assert "first.txt looks like an input" in done.stderr
    assert (tmp_path / "first.txt.~2~").read_text() == "a/DT\na/DT\n"
    assert (tmp_path / "first.txt.~1~").read_text() == "older\nolder\n"


def test_a_model_with_the_suffix_of_a_corpus_may_be_replaced(tagger, tmp_path):
    tagger.save(model := tmp_path / "model.txt")
    (corpus := tmp_path / "train.txt").write_text("a/DT\n")
    check_output(str(model), [str(corpus)], MODEL_START)
    assert {*tmp_path.iterdir()} == {model, corpus}


def test_a_report_does_not_overwrite_the_output_of_the_tool(cli, tmp_path):
    (tmp_path / "tool").write_text("a/DT\n")
    done = cli("report", "m", "gold", "--correct", "tool", "-o", "tool", status=1)
    assert "is one of the inputs" in done.stderr


def test_an_option_that_takes_one_file_is_given_twice(cli):
    done = cli("learn", "--dictionary=a", "--dictionary=b", "--lexicon=a", "--lexicon=b", "-h")
    assert done.stderr.splitlines() == [
        "mutbl: warning: --dictionary is given more than once, and only the last counts"
    ]


def test_heads_as_tags_and_a_word_list_as_a_lexicon(cli, tmp_path):
    (tmp_path / "list").write_text("".join(f"word{n}\tNOUN\n" for n in range(100)))
    train, options = EXAMPLES / "trees-test.conllu", ["--max-rules=0", "--no-weights", "-o", "m"]
    assert "give --target head,deprel" in cli("learn", train, "--target=head", *options).stderr
    assert "as --dictionary" in cli("learn", train, "--lexicon=list", *options).stderr


@pytest.mark.needs("parser")
def test_an_audit_says_what_to_give_for_the_task_parse(cli):
    done = cli("audit", EXAMPLES / "trees-test.conllu", "--task=parse", status=1)
    assert "name the columns with --target" in done.stderr
