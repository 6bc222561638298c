"""Rules for other readers: a file for each notation, and the table of them."""

from collections.abc import Callable

from mutbl.model import english
from mutbl.model import rule_lines as native
from mutbl.model.listing import Listing
from mutbl.tools.notations import brill, cg3, foma, records

NOTATIONS: dict[str, Callable[[Listing], list[str]]] = {
    "mutbl": native.lines,
    "english": english.lines,
    "json": records.lines,
    "brill": brill.lines,
    "cg3": cg3.lines,
    "foma": foma.lines,
}
