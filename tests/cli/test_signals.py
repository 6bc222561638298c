"""What is saved, and what is left behind, when a command is told to end or is killed."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import mutbl
from tests.conftest import EXAMPLES, MUTBL

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")


def is_running(process):
    try:
        return Path(f"/proc/{process}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except OSError:
        return False


@pytest.mark.parametrize("signals", [1, 2])
def test_sigterm_saves_the_rules_so_far(tmp_path, signals):
    slow = "--algorithm", "lite", "--initial", "constant", "--threshold", "1"
    command = [*MUTBL, "learn", EXAMPLES / "train.txt", *slow, "-o", tmp_path / "m"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as learner:
        next(line for line in learner.stderr if "tag:" in line)
        for _ in range(signals):
            learner.terminate()
        assert learner.stderr.read().endswith("mutbl: terminated\n")
    assert learner.returncode == 143
    assert os.listdir(tmp_path) == ["m"]
    assert mutbl.load(tmp_path / "m").rules


def test_a_fork_ends_with_a_parent_that_is_killed():
    code = """if True:
        import os, time
        from mutbl.parallel import in_background
        with in_background(lambda: (print(os.getpid(), flush=True), time.sleep(600))) as result:
            result()"""
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE) as parent:
        fork = int(parent.stdout.readline())
        parent.kill()
    ended = any(time.sleep(0.05) or not is_running(fork) for _ in range(400))
    if not ended:
        os.kill(fork, signal.SIGKILL)
    assert ended


def test_a_kill_in_mid_write_leaves_the_old_file_and_no_other(tmp_path):
    try:
        os.close(os.open(tmp_path, os.O_TMPFILE | os.O_WRONLY))
    except OSError:
        pytest.skip("this file system has no unnamed files")
    (tmp_path / "m").write_text("old")
    code = """if True:
        import os, sys
        from mutbl.files import write_whole
        os.fsync = lambda _: os.kill(os.getpid(), 9)
        write_whole(sys.argv[1], "new")"""
    assert subprocess.run([sys.executable, "-c", code, tmp_path / "m"]).returncode == -9
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"m": "old"}
