"""Tell what stands above the tokens of a file: comments, a title and a header."""

import re
from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

from mutbl.corpus.names import is_numbering
from mutbl.errors import excerpt
from mutbl.io.names import LABEL_NAMES, WORD_NAMES, are_capitals
from mutbl.io.reader import Request
from mutbl.io.shape import DOCUMENT_START, SETTING, Row, Shape

_KEY_AND_VALUE = re.compile(r"# \w[\w .-]{0,40}?(?: =|\w:)(?: |$)")
_ENOUGH_ROWS = 50  # to expect that a token shares a tag with some other


class Top(NamedTuple):
    """The line where the title ends, the header there if any, and the names that it gives."""

    line: int
    header: Sequence[str] = ()
    names: Sequence[str] = ()


def is_comment(text: str, fits: bool) -> bool:
    """Tell a comment from the word # and its tags. `fits` says if it has a token's fields."""
    if not text.startswith(("# ", "#\t")):
        return SETTING.match(text) is not None and not fits
    if _KEY_AND_VALUE.match(text) and "\t" not in text.rstrip():
        return True
    return not fits and not text.isupper() and any(map(str.isalpha, text))


def find_top(request: Request, shape: Shape) -> Top:
    """Find the header or the first token. A title is skipped in silence only above a header."""
    if not shape.rows:
        return Top(1)
    if row := find_header(request, shape):
        return Top(row.line, row.values[: row.width], row.values[: row.width])
    above = rows_above(shape)
    first = shape.rows[len(above)]
    titles = [row for row in above if not _is_remark(shape, row)]
    if titles and not _are_titles(shape, titles):
        return Top(titles[0].line)  # they are tokens, or else errors
    for row in titles:
        request.warn(f"took {excerpt(row.text)} for a title, not a token", row.line)
    if _is_unlike_the_rest(shape, first):
        request.warn(f"took {excerpt(first.text)} for a header, not a token", first.line)
        return Top(first.line, first.values[: shape.width])
    return Top(first.line)


def find_header(request: Request, shape: Shape) -> Row | None:
    """Return the row that names the columns. A title of any width may stand apart above it."""
    candidates = shape.rows[len(rows_above(shape)) :][:1]
    if candidates and candidates[0].line in shape.before_gap:
        candidates += shape.rows[1:2]
    return next((row for row in candidates if _is_header(request, shape, row)), None)


def rows_above(shape: Shape) -> list[Row]:
    """Return the rows at the top that do not look like those of the body."""

    def is_odd(row: Row) -> bool:
        is_lone = sum(map(bool, row.values)) == 1 < shape.width
        is_apart = row.line in shape.before_gap or row.text.startswith("#")
        return is_lone or (is_apart and len(row.values) != shape.cells) or _is_remark(shape, row)

    return list(takewhile(is_odd, shape.rows[:-1]))


def _is_remark(shape: Shape, row: Row) -> bool:
    """Tell whether the row is a comment, or a mark for a spreadsheet or another program."""
    is_mark = re.fullmatch("sep=.", row.text) or row.values[0] == DOCUMENT_START
    return bool(is_mark) or is_comment(row.text, fits=len(row.values) == shape.cells)


def _are_titles(shape: Shape, rows: Sequence[Row]) -> bool:
    """A title is a line or two of several words, with an empty row below and no separators."""
    if len(rows) > 2 or rows[-1].line not in shape.before_gap:
        return False
    if shape.dialect.separator == " ":
        return not any(are_capitals(row.values[-1:], share=1) for row in rows)
    return all(row.width == 1 and " " in row.values[0] for row in rows)


def _is_header(request: Request, shape: Shape, row: Row) -> bool:
    """Tell whether the row names the expected columns, or else the word and a label."""
    names = {value.lower() for value in row.values[: row.width]}
    if shape.cells == 1:
        return _is_lone_header(shape, row)
    copies = sum(other.values == row.values for other in shape.rows)
    if len(names) < 2 or row.width < shape.width or copies > max(len(shape.rows) / 2, 1):
        return False
    expected = request.columns or request.model_columns
    if names <= set(map(str.lower, expected)) or names >= {"speaker", "utterance"}:
        return True
    if names.isdisjoint(WORD_NAMES):
        return False
    # In Word<TAB>ENTITY the second field is a tag if other words have it. POS is both.
    others = (other.values for other in shape.rows if other.values != row.values)
    below = {value for values in others for value in values[1:]}
    labels = {value.lower() for value in row.values if value not in below or value == "POS"}
    is_named = not labels.isdisjoint(LABEL_NAMES) or any(map(is_numbering, labels))
    are_new = len(shape.rows) > _ENOUGH_ROWS and below.isdisjoint(row.values[1 : row.width])
    return is_named or are_new or _is_unlike_the_rest(shape, row)


def _is_lone_header(shape: Shape, row: Row) -> bool:
    """Tell whether the only column is headed word or token, and no sentence starts that way."""
    name, rest = row.values[0], shape.rows[1:2]
    goes_on = name.istitle() and any(other.text[0].islower() for other in rest)
    return row.line == 1 and name.lower() in WORD_NAMES and bool(rest) and not goes_on


def _is_unlike_the_rest(shape: Shape, row: Row) -> bool:
    """Tell whether the row has a word where all of several others have a number or capitals."""
    if shape.width < 2 or len(row.values) != shape.cells:
        return False
    below = [other.values for other in shape.even_rows if other.line > row.line]
    for name, *values in zip(row.values[:-1], *below, strict=False) if below[_ENOUGH_ROWS:] else ():
        if name[:1].isalpha() and all(map(str.isdecimal, values)):
            return True
    name = row.values[shape.width - 1]
    tags = [values[shape.width - 1] for values in below]
    is_word = len(name) > 2 and name.isalpha() and name[1:].islower()
    return is_word and len(tags) >= 5 and are_capitals(tags, share=1) and set(tags) != {"O"}
