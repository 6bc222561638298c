"""Weights for very many tags."""

import random
import subprocess
import sys

import numpy as np
import pytest

import mutbl
from mutbl.apps.statistical import matrix
from mutbl.model.model import stage_of
from mutbl.model.storage import model_text
from mutbl.training.options import Options
from tests.conftest import MUTBL


@pytest.mark.parametrize("width", [3, 201, 1024])
def test_it_holds_what_an_array_would(width):
    draw = np.random.default_rng(0).integers
    plain, paged = np.full((9, width), 7), matrix.Matrix(9, width, np.int16(7))
    for value in range(40):
        rows, columns = draw(9, size=value), draw(width, size=value)
        plain[rows, columns] = value
        paged.put(rows, columns, np.full(value, value))
        assert np.array_equal(paged.rows(np.arange(9)), plain)


def test_pages_change_no_weight_and_no_tag(english, monkeypatch, tmp_path):
    plain = mutbl.learn(english[:60], jobs=1)
    expected = plain.tag_sents(english[60:90])
    monkeypatch.setattr(matrix, "_WIDEST_PLAIN", 1)
    monkeypatch.setattr("mutbl.apps.statistical.logistic._MOST_SCORES", 200)
    mutbl.learn(english[:60], jobs=1).save(tmp_path / "m")
    assert (tmp_path / "m").read_text(encoding="utf-8") == model_text(stage_of(plain))
    assert mutbl.load(tmp_path / "m").tag_sents(english[60:90]) == expected


@pytest.mark.skipif(sys.platform != "linux", reason="the unit of ru_maxrss differs elsewhere")
def test_two_thousand_tags_are_learnt_in_little_memory(tmp_path):
    draw = random.Random(0)
    words = ["".join(draw.choices("abcdefghijklmnop", k=7)) for _ in range(4000)]
    tokens = [f"{words[n]}/T{n % 2000}" for n in draw.choices(range(4000), k=10_000)]
    lines = (" ".join(tokens[start : start + 10]) for start in range(0, len(tokens), 10))
    (tmp_path / "text").write_text("\n".join(lines))
    # A child's peak starts from its parent's, so the parent must be a small process.
    parent = "import resource as r, subprocess, sys; subprocess.run(sys.argv[1:], check=True); "
    parent += "print(r.getrusage(r.RUSAGE_CHILDREN).ru_maxrss)"
    learn = [*MUTBL, "learn", "text", "-o", "m", "-q", "--folds", "2"]
    kilobytes = subprocess.check_output([sys.executable, "-c", parent, *learn], cwd=tmp_path)
    assert int(kilobytes) < 300 * 1024


@pytest.mark.parametrize(("tags", "asked", "jobs"), [(50, None, 8), (2000, None, 1), (2000, 3, 3)])
def test_by_default_one_job_guesses_among_very_many_tags(monkeypatch, tags, asked, jobs):
    monkeypatch.setattr("mutbl.training.options.usual_jobs", lambda: 8)
    columns = {"wd": ["w"] * 10_000, "tag": [f"T{n % tags}" for n in range(10_000)]}
    corpus = mutbl.Corpus(columns, [10] * 1000, "tag")
    assert Options(jobs=asked).for_corpus(corpus).jobs_for(corpus) == jobs
