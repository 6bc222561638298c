"""fnTBL's template files."""

import re

import pytest

import mutbl
from mutbl.language.library import load_templates
from mutbl.language.parser import parse_templates
from mutbl.language.terms import Scope
from tests.conftest import EXAMPLES

THEIRS = """\
# Don't read this => line.

near = word:[-2,-1]
pos_0 pos_-1 => pos
pos_-1\tword_0 pos:[1,3] => pos  # whatever the tag is
pos $near => pos
#word_1 => pos
"""
OURS = """\
tag:A>B <- tag:C@[-1].
tag:_>B <- tag:C@[-1] & wd:D@[0] & tag:E@[1,2,3].
tag:A>B <- wd:C@[-2,-1].
"""


@pytest.mark.parametrize("columns", [None, "wd,pos"])
def test_a_file_gives_the_model_of_the_same_templates(columns, tmp_path):
    corpus = mutbl.read_corpus(EXAMPLES / "train.txt", columns=columns)
    (tmp_path / "theirs").write_text(THEIRS, newline="\r\n")
    for name, templates in [("a", tmp_path / "theirs"), ("b", OURS)]:
        model = mutbl.learn(corpus, templates=templates, unknown_words="commonest", max_rules=9)
        model.save(tmp_path / name)
    assert len(model.rules) == 9
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()


@pytest.mark.parametrize(
    ("line", "features", "meant"),
    [
        ("chunk_0 pos_+1 word => chunk", ["pos"], "tag:A>B <- pos:C@[1] & wd:D@[0]."),
        ("word_1=>chunk", ["word"], "tag:_>B <- word:C@[1]."),
        (
            "may_be_-1 x_1 x_1_2 => chunk",
            ["x_1"],
            "tag:_>B <- may_be:C@[-1] & x_1:D@[0] & x_1:E@[2].",
        ),
        ("chunk:[-1,1] Noun => chunk", [], "tag:_>B <- tag:C@[-1,0,1] & 'Noun':D@[0]."),
        ("chunk chunk_0 => chunk", [], "tag:A>B."),
        ("=> tag", [], "tag:_>B."),
    ],
)
def test_what_a_line_means(line, features, meant):
    assert load_templates(line, Scope("chunk", features)) == parse_templates(meant)


@pytest.mark.parametrize("text", ["% a => b\ntag:A>B.", "/*\na => b\n*/ tag:A>B.", "tag:A>'=>'."])
def test_an_arrow_in_our_own_notation_is_no_sign(text):
    assert load_templates(text) == parse_templates(text)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("chunk !word::~~3 => chunk", "an ending, word::~~3; the nearest is suffix"),
        ("!word_-1::2~~ => chunk", "a beginning, word_-1::2~~"),
        ("!word::--1 => chunk", "delete_suffix"),
        ("!word::1++ => chunk", "add_prefix"),
        ("!word::1<> => chunk", "char"),
        ("!word^^-1 => chunk", "seen_after"),
        ("!{word,pos}_1 => chunk", "any of several features"),
        ("word_0 => chunk !pos", "only one target"),
        ("word_0 => !pos", "would change pos, but the target is chunk"),
        ("word_0 !chunk", "ends with => and the target"),
        ("word_0 !=>", "ends with => and the target"),
        ("!$far => chunk", "no earlier line defines $far"),
        ("!pos:[1, 2] => chunk", "with no space"),
        ("!pos:[2,1] => chunk", "offsets go upwards"),
        ("!pos_101 => chunk", "between -100 and 100"),
        ("pos_0 !lemma_1 => chunk", "the corpus has no feature lemma"),
    ],
)
def test_a_mistake_shows_its_line_with_a_caret(line, message, tmp_path):
    corpus = [[{"wd": "a", "pos": "DT", "chunk": "x"}, {"wd": "b", "pos": "NN", "chunk": "y"}]]
    (tmp_path / "t").write_text("chunk_0 pos_0 => chunk\n" + line.replace("!", ""))
    with pytest.raises(mutbl.InputError, match=re.escape(message)) as raised:
        mutbl.learn(corpus, templates=tmp_path / "t", initial="constant")
    head, _, caret = str(raised.value).split("\n")
    assert head.startswith(f"{tmp_path / 't'}:2: ")
    assert len(caret) - 5 == line.index("!")


def test_a_target_without_a_name_takes_one_name_that_no_feature_has():
    scope = Scope("tag", ["wd", "pos"])
    with pytest.raises(mutbl.InputError, match=":1: this would change pos, but the target is tag"):
        load_templates("pos_-1 => pos", scope)
    with pytest.raises(mutbl.InputError, match=":2: this would change ner, but the target is np"):
        load_templates("pos_0 => np\npos_0 => ner", scope)


def test_the_commands_show_what_was_understood(cli, tmp_path):
    (tmp_path / "t").write_text(THEIRS)
    assert cli("templates", "t").stdout.splitlines() == list(map(str, parse_templates(OURS)))
    assert cli("compile", "t").stdout == cli("compile", OURS).stdout
    done = cli("learn", EXAMPLES / "test.txt", "--templates", "t", "--max-rules", 0, "-o", "m")
    assert "read as fnTBL's, with pos for the column tag" in done.stderr
    assert "no built-in set" in cli("templates", "brill", status=2).stderr
