from itertools import product
from math import prod

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mutbl
from mutbl.apps.statistical import trigrams as chain
from mutbl.apps.statistical.trigrams import EDGE, TrigramModel, trigrams

odds = st.dictionaries(st.sampled_from("abc"), st.floats(0.3, 1), min_size=1)


def test_trigrams_stop_at_the_edges():
    corpus = mutbl.Corpus({"tag": list("abc")}, [2, 0, 1], "tag")
    assert sorted(map("".join, trigrams(corpus).elements())) == ["a", "ab", "ab", "c", "c"]


@given(st.text("abc", min_size=1, max_size=30), st.lists(odds, min_size=1, max_size=4))
def test_both_algorithms_agree_with_a_sum_over_all_paths(tags, sentence):
    markov = TrigramModel(trigrams(mutbl.Corpus({"tag": list(tags)}, [len(tags)], "tag")))

    def weight(path):
        row = [EDGE, EDGE, *path, EDGE]
        steps = zip(row, row[1:], row[2:], strict=False)
        lifts = (chain._Lifts(markov, (a, b))[c] for a, b, c in steps)
        return prod(lifts) * prod(each[tag] for each, tag in zip(sentence, path, strict=True))

    paths = {path: weight(path) for path in product(*sentence)}
    assert paths[tuple(markov.viterbi(sentence))] == pytest.approx(max(paths.values()))
    for place, found in enumerate(markov.posteriors(sentence)):
        for tag, share in found.items():
            exact = sum(w for path, w in paths.items() if path[place] == tag) / sum(paths.values())
            assert share == pytest.approx(exact, abs=0.01)


def test_a_very_long_sentence_does_not_underflow():
    markov = TrigramModel(trigrams(mutbl.Corpus({"tag": list("ab" * 50)}, [100], "tag")))
    sentence = [{"a": 0.01, "b": 0.01}] * 5000
    assert next(iter(markov.posteriors(sentence)[-1])) == markov.viterbi(sentence)[-1] == "b"
