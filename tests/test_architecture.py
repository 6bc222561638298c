"""Which way the imports point, and what each use of the package imports."""

import ast
import re
import subprocess
import sys
from importlib import import_module

import pytest

import mutbl
from mutbl.registry import PACKAGES, Registry
from tests.conftest import ROOT

# A part may import only from the parts before it.
CORE = ["errors", "caching", "registry", "progress", "parallel", "files", "corpus", "sections"]
CORE += ["language", "evaluation", "engine", "lexicon", "features", "initial", "applying", "model"]
CORE += ["training", "api", "learner", "validation"]
PARTS = [*CORE, "io", "apps", "tools", "cli"]
# These only give public names to what stands elsewhere.
FACES = ["__init__", "__main__", "sklearn"]
BUILDS_ON = dict.fromkeys(["spans", "dialogue", "treebank"], "statistical")


def modules():
    """Yield the parts of each module's name, and those of every name that it imports."""
    for path in (ROOT / "mutbl").rglob("*.py"):
        names = []
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                names += [f"{node.module}.{alias.name}" for alias in node.names]
            elif isinstance(node, ast.Import):
                names += [alias.name for alias in node.names]
        yield path.relative_to(ROOT / "mutbl").with_suffix("").parts, [n.split(".") for n in names]


def imports():
    for module, names in modules():
        if module[0] not in FACES:
            yield from ((module, name[1:]) for name in names if name[0] == "mutbl" and name[1:])


def test_imports_point_down():
    found = [(module, name) for module, name in imports() if name != ["__version__"]]
    assert len(found) > 500
    assert [(m, n) for m, n in found if PARTS.index(n[0]) > PARTS.index(m[0])] == []


def test_an_application_is_imported_only_by_those_that_build_on_it():
    for module, name in imports():
        if name[0] == "apps":
            assert module[0] == "apps", module
            assert name[1] in (module[1], BUILDS_ON.get(module[1])), module


def test_one_module_imports_pyswip():
    users = {module for module, names in modules() if any(name[0] == "pyswip" for name in names)}
    assert [module[0] for module in users] == ["engine"]


@pytest.mark.parametrize("package", PACKAGES)
def test_every_entry_of_the_registry_exists(package):
    for kind, entries in getattr(import_module(package), "ENTRIES", {}).items():
        assert all(Registry(kind)[name] is not None for name in entries)


def imported_by(*arguments, stdin=""):
    code = "import atexit, sys; atexit.register(lambda: print(*sys.modules, file=sys.stderr))\n"
    command = [sys.executable, "-c", code + arguments[0], *arguments[1:]]
    done = subprocess.run(command, input=stdin, capture_output=True, text=True, check=True)
    return done.stdout, done.stderr


def test_importing_the_core_imports_nothing_above_it():
    _, loaded = imported_by("import mutbl.api, mutbl.model.loading")
    assert "mutbl.training.run" in loaded
    assert not re.findall(r"\b(numpy|mutbl\.(?:io|apps|tools|cli))\b", loaded)


@pytest.mark.parametrize(("guesser", "has_numpy"), [("learnt", True), ("clues", False)])
def test_tagging_imports_only_what_the_model_needs(english, tmp_path, guesser, has_numpy):
    mutbl.learn(english, unknown_words=guesser).save(tmp_path / "m")
    run = "from mutbl.cli import main; main()"
    tagged, loaded = imported_by(run, "tag", tmp_path / "m", stdin="the can")
    assert tagged.split() == ["the/DT", "can/NN"]
    assert not re.findall(r"\b(lark|rich|pyswip|mutbl\.(?:engine\.prolog|training\.\w+))\b", loaded)
    assert not re.findall(r"mutbl\.(?:apps\.(?:treebank|tables)|tools\.\w+)\.", loaded)
    assert ("numpy" in loaded) == has_numpy
