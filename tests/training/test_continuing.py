"""Learning on top of a model, and keeping the rules of a run that ends early."""

import subprocess

import pytest

import mutbl
from mutbl.engine.learners import Fast
from tests.conftest import EXAMPLES, MUTBL


@pytest.mark.parametrize("task", ["pos", "brill"])
def test_more_rules_on_top_of_a_saved_model(english, tmp_path, task):
    whole = mutbl.learn(english, task=task)
    whole.with_rules(whole.rules[:5]).save(tmp_path / "m")
    assert mutbl.learn(english, start_from=mutbl.load(tmp_path / "m")) == whole


def test_more_rules_on_top_of_an_edited_model(english, tagger):
    edited = tagger.with_rules("tag:'DT'>'UH' <- wd:the@[0].")
    first, second = mutbl.learn(english, start_from=edited, max_rules=1).rules
    assert (first, second.source, second.target) == (edited.rules[0], "UH", "DT")


def test_an_edited_lexicon_is_still_held_out(english, tagger, tmp_path):
    tagger.with_rules([]).save(tmp_path / "m")
    text = (tmp_path / "m").read_text().replace("[lexicon]\n", "[lexicon]\n% NN\n")
    (tmp_path / "m").write_text(text)
    assert mutbl.learn(english, start_from=mutbl.load(tmp_path / "m")).rules == tagger.rules


def test_a_model_without_a_lexicon_gets_one_if_the_new_templates_need_it(english):
    bare = mutbl.learn(english, initial="constant", templates="brill-tags", max_rules=0)
    model = mutbl.learn(english, start_from=bare, templates="tag:_>B <- likeliest:B@[0].")
    assert model.tag(["the"]) == [("the", "DT")]


def test_the_target_and_the_order_stay_the_models(cli, tmp_path, tagger, english):
    (tmp_path / "t.tsv").write_text("a\tX\tx\nb\tY\ty\n")
    cli("learn", "t.tsv", "-o", "k", "--columns", "wd,u,x", "--target", "u")
    done = cli("learn", "t.tsv", "-o", "n", "--start-from", "k", "--target", "x", status=1)
    assert "tags u, not x" in done.stderr
    with pytest.raises(mutbl.InputError, match="has settled --order"):
        mutbl.learn(english, start_from=tagger, order="stored")


def test_an_error_in_prolog_carries_the_rules_so_far(english, tagger, monkeypatch):
    def fail_from_now_on(number, _):
        def fail(*_):
            raise mutbl.PrologError("out of memory")

        if number == 3:
            monkeypatch.setattr(Fast, "best", fail)

    with pytest.raises(mutbl.PrologError) as stopped:
        mutbl.learn(english, on_rule=fail_from_now_on)
    assert stopped.value.model.rules == tagger.rules[:3]


def test_a_run_outlives_the_reader_of_its_trace(tmp_path):
    options = "--algorithm", "lite", "--trace", "--max-rules", "5"
    command = [*MUTBL, "learn", EXAMPLES / "train.txt", "-o", tmp_path / "m", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as process:
        process.stdout.close()
    assert (process.returncode, len(mutbl.load(tmp_path / "m").rules)) == (0, 5)
