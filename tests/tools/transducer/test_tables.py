"""The automaton's sections of a model file."""

import re

import pytest

from mutbl.errors import InputError
from mutbl.sections import read_frame
from mutbl.tools.transducer.compiler import compiled
from mutbl.tools.transducer.tables import Automaton
from tests.listings import listing_of

RULES = r"tag:'a b'>'[end]' <- wd:'x\ty'@[1]. tag:'[end]'>'\\' <- tag:'a b'@[-1,-2]."
AUTOMATON = compiled(listing_of(RULES))


def lines_of(automaton):
    body = [line for head, rows in automaton.written().items() for line in (head, *rows)]
    return ["mutbl model 1", "[settings]", *body, "[end]", ""]


def read(lines):
    return Automaton.read(read_frame("\n".join(lines), "m")[""])


LINES = lines_of(AUTOMATON)
ROWS = [place for place, line in enumerate(LINES) if place > 1 and line[:1] not in ("[", "")]


@pytest.mark.parametrize("rules", [RULES, "tag:a>b <- tag:c@[1].", ""])
def test_it_is_read_as_it_was_written(rules):
    automaton = compiled(listing_of(rules))
    assert read(lines_of(automaton)) == automaton
    assert read(line.replace("\t", "  ") + " " for line in lines_of(automaton)) == automaton


def test_a_model_need_not_have_one():
    assert read(["mutbl model 1", "[end]"]) is None


@pytest.mark.parametrize("damage", ["{} 0 0", "x {}"])
def test_a_row_out_of_shape_gets_a_message_with_its_line(damage):
    for place in ROWS:
        with pytest.raises(InputError, match=f"^m:{place + 1}: expected .* again$"):
            read([*LINES[:place], damage.format(LINES[place]), *LINES[place + 1 :]])


def test_no_lost_row_and_no_changed_digit_goes_unseen():
    for place in ROWS:
        line = LINES[place]
        digits = re.finditer("[0-9]", line)
        changed = [f"{line[: d.start()]}{int(d[0]) ^ 1}{line[d.end() :]}" for d in digits]
        for damaged in ("", *changed):
            with pytest.raises(InputError, match=r"^m:[0-9]+: "):
                read([*LINES[:place], damaged, *LINES[place + 1 :]])
