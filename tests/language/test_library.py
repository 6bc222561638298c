"""A built-in set means what the grammar says, whichever way it is read."""

import pytest

from mutbl.files import read_text
from mutbl.language.library import built_in_sets, load_templates
from mutbl.language.parser import parse_templates, plain_templates
from mutbl.language.terms import conditions_of


@pytest.mark.parametrize(("name", "file"), built_in_sets().items(), ids=list(built_in_sets()))
def test_a_built_in_set_is_what_the_grammar_reads(name, file):
    loaded, parsed = load_templates(name), parse_templates(read_text(file), name)
    assert loaded == parsed
    assert [c.place for c in conditions_of(loaded)] == [c.place for c in conditions_of(parsed)]


@pytest.mark.parametrize("name", ["brill26", "pos-odds"])
def test_the_usual_sets_need_no_grammar(name):
    assert plain_templates(read_text(built_in_sets()[name]), name)
