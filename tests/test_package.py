"""The package as a whole: how it installs, and what it shows."""

import os
import shutil
import subprocess
import sys

import pytest

import mutbl
from tests.conftest import EXAMPLES, ROOT, needing

MANUAL = (ROOT / "docs/python.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "name", [needing("tables", name) if name == "from_tree" else name for name in mutbl.__all__]
)
def test_every_public_name_exists_and_is_documented(name):
    assert getattr(mutbl, name).__doc__
    assert name in MANUAL


def test_every_method_of_a_model_is_documented():
    public = [name for name in vars(mutbl.Model) if not name.startswith("_")]
    assert [name for name in public if name not in MANUAL] == []


def test_the_package_shows_itself_without_the_tables(tmp_path):
    ignored = shutil.ignore_patterns("tables", "__pycache__")
    shutil.copytree(ROOT / "mutbl", tmp_path / "mutbl", ignore=ignored)
    registry = tmp_path / "mutbl/registry.py"
    registry.write_text(registry.read_text().replace('"mutbl.apps.tables",', ""))
    code = "from mutbl import *; import mutbl; help(mutbl)"
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, done.stderr
    assert b"read_corpus(" in done.stdout


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_it_learns_and_tags_when_installed_elsewhere(tmp_path, source):
    def run(*command, **options):
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, **options)
        assert done.returncode == 0, done.stderr
        return done.stdout

    copy, site = tmp_path / "copy", tmp_path / "it's på plats"
    for name in ("mutbl", "prolog"):
        shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, copy)
    if source == "wheel":
        run(sys.executable, "-m", "build", "--no-isolation", "--outdir", "dist", copy)
        [target] = (tmp_path / "dist").glob("*.whl")
    else:
        git = "git", "-C", copy, "-c", "user.name=test", "-c", "user.email=test@example.org"
        for command in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Copy"]):
            run(*git, *command)
        target = f"git+{copy.as_uri()}"
    pip = sys.executable, "-m", "pip", "install", "--no-deps", "--no-build-isolation"
    run(*pip, "--target", site, target)
    shutil.rmtree(copy)
    env = {**os.environ, "PYTHONPATH": str(site), "LC_ALL": "C"}
    where = "from mutbl.engine.prolog import SOURCES; print(ascii(SOURCES.parts[-3]))"
    assert "plats" in run(sys.executable, "-c", where, env=env)
    run(sys.executable, "-m", "mutbl", "learn", EXAMPLES / "train.txt", "-o", "m", env=env)
    assert run(sys.executable, "-m", "mutbl", "tag", "m", input="the can", env=env).split() == [
        "the/DT",
        "can/NN",
    ]
