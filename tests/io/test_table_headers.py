"""Tables whose first row may or may not be a header."""

import pytest

import mutbl
from mutbl import MutblWarning
from mutbl.io.reading import read_batches
from mutbl.model.model import stage_of
from tests.conftest import EXAMPLES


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
    model = mutbl.learn(table, initial="constant", templates="tag:A>B <- flour:C@[0].")
    layout = stage_of(model).layout
    (tmp_path / "t.csv").write_text(text)
    [batch] = read_batches(layout, tmp_path / "t.csv", columns=columns)
    assert len(batch.corpus) == text.count("\n")
