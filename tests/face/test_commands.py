"""Every command, flag, choice and JSON key of version 1.0.0. The commands run in this process."""

import json

import pytest

from tests.conftest import needing
from tests.face.test_python import BY_LABEL, SCORES, SPAN_SCORES

pytestmark = pytest.mark.filterwarnings("ignore::mutbl.MutblWarning")

READING = "--format columns --encoding utf-8 --columns wd,pos,np --target np"
PROBLEM = "--task chunk --templates size.templates --threshold 2 --min-accuracy 0.5 --edges"
PROBLEM += " --order delayed --initial lexicon:pos --folds 2 --seed 1 --prolog size.pl"
EVOLVE = "evolve chunks.txt --task chunk --population 2 --generations 0 --slice-size 5"


@pytest.mark.needs("spans")
def test_a_model_from_learning_to_its_report(run, tmp_path):
    options = f"{PROBLEM} {READING} --max-rules 3 --no-restrict --quiet --test chunks.txt"
    assert "span F1" in run(f"learn chunks.txt chunks.txt --output m {options}")
    using = f"--prolog size.pl {READING}"
    scores = json.loads(run(f"eval m chunks.txt chunks.txt --json {using}"))
    assert set(scores) >= SCORES | SPAN_SCORES
    assert set(scores["per_tag"]["O"]) >= BY_LABEL <= set(scores["per_type"]["NP"])
    assert set(scores["confusions"][0]) >= {"truth", "guess", "count"}
    assert "B-NP" in run(f"eval m chunks.txt --per-tag {using}")
    assert run(f"tag m {using}", stdin="the DT O\n") == "the DT B-NP\n"
    assert run(f"tag m chunks.txt {using}").count("\n") == 959
    assert run("explain m the/DT dog/NN --prolog size.pl").startswith("the/B-NP\n")
    for flag in ("-o", "--output"):
        assert "<h1>m</h1>" in run(f"report m chunks.txt chunks.txt {flag} - {using}")
    [first, *_] = json.loads(run("rules m --as json"))
    assert set(first) >= {"rule", "template", "args", "pos", "neg"}
    assert run("rules m --as mutbl").startswith(first["rule"])
    assert run("rules m --as english").startswith("Change ")


@pytest.mark.parametrize(
    "options",
    [
        "test.txt --format slash --task pos --algorithm fast --unknown-words clues --no-edges",
        "test.txt --task brill --unknown-words rules --untagged test.txt --restrict",
        "test.txt --lexicon test.txt --lexicon train.txt --unknown-words commonest --threshold 1",
        "test.txt --algorithm lite --trace --order stored --templates brill26 --initial constant",
        "test.txt --algorithm lazy --samples 1 --order right-to-left --initial constant:NN",
        needing("spans", "chunks.txt --task ner --order left-to-right --initial random"),
        "chunks.txt --columns wd,init,tag --initial column",
        needing("dialogue", "dialogues-train.txt --task dialogue --format dialogue --threshold 1"),
        needing("tables", "outings.csv --task classify --format table"),
    ],
)
def test_learn(run, options):
    run(f"learn {options} -o m -q --max-rules 1")
    run(f"learn {options.split()[0]} -o n -q --max-rules 1 --start-from m --threshold 1")
    assert [run(f"rules {name}").count("\n") for name in "mn"] == [1, 2]


def test_brills_files_and_the_other_formats(run, tmp_path):
    (tmp_path / "LEXICON").write_text("to TO\nrun NN VB\n")
    (tmp_path / "CONTEXTUALRULEFILE").write_text("NN VB PREVTAG TO\n")
    (tmp_path / "LEXICALRULEFILE").write_text("ly hassuf 2 RB 0\n")
    run("import-brill . -o m")
    run("import-brill . --output n")
    assert run("rules m --as brill") == "NN VB PREVTAG TO\n"
    assert run("rules n --as brill --unknown-words") == "ly hassuf 2 RB 0\n"
    assert run("tag m - --format text", stdin="to run\n") == "to/TO run/VB\n"
    row = "1\tto\t_\t{}\t_\t_\t_\t_\t_\t_\n"
    assert run("tag m --format conllu", stdin=row.format("_")) == row.format("TO")


@pytest.mark.parametrize(
    "names",
    [
        "brill-tags brill-unknown brill26 brill95 pos",
        needing("dialogue", "dialogue"),
        needing("spans", "chunk ner ramshaw-marcus"),
    ],
)
def test_templates(run, names):
    for name in names.split():
        assert name in run("templates")
        assert "tag:A>B" in run(f"templates {name}")


def test_compile_and_export(run):
    assert "findall" in run("compile brill-tags --order delayed")
    assert "tbl(2)" in run("export test.txt --output - --no-edges")


@pytest.mark.needs("spans")
def test_export_with_every_option(run):
    assert "has_size(" in run(f"export chunks.txt chunks.txt -o - {PROBLEM} {READING}")


@pytest.mark.parametrize(
    "options",
    [
        f"-o - -q --coding window --set-size 2 --template-size 2 --seed 1 {READING}",
        "-o - --coding terms --term pos:C@[0] --term tag:C@[-1] --initial constant",
        "--output - --quiet --coding subset --templates brill-tags --checkpoint saved",
        "-o - --coding bounded --set-size 2 --validation chunks.txt",
    ],
)
@pytest.mark.needs("spans")
def test_evolve(run, options):
    assert run(f"{EVOLVE} --jobs 1 {options}").startswith("% Evolved for the task chunk")


def test_help_version_and_statuses(run):
    assert run("-h") == run("--help")
    assert run("--version").startswith("mutbl, version ")
    assert "not both" in run("evolve test.txt -o - --jobs 1 --scheduler 127.0.0.1", status=1)
    assert "No such option" in run("learn --no-such-option", status=2)
