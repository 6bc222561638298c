"""Models whose tokens keep a set of tags, from learning to the report."""

import json
import pickle

import pytest

import mutbl
from tests.conftest import EXAMPLES

CORPUS = [[("the", "D"), ("can", "N")]] * 7 + [[("we", "P"), ("can", "V|AUX")]] * 3


@pytest.fixture(scope="module")
def grammar():
    return mutbl.learn(CORPUS, task="cg", templates="lager-cg")


@pytest.mark.parametrize("algorithm", ["fast", "lite"])
def test_a_word_starts_with_all_its_tags_and_the_rules_reduce_them(algorithm):
    model = mutbl.learn(CORPUS, task="cg", templates="lager-cg", algorithm=algorithm, edges=True)
    assert [(rule.target, rule.pos, rule.neg) for rule in model.rules] == [("V|AUX", 7, 0)]
    assert [model.tag([word, "can"])[1][1] for word in ("the", "we")] == ["N", r"N|V\|AUX"]


def test_eval_gives_recall_and_tags_a_word(grammar, cli, tmp_path):
    grammar.save(tmp_path / "m")
    (tmp_path / "t").write_text("the/D can/V|AUX\nwe/P can/V|AUX\n")
    scores = json.loads(cli("eval", "m", "t", "--json", "--format", "slash").stdout)
    assert (scores["recall"], scores["tags_per_word"], scores["accuracy"]) == (0.75, 1.25, 0.5)
    assert scores["confusions"] == [{"truth": "V|AUX", "guess": "N", "count": 1}]
    assert "75.00%  1.250 tags a word" in cli("eval", "m", "t", "--format", "slash").stdout


def test_an_init_column_may_hold_the_sets(grammar):
    tokens = [{"wd": "the", "init": "D"}, {"wd": "can", "init": r"X|V\|AUX|N"}]
    assert [tag for _, tag in grammar.tag(tokens)] == ["D", "N|X"]


def test_explain_the_report_and_the_probabilities(grammar):
    _, story = pickle.loads(pickle.dumps(grammar)).explain(["the", "can"])
    assert (story.first_tag, story.tag) == (r"N|V\|AUX", "N")
    assert next(iter(grammar.probabilities(["we", "can"])[1])) == "V|AUX"
    page = mutbl.html_report(grammar, CORPUS)
    assert all(part in page for part in ("1.150 tags a word", "Fixed 7", "85.00% after 1 rule"))


def test_add_rules_start_from_one_tag_and_learning_can_go_on(english):
    options = {"templates": "tag:0>B <- wd:C@[0] & tag:D@[-1].", "unknown_words": "clues"}
    model, test = mutbl.learn(english, **options), mutbl.read_corpus(EXAMPLES / "test.txt")
    result = model.evaluate(test)
    assert result.recall > result.baseline_accuracy
    assert result.tags_per_word > 1
    assert sum(model.probabilities(["the", "can"])[1].values()) == pytest.approx(1)
    half = model.with_rules(model.rules[:2])
    assert mutbl.learn(english, templates=options["templates"], start_from=half) == model


def test_reducing_one_tag_says_that_it_does_nothing():
    with pytest.warns(mutbl.MutblWarning, match="give --task cg"):
        mutbl.learn(CORPUS, templates="lager-cg")


def test_the_top_tags_stand_beside_the_set(grammar, cli, tmp_path):
    grammar.save(tmp_path / "m")
    rows = cli("tag", "m", "--top", "1", stdin="we\ncan\n").stdout.splitlines()
    assert rows[1].split("\t")[:3] == ["can", r"N|V\|AUX", "V|AUX"]


def test_readings_need_a_model_that_starts_from_sets(tagger, cli, tmp_path):
    tagger.save(tmp_path / "m")
    stream = '"<can>"\n\t"can" MD\n\t"can" NN\n'
    assert "--task cg" in cli("tag", "m", stdin=stream, status=1).stderr


def test_what_sets_of_tags_cannot_do_is_said(tagger, english):
    with pytest.warns(mutbl.MutblWarning, match="gives each word one tag"):
        mutbl.learn(english[:9], task="cg", initial="constant")
    with pytest.warns(mutbl.MutblWarning, match="leave out --start-from"):
        mutbl.learn(english[:9], task="cg", start_from=tagger)
    with pytest.raises(mutbl.InputError, match="the empty tag"):
        mutbl.learn([[("a", ""), ("b", "B"), ("c", "B")]], task="cg")
