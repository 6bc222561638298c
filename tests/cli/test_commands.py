"""The commands, as processes."""

import json
import resource
import signal
import subprocess
import sys

import pytest

import mutbl
from tests.conftest import EXAMPLES, MUTBL, needing

TRAIN, TEST = EXAMPLES / "train.txt", EXAMPLES / "test.txt"


@pytest.fixture
def model(tagger, tmp_path):
    tagger.save(tmp_path / "m")
    return tmp_path / "m"


def test_learn_shows_its_rules_and_writes_what_the_api_does(cli, model, tagger, tmp_path):
    done = cli("learn", TRAIN, "-o", "new", "--test", TEST, PYTHONHASHSEED="7")
    first = tagger.rules[0]
    assert f"1 {first.pos} {first.neg} {first}" in " ".join(done.stderr.split())
    assert (tmp_path / "new").read_bytes() == model.read_bytes()
    assert done.stdout == cli("eval", "m", TEST).stdout


def test_eval(cli, model, tagger):
    result = tagger.evaluate(mutbl.read_corpus(TEST))
    assert json.loads(cli("eval", model, TEST, "--json").stdout) == result.as_dict()
    text = " ".join(cli("eval", model, TEST, "--per-tag").stdout.split())
    assert f"baseline {result.baseline_accuracy:.2%}" in text
    assert f"accuracy {result.accuracy:.2%}" in text
    assert "truth tagged times {} {} {}".format(*result.confusions[0]) in text
    assert f"DT {result.per_tag['DT'].precision:.2%}" in text


def test_tag_reads_standard_input_in_the_c_locale(cli, model):
    done = cli("tag", model, stdin="the can\n\nthe Åsa\n", LC_ALL="C", PYTHONUTF8="0")
    assert done.stdout == "the/DT can/NN\n\nthe/DT Åsa/NNP\n"


def test_rules(cli, model, tagger):
    first = tagger.rules[0]
    assert json.loads(cli("rules", model, "--as", "json").stdout)[0] == {
        "rule": str(first),
        "template": first.template,
        "args": list(first.args),
        "pos": first.pos,
        "neg": first.neg,
    }
    assert tagger.with_rules(cli("rules", model).stdout) == tagger
    assert cli("rules", model, "--as", "english").stdout.count("Change ") == len(tagger.rules)
    assert "format cannot hold" in cli("rules", model, "--as", "brill").stderr


def test_explain(cli, english, tmp_path):
    tagger = mutbl.learn(english, unknown_words="clues", max_rules=0)
    tagger.with_rules("tag:'MD'>'NN' <- tag:'DT'@[-1,-2] & tag:[]@[1].").save(tmp_path / "m")
    assert cli("explain", "m", "the old can").stdout.splitlines()[-4:-1] == [
        "can/NN",
        "    MD  the lexicon's likeliest tag for 'can'",
        '    NN  rule 1: Change MD to NN if one of the previous 2 words is tagged "DT" and the '
        "next word is outside the sentence. Triggered by 'the' at -2, the edge at +1.",
    ]


@pytest.mark.parametrize(
    ("task", "file", "untagged", "sentence", "tag"),
    [
        needing("spans", "chunk", "chunks.txt", "the DT\n", "the/DT", "B-NP"),
        needing(
            "dialogue", "dialogue", "dialogues-train.txt", "A|Thank you.\n", "A|Thank you.", "THANK"
        ),
    ],
)
def test_other_tasks_need_no_options_after_learning(cli, task, file, untagged, sentence, tag):
    cli("learn", EXAMPLES / file, "--task", task, "-o", "m")
    assert cli("tag", "m", stdin=untagged).stdout in (f"{untagged[:-1]}{s}{tag}\n" for s in " |")
    assert cli("explain", "m", sentence).stdout.splitlines()[0].endswith(f"/{tag}")


def test_templates(cli):
    assert "pos-odds" in cli("templates").stdout
    assert cli("templates", "brill-tags").stdout.count("tag:A>B") == 11


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"a\tX\nb\tY\nc\nd\tY\n", "bad.tsv:3:"),
        (b"a\t_\nb\t_\n", "only '_'"),
        (bytes(range(256)), "bad.tsv"),
    ],
    ids=["empty", "ragged", "blank", "binary"],
)
def test_a_bad_corpus_gets_one_line_and_no_model(cli, tmp_path, content, message):
    (tmp_path / "bad.tsv").write_bytes(content)
    [line] = cli("learn", "bad.tsv", "-o", "m", status=1).stderr.splitlines()
    assert message in line
    assert not (tmp_path / "m").exists()


def test_a_bad_output_is_reported_before_the_corpus_is_read(cli, tmp_path):
    assert "no/where" in cli("learn", "missing.txt", "-o", "no/where", status=1).stderr
    (tmp_path / "t.txt").write_text("a/X\n")
    assert "one of the inputs" in cli("learn", "t.txt", "-o", "./t.txt", status=1).stderr


@pytest.mark.parametrize("guesser", ["clues", "learnt"])
def test_a_failed_save_leaves_the_old_model_whole(model, tmp_path, guesser):
    before = model.read_bytes()

    def no_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

    command = [*MUTBL, "learn", TRAIN, "-o", model, "--max-rules", "1"]
    command += ["--unknown-words", guesser]
    done = subprocess.run(command, preexec_fn=no_room, capture_output=True, text=True)
    assert (done.returncode, "Traceback" in done.stderr) == (1, False)
    assert (model.read_bytes(), list(tmp_path.iterdir())) == (before, [model])


def test_tag_into_a_closed_pipe_ends_quietly(model, tmp_path):
    (tmp_path / "long.txt").write_text("the can rusts\n" * 100_000)
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*MUTBL, "tag", model, tmp_path / "long.txt"], **pipes) as process:
        assert process.stdout.readline().startswith(b"the/DT")
        process.stdout.close()
        assert process.stderr.read() == b""


@pytest.mark.parametrize("algorithm", ["fast", "lite", "lazy"])
def test_ctrl_c_saves_the_rules_so_far(tmp_path, algorithm):
    (tmp_path / "t.txt").write_text("".join(f"w{n}/T{n % 9}\n" for n in range(5000)) * 3)
    options = (
        "--algorithm",
        algorithm,
        "--initial",
        "constant",
        "--templates",
        "tag:A>B <- wd:C@[0].",
    )
    command = [*MUTBL, "learn", "t.txt", "-o", "m", *options]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as process:
        next(line for line in process.stderr if line.split()[0] == "2")
        process.send_signal(signal.SIGINT)
        rest = process.stderr.read()
    saved = len(mutbl.load(tmp_path / "m").rules)
    assert process.returncode == 130
    assert 2 <= saved < 4000
    assert f"Saved the {saved} rules learnt so far" in rest


def test_without_prolog_learn_says_how_to_install_it_and_tag_works(cli, model):
    """This pyswip, found first, fails on import as the real one does without SWI-Prolog."""
    (model.parent / "pyswip.py").write_text("raise Exception('SWI-Prolog not found')")
    assert "apt-get install swi-prolog-nox" in cli("learn", TRAIN, "-o", "x", status=1).stderr
    assert cli("tag", model, stdin="the can\n").stdout == "the/DT can/NN\n"


def test_a_wrong_prolog_home_is_a_message(cli):
    assert "SWI_HOME_DIR" in cli("learn", TRAIN, "-o", "m", status=1, SWI_HOME_DIR="/no").stderr


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
def test_a_greedy_template_under_a_memory_cap_is_a_message(tmp_path):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (900 << 20, 900 << 20))

    greedy = "tag:A>B <- char:C@[-9..9] & char:D@[-9..9] & char:E@[-9..9] & char:F@[-9..9]."
    command = [*MUTBL, "learn", TRAIN, "-o", tmp_path / "m", "--templates", greedy, "-q"]
    done = subprocess.run(command, preexec_fn=cap, capture_output=True, text=True)
    assert (done.returncode, done.stderr[:39]) == (1, "mutbl: error: Prolog ran out of memory ")
