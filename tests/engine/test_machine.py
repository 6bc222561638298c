"""Nothing of the machine or of its user's settings reaches a model."""

import os
import subprocess
import sys

import pytest

import mutbl
from mutbl.engine.startup import on_the_path
from tests.conftest import EXAMPLES

LEARN_THREE = f"""if True:
    import mutbl
    corpus = mutbl.read_corpus({str(EXAMPLES / "train.txt")!r})
    for algorithm in "fast", "lite", "lazy":
        model = mutbl.learn(corpus, templates="brill-tags", algorithm=algorithm, max_rules=4)
        print([(rule, rule.pos, rule.neg) for rule in model.rules])
"""


def python(program, **variables):
    done = subprocess.run(
        [sys.executable, "-c", program],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        env={**os.environ, **variables},
        timeout=60,
    )
    return done.returncode, done.stdout, done.stderr


def test_the_users_init_file_is_not_run(tmp_path, capsys):
    (tmp_path / "swi-prolog").mkdir()
    (tmp_path / "swi-prolog/init.pl").write_text(":- set_prolog_flag(iso, true), writeln(hello).\n")
    exec(LEARN_THREE, {})
    assert python(LEARN_THREE, XDG_CONFIG_HOME=str(tmp_path)) == (0, capsys.readouterr().out, "")


def test_a_seed_gives_these_draws_on_every_build():
    corpus = [[{"wd": "abcdefghijklmnopqrstuvwxyz", "init": "a", "tag": "b"}]]
    options = {"templates": "tag:A>B <- char:C@[0].", "algorithm": "lazy", "threshold": 1}
    models = [mutbl.learn(corpus, samples=1, seed=seed, **options) for seed in range(8)]
    assert "".join(model.rules[0].args[2] for model in models) == "iavjevvi"


def test_learning_in_a_thread_that_outlives_the_main_one():
    program = """if True:
        import threading, mutbl
        def late():
            threading.main_thread().join()
            print(len(mutbl.learn([[("a", "X"), ("b", "Y")]] * 3, initial="constant").rules))
        threading.Thread(target=late).start()
    """
    assert python(program) == (0, "1\n", "")


@pytest.mark.parametrize("directive", ["include", "consult", "ensure_loaded"])
def test_a_users_program_finds_the_files_beside_it(tmp_path, monkeypatch, directive):
    (tmp_path / "code").mkdir()
    (tmp_path / "code/words.pl").write_text("listed('på').\n", encoding="utf-8")
    (tmp_path / "code/mine.pl").write_text(
        f":- {directive}(words).\nmine(P, yes) :- wd(P, W), listed(W).\n"
    )
    monkeypatch.chdir(tmp_path)
    options = {"initial": "constant:Y", "templates": "tag:A>B <- mine:C@[0]."}
    model = mutbl.learn([[("på", "X"), ("b", "Y")]] * 3, prolog="code/mine.pl", **options)
    monkeypatch.chdir("code")
    assert model.tag(["b", "på"]) == [("b", "Y"), ("på", "X")]
    (tmp_path / "code/words.pl").write_text("listed(a).\nlisted(.\n")
    with pytest.raises(mutbl.MutblError, match=r"words.pl:2: Syntax error"):
        mutbl.learn([[("a", "X")]], prolog="mine.pl", **options)


def swipl_that_says(folder, **variables):
    lines = "".join(f"""echo '{name}="{value}";'\n""" for name, value in variables.items())
    (folder / "swipl").write_text(f"#!/bin/sh\n{lines}")
    (folder / "swipl").chmod(0o755)
    return str(folder)


def test_an_old_prolog_is_named(cli, tmp_path):
    path = swipl_that_says(tmp_path, PLVERSION=80402)
    done = cli("learn", EXAMPLES / "train.txt", "-o", "m", status=1, PATH=path)
    assert "SWI-Prolog 9 or later, but this is 8.4.2" in done.stderr


def test_a_windows_installation_is_found_by_the_path(tmp_path, monkeypatch):
    (tmp_path / "bin").mkdir()
    (library := tmp_path / "bin/libswipl.dll").touch()
    monkeypatch.setenv("PATH", swipl_that_says(tmp_path, PLVERSION=90209, PLBASE=tmp_path))
    assert on_the_path() == {"SWI_HOME_DIR": str(tmp_path), "LIBSWIPL_PATH": str(library)}
