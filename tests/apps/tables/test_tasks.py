"""The task classify."""

import pytest

import mutbl
from mutbl.tools.evolve.terms import default_terms
from mutbl.training.tasks import TASKS
from tests.conftest import EXAMPLES


def test_a_table_with_awkward_column_names():
    rows = [
        {"Sky cover": sky, "length": size, "go?": "yes" if (sky, size) == ("none", "1") else "no"}
        for sky in ("none", "all")
        for size in "1231231"
    ]
    for algorithm in ("fast", "lite"):
        model = mutbl.learn([[row] for row in rows], task="classify", algorithm=algorithm)
        [rule] = model.rules
        assert set(map(str, rule.conditions)) == {"'Sky cover':none@[0]", "length<2@[0]"}


def test_a_table_read_without_its_header_gets_a_warning():
    with pytest.warns(mutbl.MutblWarning, match="--task classify"):
        corpus = mutbl.read_corpus(EXAMPLES / "outings.csv", format="columns")
    with pytest.warns(mutbl.MutblWarning, match='format="table"'):
        mutbl.learn(corpus, task="classify")


def test_a_table(cli, tmp_path):
    (tmp_path / "t.csv").write_text("sky,go\n" + "sun,yes\nrain,no\nfog,no\n" * 3)
    cli("learn", "t.csv", "--task", "classify", "-o", "m")
    assert (
        cli("tag", "m", stdin="sky\nsun\nfog\n").stdout.replace("\t", ",")
        == "sky,go\nsun,yes\nfog,no\n"
    )
    failed = cli("learn", "t.csv", "--task", "classify", "--target", "play", "-o", "m", status=1)
    assert "play" in failed.stderr
    (tmp_path / "u.csv").write_text("sky\nsun\n")
    assert "go" in cli("eval", "m", "u.csv", status=1).stderr


def test_a_tables_terms_stay_in_the_row():
    own = TASKS["classify"].templates_for("fast", ["sky", "wind"])
    terms = default_terms(own, ["sky", "wind"])
    assert list(map(str, terms)) == ["tag:C@[0]", "sky:C@[0]", "wind:C@[0]"]
