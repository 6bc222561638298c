import json

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from mutbl.corpus.spans import are_spans
from mutbl.errors import InputError
from mutbl.evaluation import score
from mutbl.io.reading import read_corpus


def test_tokens_are_scored():
    result = score("NNVVD", "NVNVN", "NNNNN", [2, 3], known=[True, True, True, False, False])
    assert (result.tokens, result.correct) == (5, 2)
    assert (result.accuracy, result.baseline_accuracy) == (0.4, 0.4)
    assert (result.known_tokens, result.known_accuracy) == (3, 1 / 3)
    assert (result.unknown_tokens, result.unknown_accuracy) == (2, 0.5)
    assert result.per_tag["N"] == (1 / 3, 0.5, 0.4, 2)
    assert result.f1 is result.per_type is None


def test_confusions_come_commonest_first_and_then_by_name():
    result = score("VNNA", "NVVN", "VNNA", [4])
    assert result.confusions == (("N", "V", 2), ("A", "N", 1), ("V", "N", 1))


def test_what_does_not_apply_is_none():
    assert score("N", "N", "N", [1]).known_tokens is None
    assert score("N", "N", "N", [1], [True]).unknown_accuracy is None
    assert score([], [], [], [0]).accuracy == 0


def test_tags_must_match_the_tokens():
    with pytest.raises(InputError, match="each of the 2 tokens"):
        score("NN", "N", "NN", [2])


def test_only_spans_have_span_keys():
    plain = json.loads(json.dumps(score("NV", "NN", "NN", [2]).as_dict()))
    assert plain["confusions"] == [{"truth": "V", "guess": "N", "count": 1}]
    assert not {"precision", "recall", "f1", "baseline_f1", "per_type"} & set(plain)
    spans = score(["B-X", "O"], ["B-X", "B-X"], "OO", [2]).as_dict()
    assert (spans["precision"], spans["recall"], spans["baseline_f1"]) == (0.5, 1, 0)
    assert spans["per_type"] == {"X": {"precision": 0.5, "recall": 1, "f1": 2 / 3, "support": 1}}


@pytest.mark.parametrize("tags", ["B I O", "I O", "B I E S", "B-NP I-NP", "I-PER O", "S-A-B O"])
def test_span_tags(tags):
    assert are_spans(tags.split())


@pytest.mark.parametrize("tags", ["", "O", "I", "A B AB O", "B O", "B E", "IN B-NP", "I O N V"])
def test_other_tags(tags):
    assert not are_spans(tags.split())


def test_a_span_ends_with_its_sentence():
    assert score(["I-X"] * 2, ["I-X"] * 2, "OO", [1, 0, 1]).per_type["X"].support == 2


def test_a_guess_that_is_no_span_tag_is_outside():
    assert score(["B-X", "O"], ["B-X", "NN"], "OO", [2]).f1 == 1


@pytest.mark.parametrize("types", [["-X", "-Y", "-X-Y"], [""]])
@given(data=st.data())
def test_spans_agree_with_seqeval(types, data):
    metrics = pytest.importorskip("seqeval.metrics")
    tag = st.sampled_from(["O"] + [mark + kind for mark in "BIES" for kind in types])
    pairs = data.draw(st.lists(st.lists(st.tuples(tag, tag), min_size=1), min_size=1))
    truth, guess = ([[pair[side] for pair in sentence] for sentence in pairs] for side in (0, 1))
    flat = [[tag for sentence in side for tag in sentence] for side in (truth, guess, guess)]
    assume(are_spans(flat[0]))
    result = score(*flat, [len(sentence) for sentence in pairs])
    scorers = metrics.precision_score, metrics.recall_score, metrics.f1_score
    expected = [scorer(truth, guess, zero_division=0) for scorer in scorers]
    assert [result.precision, result.recall, result.f1] == pytest.approx(expected)


def test_spans_agree_with_conlleval(shared):
    corpus = read_corpus(shared / "data/conlleval/output.txt", columns="wd,pos,truth,guess")
    guess = corpus.columns["guess"]
    result = score(corpus.columns["truth"], guess, guess, corpus.lengths)

    def figures(row):
        return (
            f"precision: {row.precision:7.2%}; recall: {row.recall:7.2%}; FB1: {100 * row.f1:6.2f}"
        )

    first, overall, *types = (shared / "data/conlleval/result.txt").read_text().splitlines()
    phrases = sum(row.support for row in result.per_type.values())
    assert first.startswith(f"processed {result.tokens} tokens with {phrases} phrases")
    assert overall == f"accuracy: {result.accuracy:7.2%}; {figures(result)}"
    expected = [line.rsplit(maxsplit=1)[0].strip() for line in types]
    assert [f"{kind}: {figures(row)}" for kind, row in result.per_type.items()] == expected
