"""The package as a whole: how it installs, what it shows, and which way its imports point."""

import ast
import inspect
import os
import re
import shutil
import subprocess
import sys

import pytest

import mutbl
from mutbl.initial.annotator import ANNOTATORS
from tests.conftest import EXAMPLES, ROOT

# A part may import only from the parts before it.
FLOORS = ["errors", "memo", "progress", "jobs", "files", "corpus", "sections", "language"]
FLOORS += ["evaluation", "certainty", "engine", "text"]
FLOORS += ["lexicon", "features", "initial", "applying", "notations", "automaton", "model", "tasks"]
FLOORS += ["trees", "training", "api", "sklearn", "report", "evolve", "cli", "__main__"]


def imports(path):
    nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
    for node in nodes:
        if isinstance(node, ast.ImportFrom):
            yield node.module
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def test_imports_point_down_and_only_one_module_imports_pyswip():
    with_pyswip = []
    for path in (ROOT / "mutbl").rglob("*.py"):
        part = path.relative_to(ROOT / "mutbl").parts[0].removesuffix(".py")
        names = [name.split(".") for name in imports(path)]
        with_pyswip += [path.name for name in names if name[0] == "pyswip"]
        if part != "__init__":
            used = {name[1] for name in names if name[0] == "mutbl" and name[1:]}
            assert used <= set(FLOORS[: FLOORS.index(part) + 1]), path
            assert part != "model" or "engine" not in used
    assert with_pyswip == ["embedding.py"]


def test_every_public_name_exists_and_is_documented():
    manual = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    for name in mutbl.__all__:
        assert getattr(mutbl, name).__doc__
        assert name in manual
    public = [name for name in vars(mutbl.Model) if not name.startswith("_")]
    assert [name for name in public if name not in manual] == []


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


def test_no_code_outside_an_annotators_file_asks_which_kind_it_is():
    homes = {kind.__name__: inspect.getfile(kind) for kind in ANNOTATORS.values()}
    asking = re.compile(rf"isinstance\(.*\b({'|'.join(homes)})\b")
    for path in (ROOT / "mutbl").rglob("*.py"):
        text = path.read_text(encoding="utf-8")
        assert {homes[name] for name in asking.findall(text)} <= {str(path)}
        assert not re.search(r"initial\.name (==|!=|in)", text), path


def test_tagging_imports_neither_the_grammar_nor_the_engine(tagger, tmp_path):
    tagger.save(tmp_path / "m")
    command = [sys.executable, "-X", "importtime", "-m", "mutbl", "tag", tmp_path / "m"]
    done = subprocess.run(command, input="the can", capture_output=True, text=True)
    assert done.stdout.split() == ["the/DT", "can/NN"]
    assert not re.findall(r"\b(lark|numpy|rich|pyswip|mutbl.(?:engine|training))\b", done.stderr)
