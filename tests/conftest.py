import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import mutbl
from benchmarks.removal import APPLICATIONS
from mutbl.registry import PACKAGES

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples" / "data"
MUTBL = [sys.executable, "-m", "mutbl"]

# A shell starts a background job with Ctrl-C ignored, and the tests' children would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("MUTBL_EXAMPLES", "40")),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_configure(config):
    config.addinivalue_line("markers", "needs(*applications): skip if one has been removed")


def pytest_runtest_setup(item):
    for mark in item.iter_markers("needs"):
        for name in mark.args:
            assert name in APPLICATIONS, "a misspelt name would skip the test for ever"
            if f"mutbl.apps.{name}" not in PACKAGES:
                pytest.skip(f"the application {name} has been removed")


def needing(application, *values, **options):
    """One case of a parametrised test, which needs an application."""
    return pytest.param(*values, marks=pytest.mark.needs(application), **options)


@pytest.fixture(scope="session")
def shared():
    """The folder of public corpora and expected results, which the project may not ship."""
    folder = Path(os.environ.get("MUTBL_DATA", ROOT.parent / "shared"))
    if not (folder / "data").is_dir():
        pytest.skip(f"no corpora in {folder}: set MUTBL_DATA to the folder that holds data/")
    return folder


@pytest.fixture
def cli(tmp_path):
    """Run mutbl in a scratch folder. It must end with `status`, and never with a traceback."""

    def run(*arguments, status=0, stdin="", **environment):
        done = subprocess.run(
            [*MUTBL, *map(str, arguments)],
            cwd=tmp_path,
            input=stdin,
            capture_output=True,
            encoding="utf-8",
            env={**os.environ, **environment},
            timeout=300,
        )
        assert "Traceback" not in done.stderr
        assert done.returncode == status, done.stderr
        return done

    return run


@pytest.fixture(scope="session")
def english():
    """The example corpus."""
    return mutbl.read_corpus(EXAMPLES / "train.txt")


@pytest.fixture(scope="session")
def treebank():
    return mutbl.read_corpus(EXAMPLES / "treebank-train.conllu")


@pytest.fixture(scope="session")
def annotator(treebank):
    """The model of all the example treebank's stages."""
    return mutbl.learn(treebank, task="treebank")


@pytest.fixture(scope="session")
def tagger(english):
    """The default model of the example corpus."""
    return mutbl.learn(english)
