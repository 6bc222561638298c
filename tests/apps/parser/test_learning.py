"""The parser's learner, held to the oracle."""

import random
from dataclasses import replace

import numpy as np
import pytest

from mutbl.apps.parser import search
from mutbl.apps.parser.head_problem import HeadProblem
from mutbl.apps.parser.learning import learn_heads, learn_labels
from mutbl.corpus import Corpus
from mutbl.model.model import stages_of
from mutbl.training.options import Options
from tests.apps.parser import naive
from tests.apps.parser.strategies import HEADS, corpus_of, head_rules


@pytest.fixture(scope="module")
def few(trees):
    return trees[:30]


def heads_in(sentence):
    return [0, *(int(token["head"]) for token in sentence[1:])]


def summed(pairs):
    return tuple(map(sum, zip(*pairs, strict=True)))


@pytest.fixture
def counted_in_prolog(monkeypatch):
    """The pos and neg of the last rule that Prolog has chosen."""
    last, ask = [], search.Session.ask

    def noting(session, request):
        if (answer := ask(session, request))[:1] == ["rule"]:
            last[:] = answer[3:]
        return answer

    monkeypatch.setattr(search.Session, "ask", noting)
    return last


def test_the_counts_of_rules_for_heads(few, counted_in_prolog):
    sentences, stages = naive.sentences_of(few), learn_heads(few, Options(threshold=1))
    forests, truth = [[0] * len(each) for each in sentences], list(map(heads_in, sentences))
    assert next(stages).rules == ()
    for stage in stages:
        rule, alone, together = stage.rules[-1], [], []
        for sentence, heads, true in zip(sentences, forests, truth, strict=True):
            arcs = naive.arcs_of(rule, sentence, heads)
            alone += [naive.counts(heads, naive.attached(heads, arc), true) for arc in arcs]
            together.append(naive.counts(heads, after := naive.attached(heads, *arcs), true))
            heads[:] = after
        assert summed((max(0, p - n), max(0, n - p)) for p, n in alone) == (*counted_in_prolog,)
        assert summed(together) == (rule.pos, rule.neg)
        assert rule.pos > rule.neg
    assert sum(bool(rule.conditions) for rule in stage.rules) > 5
    assert sum(rule.pos - rule.neg for rule in stage.rules) > 0.8 * sum(few.lengths)


def test_the_counts_of_rules_for_labels(trees, alone, counted_in_prolog):
    heads = stages_of(alone)[0]
    stages = learn_labels(trees, Options(threshold=1), heads)
    parsed = replace(trees, columns={**trees.columns, "head": heads.tag(trees)})
    first = replace(parsed, columns={**parsed.columns, "deprel": next(stages).tag(parsed)})
    rows = zip(parsed.columns["head"], trees.columns["head"], trees.columns["deprel"], strict=True)
    truth = [label if head == true else None for head, true, label in rows]
    sentences = naive.sentences_of(first)
    for stage in stages:
        rule, before = stage.rules[-1], [token["deprel"] for s in sentences for token in s[1:]]
        sentences = [naive.relabelled(rule, each, heads_in(each)) for each in sentences]
        after = [token["deprel"] for each in sentences for token in each[1:]]
        counts = naive.counts(before, after, truth)
        assert counts == (rule.pos, rule.neg) == (*counted_in_prolog,)
    assert len(stage.rules) > 5


def random_problem(seed):
    """Random trees as the truth, and other random rules to start from."""
    seeded = random.Random(seed)
    corpus = corpus_of(seeded, sentences=8)
    true, stage = (HEADS.with_rules(HEADS.read_rules(head_rules(seeded, 25))) for _ in "ab")
    corpus = replace(corpus, columns={**corpus.columns, "head": true.tag(corpus)})
    return seeded, corpus, stage, HeadProblem(stage, corpus)


@pytest.mark.parametrize("seed", range(4))
def test_the_examples_of_actions_and_the_sets_of_conditions(seed):
    seeded, corpus, stage, problem = random_problem(seed)
    sentences, forests = naive.sentences_of(corpus), [f.heads for f in stage.forests(corpus)]
    starts = np.cumsum([0, *corpus.lengths])
    for action, bound in seeded.sample(list(problem.actions()), 12):
        positives, negatives = [], []
        for start, sentence, heads in zip(starts, sentences, forests, strict=False):
            for arc in naive.arcs_of(action, sentence, heads):
                pos, neg = naive.counts(heads, naive.attached(heads, arc), heads_in(sentence))
                positives += [(start, sentence, heads, *arc)] * (pos - neg)
                negatives += [(start, sentence, heads, *arc)] * (neg - pos)
        examples, expected = problem.examples(action), positives + negatives
        assert examples.pos == len(positives) == bound
        assert list(examples.words) == [start + word for start, _, _, word, _ in expected]
        sets = problem.candidates.sets(examples, 1)
        for number, row in zip(sets.numbers, sets.holds, strict=True):
            condition = problem.candidates.condition(number)
            assert list(row) == [naive.holds(condition, *each[1:]) for each in expected], condition


def test_a_rule_that_does_not_gain_enough_is_taken_back():
    *_, problem = random_problem(0)
    actions = list(problem.actions())
    for action, _ in actions[::20]:
        assert problem.apply(action, lambda pos, neg: False) is None
    assert list(problem.actions()) == actions


def test_sets_of_several_pieces_reach_prolog_whole(counted_in_prolog):
    nouns = ["b" if n % 7 else "c" for n in range(2500)]
    labels = [label for noun in nouns for label in ("root", "obj" if noun == "b" else "obl")]
    columns = {"wd": [w for noun in nouns for w in ("a", noun)], "upos": ["VERB", "NOUN"] * 2500}
    corpus = Corpus({**columns, "head": ["0", "1"] * 2500, "deprel": labels}, [2] * 2500)
    *_, stage = learn_labels(corpus, Options(), HEADS)
    assert stage.lines("mutbl") == ["deprel:obj>obl <- lower:c@self.  % +358 -0"]
    assert counted_in_prolog == [358, 0]


def test_the_options_limit_the_rules(few):
    def rules(**options):
        return list(learn_heads(few, Options(**options)))[-1].rules

    high = rules(threshold=8)
    assert min(rule.pos - rule.neg for rule in high) >= 8
    assert rules(threshold=8, max_rules=3, jobs=2) == high[:3] != high
    assert {rule.neg for rule in rules(threshold=8, min_accuracy=1)} == {0}


@pytest.mark.parametrize("heads", [["0"], ["0", "1"]])
def test_a_text_with_nothing_to_learn(heads):
    columns = {"wd": "ab", "upos": "XX", "head": heads, "deprel": ["root", "_"]}
    corpus = Corpus({name: list(c[: len(heads)]) for name, c in columns.items()}, [len(heads)])
    [head_stage], [label_stage] = (
        learn_heads(corpus, Options()),
        learn_labels(corpus, Options(), HEADS),
    )
    assert head_stage.tag(corpus) == heads
    assert label_stage.tag(corpus) == ["root", "dep"][: len(heads)]
