"""Numbers in text, and bounds as text."""

import math
import re

from mutbl.corpus.data import Cell, each_value

_NUMBER = re.compile(r"\s*[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?\s*", re.ASCII)


class Numeral(str):
    """The text of a number that came from Python, so that a point in it is surely a decimal one."""

    __slots__ = ()


def number_in(text: str) -> float | None:
    """Return the finite number that `text` is, with a decimal point or comma, or else None."""
    text = text.replace(",", ".").replace("\N{MINUS SIGN}", "-")
    if not _NUMBER.fullmatch(text):
        return None
    number = float(text) + 0.0  # which makes 0 of -0
    return number if math.isfinite(number) else None


def numbers_in(cell: Cell) -> list[float]:
    """Return those of a cell's values that are numbers."""
    return [number for number in map(number_in, each_value(cell)) if number is not None]


def number_text(number: float) -> str:
    """Return the fewest digits that read back as the same number."""
    digits, _, exponent = repr(float(number) + 0.0).partition("e")
    return digits.removesuffix(".0") + (f"e{int(exponent)}" if exponent else "")
