"""How the commands read files and show what they made of them."""

import json

import pytest
from click.testing import CliRunner

import mutbl
from mutbl.cli import _mutbl
from tests.conftest import EXAMPLES


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def invoke(*arguments, stdin=None, status=0):
        done = CliRunner().invoke(_mutbl, list(map(str, arguments)), stdin, catch_exceptions=False)
        assert done.exit_code == status, done.output
        return done

    return invoke


def test_inspect_shows_the_first_sentence_and_the_doubts(run):
    text = "1\tOwls\tN\towls\n2\thunt\tV\thunt\n\n1\tMice\tN\tmice\n"
    shown = " ".join(run("inspect", "-", stdin=text).stdout.split())
    assert "3 tokens in 2 sentences, read as columns (utf-8)" in shown
    assert "id wd pos tag 1 Owls N owls 2 hunt V hunt warning:" in shown
    assert "No doubts" in run("inspect", "-", "--target", "pos", stdin=text).stdout


def test_inspect_as_json(run):
    findings = json.loads(run("inspect", "-", "--json", stdin="så\tX\n".encode("cp1252")).stdout)
    [warning] = findings.pop("warnings")
    assert "--encoding" in warning
    assert findings == {
        "format": "columns",
        "encoding": "cp1252",
        "columns": ["wd", "tag"],
        "target": "tag",
        "sentences": 1,
        "tokens": 1,
    }


def test_learn_says_how_it_read_the_file(run, tmp_path):
    (tmp_path / "f").write_text("% by me\n1\tOwls\tN\n2\thunt\tV\nEOS\n1\tGo\tV\n")
    said = run("learn", "f", "-o", "m", "--skip", "%", "--sentence-end", "EOS").stderr
    assert "f: 3 tokens in 2 sentences, read as columns" in said
    assert "id '1', wd 'Owls', tag 'N'; the target is tag" in said
    assert "Task: pos" in said


@pytest.mark.needs("spans")
def test_a_task_of_spans_finds_them_in_conllu_plus(run):
    text = "# global.columns = ID FORM UPOS NE\n1\tOslo\tPROPN\tB-LOC\n"
    for task, target in [("ner", "ne"), ("pos", "upos")]:
        shown = run("inspect", "-", "--json", "--task", task, stdin=text).stdout
        assert json.loads(shown)["target"] == target


def test_tag_overwrites_only_the_models_own_tags(run, tagger):
    tagger.save("m")
    assert run("tag", "m", stdin="the\tNN\ncan\tMD\n").stdout == "the\tDT\ncan\tNN\n"
    assert run("tag", "m", stdin="1\tthe\n2\tcan\n").stdout == "1\tthe\tDT\n2\tcan\tNN\n"


def test_tag_adds_the_likeliest_tags(run, tagger):
    tagger.save("m")
    header, *rows = run("tag", "m", "--top", 2, stdin="word,pos\nthe,a\ncan,b\n").stdout.split()
    assert header == "word,pos,tag,tag_1,p_1,tag_2,p_2"
    for row, odds in zip(rows, tagger.probabilities(["the", "can"]), strict=True):
        tag, probability = next(iter(odds.items()))
        assert row.split(",")[2:5] == [tag, tag, f"{probability:.4f}"]


def test_true_tags_called_init_give_no_answers_away(run, tagger):
    tagger.save("m")
    scoring = ("eval", "m", EXAMPLES / "test.txt")
    assert run(*scoring, "--columns", "wd,init").stdout == run(*scoring).stdout


def test_explain_splits_as_tag_does(run, tagger):
    tagger.save("m")
    assert run("explain", "m", "New\xa0York\u3000can").stdout.strip() == str(
        tagger.explain(["New\xa0York", "can"])
    )


@pytest.mark.needs("dialogue")
def test_explain_splits_an_utterance_as_tag_does(run):
    model = mutbl.learn([[("A", "hi", "greet"), ("B", "so", "go")]] * 3, task="dialogue")
    model.save("m")
    assert run("explain", "m", " A | hi ").stdout == run("explain", "m", "A|hi").stdout


def test_compile_prints_nothing_before_an_error(run, tmp_path):
    (tmp_path / "t").write_text("tag:A>B <- \n")
    assert run("compile", "t", status=1).stdout == ""


@pytest.mark.needs("dialogue")
def test_export_names_the_goal_of_its_program(run, tmp_path):
    (tmp_path / "f").write_text("A|hi|greet\nB|so|go\n")
    said = run("export", "f", "-o", "f.pl", "--task", "dialogue").stderr
    assert f"?- {said.split()[-1]}" in (tmp_path / "f.pl").read_text()
