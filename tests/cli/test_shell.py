"""mutbl shell, with its goals on standard input."""

import os
import re
import signal
import subprocess
from contextlib import ExitStack

import pytest

import mutbl
from mutbl.language.quoting import quote
from tests.conftest import EXAMPLES, MUTBL

OPTIONS = {"templates": "brill-tags", "unknown_words": "commonest", "max_rules": 4}
START = "shell", EXAMPLES / "train.txt", "--templates=brill-tags", "--unknown-words=commonest"


def said(done):
    """Return what the goals wrote between angle brackets."""
    return re.findall("«(.*?)»", done.stdout)


def script(*goals):
    return "say(X) :- format('«~q»~n', [X]).\n".join(["[user].\n", "end_of_file.\n"]) + "".join(
        f"\\+ \\+ ({goal}).\n" for goal in goals
    )


def test_a_rule_of_any_form_comes_back_as_a_term_that_can_be_applied_again(cli, tmp_path):
    rules = [
        r"tag:'NN'>'VB' <- \+ tag:'DT'@[-1] & tag:{'MD','TO'}@[-4..-1].",
        r"tag:'NN'>'VB' <- wd:table@[-1..start] until wd:is & \+ same(wd)@[1].",
        r"tag:'NN'>'VB' <- \+ tag.Case:x@[0] & wd~'^c'@[0] & \+ wd<-1.5@[0].",
    ]
    goals = (f"apply({quote(rule)}), rules(L), last(L, R), undo, apply(R)" for rule in rules)
    cli(*START, "-o", "m", stdin=script(*goals))
    with pytest.warns(mutbl.MutblWarning):
        assert list(map(str, mutbl.load(tmp_path / "m").rules)) == rules


def test_the_predicates_mirror_the_learner(cli, english, tmp_path):
    own = "tag:_>'NN' <- tag:'DT'@[-1] & wd:can@[0]"
    goals = script(
        "errors(N), aggregate_all(count, (tag(A,B,_), A \\== B), M), say(N-M)",
        "candidates(1, [R-P-N]), step(R), say(P-N), undo, rules(L), say(L)",
        f"score({own}, P, N), findall(O, instance({own}, _, O), L), length(L, M), say(P-N-M)",
        f"apply({own}), errors(N), aggregate_all(count, (tag(A,B,_), A \\== B), M), say(N-M)",
        "save('own.mutbl'), undo, \\+ undo, learn, \\+ step, accuracy(A), say(A)",
    )
    done = cli(*START, "--max-rules=4", "-o", "m", "--test", EXAMPLES / "test.txt", stdin=goals)
    model = mutbl.learn(english, **OPTIONS)
    with mutbl.Learner(english, **OPTIONS) as learner:
        first, [best], places = learner.errors, learner.candidates(1), len(learner.instances(own))
        rule, errors = learner.apply(own), learner.errors
    *counts, accuracy = said(done)
    assert counts == [
        f"{first}-{first}",
        f"{best.pos}-{best.neg}",
        "[]",
        f"{rule.pos}-{rule.neg}-{places}",
        f"{errors}-{errors}",
    ]
    test = mutbl.read_corpus(EXAMPLES / "test.txt")
    assert float(accuracy) == pytest.approx(model.accuracy(test), abs=1e-6)
    assert (mutbl.load(tmp_path / "m"), mutbl.load(tmp_path / "own.mutbl").rules) == (model, [rule])


def test_odd_words_go_there_and_back_as_text(cli, tmp_path):
    words = ["table", "),halt,(", "[]", "it's", "Öl", "-", "42", "a\\b", "where"]
    (tmp_path / "c").write_text("".join(f"{w}\tx\t{w}\n" for w in words), "utf-8")
    goals = script("repeat, ( candidates(1, [R-_-_]) -> apply(R), fail ; ! ), errors(N), say(N)")
    options = "--templates", "tag:A>B <- wd:C@[0].", "--threshold=1", "--columns=wd,init,tag"
    assert said(cli("shell", "c", *options, "-o", "m", stdin=goals, LC_ALL="C")) == ["0"]
    assert {rule.target for rule in mutbl.load(tmp_path / "m").rules} == {*words}


def test_an_error_is_one_message_and_the_shell_goes_on(cli, tmp_path):
    (tmp_path / "c").write_text(text := (EXAMPLES / "train.txt").read_text())
    bad = "score(tag:a>b <- sufix:a@[0], _, _)", "nosuch(1)", "wd(1,", "save(c)", "accuracy(_)"
    done = cli("shell", "c", *START[2:], stdin=script(*bad, "step, rules([_]), say(yes)", "halt"))
    for message in ("did you mean suffix", "Syntax error", "one of the inputs", "--test FILE"):
        assert message in done.stderr
    assert (said(done), (tmp_path / "c").read_text()) == (["yes"], text)


def test_a_tag_without_quotes_and_a_consulted_template_are_refused(cli, tmp_path):
    (tmp_path / "t.pl").write_text("t(A,B) # tag:A>B.\n")
    unquoted, bound = "apply(tag:MD>'NN')", "MD = 'MD', score(tag:MD>'NN', P, _), P > 0, say(yes)"
    goals = script(unquoted, bound, "[t]", "score(t1(a,b,c), _, _)", "rules(L), say(L)")
    done = cli(*START, stdin=goals)
    for message in ("write the value MD as 'MD'", "by --templates", "rule:1"):
        assert message in done.stderr
    assert said(done) == ["yes", "[]"]


def test_an_objective_that_is_defined_in_the_shell_is_used(cli):
    best = "candidates(1, [_-_-N]), ( N =:= 0 -> say(precise) ; say(usual) )"
    define = "assertz((objective(P,N,S) :- share(P,N,S))), assertz((share(P,N,S) :- S is P/(P+N)))"
    goals = script(best, define, best, "retractall(objective(_,_,_))", best)
    assert said(cli(*START, "--algorithm=lite", stdin=goals)) == ["usual", "precise", "usual"]


@pytest.mark.parametrize(("sign", "status"), [(signal.SIGINT, 0), (signal.SIGTERM, 143)])
def test_ctrl_c_stops_a_goal_and_sigterm_saves_the_rules(tmp_path, sign, status):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    command = [*MUTBL, *map(str, START), "-o", str(tmp_path / "m")]
    with (
        subprocess.Popen(command, **pipes, text=True, start_new_session=True) as process,
        ExitStack() as stack,
    ):
        stack.callback(process.kill)  # or else a shell that hangs would hold up the tests
        process.stdin.write("step, writeln(looping), flush_output, repeat, fail.\n")
        process.stdin.flush()
        assert "looping\n" in iter(process.stdout.readline, "")
        (os.killpg if sign == signal.SIGINT else os.kill)(process.pid, sign)
        if sign == signal.SIGINT:
            process.communicate("step.\n", timeout=120)
        assert process.wait(120) == status
    assert len(mutbl.load(tmp_path / "m").rules) == (2 if sign == signal.SIGINT else 1)
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)


def test_negations_and_attributes_go_there_and_back_as_terms(cli):
    rule = "tag:'NOUN'>'VERB' <- feats.Number:'Sing'@[0] & \\+ same(feats.'Number')@[-1]"
    goals = script(
        f"apply({rule}), rules([R]), undo, score(R, P, N), score({rule}, P, N), N > 0, say(alike)"
    )
    done = cli(
        "shell", EXAMPLES / "trees-test.conllu", "--max-rules=0", "--no-weights", stdin=goals
    )
    assert said(done) == ["alike"]
