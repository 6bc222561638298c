"""Pruning on held-out text, and the statement at the end of `learn`."""

import re
from dataclasses import replace
from math import inf
from types import SimpleNamespace

import pytest

import mutbl
from mutbl.api import learn_with
from mutbl.engine.problem import Problem, Search
from mutbl.language.parser import parse_templates
from mutbl.training import pruning
from mutbl.training.options import Options
from mutbl.training.pruning import Trial, is_pruned, least_score
from mutbl.training.run import Watchers
from tests.conftest import EXAMPLES

pytestmark = pytest.mark.filterwarnings("error")

HARMFUL, MIXED = slice(50, 100), slice(0, 60)  # sentences of the example corpus


def with_verdict(corpus, **options):
    verdicts = []
    return learn_with(corpus, options, Watchers(on_verdict=verdicts.append)), *verdicts


def counted(rules):
    return [(str(rule), rule.pos, rule.neg) for rule in rules]


def written(corpus, path):
    path.write_text("".join(" ".join(map("/".join, each)) + "\n" for each in corpus))
    return path


def test_rules_that_would_harm_new_text_are_left_out(english, capsys):
    test = mutbl.read_corpus(EXAMPLES / "test.txt")
    whole = mutbl.learn(english[HARMFUL], threshold=2).evaluate(test)
    pruned = mutbl.learn(english[HARMFUL]).evaluate(test)
    assert whole.accuracy < whole.baseline_accuracy == pruned.baseline_accuracy <= pruned.accuracy
    assert capsys.readouterr() == ("", "")


def test_the_pruned_list_is_that_of_a_higher_threshold_by_every_road(english):
    corpus, heard = english[MIXED], []
    model, verdict = with_verdict(corpus)
    assert 0 < len(model.rules) < len(mutbl.learn(corpus, max_rules=1000).rules)
    assert counted(model.rules) == counted(mutbl.learn(corpus, threshold=verdict.least).rules)
    assert mutbl.learn(corpus, on_rule=lambda _, rule: heard.append(rule)) == model
    assert counted(heard) == counted(model.rules)
    with mutbl.Learner(corpus) as learner:
        while learner.step():
            pass
        assert (learner.model(), learner.candidates()) == (model, [])


def test_a_run_that_is_stopped_and_continued_ends_at_the_same_cut(english):
    def stop(number, _):
        if number == 2:
            raise KeyboardInterrupt

    with pytest.raises(mutbl.Interrupted) as stopped:
        mutbl.learn(english[MIXED], on_rule=stop)
    model, verdict = with_verdict(english[MIXED], start_from=stopped.value.model)
    assert len(stopped.value.model.rules) == 2
    assert counted(model.rules) == counted(mutbl.learn(english[MIXED]).rules)
    assert not verdict.rules_held_out


@pytest.mark.parametrize(
    ("options", "size", "expected"),
    [
        ({}, 199, False),
        ({}, 200, True),
        ({"initial": "markov", "algorithm": "lazy"}, 12_000, True),
        ({}, 75_000, True),
        ({}, 75_001, False),
        ({"threshold": 2}, 1000, False),
        ({"max_rules": 1000}, 1000, False),
        ({"algorithm": "lite"}, 1000, False),
        ({"templates": "pos-odds"}, 1000, False),
        ({"unknown_words": "clues"}, 1000, False),
        ({"task": "brill"}, 1000, False),
        ({"task": "cg"}, 1000, False),
    ],
)
def test_which_runs_are_pruned(options, size, expected):
    text, stage = SimpleNamespace(truth="x" * size), SimpleNamespace(corrects=False)
    start = SimpleNamespace(options=Options.of(options), text=text, stage=stage)
    assert is_pruned(start) is expected


def test_a_trial_learns_from_one_text_and_is_scored_on_another():
    def problem(words, truth):
        templates = parse_templates("tag:A>B <- wd:C@[0].")
        return Problem("N" * len(words), truth, {"wd": words}, [len(words)], templates, Search())

    trial = Trial.of(problem("aaaabb", "VVVVAA"), problem("aaaaabbc", "VVVVVNNV"))
    assert ["".join(trial.tags(least)) for least in (2, 3, 5)] == ["VVVVVAAN", "VVVVVNNN", "N" * 8]
    assert [sum(trial.effects(least)) for least in (2, 3, 5)] == [3, 5, 0]
    assert [least_score([trial], 2, tolerance) for tolerance in (0.5, 2.5)] == [3, 2]
    fluke = replace(trial, fold=problem("aaaaabbc", "VVVNNNNV"))
    assert (sum(fluke.effects(3)), least_score([fluke], 2, 100)) == (1, inf)


def test_no_trial_sees_its_fold(english, monkeypatch):
    seen, of = [], Trial.of
    monkeypatch.setattr(Trial, "of", lambda *problems: seen.append(problems) or of(*problems))
    _, verdict = with_verdict(english[HARMFUL])
    truth, done = list(english[HARMFUL].columns["tag"]), 0
    for rest, fold in seen:
        assert [*rest.truth[:done], *fold.truth, *rest.truth[done:]] == truth
        done += len(fold.truth)
    assert done == verdict.tokens == len(truth)
    assert verdict.after < verdict.before


def test_the_trials_end_early_only_if_every_rule_stays(english, monkeypatch):
    monkeypatch.setattr(pruning, "_ENOUGH", 400)
    assert with_verdict(english)[1].tokens < sum(english.lengths)
    assert with_verdict(english[HARMFUL])[1].tokens == sum(english[HARMFUL].lengths)


def test_without_trials_the_verdict_is_on_the_training_text(english, monkeypatch):
    monkeypatch.setattr(pruning, "_MOST_TOKENS", 500)
    model, verdict = with_verdict(english[HARMFUL])
    gain = sum(rule.pos - rule.neg for rule in model.rules) / verdict.tokens
    assert verdict.after - verdict.before == pytest.approx(gain) != 0
    assert (verdict.guess_held_out, verdict.rules_held_out) == (True, False)


@pytest.mark.parametrize("task", ["pos", "cg", "brill"])
def test_with_nothing_held_out_the_verdict_is_the_evaluation(english, task):
    corpus = english[:40]
    lexicon = english[30:120]
    model, verdict = with_verdict(corpus, task=task, lexicon=lexicon, threshold=2)
    result = model.evaluate(corpus)
    assert (verdict.before, verdict.after) == (result.baseline_accuracy, result.accuracy)
    assert (verdict.guess_held_out, verdict.rules_held_out) == (False, False)


@pytest.mark.needs("spans")
def test_spans_are_judged_by_their_f1():
    corpus = mutbl.read_corpus(EXAMPLES / "chunks.txt")
    model, verdict = with_verdict(corpus, folds=1)
    result = model.evaluate(corpus)
    assert verdict.measure == "span F1"
    assert (verdict.before, verdict.after) == (result.baseline_f1, result.f1)


def test_the_command_ends_with_the_scores_and_warns_of_idle_rules(english, cli, tmp_path):
    said = cli("learn", written(english[MIXED], tmp_path / "mixed"), "-o", "m").stderr
    assert re.search(r"held-out tokens is .* with trial rules. The list is cut below a score", said)
    assert said.endswith("but their cut is chosen on them.\n")
    said = cli("learn", written(english[HARMFUL], tmp_path / "bad"), "-o", "m", "-q").stderr
    assert re.fullmatch(
        r"mutbl: warning: the rules add nothing on held-out .* --threshold 2 .*\n", said
    )
    said = cli("learn", "bad", "-o", "m", "--threshold", 2).stderr
    assert "training tokens" in said
    assert "held-out" not in said


@pytest.mark.needs("treebank")
def test_each_stage_has_its_line(cli):
    train = EXAMPLES / "treebank-test.conllu"
    said = cli("learn", train, "--target", "upos,lemma", "-o", "m").stderr
    texts = dict(re.findall(r"(?m)^(\w+): accuracy on \d+ (\S+) tokens", said))
    assert texts == {
        "tokens": "training",
        "multiwords": "training",
        "upos": "held-out",
        "lemma": "held-out",
    }
