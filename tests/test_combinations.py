"""Parts of the product that meet: tables without headers, chosen tasks, and raw text."""

import pytest

import mutbl
from mutbl import InputError, MutblWarning
from mutbl.io.reading import read_batches
from mutbl.model.model import stage_of
from tests.conftest import EXAMPLES


@pytest.fixture(scope="module")
def treebank():
    return mutbl.read_corpus(EXAMPLES / "treebank-test.conllu", target="lemma")[:8]


def test_a_first_row_that_keeps_coming_is_a_row(tmp_path):
    (tmp_path / "t.csv").write_text("red,big,yes\nblue,small,no\n" * 3)
    assert len(mutbl.read_corpus(tmp_path / "t.csv", format="table", columns="a,b,c")) == 6


def test_a_first_row_that_few_others_cannot_judge_gets_a_warning(tmp_path):
    (tmp_path / "t.csv").write_text("sun,hot,no\nrain,mild,yes\nrain,cool,yes\n")
    with pytest.warns(MutblWarning, match="took 'sun,hot,no' for a header"):
        mutbl.read_corpus(tmp_path / "t.csv", format="table", columns="a,b,c")


@pytest.mark.parametrize("columns", [None, "flour,water,hours,oven"])
@pytest.mark.parametrize("text", ["wheat,64,1.25,250\n", "wheat,64,NA,250\nrye,59,1,200\n"])
def test_rows_to_tag_need_no_header(tmp_path, text, columns):
    table = mutbl.read_corpus(EXAMPLES / "loaves.csv", format="table")
    layout = stage_of(mutbl.learn(table, max_rules=0)).layout
    (tmp_path / "t.csv").write_text(text)
    [batch] = read_batches(layout, tmp_path / "t.csv", columns=columns)
    assert len(batch.corpus) == text.count("\n")


def test_a_model_whose_task_was_chosen_for_it_still_tags_plain_words(tmp_path, cli):
    mutbl.learn([[("a", "D", "B-NP"), ("b", "N", "I-NP"), ("c", "V", "O")]] * 4).save(
        tmp_path / "m"
    )
    with pytest.warns(MutblWarning, match="guessed pos from the words"):
        assert mutbl.load(tmp_path / "m").tag(["a", "b"]) == [("a", "B-NP"), ("b", "I-NP")]
    assert cli("explain", "m", "a b").stdout.startswith("a/B-NP")


def test_whole_lemmas_as_tags_get_a_warning(treebank):
    with pytest.warns(MutblWarning, match="another word's lemma"):
        mutbl.learn(treebank, restrict=True, unknown_words="commonest", max_rules=0)


def test_raw_text_keeps_sets_and_features_in_their_fields():
    grammar = mutbl.learn([[("can", "md"), ("can", "nn")]] * 2, task="cg")
    assert "\tcan\t_\t_\tmd|nn\t" in str(grammar.annotate("can"))
    numbers = mutbl.read_corpus(EXAMPLES / "treebank-test.conllu", target="feats:Number")
    rows = str(mutbl.learn(numbers, unknown_words="clues").annotate("the dog")).splitlines()[3:5]
    assert [row.split("\t")[5::4] for row in rows] == [["_", "_"], ["Number=Sing", "_"]]


def test_what_sets_of_tags_cannot_do_is_said(tagger, english):
    with pytest.warns(MutblWarning, match="gives each word one tag"):
        mutbl.learn(english[:9], task="cg", initial="constant")
    with pytest.warns(MutblWarning, match="leave out --start-from"):
        mutbl.learn(english[:9], task="cg", start_from=tagger)
    with pytest.raises(InputError, match="the empty tag"):
        mutbl.learn([[("a", ""), ("b", "B"), ("c", "B")]], task="cg")


def test_truth_values_are_numbers_to_scikit_learn():
    tree = pytest.importorskip("sklearn.tree")
    from mutbl.sklearn import TBLClassifier

    rows, classes = [[True], [False]] * 6, ["yes", "no"] * 6
    assert list(TBLClassifier().fit(rows, classes).predict([[1], [0]])) == ["yes", "no"]
    model = mutbl.from_tree(tree.DecisionTreeClassifier().fit(rows, classes), ["f"])
    assert [model.tag([{"f": truth}])[0][1] for truth in (True, False)] == ["yes", "no"]
