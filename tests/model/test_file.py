import pytest
from hypothesis import given
from hypothesis import strategies as st

import mutbl
from mutbl import InputError
from tests.conftest import needing
from tests.strategies import any_text

SMALL = """\
mutbl model 1

[settings]
task = "pos"
format = "slash"
columns = ["wd", "tag"]
target = "tag"
tags = ["D", "N", "V"]
initial = "lexicon"
initial tags = []
seed = 0
lexicon = "wd"
unknown tags = ["N", "N"]
restrict = false
pairs in text = true
order = "delayed"
edges = true
prolog features = []

[rules]
tag:'V'>'N' <- tag:'D'@[-1].  % +9 -1 t1 ["V", "N", "D"]

[lexicon]
can\tV\tN
the\tD

[end]
"""


@pytest.fixture
def load(tmp_path):
    def load(text, encoding="utf-8"):
        (tmp_path / "m").write_bytes(text.encode(encoding))
        return mutbl.load(tmp_path / "m")

    return load


def test_a_file_loads_and_saves_to_the_same_bytes(load, tmp_path):
    model = load(SMALL)
    assert model.tag(["the", "can", "can"]) == [("the", "D"), ("can", "N"), ("can", "V")]
    assert [(r.template, r.args, r.pos, r.neg) for r in model.rules] == [
        ("t1", ("V", "N", "D"), 9, 1)
    ]
    model.save(tmp_path / "again")
    assert (tmp_path / "again").read_text() == SMALL


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_as_an_editor_saves_it(load, encoding):
    assert load(SMALL.replace("\t", "    ").replace("\n", " \r\n"), encoding) == load(SMALL)


def test_an_edited_rule_loses_counts_that_are_no_longer_its_own(load):
    [rule] = load(SMALL.replace("tag:'D'@", "wd:the@")).rules
    assert (str(rule), rule.template, rule.pos) == ("tag:'V'>'N' <- wd:the@[-1].", None, None)


@pytest.mark.parametrize(
    ("task", "feature"),
    [("brill", "lower"), needing("spans", "brill", "phrase"), needing("spans", "ner", "phrase")],
)
@given(pairs=st.lists(st.tuples(any_text, any_text), min_size=1, max_size=8))
def test_any_text_survives_the_file(tmp_path_factory, task, feature, pairs):
    path = tmp_path_factory.getbasetemp() / "any.mutbl"
    spans = [[(word, f"B-{tag}") for word, tag in pairs]]
    options = {"templates": f"tag:A>B <- wd:C@[0] & {feature}:D@[0].", "threshold": 1}
    model = mutbl.learn(spans, task=task, **options)
    model.save(path)
    loaded = mutbl.load(path)
    assert loaded == model
    assert [(r.args, r.pos) for r in loaded.rules] == [(r.args, r.pos) for r in model.rules]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("model 1", "model 4", ":1: model format 4 is newer"),
        ("mutbl model 1", "hello", ":1: not a mutbl model"),
        ("[end]\n", "", "cut off"),
        ("[end]\n", "[end]\ntag:a>b.", ":28: this line is in no section"),
        ("[lexicon]", "[lexikon]", r":23: \[lexikon\] is no section"),
        ("can\tV\tN", "can", ":24: expected a word and its tags"),
        ("the\tD", "can\tD", ":25: expected a word and its tags, on one line for each word"),
        ("the\tD", "can\tD", ":25: .*; 'can' also has line 24"),
        ("seed = 0", "seed = 0\nseed = 1", ":12: seed is set twice"),
        ("@[-1].", "@[-1", ":21: syntax error"),
        ("tag:'D'@", "pos:'D'@", ":21: the corpus has no feature pos"),
        ("tag:'V'>", "tag:V>", ":21: a rule has no variables"),
        ('"delayed"', '"sideways"', ':16: order cannot be "sideways"'),
        ("edges = true", "edges = __import__('os')", ":17: edges cannot be"),
        ("edges = true", "edges = " + "[" * 100_000, ":17: edges cannot be"),
        ("edges = true", "", "no setting for edges"),
        ("seed = 0", "seed = 0\nprolog = 'x.pl'", ":12: prolog is no setting"),
        ('lexicon = "wd"', "lexicon = null", "need a lexicon"),
        ('target = "tag"', 'target = ["tag"]', ":7: target cannot be"),
        ("[end]", "[clues]\nlower ending s N 0\n[end]", ":28: expected a kind of word"),
    ],
    ids=lambda value: value[:20],
)
def test_a_damaged_file_gets_one_message(load, old, new, message):
    with pytest.raises(InputError, match=message):
        load(SMALL.replace(old, new))


def test_a_file_cut_off_anywhere_is_refused(load):
    for size in range(len(SMALL) - 1):
        with pytest.raises(InputError, match=r"cut off|not a mutbl model"):
            load(SMALL[:size])
