from hypothesis import given
from hypothesis import strategies as st

from mutbl.sections import cells_of, escaped, row_line


@given(st.lists(st.text("as \\e") | st.text("a \\\t\n\r")))
def test_many_cells_are_escaped_as_one_is(cells):
    assert escaped(cells) == list(map(row_line, cells))
    assert cells_of("\t".join(escaped(cells))) == cells
