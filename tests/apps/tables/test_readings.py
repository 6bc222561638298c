"""One reading of a cell, whatever holds it and whatever rows come with it."""

import csv
import random
import warnings
from datetime import date, timedelta
from itertools import combinations

import numpy as np
import pandas as pd
import pytest

import mutbl
from mutbl.sklearn import TBLClassifier
from tests.conftest import EXAMPLES

SIZES = [40, 310, 520, 780, 950, 1200, 1450, 2650, 12000, 1234000]
TRUTH = ["small" if size < 1000 else "large" for size in SIZES]


@pytest.fixture
def table(tmp_path):
    def read(separator=",", **columns):
        with (tmp_path / "t.csv").open("w", newline="", encoding="utf-8") as file:
            rows = zip(*columns.values(), strict=True)
            csv.writer(file, delimiter=separator).writerows([columns, *rows])
        return mutbl.read_corpus(tmp_path / "t.csv", format="table", target=[*columns][-1])

    return read


def classes(model, rows):
    return [tag for _, tag in model.tag(rows)]


def german(number):
    return f"{number:,}".translate(str.maketrans(".,", ",."))


@pytest.mark.parametrize(
    "spell",
    [
        "{:,.1f}".format,
        lambda size: german(size + 0.5),
        lambda size: f"{size:,}".replace(",", " "),
        lambda size: f"{size:,}".replace(",", "\N{NARROW NO-BREAK SPACE}") + ",00 €",
        lambda size: f"{size:,.2f}".replace(",", "'"),
        "{}%".format,
        "€ {}".format,
        "US${:,}".format,
        "{} kg".format,
        lambda size: f"${size / 1000}K" if size > 1000 else f"${size}",
        "EUR {}".format,
        lambda size: f"(${size})" if size < 100 else f"${size}",
        lambda size: "-inf" if size < 100 else "Infinity" if size > 2000 else size,
    ],
)
def test_a_number_has_its_value_however_it_is_written(table, spell):
    model = mutbl.learn(table(size=map(spell, SIZES), kind=TRUTH))
    assert classes(model, [{"size": size} for size in (-3, 900, 1300, 5e6)]) == TRUTH[3:7]
    assert classes(model, [{"size": spell(size)} for size in SIZES]) == TRUTH


def test_another_column_shows_the_decimal_mark_and_the_model_keeps_it(table, tmp_path):
    corpus = table("\t", size=map(german, SIZES[:8]), depth=["0,5"] * 8, kind=TRUTH[:8])
    mutbl.learn(corpus).save(tmp_path / "m")
    model = mutbl.load(tmp_path / "m")
    assert model == mutbl.learn(corpus)
    assert classes(model, [("1.375", 1), (1.375, 1), ("1,375", 1)]) == ["large", "small", "small"]
    with pytest.raises(mutbl.InputError, match=r"t\.csv:2: '1.375' .* is ambiguous"):
        model.evaluate(table(size=["1.375"], depth=["0.5"], kind=["small"]))


def test_a_guess_at_the_decimal_mark_is_shown(table):
    with pytest.warns(mutbl.MutblWarning, match=r"t\.csv:7: '1.200' .* is read as 1200"):
        model = mutbl.learn(table(size=map(german, SIZES[:8]), kind=TRUTH[:8]))
    assert classes(model, [{"size": 700}, {"size": 1300}]) == ["small", "large"]


def test_a_few_odd_cells_are_missing_and_many_make_text(table):
    with pytest.warns(mutbl.MutblWarning, match=r"t\.csv:2: 'lost' .* count as missing"):
        model = mutbl.learn(table(size=["lost", *SIZES[1:]], kind=TRUTH))
    assert classes(model, [{"size": 700}, {"size": 1300}]) == ["small", "large"]
    with pytest.warns(mutbl.MutblWarning, match="'torn' .* so it counts as missing"):
        assert classes(model, [{"size": "torn"}]) == classes(model, [{"size": None}])
    with pytest.warns(mutbl.MutblWarning, match="'2K' .* taken as text"):
        mutbl.learn(table(size=[*SIZES[:7], "2K", "12K", "90K"], kind=TRUTH))


@pytest.mark.parametrize(
    "form", ["%Y-%m-%d", "%d.%m.%Y", "%m/%d/%y", "%d-%b-%Y", "%B %d, %Y 9:30 PM"]
)
def test_dates_are_compared(table, form):
    days = [date(2023, 11, 20) + timedelta(9 * n) for n in range(10)]
    model = mutbl.learn(table(day=[day.strftime(form) for day in days], kind=TRUTH))
    new = [
        "2023-12-02",
        date(2023, 12, 3),
        pd.Timestamp("2024-01-20"),
        date(2024, 2, 1).strftime(form),
    ]
    assert classes(model, [{"day": day} for day in new]) == TRUTH[3:7]


def test_a_guess_at_the_order_of_day_and_month_is_shown(table):
    with pytest.warns(mutbl.MutblWarning, match="day before the month"):
        mutbl.learn(table(day=[f"0{n}/03/2024" for n in range(1, 10)], kind=TRUTH[1:]))


def test_the_spellings_of_a_truth_value_are_one(table):
    model = mutbl.learn(table(wet=["FALSE"] * 5 + ["TRUE", "true"] * 2, kind=TRUTH[:9]))
    assert len(model.rules) == 1
    assert classes(model, [{"wet": v} for v in ("False", 0, True, "yes")]) == TRUTH[3:7]
    model = mutbl.learn(table(size=SIZES, big=["FALSE"] * 5 + ["TRUE"] * 5))
    assert model.accuracy(table(size=[1, 5000], big=[False, True])) == 1


def test_a_column_of_unseen_values_gets_a_warning_unless_it_holds_names(table):
    names = [f"n{n}" for n in range(30)]
    model = mutbl.learn(table(name=names, sky=(["sun"] * 5 + ["fog"] * 5) * 3, kind=TRUTH * 3))
    with pytest.warns(mutbl.MutblWarning, match="100% of the values in the column sky") as caught:
        model.tag([(f"m{n}", "Sonne") for n in range(6)])
    assert len(caught) == 1


def test_a_misspelt_value_in_a_rule_gets_a_warning():
    model = mutbl.learn(mutbl.read_corpus(EXAMPLES / "outings.csv", format="table"), max_rules=0)
    with pytest.warns(mutbl.MutblWarning, match="sky:suny .* did you mean sunny"):
        model.with_rules("tag:_>beach <- sky:suny@[0].")


@pytest.mark.parametrize("last", [("Total", 9), (sum(SIZES), "all"), (sum(SIZES), "")])
def test_a_row_of_totals_is_left_out(table, last):
    corpus = table(size=[*SIZES, last[0]], kind=[*TRUTH, last[1]])
    with pytest.warns(mutbl.MutblWarning, match=r"t\.csv:12: left out .* a row of totals"):
        model = mutbl.learn(corpus)
    assert model == mutbl.learn(table(size=SIZES, kind=TRUTH))


@pytest.mark.parametrize("mark", ["?", "", "NA"])
def test_rows_without_a_class_are_neither_learnt_nor_scored(cli, table, mark):
    table(size=[7, 8, 9, *SIZES], kind=[mark] * 3 + TRUTH)
    learnt = cli("learn", "t.csv", "--task", "classify", "-o", "m", "--test", "t.csv")
    for result in (learnt, cli("eval", "m", "t.csv")):
        assert "left out 3 of the 13 rows" in result.stderr
        assert "100.00%  10 of 10" in result.stdout


def test_a_frame_may_lack_classes_and_na_may_be_a_code(table):
    frame = pd.DataFrame({"size": [7, *SIZES], "kind": [None, *TRUTH]})
    with pytest.warns(mutbl.MutblWarning, match="left out 1 of the 11 rows"):
        assert mutbl.learn(frame).rules == mutbl.learn(frame[1:]).rules
    model = mutbl.learn(table(size=SIZES, market=["EU"] * 5 + ["NA"] * 5))
    assert classes(model, [{"size": 5000}]) == ["NA"]


def test_learn_and_inspect_show_the_readings(cli, table):
    prices = [f"{german(size)},50 €" for size in SIZES]
    table(";", price=["--", *prices[1:]], wet=["TRUE", "FALSE"] * 5, kind=TRUTH)
    shown = "Numeric columns: price (decimal comma; €; missing: '--')\nTruth values: wet\n"
    assert shown in cli("learn", "t.csv", "--task", "classify", "-o", "m").stderr
    assert shown in cli("inspect", "t.csv", "--task", "classify").stdout


@pytest.mark.parametrize("line", ["[]", '{"column": "kind", "kind": "text"}', '{"column": "size"}'])
def test_a_damaged_reading_is_refused(table, tmp_path, line):
    mutbl.learn(table(size=SIZES, kind=TRUTH)).save(path := tmp_path / "m")
    path.write_text(path.read_text().replace('{"column": "size", "kind": "number"}', line))
    with pytest.raises(mutbl.InputError, match=r"m:\d+: expected a column and its reading"):
        mutbl.load(path)


def test_x_and_y_fit_a_model_whose_target_is_in_the_middle():
    rows = [{"size": size, "kind": TRUTH[n], "age": n % 2} for n, size in enumerate(SIZES)]
    model = mutbl.learn(rows, task="classify", target="kind")
    assert model.accuracy((np.array([[size, 3] for size in SIZES]), TRUTH)) == 1


def random_row(draw):
    row = {
        "count": draw.choice([1, 2, 3, 1200, 2500]),
        "share": draw.choice([0.7, 1.125, 2.5, 1500.25, float("inf")]),
        "code": draw.choice([1, 2, 30]),
        "sky": draw.choice(["sun", "rain", "7"]),
        "wet": draw.random() < 0.5,
        "day": date(2024, 1, 13) + timedelta(draw.randrange(4) * 20),
    }
    return {name: None if draw.random() < 0.15 else value for name, value in row.items()}


def written(value, is_german):
    if value is None or isinstance(value, str):
        return value or ("" if is_german else "NA")
    if isinstance(value, date):
        return value.strftime("%d.%m.%Y" if is_german else "%m/%d/%Y")
    if isinstance(value, bool):
        return str(value).upper()
    return german(value) if is_german else f"{value:,}"


def frames_of(rows):
    frame = pd.DataFrame(rows)
    typed = frame.astype({"share": "float32", "sky": "category", "day": "datetime64[ns]"})
    return [
        frame,
        typed,
        frame.astype({"count": "Int64", "wet": "boolean", "day": "datetime64[s]"}),
    ]


@pytest.mark.parametrize("seed", range(8))
def test_a_row_has_one_class_in_any_container_and_any_batch(table, seed):
    draw, is_german = random.Random(seed), seed % 2 == 1

    def file_of(rows, **more):
        cells = {name: [written(row[name], is_german) for row in rows] for name in rows[0]}
        return table(",;"[is_german], **cells, **more)

    rows = [random_row(draw) for _ in range(80)]
    truth = [draw.choice("abc") for _ in rows]  # noise, so that rules read every column
    pairs = combinations(["count>=", "share<", "code:", "sky:", "wet:", "day>="], 2)
    templates = " ".join(f"tag:A>B <- {one}C@[0] & {other}D@[0]." for one, other in pairs)
    options = {"threshold": 1, "templates": templates}
    fitted = TBLClassifier(**options).fit(frames_of(rows)[seed % 3], truth)
    from_file = mutbl.learn(file_of(rows, kind=truth), **options)
    assert classes(from_file, rows) == list(fitted.predict(pd.DataFrame(rows)))
    assert len(from_file.rules) > 10
    for size in (1, 1, 1, 2, 3, 40):
        batch = [random_row(draw) for _ in range(size)]
        alone = [classes(from_file, [row])[0] for row in batch]
        lists = [list(row.values()) for row in batch]
        for holder in (batch, np.array(lists, dtype=object), *frames_of(batch)):
            assert classes(from_file, holder) == classes(fitted.model_, holder) == alone
        assert from_file.accuracy(file_of(batch, kind=alone)) == 1
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "X does not have valid feature names")
            for holder in (lists, np.array(lists, dtype=object), *frames_of(batch)):
                assert list(fitted.predict(holder)) == alone


@pytest.mark.parametrize(("value", "other"), [(2, 3), (True, False), ("dry", "wet")])
@pytest.mark.parametrize("gap", [None, float("nan")])
def test_a_gap_in_one_row_changes_the_class_of_no_other(value, other, gap):
    frame = pd.DataFrame({"kind": [value, other] * 5, "size": 1})
    fitted = TBLClassifier(templates="tag:A>B <- kind:C@[0].").fit(frame, [*"ab"] * 5)
    batch = pd.DataFrame({"kind": [value, other, other], "size": [1, 1, gap]})
    assert list(fitted.predict(batch)[:2]) == list(fitted.predict(batch[:2])) == ["a", "b"]


@pytest.mark.parametrize("kind", ["bool", "Int64", "Float64"])
def test_a_frame_may_have_categories_beside_any_type(kind):
    frame = pd.DataFrame({"sky": ["sun", "rain"] * 5, "wind": 1})
    frame = frame.astype({"sky": "category", "wind": kind})
    assert TBLClassifier().fit(frame, [*"ab"] * 5).score(frame, [*"ab"] * 5) == 1


@pytest.mark.parametrize("unit", ["ns", "s", "D"])
def test_an_array_of_dates_is_read_alike_in_any_unit(unit):
    days = np.datetime64("2024-01-01") + np.arange(10).reshape(-1, 1)
    fitted = TBLClassifier().fit(days.astype(f"datetime64[{unit}]"), TRUTH)
    assert list(fitted.predict([["2023-05-05"], [date(2025, 1, 1)]])) == ["small", "large"]


def test_numeric_takes_an_index_and_a_column_called_tag():
    frame = pd.DataFrame({"tag": SIZES, "code": 5})
    for numeric in (frame.columns[:1], "tag", ["-code"]):
        [rule] = TBLClassifier(numeric=numeric).fit(frame, TRUTH).rules_
        assert "tag_" in str(rule)
    assert mutbl.learn((frame.rename(columns={"tag": "a"}), TRUTH), numeric=pd.Index(["a"])).rules


@pytest.mark.parametrize("stray", ["Café", "café.", "cafe\u0301", "\uff43afé"])
def test_a_stray_spelling_is_the_usual_one(table, stray):
    usual = ["café"] * 8 + ["bar"] * 9
    with pytest.warns(mutbl.MutblWarning, match=r"t\.csv:2: .* is taken for the class 'café'"):
        model = mutbl.learn(table(sign=[stray, *usual[1:]], kind=[stray, *usual[1:]]))
    assert model == mutbl.learn(table(sign=usual, kind=usual))


def test_a_year_of_two_digits_that_may_be_of_the_last_century_gets_a_warning(table):
    with pytest.warns(mutbl.MutblWarning, match="'3/14/62' .* write the years in full"):
        mutbl.learn(table(born=[f"3/14/{62 + 3 * n}" for n in range(10)], kind=TRUTH))


def test_a_sum_that_stands_in_another_column_by_chance_makes_no_row_of_totals(table):
    corpus = table(a=[*SIZES[:9], 7], b=[*range(9), sum(SIZES[:9])], kind=[*TRUTH[:9], "huge"])
    assert "huge" in mutbl.learn(corpus).probabilities([(1, 1)])[0]


AGES = [23, 31, 38, 44, 52, 57, 63, 70]


@pytest.mark.parametrize("codes", [[-999], [9999], ["-99.0"], [999.9], [-200] * 3, [-999, 9999]])
def test_a_code_for_a_missing_number_gets_a_warning(table, codes):
    ages = [*AGES, *codes]
    with pytest.warns(mutbl.MutblWarning, match="lies far from") as caught:
        mutbl.learn(table(age=ages, wage=ages, kind=["ab"[n % 2] for n in range(len(ages))]))
    assert len(caught) == len(set(codes))
    assert f"t.csv:10: '{codes[0]}' in the column age" in str(caught[0].message)
    assert "(as in wage)" in str(caught[0].message)


@pytest.mark.parametrize("others", [[99], [450], [-3, -40, -99], [0] * 5, ["inf"] * 3])
def test_a_number_that_may_well_be_meant_is_no_code(table, others):
    ages = [*AGES, *others]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        mutbl.learn(table(age=ages, kind=["ab"[n % 2] for n in range(len(ages))]))


def test_a_time_zone_may_lack_its_minutes(table):
    days = [f"2024/03/{day:02} 08:00:00+01" for day in range(1, 11)]
    model = mutbl.learn(table(day=days, kind=TRUTH))
    assert classes(model, [{"day": "2023-01-01"}, {"day": "2025-01-01"}]) == ["small", "large"]


@pytest.mark.parametrize("form", ["{} mars 2024", "7:{:02}", "2024-W{}"])
def test_dates_that_are_not_understood_get_a_warning(table, form):
    with pytest.warns(mutbl.MutblWarning, match="in the column day is not read as a date"):
        mutbl.learn(table(day=map(form.format, range(1, 31)), kind=TRUTH * 3))


@pytest.mark.parametrize(
    ("last", "first", "bound"),
    [
        ("2024-08-20", "2024-09-09", "20240901"),
        ("2024-08-10", "2024-08-20", "20240815"),
        ("2024-08-10 09:50", "2024-08-10 10:10", "20240810.1"),
    ],
)
def test_a_bound_between_dates_is_a_date(last, first, bound):
    table = {"let": [last, first] * 6, "kind": ["old", "new"] * 6}
    [rule] = mutbl.learn(table, task="classify", jobs=1).rules
    assert f"{bound}@" in str(rule)
