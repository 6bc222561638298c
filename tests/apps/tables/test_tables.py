"""Tables of numbers, from the file to the model and back."""

import csv
import random
import re

import pytest
from click.testing import CliRunner

import mutbl
from mutbl.cli import learn, tag
from mutbl.model.model import stage_of
from mutbl.model.storage import model_text
from tests.conftest import EXAMPLES

LOAVES = EXAMPLES / "loaves.csv"


def table(path):
    return mutbl.read_corpus(path, format="table")


def numeric(model):
    return list(getattr(stage_of(model).extensions.get("readings"), "numeric", ()))


@pytest.fixture(scope="module")
def model():
    return mutbl.learn(table(LOAVES))


@pytest.fixture
def written(tmp_path):
    def write(text):
        (tmp_path / "t.csv").write_text(text)
        return tmp_path / "t.csv"

    return write


def test_it_finds_the_numbers_and_their_bounds(model):
    assert numeric(model) == ["water", "hours", "oven"]
    assert str(model.rules[0]) == "tag:good>burnt <- oven>=248@[0]."
    assert (
        model.tag([{"flour": "wheat", "water": 70, "hours": None, "oven": 251.5}])[0][1] == "burnt"
    )


@pytest.mark.parametrize(
    ("separator", "spell", "gap"),
    [
        (";", lambda x: f"{x:.3f}".replace(".", ","), ""),
        (",", lambda x: f"{x:.2f}".replace(".", ","), "?"),
        ("\t", "{:.4E}".format, "NaN"),
        (";", lambda x: f" {x:+.3e}".replace(".", ","), "#N/A"),
    ],
)
def test_any_spelling_gives_the_same_model(model, separator, spell, gap, tmp_path):
    header, *rows = csv.reader(LOAVES.read_text().splitlines())
    for row in rows:
        row[1:4] = [gap if cell == "NA" else spell(float(cell)) for cell in row[1:4]]
    with (tmp_path / "t.csv").open("w", newline="") as file:
        csv.writer(file, delimiter=separator).writerows([header, *rows])
    other = table(tmp_path / "t.csv")
    learnt, usual = (model_text(stage_of(each)) for each in (mutbl.learn(other), model))
    assert learnt.partition("[readings]")[0] == usual.partition("[readings]")[0]
    if spell(1.25) == "1,250":  # which is 1250 to a model that learnt from decimal points
        with pytest.raises(mutbl.InputError, match="the other decimal mark"):
            model.accuracy(other)
    else:
        assert model.accuracy(other) == model.accuracy(table(LOAVES))


def test_a_missing_value_passes_no_bound_and_can_be_tested_for():
    cells = [*map(str, range(30)), *["", "NA", "nan"] * 3]
    rows = [
        [{"x": x, "y": "gap" if n >= 30 else "low" if n < 10 else "high"}]
        for n, x in enumerate(cells)
    ]
    model = mutbl.learn(rows, task="classify")
    assert str(model).count("\n") == 1
    assert [model.tag([{"x": x}])[0][1] for x in ("3", "N/A", "12")] == ["low", "gap", "high"]


def test_a_word_among_numbers_is_refused_with_its_line(model, written, tmp_path):
    model.save(tmp_path / "m")
    path = written('flour,water,hours,oven\n\n"r\nye",60,2,200\n' + "rye,60,2,200\n" * 12_000)
    path.write_text(path.read_text() + "rye,wet,2,200\n")
    result = CliRunner().invoke(tag.command, [str(tmp_path / "m"), str(path)])
    assert "t.csv:12005: 'wet' in the column water is no number" in str(result.exception)
    path = written("flour,water,hours,oven,loaf\nrye,60,2,200,flat\nrye,60,2,hot,flat\n")
    with pytest.raises(mutbl.InputError, match=r"t\.csv:3: 'hot' in the column oven"):
        model.evaluate(table(path)[1:])
    with pytest.raises(mutbl.InputError, match="row 1: '25%' in the column oven is no number"):
        model.tag([("rye", "60", "2", "25%")])


def test_a_word_in_training_is_pointed_out_and_the_option_settles_it(written, tmp_path):
    corpus = table(written(LOAVES.read_text().replace(",NA,", ",soon,")))
    with pytest.warns(mutbl.MutblWarning, match=r"t\.csv:4: 'soon' .* --numeric=-hours keeps"):
        assert numeric(mutbl.learn(corpus, max_rules=0)) == ["water", "hours", "oven"]
    assert numeric(mutbl.learn(corpus, numeric="-hours", max_rules=0)) == ["water", "oven"]
    with pytest.warns(mutbl.MutblWarning, match="count as missing: 'soon'"):
        mutbl.learn(corpus, numeric="water,hours,oven").save(tmp_path / "m")
    assert mutbl.load(tmp_path / "m").accuracy(corpus) > 0.95


def test_a_comma_for_thousands_is_not_taken_for_a_point(written):
    rows = [f'"{n},250"{{0}}{"ab"[n > 5]}' for n in range(1, 12)]
    text = "\n".join(["sum{0}class", *rows])
    assert "sum>=6" in str(mutbl.learn(table(written(text.format(";"))))).replace("<6", ">=6")
    with pytest.warns(mutbl.MutblWarning, match="thousands or decimals, and is read as 1250"):
        model = mutbl.learn(table(written(text.format(","))))
    assert [tag for _, tag in model.tag([{"sum": 5250}, {"sum": 6250}])] == ["a", "b"]


@pytest.mark.parametrize(
    ("option", "names"),
    [("none", []), ([], []), ("oven, water", ["water", "oven"]), ("-water", ["hours", "oven"])],
)
def test_the_option_chooses_the_columns(option, names):
    assert numeric(mutbl.learn(table(LOAVES), numeric=option, max_rules=0)) == names


@pytest.mark.parametrize(
    ("option", "message"),
    [("loaf", "no column 'loaf'"), ("flour", "cannot be --numeric"), (7, "names of columns")],
)
def test_a_wrong_option_is_refused(option, message):
    with pytest.raises(mutbl.InputError, match=message):
        mutbl.learn(table(LOAVES), numeric=option)


def test_a_column_that_the_templates_take_as_text_stays_text():
    model = mutbl.learn(table(LOAVES), templates="tag:A>B <- oven:C@[0]. tag:A>B <- hours<C@[0].")
    assert numeric(model) == ["water", "hours"]
    assert model.tag([("rye", "60", "3", "hot")])[0][1] == "good"


def test_more_rules_keep_to_the_same_numbers(model):
    first = mutbl.learn(table(LOAVES), max_rules=1)
    assert mutbl.learn(table(LOAVES), start_from=first).rules == model.rules


def test_noise_raises_the_threshold(tmp_path):
    def threshold(noise):
        draw = random.Random(0).random
        rows = [[{"x": n, "y": str((n > 700) ^ (draw() < noise))}] for n in range(2000)]
        mutbl.learn(rows, task="classify", max_rules=0, save_templates=tmp_path / "t")
        return int(re.search(r"threshold (\d+)", (tmp_path / "t").read_text())[1])

    assert threshold(0) == 1
    assert threshold(0.3) > 5


def test_learn_says_which_columns_are_numeric(tmp_path):
    options = ["--task", "classify", "--numeric", "-water", "--save-templates", str(tmp_path / "t")]
    result = CliRunner().invoke(learn.command, [str(LOAVES), "-o", str(tmp_path / "m"), *options])
    assert "Numeric columns: hours (missing: 'NA'), oven\n" in result.stderr
    assert "oven>=248@[0]" in (tmp_path / "t").read_text()


def test_the_report_and_the_explanation_show_the_bounds(model):
    page = mutbl.html_report(model, table(LOAVES))
    assert "oven&gt;=248@[0]" in page
    assert re.search(r"<mark>oven: 2[56][05]</mark>", page)
    [story] = model.explain([("wheat", "70", "3", "255")])
    assert story.steps[0].triggers == ((0, "255"),)


@pytest.mark.parametrize(("width", "is_from_trees"), [(14, False), (15, True)])
def test_a_table_of_text_has_every_three_columns_unless_it_is_wide(width, is_from_trees, tmp_path):
    rows = [[{f"c{n}": each for n in range(width)} | {"y": each}] for each in "aabbb"]
    mutbl.learn(rows, task="classify", max_rules=0, save_templates=tmp_path / "t")
    assert ("c1:C@[0] & c5:D@[0] & c9:E@[0]" not in (tmp_path / "t").read_text()) == is_from_trees
