"""The tutorial, run from top to bottom in a real Jupyter kernel."""

import re
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

import mutbl

nbclient = pytest.importorskip("nbclient")
nbformat = pytest.importorskip("nbformat")

TUTORIAL = Path(__file__).parent.parent / "examples" / "tutorial.ipynb"
ODD = ["<u>x</u>", "</table>", "&lt;", "$x$", '"', "\\", "a  b", "1.50", "🦉"]

# Two more cells, which show the notebook's tables for odd words, each of them a tag too.
ODD_CELLS = [
    f"""odd = {ODD!r}
corpus = [[dict(wd=word, init="a", tag=word)] for word in odd]
odd_model = mutbl.learn(corpus, templates="tag:A>B <- wd:C@[0].", threshold=1)
odd_model""",
    'odd_model.explain([dict(wd=word, init="a") for word in odd])',
]


@pytest.fixture(scope="module")
def cells(tmp_path_factory):
    notebook = nbformat.read(TUTORIAL, as_version=4)
    notebook.cells += map(nbformat.v4.new_code_cell, ODD_CELLS)
    client = nbclient.NotebookClient(notebook, resources={"metadata": {"path": TUTORIAL.parent}})
    if sys.platform != "win32":
        kernel = client.create_kernel_manager()
        kernel.transport, kernel.ip = "ipc", str(tmp_path_factory.mktemp("ipc") / "k")
    return [cell for cell in client.execute().cells if cell.cell_type == "code"]


def outputs(cells, code):
    """Return the outputs of the first cell that holds this code."""
    return next(cell.outputs for cell in cells if code in cell.source)


def printed(cells, code):
    return "".join(output.get("text", "") for output in outputs(cells, code))


def table(cells, code):
    rows = ElementTree.fromstring(outputs(cells, code)[-1].data["text/html"]).iter("tr")
    return [[cell.text or "" for cell in row] for row in rows][1:]


def percentages(cells, code):
    return [float(number) for number in re.findall(r"([\d.]+)%", printed(cells, code))]


def test_it_is_stored_without_outputs_and_uses_only_public_names():
    notebook = nbformat.read(TUTORIAL, as_version=4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs or cell.execution_count for cell in code)
    names = {name for cell in code for name in re.findall(r"\bmutbl\.(\w+)", cell.source)}
    assert names <= set(mutbl.__all__)


def test_no_cell_warns(cells):
    shown = [output for cell in cells for output in cell.outputs]
    assert [output.text for output in shown if output.get("name") == "stderr"] == []


def test_plain_prolog_answers_as_the_text_says(cells):
    assert re.search(
        r"wd\((\d+),can\).*tag\(\1,md\).*tag\(md,nn,\1\)", printed(cells, "facts"), re.S
    )
    assert printed(cells, "def ask").count("can is nn, not md") == 3
    assert "neg(after(A,_B,C)) :-" in printed(cells, "%%% The templates")
    assert printed(cells, "writeln(Rule)") == "after(md,nn,dt)\n" * 3 + "word(md,nn,can)\n" * 3
    assert printed(cells, "aggregate") == "after(md,nn,dt): +3 -0\nword(md,nn,can): +3 -2\n"
    assert printed(cells, "app(") == "[nn,md,nn,md,nn]\n"
    assert printed(cells, "tbl(2)") == "tag:md>nn <- tag:dt@[-1].  % after(md,nn,dt)\n"


def test_the_trace_shows_a_cut_off_and_the_winner(cells):
    assert "count0 cut off" in printed(cells, "trace=print")
    assert "winner: tag:md>nn <- tag:dt@[-1]." in printed(cells, "trace=print")


def test_the_tagger_is_learnt_edited_and_improved(cells):
    assert [row[1] for row in table(cells, '"brill-tags"')[:2]] == [
        "tag:'NN'>'VB' <- tag:'MD'@[-1,-2].",
        "tag:'NN'>'VB' <- tag:'TO'@[-1].",
    ]
    assert [row[1] for row in table(cells, "model.explain(words)") if row[1]][:3] == [
        "DT",
        "MD",
        "VBZ",
    ]
    assert [row[1] for row in table(cells, "edited.explain") if row[1]][:3] == ["DT", "MD", "NN"]
    first_guess, _ = percentages(cells, "first guess")
    learnt, edited, better = percentages(cells, "start_from")
    assert first_guess < learnt <= edited < better


def test_the_solutions_show_what_the_text_says(cells):
    assert printed(cells, "spoils").count("spoils position") == 2
    before, after = percentages(cells, "for offset")
    assert before > after
    none, _, ten, _, forty = percentages(cells, "for size")
    assert ten - none > forty - ten
    assert int(printed(cells, "mended").split()[0]) > 0
    one, two, five = percentages(cells, "for threshold")
    assert one <= two > five


def test_odd_words_stay_text_in_the_tables(cells):
    rules, story = table(cells, "odd_model ="), table(cells, "odd_model.explain")
    assert [row[4].split(" if ")[0] for row in rules] == [f"Change a to {w}" for w in sorted(ODD)]
    assert [row[0] for row in story[::3]] == [row[1] for row in story[1::3]] == ODD
