import pytest
from hypothesis import given
from hypothesis import strategies as st

import mutbl
from mutbl.corpus.data import select
from mutbl.corpus.folds import folds_of
from mutbl.model.outcomes import with_first
from mutbl.tools.report.calibration import Calibration, calibration_of
from tests.conftest import EXAMPLES, ROOT, needing


@pytest.mark.parametrize(
    ("file", "options"),
    [
        ("train.txt", {}),
        ("train.txt", {"initial": "markov"}),
        ("train.txt", {"task": "brill"}),
        ("test.txt", {"initial": "random", "templates": "tag:_>B <- wd:C@[0]."}),
        needing("spans", "chunks.txt", {}),
        needing("spans", "chunks.txt", {"task": "ner"}),
        needing("dialogue", "dialogues-train.txt", {}),
        needing("tables", "outings.csv", {"task": "classify"}),
    ],
    ids=str,
)
def test_every_new_model_has_probabilities_with_its_own_tag_first(file, options, tmp_path):
    corpus = mutbl.read_corpus(EXAMPLES / file, format="table" if "csv" in file else None)
    cut = min(len(corpus) * 3 // 4, 120)
    model = mutbl.learn(corpus[:cut], **options)
    model.save(tmp_path / "m")
    loaded, odds = mutbl.load(tmp_path / "m"), []
    for sentence in corpus[cut : cut + 40]:
        found = model.probabilities(sentence)
        assert found == loaded.probabilities(sentence)
        assert [next(iter(each)) for each in found] == [tag for _, tag in model.tag(sentence)]
        odds += found
    assert all(sum(each.values()) == pytest.approx(1) for each in odds)
    assert all([*each.values()] == sorted(each.values(), reverse=True) for each in odds)
    assert model.probabilities([]) == []


@pytest.mark.parametrize(
    ("file", "options", "floor"),
    [
        ("train.txt", {}, 0.88),
        ("train.txt", {"initial": "markov"}, 0.88),
        ("train.txt", {"task": "brill"}, 0.8),
        ("test.txt", {"initial": "random", "templates": "tag:_>B <- wd:C@[0]."}, 0.8),
        needing("spans", "chunks.txt", {}, 0.9),
        needing("spans", "chunks.txt", {"task": "ner"}, 0.88),
        needing("dialogue", "dialogues-train.txt", {}, 0.85),
        needing("tables", "outings.csv", {"task": "classify"}, 0.75),
    ],
    ids=str,
)
def test_wrong_tags_are_less_sure_than_right_ones(file, options, floor):
    """Each quarter is held out in turn, since one alone may have only a few errors."""
    corpus = mutbl.read_corpus(EXAMPLES / file, format="table" if "csv" in file else None)[:160]
    odds = []
    for fold in folds_of(len(corpus), 4):
        rest = select(corpus, (number for number in range(len(corpus)) if number not in fold))
        model = mutbl.learn(rest, jobs=1, **options)
        odds += [each for held in select(corpus, fold) for each in model.probabilities(held)]
    assert calibration_of(odds, corpus.columns[corpus.target]).auroc > floor


def test_a_rule_added_by_hand_comes_first_but_leaves_a_second_choice(tagger):
    [odds] = tagger.with_rules("tag:_>new.").probabilities(["the"])
    assert list(odds)[:2] == ["new", "DT"]
    assert odds["new"] == pytest.approx(0.55, abs=0.01)


def test_an_older_model_says_that_it_has_none_and_how_to_get_them(english):
    old = mutbl.load(ROOT / "tests/released/1-pos.model")
    with pytest.raises(mutbl.InputError, match=r"no probabilities.*--start-from"):
        old.probabilities(["the"])
    assert old.explain(["the"])[0].probabilities is None
    new = mutbl.learn(english, start_from=old, max_rules=0)
    assert (new.rules, next(iter(new.probabilities(["the"])[0]))) == (old.rules, "DT")


@given(st.dictionaries(st.sampled_from("abcd"), st.integers(1, 9), min_size=1), st.integers(1, 5))
def test_the_top_few_are_the_start_of_all(counts, most):
    odds = {tag: count / sum(counts.values()) for tag, count in counts.items()}
    everything = list(with_first("a", odds, "bcdef").items())
    assert list(with_first("a", odds, "bcdef", most).items()) == everything[:most]


@given(st.lists(st.tuples(st.sampled_from([0.2, 0.5, 0.9]), st.booleans()), min_size=1))
def test_auroc_counts_the_pairs_in_which_the_right_tag_is_surer(tokens):
    pairs = [(p > q) + (p == q) / 2 for p, a in tokens for q, b in tokens if a and not b]
    expected = pytest.approx(sum(pairs) / len(pairs)) if pairs else None
    assert Calibration(*zip(*tokens, strict=True)).auroc == expected


def test_calibration_and_coverage():
    certainty = Calibration([0.9] * 10 + [0.6] * 10, [True] * 10 + [True, False] * 5)
    assert certainty.calibration_error == pytest.approx(0.1)
    assert certainty.coverage(2) == [(0.5, 1), (1, 0.75)]
