"""The header of Orange's tables: a row of names, a row of types, and a row of flags.

In its short form, letters for the flag and the type stand before each name, as in cD#kind.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

_NOMINAL, _NUMERIC = ("d", "discrete", "s", "string", "text"), ("c", "continuous", "t", "time")
_CLASS, _IGNORED = {"c", "class"}, {"i", "ignore", "m", "meta", "w", "weight"}
_FLAG = re.compile(r"(?:\\ |\S)+")
_PREFIX = re.compile(r"([cimw][CDST]?|[CDST][cimw]?)#(?=\S)")


class Declarations(NamedTuple):
    """Which column is the class, and what the header says of each column."""

    names: Sequence[str]
    height: int  # in rows
    target: int | None
    are_ignored: list[bool]
    are_nominal: list[bool]


def declarations(rows: Sequence[Sequence[str]]) -> Declarations | None:
    """Read the first three lines of a table, as cells. Return None if they have no such header."""
    return _of_three_rows(rows) or (_of_one_row(rows[0]) if rows else None)


def _of_one_row(cells: Sequence[str]) -> Declarations | None:
    """One name such as C#9 may be chance, unless it declares the class and its type."""
    letters = [found[1] if (found := _PREFIX.match(cell)) else "" for cell in cells]
    if sum(map(bool, letters)) < 2 and {"cD", "Dc"}.isdisjoint(letters):
        return None
    names = [
        cell.removeprefix(f"{own}#") if own else cell
        for cell, own in zip(cells, letters, strict=True)
    ]
    target = next((index for index, own in enumerate(letters) if "c" in own), None)
    are_ignored = [not _IGNORED.isdisjoint(own) for own in letters]
    are_nominal = ["D" in own or "S" in own for own in letters]
    return Declarations(names, 1, target, are_ignored, are_nominal)


def _of_three_rows(rows: Sequence[Sequence[str]]) -> Declarations | None:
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
    return Declarations(rows[0], 3, target, are_ignored, are_nominal)


def _are_types(cells: Sequence[str]) -> bool:
    """A type is one of the names, or else a list of the column's values."""
    return all(not cell or " " in cell or cell in _NOMINAL + _NUMERIC for cell in cells)
