"""The task dialogue."""

import pytest

import mutbl
from tests.conftest import EXAMPLES


def test_samuels_six_rules():
    dialogue = [
        ("A", "I need to see you."),
        ("A", "Can I come on Friday?"),
        ("B", "No, I can't."),
        ("B", "Try Monday."),
        ("A", "Okay."),
    ]
    rules = """
        tag:_>'SUGGEST'.
        tag:_>'REJECT' <- change:yes@[0].
        tag:_>'INFORM' <- word:'I'@[0].
        tag:_>'REQUEST' <- word:'Can'@[0].
        tag:_>'REJECT' <- tag:'REQUEST'@[-1] & word:'can\\'t'@[0].
        tag:'REJECT'>'ACCEPT' <- word:'Okay'@[0].
    """
    corpus = mutbl.read_corpus(EXAMPLES / "dialogues-train.txt")
    model = mutbl.learn(corpus, task="dialogue", max_rules=0).with_rules(rules)
    acts = [act for _, act in model.tag(dialogue)]
    assert acts == ["INFORM", "REQUEST", "REJECT", "SUGGEST", "ACCEPT"]


@pytest.mark.parametrize("algorithm", ["fast", "lazy"])
def test_dialogue_acts(algorithm):
    train, test = (mutbl.read_corpus(EXAMPLES / f"dialogues-{n}.txt") for n in ("train", "test"))
    result = mutbl.learn(train, algorithm=algorithm, unknown_words="commonest").evaluate(test)
    assert result.accuracy > result.baseline_accuracy + 0.2
    assert mutbl.learn(train, algorithm=algorithm).accuracy(test) > result.accuracy


def test_dialogues_as_tuples():
    corpus = mutbl.read_corpus(EXAMPLES / "dialogues-train.txt")
    assert mutbl.learn(list(corpus), task="dialogue") == mutbl.learn(corpus, task="dialogue")


def test_evolve_takes_dialogues_as_tuples():
    corpus = list(mutbl.read_corpus(EXAMPLES / "dialogues-test.txt"))
    options = {"task": "dialogue", "population": 2, "generations": 0, "set_size": 2}
    assert "task dialogue" in mutbl.evolve_templates(corpus, **options)
