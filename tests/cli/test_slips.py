"""An argument of the wrong kind gets a message that says what to give, before any work."""

import pytest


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
