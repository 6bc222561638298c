"""The tasks chunk and ner."""

import pytest

import mutbl
from mutbl import InputError
from mutbl.language.library import load_templates
from mutbl.model.model import stage_of
from tests.conftest import EXAMPLES

BEFORE = "tag:A>B <- tag:C@[-1]."


def test_chunks():
    chunks = mutbl.read_corpus(EXAMPLES / "chunks.txt")
    model = mutbl.learn(chunks[:50], task="chunk")
    result = model.evaluate(chunks[50:])
    assert result.f1 > result.baseline_f1
    assert [tag for _, tag in model.tag([("the", "DT"), ("dog", "NN")])] == ["B-NP", "I-NP"]
    with pytest.raises(mutbl.InputError, match="needs the column pos"):
        model.tag(["the", "dog"])


def test_chunks_have_a_floor_of_accuracy():
    chunks = mutbl.read_corpus(EXAMPLES / "chunks.txt")
    result = mutbl.learn(chunks[:45], task="chunk").evaluate(chunks[45:])
    assert result.f1 > 0.9
    assert result.accuracy > 0.95


def with_names(sentence, case):
    """Mark each run of proper nouns as a name."""
    tags = ["O"]
    for _, pos in sentence:
        tags.append("O" if not pos.startswith("NNP") else "B-NAME" if tags[-1] == "O" else "I-NAME")
    return [(case(word), tag) for (word, _), tag in zip(sentence, tags[1:], strict=True)]


@pytest.mark.parametrize(("case", "floor"), [(str, 0.95), (str.lower, 0.88)])
def test_names_have_a_floor_of_accuracy(english, case, floor):
    """The test text has few names, so the second half of the training text is held out too."""
    text = [*english, *mutbl.read_corpus(EXAMPLES / "test.txt")]
    sentences = [with_names(each, case) for each in text]
    result = mutbl.learn(sentences[:150], task="ner").evaluate(sentences[150:])
    assert result.f1 > floor


def test_a_known_phrase_is_found_again(tmp_path):
    name = [("Bank", "B-ORG"), ("of", "I-ORG"), ("1999", "I-ORG")]
    corpus = [name, [("out", "O"), ("of", "O"), ("7", "O")], [("of", "O")]] * 10
    options = {"task": "ner", "initial": "constant:O", "templates": "tag:_>B <- phrase:B@[0]."}
    mutbl.learn(corpus, **options).save(tmp_path / "m")
    tagged = mutbl.load(tmp_path / "m").tag(["of", "BANK", "of", "7"])
    assert [tag for _, tag in tagged] == ["O", "B-ORG", "I-ORG", "I-ORG"]


@pytest.mark.parametrize("folds", [None, 1])
def test_a_model_without_phrases_gets_them_when_new_templates_read_them(folds):
    name = [("Bank", "B-ORG"), ("of", "I-ORG"), ("Oz", "I-ORG")]
    corpus = [name, [("out", "O"), ("of", "O")], [("of", "O")]] * 10
    options = {"unknown_words": "commonest", "templates": BEFORE, "max_rules": 0, "folds": folds}
    bare = mutbl.learn(corpus, task="ner", **options)
    model = mutbl.learn(corpus, start_from=bare, templates="tag:_>B <- phrase:B@[0].")
    assert model.accuracy(corpus) == 1 > bare.accuracy(corpus)


def test_names_choose_their_task_and_bare_types_need_it():
    def corpus(first, rest):
        return [[("to", "O"), ("Port", first), ("Amber", rest)], [("Rain", "O")]] * 5

    assert stage_of(mutbl.learn(corpus("B-LOC", "L-LOC"))).task == "ner"
    bare = corpus("LOC", "LOC")
    assert mutbl.learn(bare, task="ner").evaluate(bare).per_type["LOC"].support == 5
    assert mutbl.learn(bare).evaluate(bare).f1 is None


def test_the_task_needs_spans(english):
    with pytest.raises(InputError, match="needs tags that mark spans"):
        mutbl.learn(english[:30], task="chunk")


def test_the_published_set_of_templates():
    assert len(load_templates("ramshaw-marcus")) == 100
