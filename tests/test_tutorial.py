"""The tutorial, run from top to bottom in a real Jupyter kernel."""

import re
import sys
from ast import literal_eval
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


def value(cells, code):
    return literal_eval(outputs(cells, code)[-1].data["text/plain"])


def numbers(cells, code):
    return [int(number) for number in re.findall(r"\d+", printed(cells, code))]


def test_the_toy_learner_answers_as_the_text_says(cells):
    assert value(cells, "wrong(P)") == [{"P": p, "Word": "can"} for p in (2, 8, 13)]
    assert printed(cells, "by hand") == "by hand: +3 -2\nby the learner: +3 -2\n"
    assert [row[-1] for row in table(cells, "instances(rule)")].count("broken") == 2
    assert table(cells, "candidates(5)")[0] == ["1", "3", "0", "tag:md>nn <- tag:dt@[-1]."]
    assert re.findall(r"(\d) errors", printed(cells, "errors at first")) == ["3", "0", "2"]


def test_the_compiled_clauses_invent_and_score_the_rules(cells):
    assert "neg(after(A,_B,C)) :-" in printed(cells, '"compile"')
    assert value(cells, "confused(A, B)") == ["after(md,nn,dt)"] * 3 + ["word(md,nn,can)"] * 3
    assert [(each["Pos"], each["Neg"]) for each in value(cells, "neg(Rule)")] == [(3, 0), (3, 2)]


def test_the_trace_shows_a_cut_off_and_the_winner(cells):
    assert "count0 cut off" in printed(cells, "trace=print")
    assert "winner: tag:md>nn <- tag:dt@[-1]." in printed(cells, "trace=print")


def test_the_loop_learns_a_tagger_and_the_objective_changes_its_choice(cells):
    first, second, *_ = printed(cells, "errors after").splitlines()
    assert first.endswith("tag:'NN'>'VB' <- tag:'MD'@[-1,-2].")
    assert second.endswith("tag:'NN'>'VB' <- tag:'TO'@[-1].")
    first_guess, learnt = percentages(cells, "first guess")
    assert first_guess < learnt
    assert "VB" in [row[1] for row in table(cells, "model.explain")]
    usual, careful = (table(cells, code)[0] for code in ("careful =", "careful.consult"))
    assert int(usual[1]) > int(careful[1])
    assert int(usual[2]) > int(careful[2])


def test_the_solutions_show_what_the_text_says(cells):
    assert value(cells, "P^A^B")[0][1] == "that"
    broken = [row[3] for row in table(cells, "careful.instances") if row[-1] == "broken"]
    assert {"that [" in context.lower() for context in broken} == {True}
    assert numbers(cells, "mine =") == [1, 2, 1, 2]
    before, after = percentages(cells, "for offset")
    assert before > after
    wayward, greedy = numbers(cells, "wayward")
    assert greedy < wayward < 1.05 * greedy
    none, five, _, fifteen = percentages(cells, "for size")
    assert five - none > fifteen - five
    with_precision, usual = numbers(cells, "for score")
    assert with_precision > usual
    one, two, five = percentages(cells, "for threshold")
    assert one <= two > five


def test_odd_words_stay_text_in_the_tables(cells):
    rules, story = table(cells, "odd_model ="), table(cells, "odd_model.explain")
    assert [row[4].split(" if ")[0] for row in rules] == [f"Change a to {w}" for w in sorted(ODD)]
    assert [row[0] for row in story[::3]] == [row[1] for row in story[1::3]] == ODD
