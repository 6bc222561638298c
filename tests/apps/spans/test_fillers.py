"""A model that was not asked for by its task guesses the columns that a text lacks."""

import pytest

import mutbl
from mutbl import MutblWarning
from tests.conftest import EXAMPLES


def test_a_model_whose_task_was_chosen_for_it_still_tags_plain_words(tmp_path, cli):
    mutbl.learn([[("a", "D", "B-NP"), ("b", "N", "I-NP"), ("c", "V", "O")]] * 4).save(
        tmp_path / "m"
    )
    with pytest.warns(MutblWarning, match="guessed pos from the words"):
        assert mutbl.load(tmp_path / "m").tag(["a", "b"]) == [("a", "B-NP"), ("b", "I-NP")]
    assert cli("explain", "m", "a b").stdout.startswith("a/B-NP")


def test_a_warning_about_every_batch_is_shown_once(cli, tmp_path):
    corpus = mutbl.read_corpus(EXAMPLES / "chunks.txt")
    mutbl.learn(corpus, max_rules=3).save(tmp_path / "m")
    (tmp_path / "text").write_text("the can rusts .\n" * 15_000)
    [warning] = cli("tag", tmp_path / "m", tmp_path / "text", "--jobs", 2).stderr.splitlines()
    assert "guessed pos from the words" in warning
