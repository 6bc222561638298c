"""The header of Orange's tables: a row of names, a row of types, and a row of flags."""

import re
from collections.abc import Sequence
from typing import NamedTuple

_NOMINAL, _NUMERIC = ("d", "discrete", "s", "string", "text"), ("c", "continuous", "t", "time")
_CLASS, _IGNORED = {"c", "class"}, {"i", "ignore", "m", "meta", "w", "weight"}
_FLAG = re.compile(r"(?:\\ |\S)+")


class Declarations(NamedTuple):
    """Which column is the class, and what the header says of each column."""

    target: int | None
    are_ignored: list[bool]
    are_nominal: list[bool]


def declarations(rows: Sequence[Sequence[str]]) -> Declarations | None:
    """Read the first three lines of a table, as cells. Return None if they are no such header."""
    if len(rows) < 3:
        return None
    types, flags = [cell.strip() for cell in rows[1]], [{*_FLAG.findall(c)} for c in rows[2]]
    are_flags = all("=" in flag or flag in _CLASS | _IGNORED for each in flags for flag in each)
    # Cases may have the values c and d too, but then they have one in every column.
    is_case = all(len(cell.strip()) == 1 for cell in rows[2]) and len(rows[2]) == len(rows[0])
    has_names = any(cell in _NOMINAL + _NUMERIC for cell in types) or {"class"} in flags
    if is_case or not (are_flags and has_names and _are_types(types)):
        return None
    target = next((index for index, each in enumerate(flags) if each & _CLASS), None)
    are_ignored = [bool(each & _IGNORED) for each in flags]
    are_nominal = [bool(cell) and cell not in _NUMERIC for cell in types]
    return Declarations(target, are_ignored, are_nominal)


def _are_types(cells: Sequence[str]) -> bool:
    """A type is one of the names, or else a list of the column's values."""
    return all(not cell or " " in cell or cell in _NOMINAL + _NUMERIC for cell in cells)
