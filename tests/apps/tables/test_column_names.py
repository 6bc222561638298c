"""Columns whose names mean something to mutbl, and headers that describe their columns."""

import pandas as pd
import pytest

import mutbl
from mutbl import MutblWarning

ROWS = [(who, size, "big" if who == "JK" else "small") for who in ("JK", "LM") for size in range(9)]


@pytest.fixture(params=["file", "frame"])
def table(request, tmp_path):
    def make(names, rows=ROWS):
        frame = pd.DataFrame(rows, columns=names.split())
        frame.to_csv(tmp_path / "t.csv", index=False)
        is_frame = request.param == "frame"
        return frame if is_frame else mutbl.read_corpus(tmp_path / "t.csv", format="table")

    return make


def test_a_target_by_the_name_tag_is_announced(table):
    with pytest.warns(MutblWarning, match="target is the column tag.* choose with .*order"):
        mutbl.learn(table("tag size order"))


def test_a_frame_is_told_that_its_column_tag_is_hidden_by_the_target():
    with pytest.warns(MutblWarning, match="the column tag has no effect"):
        mutbl.learn(pd.DataFrame(ROWS, columns=["tag", "size", "order"]), target="order")


def test_a_column_init_without_classes_is_a_feature(table):
    with pytest.warns(MutblWarning, match="init .* is an ordinary column"):
        model = mutbl.learn(table("init size order"))
    assert [str(rule).count("init:") for rule in model.rules] == [1]
    assert model.evaluate(table("init size order")).accuracy == 1


def test_numbers_in_init_are_compared_though_a_few_are_classes_too(table):
    with pytest.warns(MutblWarning, match="ordinary column"):
        model = mutbl.learn(table("init late", [(n, int(n > 17)) for n in range(30)]))
    assert model.evaluate(table("init late", [(2.5, 0), (99, 1)])).accuracy == 1


def test_a_column_init_with_classes_is_the_first_guess(table):
    data = table("init size order", [(order, size, order) for _, size, order in ROWS])
    assert mutbl.learn(data).evaluate(data).baseline_accuracy == 1


def test_an_option_can_declare_any_init_the_first_guess(table, tmp_path):
    data = table("init size order")
    named = mutbl.read_corpus(tmp_path / "t.csv", format="table", columns="init,size,order")
    for model in (mutbl.learn(data, initial="column"), mutbl.learn(named)):
        assert model.evaluate(data).baseline_accuracy == 0


def test_orange_says_which_numbers_are_names(tmp_path):
    rows = "".join(f"{n % 12}\t{n}\t{'ab'[n % 12 > 5]}\n" for n in range(60))
    (tmp_path / "t").write_text(f"zone\tage\tside\nd\tc\td\n\t\tclass\n{rows}")
    corpus = mutbl.read_corpus(tmp_path / "t", format="table")
    assert len(corpus) == 60
    mutbl.learn(corpus).save(tmp_path / "m")
    assert "<- zone:" in (tmp_path / "m").read_text()
    assert "zone>" not in (tmp_path / "m").read_text()


def test_a_table_with_a_decimal_comma_in_every_row_is_found_by_its_header(tmp_path):
    rows = (f"{n}.100;{n},5;{'hoch' if n > 20 else 'tief'}" for n in range(1, 41))
    (tmp_path / "c").write_text("\n".join(["preis;tiefe;art", *rows]))
    corpus = mutbl.read_corpus(tmp_path / "c")
    assert (corpus.format, list(corpus.columns)) == ("table", ["preis", "tiefe", "art"])


@pytest.mark.parametrize("name", ["", "Unnamed: 0"])
def test_the_numbers_of_the_rows_are_in_no_rule(tmp_path, name):
    rows = (f"{n + 100},{n * 3 % 7 + 4 * (n >= 30)},{'ab'[n >= 30]}\n" for n in range(60))
    (tmp_path / "t.csv").write_text(f"{name},size,kind\n{''.join(rows)}")
    table, first = mutbl.read_corpus(tmp_path / "t.csv"), name or "c1"
    assert "size" in str(rules := mutbl.learn(table).rules)
    assert first not in str(rules)
    assert first in str(mutbl.learn(table, numeric=[first]).rules)
