"""`mutbl evolve` as a process."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import mutbl
from mutbl.language.library import load_templates
from mutbl.tools.evolve import evolve_templates

CHUNKS = Path(__file__).parents[3] / "examples" / "data" / "chunks.txt"
EVOLVE = [sys.executable, "-m", "mutbl", "evolve", CHUNKS, "--task", "pos"]
SMALL = ["--initial", "lexicon:pos", "--set-size", "4", "--population", "4"]


def evolve(folder, *arguments):
    command = [*EVOLVE, *SMALL, *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=120)


def in_python(**options):
    corpus = mutbl.read_corpus(CHUNKS)
    small = {"initial": "lexicon:pos", "set_size": 4, "population": 4}
    return evolve_templates(corpus, task="pos", **small, **options)


def test_the_command_gives_what_the_function_gives(tmp_path):
    terms = ["pos:C@[0]", "wd:C@[-1..-3] where pos:'DT'"]
    done = evolve(
        tmp_path,
        *("-o", "-", "--jobs", "1", "--generations", "1", "--seed", "3", "--coding", "terms"),
        *("--term", terms[0], "--term", terms[1], "--validation", CHUNKS, "--slice-size", "20"),
    )
    validation = mutbl.read_corpus(CHUNKS)
    assert done.stdout == in_python(
        generations=1, seed=3, coding="terms", terms=terms, validation=validation, slice_size=20
    )
    assert "generation     best     mean" in done.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_ctrl_c_saves_the_best_set_and_the_same_command_resumes(tmp_path, jobs):
    command = [*EVOLVE, *SMALL, "-o", "out", "--jobs", jobs, "--generations", "1000000"]
    with subprocess.Popen(
        command, cwd=tmp_path, stderr=subprocess.PIPE, text=True, start_new_session=True
    ) as process:
        next(line for line in process.stderr if line.split()[0] == "1")
        os.killpg(process.pid, signal.SIGINT)  # a terminal signals the workers too
        rest = process.stderr.read()  # which ends when no worker holds the pipe any more
    assert process.returncode == 130
    assert rest.splitlines()[-2:] == [
        "Saved the best set so far to out; the same command resumes",
        "mutbl: interrupted",
    ]
    assert "Traceback" not in rest
    assert 1 <= len(load_templates(tmp_path / "out")) <= 4

    again = evolve(tmp_path, "-o", "out", "--jobs", "1", "--generations", "4")
    assert "Resuming from out.checkpoint" in again.stderr
    assert (tmp_path / "out").read_text() == in_python(generations=4)
    assert [path.name for path in tmp_path.iterdir()] == ["out"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-o", "no/out"], "its folder does not exist"),
        (["-o", "out", "--checkpoint", "out"], "a file each"),
        (["-o", "out", "--jobs", "2", "--scheduler", "127.0.0.1"], "not both"),
        (["-o", "out", "--validation", "missing"], "missing: cannot read it"),
    ],
)
def test_bad_input_gets_one_line(tmp_path, arguments, message):
    done = evolve(tmp_path, *arguments)
    [line] = done.stderr.splitlines()
    assert message in line
    assert done.returncode == 1
    assert not list(tmp_path.iterdir())
