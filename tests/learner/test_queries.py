"""The user's own Prolog on a learner's corpus."""

import _thread
from itertools import islice
from threading import Timer

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mutbl
from tests.strategies import any_text

ROWS = [("to", "p", "x", "x"), ("can", "q", "x", "y"), ("42", "p", "x", "x")]
CORPUS = [[dict(zip(["wd", "pos", "init", "tag"], row, strict=True)) for row in ROWS]] * 2


@pytest.fixture(params=["fast", "lite"])
def learner(request):
    options = {"templates": "tag:A>B <- wd:C@[-1].", "threshold": 1}
    with mutbl.Learner(CORPUS, **options, algorithm=request.param) as learner:
        yield learner


def values(learner, goal, name="X"):
    return [answer[name] for answer in learner.query(goal)]


def test_the_facts_are_the_paper_s_and_follow_the_tags(learner):
    goal = "wd(P, can), tag(P, T), tag(T, Truth, P), pos(P, Pos), sentence(P, S), S > 1, _S = S."
    answer = {"P": 5, "T": "x", "Truth": "y", "Pos": "q", "S": 2}
    before = learner.query("tag(_, X)")
    assert list(learner.query(goal)) == [answer]
    learner.step()
    assert list(learner.query(goal)) == [answer | {"T": "y"}]
    assert [each["X"] for each in before] == ["x"] * 6
    learner.undo()
    assert list(learner.query(goal)) == [answer]


def test_values_come_back_as_python_s(learner):
    goal = "wd(3, A), B is 2**70, C is 1/4, D = [a, \"b\", [], _], E = f('A', 1)"
    expected = {"A": "42", "B": 2**70, "C": 0.25, "D": ["a", "b", [], None], "E": "f('A',1)"}
    assert list(learner.query(goal)) == [expected]
    assert [list(learner.query("true")), list(learner.query("fail"))] == [[{}], []]


@settings(max_examples=15)
@given(st.lists(any_text.filter(str.strip), min_size=1, max_size=4))
def test_any_word_stays_text(words):
    words = [*words, "a),halt,(b", "[]"]
    corpus = mutbl.Corpus({"wd": words, "tag": words}, [len(words)], "tag")
    with mutbl.Learner(corpus, initial="constant", templates="tag:A>B.") as learner:
        assert values(learner, "wd(_, X)") == values(learner, "tag(_, X, _)") == words


def test_a_column_with_the_name_of_a_built_in_gets_another():
    corpus = mutbl.Corpus({"wd": ["a"], "length": ["1"], "tag": ["x"]}, [1], "tag")
    with (
        mutbl.Learner(corpus, initial="constant", templates="tag:A>B.") as learner,
        pytest.warns(mutbl.MutblWarning, match="that column is has_length/2"),
    ):
        assert values(learner, "has_length(1, X), length([a], 1)") == ["1"]


def test_a_program_replaces_the_predicates_that_it_defines(learner, tmp_path):
    learner.consult("noun(P) :- wd(P, can).  first(1).")
    assert values(learner, "noun(X)") == [2, 5]
    (tmp_path / "more.pl").write_text("noun(P) :- first(P).")
    learner.consult(str(tmp_path / "more.pl"))
    assert values(learner, "noun(X)") == [1]


def test_a_goal_runs_when_it_is_asked_and_python_prints_its_output(learner, capsys):
    learner.query("assertz(seen(1)), writeln('hé')")
    assert (values(learner, "seen(X)"), capsys.readouterr().out) == ([1], "hé\n")


def test_a_goal_may_have_answers_without_end(learner):
    assert list(islice(learner.query("between(1, inf, X)"), 1000))[-1] == {"X": 1000}


@pytest.mark.parametrize(
    ("method", "text", "message"),
    [
        ("query", "wd(P,", "Syntax error"),
        ("query", "true. fail.", "one goal"),
        ("query", "noun(P)", "^Unknown procedure noun/1$"),
        ("query", "abort", "aborted"),
        ("query", "halt", "halt cannot be used"),
        ("consult", "a(1).\n:- halt(0).", "consult:2: halt cannot be used"),
        ("consult", "a(1).\nb(.", "consult:2: Syntax error"),
        ("consult", "tag(1, z).", "tag/2 is taken"),
    ],
)
def test_an_error_leaves_the_learner_usable(learner, method, text, message, capfd):
    with pytest.raises(mutbl.PrologError, match=message):
        getattr(learner, method)(text)
    assert (learner.step().pos, values(learner, "tag(2, X)")) == (2, ["y"])
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize(
    ("method", "text"),
    [
        ("query", "repeat, catch((repeat, fail), _, true), fail"),
        ("consult", ":- repeat, fail."),
    ],
)
def test_ctrl_c_stops_an_endless_goal(learner, method, text):
    learner.consult("kept(1).")
    Timer(0.3, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        getattr(learner, method)(text)
    learner.consult("later(2).")
    assert (learner.step().pos, values(learner, "kept(X) ; later(X)")) == (2, [1, 2])


def test_two_learners_do_not_see_each_other(learner):
    with mutbl.Learner([[("other", "z")]], initial="constant", templates="tag:A>B.") as other:
        learner.consult("mine(1).")
        learner.query("assertz(asserted(1))")
        assert (values(other, "wd(_, X)"), values(learner, "wd(1, X)")) == (["other"], ["to"])
        for goal in ("mine(X)", "asserted(X)", "pos(1, X)"):
            with pytest.raises(mutbl.PrologError, match="Unknown procedure"):
                other.query(goal)
    assert values(learner, "mine(X), wd(X, to)") == [1]


def test_a_query_that_outlives_its_learner_does_not_end_in_silence(learner):
    answers = learner.query("between(1, inf, X)")
    learner.close()
    with pytest.raises(mutbl.PrologError, match="closed"):
        list(answers)


def test_a_consulted_objective_chooses_lite_s_rules(english):
    options = {"unknown_words": "commonest", "templates": "tag:A>B <- tag:C@[-1]."}
    precision = "objective(Pos, Neg, Score) :- Score is Pos / (Pos + Neg)."
    with mutbl.Learner(english, algorithm="lite", **options) as learner:
        usual = learner.candidates(1)[0]
        learner.consult(precision)
        rule = learner.step()
        learner.undo()
        assert usual.neg > rule.neg == 0
        assert learner.step() == rule
    with (
        mutbl.Learner(english, **options) as learner,
        pytest.warns(mutbl.MutblWarning, match="objective/3 has no effect"),
    ):
        learner.consult(precision)
