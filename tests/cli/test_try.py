"""mutbl try"""

import json

import pytest

import mutbl
from tests.conftest import EXAMPLES

RULE = "tag:x>y <- wd:to@[-1]."
ROW = "{}\t{}\t_\t{}\t_\t_\t_\t_\t_\t_\n".format

# In each, the rule fixes b, breaks c, and changes d to no avail.
FILES = {
    "slash": ("a/x\n\nto/x b/y to/x c/x\nto/x d/z\n", [3, 3, 4], [None] * 3),
    "columns": ("a x\r\n\r\nto x\r\nb y\r\nto x\r\nc x\r\n\r\nto x\r\nd z", [4, 6, 9], [None] * 3),
    "conllu": (
        f"# sent_id = s1\n{ROW(1, 'a', 'x')}\n# sent_id = s 2\n# text = to b to c\n"
        f"{ROW('1-2', 'tob', '_')}{ROW(1, 'to', 'x')}{ROW(2, 'b', 'y')}{ROW(3, 'to', 'x')}"
        f"{ROW(4, 'c', 'x')}\n{ROW(1, 'to', 'x')}{ROW(2, 'd', 'z')}\n",
        [8, 10, 13],
        ["s 2", "s 2", None],
    ),
}


@pytest.mark.parametrize("format", FILES)
def test_each_instance_has_its_line_and_its_sent_id(cli, tmp_path, format):
    text, lines, sent_ids = FILES[format]
    (tmp_path / "c").write_bytes(text.encode())
    corpus = mutbl.read_corpus(tmp_path / "c", format=format)
    mutbl.learn(corpus, initial="constant:x", max_rules=0).save(tmp_path / "m")
    result = json.loads(cli("try", "m", RULE, "c", "-", "--json", stdin=text).stdout)
    assert (result["pos"], result["neg"]) == (2, 2)
    rows = [(r["line"], r["sent_id"], r["outcome"], r["sentence"]) for r in result["instances"]]
    expected = zip(lines, sent_ids, ["fixed", "broken", "neither"], [2, 2, 3], strict=True)
    assert rows == list(expected) * 2
    first, *_, last = cli("try", "m", RULE, "c").stdout.splitlines()
    assert first.startswith(f"c:{lines[0]} ")
    assert first.endswith("fixed    x, truly y  to [b] to c")
    assert last == "It fixes 1 and breaks 1, and changes 1 from one wrong tag to another."


@pytest.mark.parametrize("order", ["delayed", "left-to-right"])
def test_the_counts_are_the_change_in_the_score(cli, english, tmp_path, order):
    rule, test = "tag:_>'NN' <- tag:'NN'@[-1]", EXAMPLES / "test.txt"
    model = mutbl.learn(english, unknown_words="commonest", max_rules=5, order=order)
    model.save(tmp_path / "m")
    result = json.loads(cli("try", "m", rule, test, "--json").stdout)
    both = model, model.with_rules([*model.rules, f"{rule}."])
    before, after = (each.evaluate(mutbl.read_corpus(test)).correct for each in both)
    assert result["pos"] - result["neg"] == after - before < 0


@pytest.mark.needs("treebank")
def test_target_names_the_stage_of_a_treebank_s_model(cli, annotator, tmp_path):
    annotator.save(tmp_path / "m")
    test = EXAMPLES / "treebank-test.conllu"
    lines = test.read_text("utf-8").split("\n")
    done = cli("try", "m", "xpos:'NN'>'VB' <- upos:'DET'@[-1]", test, "--target=xpos", "--json")
    found = json.loads(done.stdout)["instances"]
    assert [lines[each["line"] - 1].split("\t")[4] for each in found] == [e["truth"] for e in found]
    assert len(found) > 10
    named = cli("try", "m", "xpos:'NN'>'VB' <- upos:'DET'@[-1]", test, "--json")
    assert named.stdout == done.stdout


@pytest.mark.parametrize(
    ("rule", "file", "message"),
    [
        ("tag:x>", "train.txt", "rule:1"),
        ("m", "train.txt", "give the rule itself"),
        (f"{RULE} {RULE}", "train.txt", "give one rule"),
        ("tag:'NN'>'VB'", "README.md", "true tags"),
    ],
)
def test_bad_input_gets_a_message(cli, tagger, tmp_path, rule, file, message):
    tagger.save(tmp_path / "m")
    format = ["--format=text"] * file.endswith(".md")
    assert message in cli("try", "m", rule, EXAMPLES / file, *format, status=1).stderr
