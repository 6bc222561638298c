"""Tell which row of a table is its header, if it has one."""

import re
from collections.abc import Sequence
from itertools import compress, takewhile

from mutbl.errors import excerpt
from mutbl.io.header import rows_above
from mutbl.io.names import LABEL_NAMES, match
from mutbl.io.reader import Request
from mutbl.io.shape import Row, Shape

ENOUGH_ROWS = 10  # to expect that a case shares values with some other
_LONGEST_NAME = 500  # characters; a survey has its questions for names
_NUMBER = re.compile(r"[-+]?([0-9]+[.,]?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_NO_NUMBERS = ("NA", "N/A", "NaN", "nan")


def first_row(request: Request, shape: Shape) -> Row:
    """Return the header or the first case. Notes such as Source,ONS may stand above a header."""

    def is_note(row: Row) -> bool:
        return row.width < shape.width - 1 or row.text.startswith("#")

    rows = shape.rows[len(rows_above(shape)) :]
    notes = list(takewhile(is_note, rows[:-ENOUGH_ROWS]))
    if not notes or is_note(header := rows[len(notes)]):
        return rows[0]
    is_apart = notes[-1].line in shape.before_gap and all(header.values[1 : header.width])
    below = [row for row in shape.even_rows if row.line > header.line]
    if not (is_apart or _heads_numbers(header, below)):
        return rows[0]
    message = f"took {excerpt(header.text)} for the header, and the lines above it for notes"
    request.warn(f"{message}; if the header is among them, give it all the names", header.line)
    return header


def _heads_numbers(row: Row, below: Sequence[Row]) -> bool:
    """Tell whether a row has various words above most columns of numbers."""
    columns = zip(row.values, *(each.values for each in below), strict=False)
    tops = [top for top, *rest in columns if is_numeric(rest)]
    words = [top for top in tops if not (_NUMBER.fullmatch(top) or top in ("", "?", *_NO_NUMBERS))]
    return len(set(words)) > 1 and 2 * len(words) > len(tops)


def second_header(shape: Shape, first: Row) -> Row | None:
    """Return a row of units or further names, which has various words above columns of numbers."""
    below = [row for row in shape.even_rows if row.line > first.line]
    if len(below) <= ENOUGH_ROWS or below[0].values == first.values:
        return None
    return below[0] if _heads_numbers(below[0], below[1:]) else None


def is_numbered(names: Sequence[str]) -> bool:
    """pandas calls the columns 0, 1, 2 and so on if it has no names for them."""
    return list(names) == list(map(str, range(len(names))))


def is_numeric(values: Sequence[str]) -> bool:
    return sum(map(bool, map(_NUMBER.fullmatch, values))) > 0.9 * len(values)


def has_row_names(shape: Shape) -> bool:
    """R heads all columns but the first, which names the rows. A decimal comma may look alike."""
    first, names = shape.rows[0], shape.column(0)
    is_short = first.width == len(first.values) == shape.width - 1 == shape.cells - 1
    is_quoted = first.text.startswith('"') and shape.dialect.quoted
    if not is_short or not (is_quoted or shape.dialect.separator in "\t;"):
        return False
    is_header = not rows_above(shape) and not any(map(_NUMBER.fullmatch, first.values))
    return is_header and len(set(names)) == len(shape.rows) - 1


def is_case(request: Request, first: Row, rows: list[list[str]]) -> bool:
    """Tell whether the first row is a case like those below it, and no header."""
    cells, layout = first.values[: first.width], request.layout
    known = (*(request.columns or ()), *request.model_columns)
    if any(match(cell, known) for cell in cells) or is_numbered(cells):
        return False
    if cells[-1].lower() in LABEL_NAMES:
        return False
    if max(map(len, cells)) > _LONGEST_NAME:
        return True
    if rows.count(first.values) > max(len(rows) / 20, 1):  # too often for files that were joined
        return True
    if layout and request.tagging and not request.columns and len(cells) == len(layout.inputs) > 1:
        return True
    columns = list(zip(*(row for row in rows if row != first.values), strict=True))
    recurs, are_numbers = list[bool](), list[bool]()
    for cell, column in zip(cells, columns, strict=False):
        has_numbers = is_numeric(column)
        if has_numbers and any(map(str.isalpha, cell)) and cell not in (*column, *_NO_NUMBERS):
            is_number = _NUMBER.fullmatch(cell) is not None  # such as 1e5
            if not is_number and any(are_numbers[:1]) and cells[0] not in ("0", "1"):
                hint = "if it is none, pass over it with --skip, and give --columns"
                request.warn(f"took {excerpt(first.text)} for a header; {hint}", first.line)
            return is_number
        recurs.append(bool(cell) and cell in column)
        are_numbers.append(has_numbers and bool(_NUMBER.fullmatch(cell)))
    if not columns and any(map(_NUMBER.fullmatch, cells)):
        return True
    if layout and layout.columns[0] == "c1" and len(cells) >= len(layout.inputs):
        return True  # the training file had no header
    fitting = sum(map(max, recurs, are_numbers))
    if 2 * fitting < len(cells) and not any(recurs[-1:]):
        if request.columns:
            message = f"took {excerpt(first.text)} for a header; if it is a row, put one above it"
            request.warn(message, first.line)
        return False
    has_fractions = any("." in cell for cell in compress(cells, are_numbers))
    if fitting == len(cells) or request.columns or layout or has_fractions:
        return True
    shown = excerpt(first.text)
    if any(recurs):
        hint = "name the columns with --columns, and if it is a header pass over it with --skip"
        request.warn(f"took {shown} for a row; {hint}", first.line)
    else:
        request.warn(f"took {shown} for a header; if it is a row, give --columns", first.line)
    return any(recurs)
