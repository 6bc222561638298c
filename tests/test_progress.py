"""Each long phase says how far it has come."""

import os
import pty
import subprocess
from contextlib import suppress
from itertools import groupby

import mutbl
from mutbl import progress
from mutbl.cli.output import time_left
from tests.conftest import EXAMPLES, MUTBL


def phases_of(work):
    heard = []
    with progress.watched(lambda *news: heard.append(news)):
        work()
    return {name: [share for _, share in news] for name, news in groupby(heard, lambda n: n[0])}


def test_steps_within_steps():
    def work():
        progress.begin("both")
        for _ in progress.steps("ab"):
            for _ in progress.steps("cd"):
                progress.reach(0.5)

    assert sorted(set(phases_of(work)["both"])) == [n / 8 for n in range(9)]


def test_the_phases_of_learning(english):
    phases = phases_of(lambda: mutbl.learn(english))
    assert list(phases) == [
        *("Making the folds", "Extracting features", "Fitting the regression", "Tagging the folds"),
        *(
            "Trying rules on held-out text",
            "Loading the corpus",
            "Counting the rules",
            "Looking for rules",
        ),
    ]
    del phases["Counting the rules"]  # over too soon to be heard of
    assert all(shares[0] == 0 and 0.5 < max(shares) < 1.001 for shares in phases.values())


def test_the_first_count_tells_how_far_it_is(english):
    wide = "tag:A>B <- char:C@[-2..2] & char:D@[-2..2] & tag:E@[-1,1]."
    options = {"templates": wide, "initial": "constant", "max_rules": 1}
    shares = phases_of(lambda: mutbl.learn(english, **options))["Counting the rules"]
    assert shares == sorted(shares)
    assert 0 < shares[-1] < 1


def test_the_estimate():
    assert time_left(0.25, 2) == "25%, about 6 s left"
    assert time_left(0.1, 40) == "10%, about 6 min left"
    assert time_left(0, 5) == time_left(0.5, 0.1) == ""


def test_a_terminal_shows_the_phase(tmp_path):
    (screen, terminal), shown = pty.openpty(), b""
    command = [*MUTBL, "learn", EXAMPLES / "test.txt", "-o", tmp_path / "m", "--max-rules", "3"]
    with subprocess.Popen(command, stderr=terminal, env={**os.environ, "TERM": "xterm"}):
        os.close(terminal)
        with suppress(OSError), open(screen, "rb", buffering=0) as file:
            while piece := file.read(4096):
                shown += piece
    assert b"Looking for rules" in shown
