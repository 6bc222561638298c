"""The script that repeats the paper's experiment."""

import runpy
import sys

import pytest

from tests.conftest import ROOT


@pytest.mark.parametrize(
    ("words", "sizes", "missing"),
    [(40, ["40"], "30,000, 60,000, 120,000"), (30_100, ["30,000"], "60,000, 120,000")],
)
def test_only_the_sizes_that_the_corpus_has(words, sizes, missing, tmp_path, monkeypatch, capsys):
    (path := tmp_path / "c").write_text("the\tDT\ncan\tNN\nis\tVB\nred\tJJ\n\n" * (words // 4))
    monkeypatch.setattr(sys, "argv", ["paper.py", str(path), str(path)])
    runpy.run_path(str(ROOT / "examples" / "paper.py"), run_name="__main__")
    table, warning = capsys.readouterr()
    assert [row.split()[-4] for row in table.splitlines()[2:-1] if "100.00%" in row] == sizes
    assert f"has only {words:,} words, too few for the rows of {missing}" in warning
