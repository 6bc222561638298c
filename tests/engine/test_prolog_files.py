"""The Prolog that mutbl writes for people, and the Prolog that people write for mutbl."""

import pickle
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mutbl
from mutbl.language.quoting import quote
from tests.conftest import EXAMPLES
from tests.engine.swipl import swipl
from tests.strategies import any_text

ODD = [
    "it's",
    "\\",
    "[]",
    "_",
    "X",
    "0.10",
    "'),halt,('",
    "/*",
    "%",
    "end_of_file",
    "a b",
    "雪",
    ".",
]
OPERATORS = [
    "\U000d8000",
    "dynamic",
    "is",
    "mod",
    "table",
    "-",
    ":-",
    "\\+",
    "|",
    ",",
    "{}",
    "$VAR",
]
ALGORITHMS = ["fast", "lite", "lazy"]

FEATURES = """\
size(P, N) :- wd(P, W), atom_length(W, N).
opens(P, yes) :- wd(P, _), Q is P - 1, \\+ wd(Q, _).
"""


def after_each(words, column="wd"):
    def token(word, first, right):
        return {column: word, "init": first, "tag": right}

    wrong = [[token(word, "K", "K"), token("next", "A", "B")] for word in words]
    return wrong * 3 + [[token("other", "K", "K"), token("next", "A", "A")]] * 3


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@given(st.sets(any_text, min_size=1, max_size=4))
def test_any_word_comes_back_from_prolog(algorithm, words):
    model = mutbl.learn(after_each(words), templates="tag:A>B <- wd:C@[-1].", algorithm=algorithm)
    assert {rule.args[2] for rule in model.rules} == words


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_odd_text_as_words_tags_constants_and_column_names(algorithm):
    for text in [*ODD, *OPERATORS, "pos", "length", "app", "halt"]:
        corpus = [[{text: text, "init": "a", "tag": text}]] * 3
        template = "tag:_>{0} <- {0}:{0}@[0] & {0}:V@[0].".format(quote(text))
        [rule] = mutbl.learn(corpus, templates=template, algorithm=algorithm).rules
        assert (rule.target, rule.args, rule.pos) == (text, (text,), 3)


def test_the_export_learns_the_same_rules_in_plain_swipl(cli, english, tmp_path):
    cli("export", EXAMPLES / "train.txt", "--templates", "brill-tags", "-o", "learner.pl")
    rules = mutbl.learn(english, templates="brill-tags", algorithm="lite", threshold=8).rules
    goal = "with_output_to(string(S), tbl(8)), write(S)"
    lines = swipl([tmp_path / "learner.pl"], goal)
    printed = [line.rpartition("  % ")[2].replace("'", "") for line in lines]
    assert printed == [f"{rule.template}({','.join(rule.args)})".replace("'", "") for rule in rules]
    assert swipl([tmp_path / "learner.pl"], "once(wd(_, W)), writeln(W)") == [
        english.columns["wd"][0]
    ]
    count = f"aggregate_all(count, pos({rules[0].template}{rules[0].args}), N), writeln(N)"
    assert swipl([tmp_path / "learner.pl"], count) == [str(rules[0].pos)]


@pytest.mark.parametrize("order", ["stored", "delayed", "left-to-right"])
def test_odd_words_stay_text_in_the_export(tmp_path, order):
    words = ODD + OPERATORS
    templates = "tag:A>B <- wd:C@[-1]. tag:_>B. tag:A>_P <- wd:P@[-1..1] where tag:[]."
    program = mutbl.export_prolog(after_each(words), templates=templates, order=order, edges=True)
    (tmp_path / "odd.pl").write_text(program, encoding="utf-8")
    goal = "forall(distinct(C, pos(t1(_,_,C))), (atom_codes(C, Codes), print(Codes), nl))"
    assert swipl([tmp_path / "odd.pl"], goal) == [
        str(list(map(ord, w))).replace(" ", "") for w in words
    ]


def test_compile_prints_clauses_that_load(cli, tmp_path):
    text = cli("compile", "brill26").stdout
    assert (
        "pos(t1(A,B,C)) :-\n    confused(A,B),\n    tag(A,B,P),\n    P1 is P-1, tag(P1,C).\n"
        in text
    )
    (tmp_path / "c.pl").write_text(text)
    goal = "aggregate_all(count, (member(H, [pos(_),neg(_),app(_)]), clause(H, _)), N), writeln(N)"
    assert swipl([tmp_path / "c.pl"], goal) == ["78"]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_features_written_in_prolog(tmp_path, algorithm):
    (tmp_path / "mine.pl").write_text(FEATURES)
    corpus = [[("abc", "X"), ("abc", "N"), ("a", "N")], [("a", "N"), ("xyz", "N")]] * 4
    options = {"initial": "constant", "algorithm": algorithm, "edges": True}
    template = "tag:A>B <- size:C@[0] & opens:D@[0]."
    model = mutbl.learn(corpus, templates=template, prolog=tmp_path / "mine.pl", **options)
    assert list(map(str, model.rules)) == ["tag:'N'>'X' <- size:'3'@[0] & opens:yes@[0]."]
    assert pickle.loads(pickle.dumps(model)).tag(["new", "one"]) == [("new", "X"), ("one", "N")]


def test_a_model_never_runs_the_users_code_unasked(cli, tmp_path):
    (tmp_path / "mine.pl").write_text(FEATURES + ":- open(ran, write, S), close(S).\n")
    (tmp_path / "train.txt").write_text("abc/X a/N b/N\n" * 4)
    options = "--initial", "constant", "--templates", "tag:A>B <- size:C@[0]."
    cli("learn", "train.txt", "-o", "m", "--prolog", "mine.pl", *options)
    (tmp_path / "ran").unlink()
    assert "(size); give the file" in cli("tag", "m", stdin="new a\n", status=1).stderr
    assert "size:'3'" in cli("rules", "m").stdout
    assert not (tmp_path / "ran").exists()
    assert cli("tag", "m", "--prolog", "mine.pl", stdin="new a\n").stdout == "new/X a/N\n"
    cli("report", "m", "train.txt", "--prolog", "mine.pl", "-o", "r.html")


@pytest.mark.parametrize(
    ("program", "message"),
    [
        ("size(_, 1).\nbroken(P :- wd(P).\n", r"mine.pl:2: Syntax error"),
        ("size(P, N) :- nothing(P, N).", r"mine.pl: .*Unknown procedure.*nothing/2"),
        ("size(P, V) :- tag(_, V, P).", r"mine.pl: .*Unknown procedure.*tag/3"),
        ("size(_, _).", r"mine.pl: .*instantiated"),
        (":- module(m, [size/2]).", r"mine.pl: a module cannot see"),
        ("wd(_, x).", r"mine.pl: wd/2 has the name of a column"),
    ],
)
def test_a_fault_in_the_users_prolog_is_a_message(tmp_path, program, message):
    (tmp_path / "mine.pl").write_text(program)
    with pytest.raises(mutbl.MutblError, match=message):
        mutbl.learn([[("a", "X")]], templates="tag:A>B <- size:C@[0].", prolog=tmp_path / "mine.pl")


def test_a_users_predicate_hides_a_built_in_feature_only_with_a_warning(tmp_path):
    (tmp_path / "mine.pl").write_text("lower(P, V) :- public(P, V).")
    corpus = [[{"wd": "A", "public": "p", "tag": "X"}]] * 2
    options = {"initial": "constant:Y", "templates": "tag:A>B <- lower:C@[0]."}
    with pytest.warns(mutbl.MutblWarning, match="takes the place of the built-in feature lower"):
        [rule] = mutbl.learn(corpus, prolog=tmp_path / "mine.pl", **options).rules
    assert rule.args == ("Y", "X", "p")


@pytest.fixture
def namesakes(tmp_path):
    (tmp_path / "mine.pl").write_text("rival(P, yes) :- wd(P, a).\nlower(P, yes) :- wd(P, a).\n")
    return tmp_path / "mine.pl"


def test_a_handwritten_rule_reads_the_users_namesake_of_a_newer_feature(namesakes, tmp_path):
    corpus, rule = [[("a", "X"), ("b", "Y")]], "tag:'X'>'Y' <- rival:yes@[0]."
    mutbl.learn(corpus, unknown_words="commonest", max_rules=0).save(tmp_path / "m")
    model = mutbl.load(tmp_path / "m", prolog=namesakes).with_rules(rule)
    assert model.tag(["a"]) == [("a", "Y")]
    model.save(tmp_path / "m")
    assert mutbl.load(tmp_path / "m", prolog=namesakes).tag(["a"]) == [("a", "Y")]
    with mutbl.Learner(corpus, start_from=model.with_rules(""), folds=1) as learner:
        assert learner.apply(rule).neg == 1


def test_a_built_in_feature_hides_the_users_predicate_only_with_a_warning(namesakes, tmp_path):
    mutbl.learn([[("a", "X"), ("b", "Y")]], max_rules=0).save(tmp_path / "m")
    model = mutbl.load(tmp_path / "m", prolog=namesakes)
    with pytest.warns(mutbl.MutblWarning, match="lower is the built-in feature here"):
        assert model.with_rules("tag:'X'>'Y' <- lower:a@[0].").tag(["a"]) == [("a", "Y")]
    learnt = mutbl.Rule("X", "Y", model.with_rules("tag:_>'Y' <- rival:x@[0].").rules[0].conditions)
    with pytest.warns(mutbl.MutblWarning, match="rival is the built-in feature here"):
        model.with_rules([replace(learnt, template="t1"), "tag:'X'>'Y' <- rival:'X'@[0]."])
