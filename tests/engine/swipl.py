"""Plain SWI-Prolog, with no Python in it."""

import os
import subprocess

from mutbl.engine.prolog import SOURCES

LIBRARY = SOURCES / "lite.pl"


def run_swipl(files, goal):
    """Consult the files in turn and ask the goal. Any warning makes the status 1."""
    consults = [part for file in files for part in ("-g", f"consult('{file}')")]
    options = "--on-warning=status", "--on-error=status", "-g", "set_prolog_gc_thread(false)"
    command = ["swipl", *options, *consults, "-g", goal]  # halt may complain of a busy gc thread
    return subprocess.run(
        [*command, "-t", "halt"],
        capture_output=True,
        encoding="utf-8",
        env=os.environ | {"LC_ALL": "C.UTF-8"},
        stdin=subprocess.DEVNULL,
        timeout=120,
    )


def swipl(files, goal):
    """Return the lines that the goal prints, which must succeed without a warning."""
    done = run_swipl(files, goal)
    assert (done.returncode, done.stderr) == (0, ""), done.stderr
    return done.stdout.split("\n")[:-1]
