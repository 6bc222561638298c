"""Tables whose first row may or may not be a header."""

import pytest

import mutbl
from mutbl import MutblWarning
from mutbl.corpus import Layout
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


CASES = "".join(f"{'ab'[n % 2]}\tn{n}\t{n}\t{'xyz'[n % 3]}\n" for n in range(12))


@pytest.mark.parametrize(
    ("header", "columns", "target"),
    [
        ("d\ts\tc\td\nclass\tmeta\t\t", ["kind", "age", "area"], "kind"),
        ("a b\tstring\tcontinuous\tx y z\nc\ti\tunit=y", ["kind", "age", "area"], "kind"),
        ("discrete\tstring\tcontinuous\tdiscrete\n", ["kind", "name", "age", "area"], "area"),
    ],
)
def test_orange_has_a_header_of_three_rows(file, header, columns, target):
    text = f"kind\tname\tage\tarea\n{header}\n{CASES}"
    corpus = mutbl.read_corpus(file(text))
    assert (len(corpus), list(corpus.columns), corpus.target) == (12, columns, target)
    [batch] = read_batches(Layout.of(corpus), file(text))
    assert batch.render(corpus.columns[target]) == text


def test_orange_has_a_header_of_one_row_too(file):
    text = f"cD#kind\tmS#name\tD#age\tarea\n{CASES}"
    corpus = mutbl.read_corpus(file(text))
    assert (len(corpus), list(corpus.columns)) == (12, ["kind", "age", "area"])
    assert (corpus.target, "age" in corpus.nominal, "area" in corpus.nominal) == (
        "kind",
        True,
        False,
    )
    [batch] = read_batches(Layout.of(corpus), file(text))
    assert batch.render(corpus.columns["kind"]) == text


def test_a_name_may_have_a_hash(file):
    corpus = mutbl.read_corpus(file(f"C#\tC#9\tS# no\tarea\n{CASES}"), format="table")
    assert list(corpus.columns) == ["C#", "C#9", "S# no", "area"]


def test_cases_may_have_the_letters_of_orange(file):
    assert len(mutbl.read_corpus(file("p\tq\nd\tc\nc\tc\nd\tc\n"), format="table")) == 3


def test_a_plain_table_is_detected_by_its_header(file):
    corpus = mutbl.read_corpus(
        file("no;way\n" + "".join(f"{n};{'lr'[n % 2]}\n" for n in range(14)))
    )
    assert (corpus.format, len(corpus), corpus.target) == ("table", 14, "way")


def test_numbered_words_under_a_header_are_no_table(file):
    text = "nr,wort,art\n" + "1,es,PR\n2,regnet,VB\n3,oft,AV\n" * 5
    with pytest.warns(MutblWarning, match="for a header"):
        assert mutbl.read_corpus(file(text)).format == "columns"


@pytest.mark.parametrize("odd", ["3,a,b,up", "3,up"])
def test_ragged_rows_can_be_passed_over(file, odd):
    path = file("n,note,way\n" + f"1,,up\n2,x,down\n{odd}\n" * 2 + "4,,up\n")
    with pytest.raises(mutbl.InputError, match=r"f:4: .* --skip-ragged"):
        mutbl.read_corpus(path, format="table")
    with pytest.warns(MutblWarning, match="f:4: left out 2 rows with too many or too few fields"):
        assert len(mutbl.read_corpus(path, format="table", skip_ragged=True)) == 5


def test_skip_ragged_says_if_it_has_no_effect(file):
    with pytest.warns(MutblWarning, match="--skip-ragged has no effect"):
        mutbl.read_corpus(file("n,way\n1,up\n2,down\n"), format="table", skip_ragged=True)


def test_a_table_may_number_the_rows_of_each_large_group(file):
    rows = "".join(f"{group},{n},{'ab'[n % 2]}\n" for group in "XYZ" for n in range(1, 90))
    assert mutbl.read_corpus(file(f"study,sample,kind\n{rows}")).format == "table"


def test_the_blanks_in_names_do_not_hide_a_table(file):
    rows = "".join(f"Ann {'XYZ'[n % 3]}son,Bo Ek,{n},{'WL'[n % 2]}\n" for n in range(14))
    corpus = mutbl.read_corpus(file(f"white,black,moves,end\n{rows}"))
    assert (corpus.format, len(corpus), corpus.target) == ("table", 14, "end")


def test_a_last_column_of_measurements_gets_a_warning(file):
    rows = "".join(f"{'ab'[n % 2]},{n},{n % 25}.5\n" for n in range(100))
    with pytest.warns(MutblWarning, match="depth, looks like a measurement"):
        mutbl.read_corpus(file(f"kind,age,depth\n{rows}"))


@pytest.mark.parametrize("header", ["town,rain,heat,kind\n,mm,°C,", "0,1,2,3\ntown,rain,heat,kind"])
def test_a_second_row_of_the_header_is_no_case(file, header):
    text = header + "".join(f"\nt{n},{n * 7},{n}.5,{'ab'[n % 2]}" for n in range(5, 25))
    with pytest.warns(MutblWarning, match="f:2: took .* for a second row of the header"):
        corpus = mutbl.read_corpus(file(text))
    assert (corpus.format, len(corpus)) == ("table", 20)


def test_a_first_case_may_lack_its_numbers(file):
    rows = "".join(f"\n{n * 7},{n}.5,{'ab'[n % 2]}" for n in range(5, 25))
    assert len(mutbl.read_corpus(file(f"rain,heat,kind\nNA,?,a{rows}"), format="table")) == 21


def test_one_column_of_many_may_be_named_after_a_value(file):
    names = ["loan", *(f"q{n}" for n in range(8))]
    rows = [[("loan", "gift")[n % 2], *"abcdefghij"[n % 3 :][:8]] for n in range(12)]
    corpus = mutbl.read_corpus(file("".join(";".join(row) + "\n" for row in [names, *rows])))
    assert (corpus.format, len(corpus)) == ("table", 12)
