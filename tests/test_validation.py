"""Cross-validation, from Python and from the command line."""

from statistics import fmean, stdev

import pytest

import mutbl
from tests.conftest import EXAMPLES

QUICK = {"unknown_words": "commonest", "templates": "brill-tags", "max_rules": 5}


def test_each_fold_is_scored_by_a_model_of_the_others(english):
    sentences = list(english[:90])
    folds = mutbl.cross_validate(sentences, cv=3, **QUICK)
    model = mutbl.learn(sentences[:30] + sentences[60:], **QUICK)
    assert folds[1] == {"tag": model.evaluate(sentences[30:60])}
    assert sum(fold["tag"].tokens for fold in folds) == sum(map(len, sentences))


def test_the_command_prints_mean_and_spread_and_learns_on_all(cli, tmp_path):
    options = [f"--{name.replace('_', '-')}={value}" for name, value in QUICK.items()]
    done = cli("learn", EXAMPLES / "test.txt", "--cross-validate", 3, "-o", "m", *options)
    corpus = mutbl.read_corpus(EXAMPLES / "test.txt")
    results = [fold["tag"] for fold in mutbl.cross_validate(corpus, 3, **QUICK)]
    before, after = [r.baseline_accuracy for r in results], [r.accuracy for r in results]
    figures = [f"{fmean(each):.2%} {100 * stdev(each):.2f}" for each in (before, after)]
    assert done.stdout.splitlines()[1].split()[2:6] == " ".join(figures).split()
    assert mutbl.load(tmp_path / "m").rules == mutbl.learn(corpus, **QUICK).rules


@pytest.mark.needs("treebank")
def test_stages_and_a_chosen_column(treebank):
    folds = mutbl.cross_validate(treebank[:30], 2, target="upos,lemma", max_rules=0)
    assert all({"tokens", "upos", "lemma"} <= fold.keys() for fold in folds)
    [fold, _] = mutbl.cross_validate(treebank[:30], 2, target="xpos", **QUICK)
    assert "NN" in fold["xpos"].per_tag


@pytest.mark.needs("tables")
def test_every_fold_of_a_sorted_table_has_each_class():
    rows = [
        [{"sky": sky, "walk": walk}] for sky, walk in [("clear", "yes")] * 6 + [("rain", "no")] * 6
    ]
    folds = mutbl.cross_validate(rows, 2, task="classify")
    assert [fold["walk"].accuracy for fold in folds] == [1, 1]


def test_text_that_may_be_seen_draws_a_warning(english):
    with pytest.warns(mutbl.MutblWarning, match="no fold is held out of --lexicon"):
        mutbl.cross_validate(english[:9], 2, lexicon=english, **QUICK)
    with pytest.warns(mutbl.MutblWarning, match="5 sentences repeat earlier ones, so the scores"):
        mutbl.cross_validate(list(english[:5]) * 2, 2, **QUICK)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"cv": 1}, "at least 2, not 1"),
        ({"cv": None}, "at least 2, not None"),
        ({"cv": 4}, "too few sentences for 4 folds: 3"),
        ({"cv": 2, "on_rule": print}, "takes no on_rule"),
    ],
)
def test_slips(english, options, message):
    with pytest.raises(mutbl.InputError, match=message):
        mutbl.cross_validate(english[:3], **options)


@pytest.mark.needs("parser")
def test_a_parser_has_a_line_for_las(cli):
    options = "--target=head,deprel", "--max-rules=2", "--cross-validate=2", "-o", "m"
    table = cli("learn", EXAMPLES / "trees-test.conllu", *options).stdout
    assert table.splitlines()[-1].split()[:2] == ["deprel", "LAS"]
