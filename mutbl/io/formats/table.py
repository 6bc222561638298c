"""Tables for classification: CSV or TSV with a case on each row."""

import re
from collections.abc import Sequence
from itertools import compress

from mutbl.corpus.names import SENTENCE_NAME
from mutbl.errors import excerpt
from mutbl.io.cells import QUOTED, Dialect
from mutbl.io.formats.orange import declarations
from mutbl.io.header import rows_above
from mutbl.io.names import LABEL_NAMES, WORD_NAMES, match
from mutbl.io.reader import Request
from mutbl.io.row_reader import RowReader
from mutbl.io.schema import find_schema, header_names, is_counter
from mutbl.io.shape import Row, Shape

_NUMBER = re.compile(r"[-+]?([0-9]+[.,]?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_NO_NUMBERS = ("NA", "N/A", "NaN", "nan")
_STOPS = {".", ",", "。", "।"}  # tokens of running text
_LONG_SENTENCE = 60  # tokens, on average
_ENOUGH_ROWS = 10  # to expect that a case shares values with some other


class TableReader(RowReader):
    """Each row is a sentence of one token. A quoted cell may run over several lines."""

    declared: Sequence[str] = ()  # the rows under the header that describe the columns

    def __init__(self, request: Request, sample: str) -> None:
        shape = table_shape(request, sample)
        if not shape.rows:
            raise request.error("the table has no header")
        first = shape.rows[len(rows_above(shape))]
        header = first.values[: max(first.width, shape.width)]
        width = len(request.columns) if request.columns and request.is_ragged else len(header)
        below = [row.values for row in shape.even_rows if row.line > first.line]
        top = sample.split("\n", first.line + 2)[first.line - 1 : first.line + 2]
        unnamed: list[str] = []
        if orange := declarations(list(map(shape.dialect.values, top))):
            self.declared = top[1 : orange.height]
        elif _has_row_names(shape) and not request.is_ragged:
            unnamed, width = [""], shape.cells
            message = "the header is one name short, so took the first column for names of rows"
            request.warn(f"{message}; if it is not, add the name", first.line)
        elif _is_case(request, first, below):
            header, width = [], _width(request, shape, width)
        elif shape.width > first.width and not request.columns:
            request.warn(
                f"the header has {first.width} names, but rows fill {shape.width} fields; quote "
                "the values that hold a separator, such as a decimal comma, or give --columns",
                first.line,
            )
        elif not request.columns and _ends_unused(shape, first):
            request.warn(f"no row fills the columns after {header[shape.cells - 1]}", first.line)
            header, width = header[: shape.cells], shape.cells
        elif "" in header[1:] and not request.columns:  # a first column of row numbers has no name
            message = "the header leaves a column without a name; mend it, or give --columns"
            request.warn(message, first.line)
        if header and not orange and (second := _second_header(shape, first)):
            self.declared = [second.text]
            request.warn(
                f"took {excerpt(second.text)} for a second row of the header, and left it out; "
                "if it has the names, pass over the first with --skip",
                second.line,
            )
        names = orange.names[: len(header)] if orange else header
        if orange and not (request.target or request.layout or orange.target is None):
            request = request._replace(
                target=(request.columns or header_names(request, names))[orange.target]
            )
        self.request, self.dialect = request, shape.dialect
        self.header, self.first_row = header, first.line
        self.schema = find_schema(request, width, [*unnamed, *names], shape.tokens(first.line))
        if orange:
            self.ignored = list(compress(self.schema.names, orange.are_ignored))
            self.nominal = list(compress(self.schema.names, orange.are_nominal))
        elif [*unnamed, *names][:1] in ([""], ["Unnamed: 0"]) and _numbers_rows(below):
            self.nominal = self.schema.names[:1]  # or a bound on it would fit a sorted table

    def batch_end(self, text: str, size: int) -> int | None:
        record = _record_pattern(self.dialect.separator, is_whole=False)
        rows = re.match(rf"(?>{record}\n){{{size}}}", text)
        return rows.end() if rows else None

    def header_lines(self, top: str) -> int:
        return super().header_lines(top) + len(self.declared)

    def records(self, text: str) -> list[str]:
        return _records(text, self.dialect.separator)

    def is_ignored(self, record: str, values: list[str], in_sentence: bool) -> bool:
        return record in self.declared or super().is_ignored(record, values, in_sentence)

    def starts_sentence(self, values: Sequence[str], previous: Sequence[str]) -> bool:
        return True


def table_shape(request: Request, sample: str) -> Shape:
    """Return the shape under the best separator. Blanks are one only if no other will do."""
    shapes = [Shape(Dialect(mark, quoted=True), _records(sample, mark)) for mark in ",\t;|"]
    shape = max(shapes, key=lambda shape: _fitness(request, shape))
    if shape.cells > 1 or len(request.columns or request.model_columns) in (1, 2):
        return shape
    blanks = Shape(Dialect(" ", quoted=True), _records(sample, " "))
    fewest = 2 if request.layout else 3  # two fields may be one value, as New York is
    return blanks if blanks.cells >= fewest and blanks.evenness > 0.9 else shape


def is_table(request: Request, shape: Shape, lines: Sequence[str]) -> bool:
    """Tell whether rows that could be tokens are plainly a table under a header."""
    if shape.width > 1 and declarations(list(map(shape.dialect.values, lines[:3]))):
        return True
    is_told = request.layout or request.columns or request.sentence_end
    has_gaps = shape.before_gap - {shape.rows[-1].line}
    is_short = len(shape.even_rows) <= _ENOUGH_ROWS
    is_bare = shape.dialect.separator == " " and not shape.dialect.quoted
    if is_told or has_gaps or is_short or is_bare:
        return False
    first = shape.body[0] if shape.body[0].width > shape.cells else shape.even_rows[0]
    names = ["", *shape.rows[0].values] if _has_row_names(shape) else first.values
    rows = [row.values[: shape.width] for row in shape.even_rows if row is not first]
    headed, recurring, is_numbered = 0, 0, len(names) > 3 and _is_numbered(names)
    for index, (name, *values) in enumerate(zip(names, *rows, strict=False)):
        if _is_of_text(name, values, may_count=index < 3):
            return False
        if name and name in values:  # in a wide table, a column may be named after a value
            recurring += 1
            continue
        has_classes = 3 * len(set(values)) <= len(values)
        is_prose = " " not in name and 2 * sum(v.count(" ") > 1 for v in values) > len(values)
        is_name = is_numbered or any(map(str.isalpha, name))
        headed += is_name and (_is_numeric(values) or has_classes or is_prose)
    return headed > 1 + 5 * recurring


def _second_header(shape: Shape, first: Row) -> Row | None:
    """Return a row of units or further names, which has various words above columns of numbers."""
    below = [row for row in shape.even_rows if row.line > first.line]
    if len(below) <= _ENOUGH_ROWS or below[0].values == first.values:
        return None
    columns = zip(*(row.values for row in below), strict=True)
    tops = [top for top, *rest in columns if _is_numeric(rest)]
    words = [top for top in tops if not (_NUMBER.fullmatch(top) or top in ("", "?", *_NO_NUMBERS))]
    return below[0] if len(set(words)) > 1 and 2 * len(words) > len(tops) else None


def _numbers_rows(rows: Sequence[Sequence[str]]) -> bool:
    """Tell whether the first column has another whole number on each row."""
    return len({row[0] for row in rows if row[0].isdecimal()}) == len(rows)


def _is_numbered(names: Sequence[str]) -> bool:
    """pandas calls the columns 0, 1, 2 and so on if it has no names for them."""
    return list(names) == list(map(str, range(len(names))))


def _is_numeric(values: Sequence[str]) -> bool:
    return sum(map(bool, map(_NUMBER.fullmatch, values))) > 0.9 * len(values)


def _has_row_names(shape: Shape) -> bool:
    """R heads all columns but the first, which names the rows. A decimal comma may look alike."""
    first, names = shape.rows[0], shape.column(0)
    is_short = first.width == len(first.values) == shape.width - 1 == shape.cells - 1
    is_quoted = first.text.startswith('"') and shape.dialect.quoted
    if not is_short or not (is_quoted or shape.dialect.separator in "\t;"):
        return False
    is_header = not rows_above(shape) and not any(map(_NUMBER.fullmatch, first.values))
    return is_header and len(set(names)) == len(shape.rows) - 1


def _is_of_text(name: str, values: Sequence[str], may_count: bool) -> bool:
    """Tell whether a column holds the words of sentences, or, if it may, numbers either."""
    if name.lower() in WORD_NAMES or SENTENCE_NAME.fullmatch(name):
        return True
    counts_tokens = may_count and "2" in values and is_counter(values)  # 0 and 1 are truth values
    ends = values.count("1") - 1 if counts_tokens else sum(map(values.count, _STOPS))
    return _LONG_SENTENCE * ends > len(values)


def _record_pattern(separator: str, is_whole: bool) -> str:
    """Match a row. If more text may follow, do not match one whose last quote is still open."""
    mark = re.escape(separator)
    unless_open = "" if is_whole else r'(?! *+"[^"]*+(?:""[^"]*+)*\Z)'
    cell = rf"(?> *+{QUOTED} *+(?![^{mark}\n])|{unless_open}[^{mark}\n]*+)"
    return f"{cell}(?:{mark}{cell})*"


def _records(text: str, separator: str) -> list[str]:
    if '"' not in text:
        return text.split("\n")
    return re.findall(rf"({_record_pattern(separator, is_whole=True)})\n", text + "\n")


def _fitness(request: Request, shape: Shape) -> tuple[bool, bool, float, int]:
    """The best separator finds the model's columns, splits the rows, and does so evenly."""
    inputs = set(request.layout.inputs if request.layout else ())
    has_inputs = bool(inputs) and any(inputs <= set(row.values) for row in shape.rows[:1])
    return has_inputs, has_inputs or shape.cells > 1, shape.evenness, shape.cells


def _ends_unused(shape: Shape, header: Row) -> bool:
    """Tell whether most rows leave out the last columns, and the others leave them empty."""
    longer = [row.width for row in shape.rows[1:] if len(row.values) > shape.cells]
    return header.width > shape.cells and 0 < max(longer, default=0) <= shape.cells


def _width(request: Request, shape: Shape, filled: int) -> int:
    """A last column that is empty all through is there if the model has it."""
    return (
        shape.cells if len(request.model_columns) == shape.cells and not request.columns else filled
    )


def _is_case(request: Request, first: Row, rows: list[list[str]]) -> bool:
    """Tell whether the first row is a case like those below it, and no header."""
    cells, layout = first.values[: first.width], request.layout
    known = (*(request.columns or ()), *request.model_columns)
    if any(match(cell, known) for cell in cells) or _is_numbered(cells):
        return False
    if cells[-1].lower() in LABEL_NAMES:
        return False
    if rows.count(first.values) > max(len(rows) / 20, 1):  # too often for files that were joined
        return True
    if layout and request.tagging and not request.columns and len(cells) == len(layout.inputs) > 1:
        return True
    columns = list(zip(*(row for row in rows if row != first.values), strict=True))
    recurs, are_numbers = [], []
    for cell, column in zip(cells, columns, strict=False):
        is_numeric = _is_numeric(column)
        if is_numeric and any(map(str.isalpha, cell)) and cell not in (*column, *_NO_NUMBERS):
            return _NUMBER.fullmatch(cell) is not None
        recurs.append(bool(cell) and cell in column)
        are_numbers.append(is_numeric and bool(_NUMBER.fullmatch(cell)))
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
