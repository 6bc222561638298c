"""Tables for classification: CSV or TSV with a case on each row."""

import re
from collections.abc import Sequence
from itertools import compress

from mutbl.corpus.names import SENTENCE_NAME
from mutbl.errors import excerpt
from mutbl.io.cells import QUOTED, Dialect
from mutbl.io.formats.orange import declarations
from mutbl.io.names import WORD_NAMES
from mutbl.io.reader import Request
from mutbl.io.row_reader import RowReader
from mutbl.io.schema import find_schema, header_names, is_counter
from mutbl.io.shape import Row, Shape
from mutbl.io.table_header import (
    ENOUGH_ROWS,
    first_row,
    has_row_names,
    is_case,
    is_numbered,
    is_numeric,
    second_header,
)

_IN_SINGLE_QUOTES = re.compile("b?'.*'")  # with b from Python's bytes
_STOPS = {".", ",", "。", "।"}  # tokens of running text
_LONG_SENTENCE = 60  # tokens, on average


class TableReader(RowReader):
    """Each row is a sentence of one token. A quoted cell may run over several lines."""

    declared: Sequence[str] = ()  # the rows under the header that describe the columns

    def __init__(self, request: Request, sample: str) -> None:
        shape = table_shape(request, sample)
        if not shape.rows:
            raise request.error("the table has no header")
        _check_single_quotes(request, shape)
        first = first_row(request, shape)
        header = first.values[: max(first.width, shape.width)]
        width = len(request.columns) if request.columns and request.is_ragged else len(header)
        below = [row.values for row in shape.even_rows if row.line > first.line]
        top = sample.split("\n", first.line + 2)[first.line - 1 : first.line + 2]
        unnamed: list[str] = []
        if orange := declarations(list(map(shape.dialect.values, top))):
            self.declared = top[1 : orange.height]
        elif has_row_names(shape) and not request.is_ragged:
            unnamed, width = [""], shape.cells
            message = "the header is one name short, so took the first column for names of rows"
            request.warn(f"{message}; if it is not, add the name", first.line)
        elif is_case(request, first, below):
            is_odd = len(first.values) > shape.cells and not request.is_ragged
            header, width = [], _width(request, shape, shape.width if is_odd else width)
        elif len(request.columns or ()) == shape.width > width:
            width = shape.width
        elif shape.width > first.width and not request.columns:
            message = (
                f"the header has {first.width} names, but rows fill {shape.width} fields; quote "
                "the values that hold a separator, such as a decimal comma, or give --columns"
            )
            if len(header) < shape.width and not request.skip_ragged:  # no row would fit
                raise request.error(message, first.line)
            request.warn(message, first.line)
        elif not request.columns and _ends_unused(shape, first):
            request.warn(f"no row fills the columns after {header[shape.cells - 1]}", first.line)
            header, width = header[: shape.cells], shape.cells
        elif "" in header[1:] and not request.columns:  # a first column of row numbers has no name
            message = "the header leaves a column without a name; mend it, or give --columns"
            request.warn(message, first.line)
        if header and not orange and (second := second_header(shape, first)):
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
        is_rule = "---" in record and not record.strip("-+|:,; \t")  # as under Markdown's header
        return is_rule or record in self.declared or super().is_ignored(record, values, in_sentence)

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
    is_short = len(shape.even_rows) <= ENOUGH_ROWS
    is_bare = shape.dialect.separator == " " and not shape.dialect.quoted
    if is_told or has_gaps or is_short or is_bare:
        return False
    first = shape.body[0] if shape.body[0].width > shape.cells else shape.even_rows[0]
    names = ["", *shape.rows[0].values] if has_row_names(shape) else first.values
    rows = [row.values[: shape.width] for row in shape.even_rows if row is not first]
    headed, recurring, are_numbered = 0, 0, len(names) > 3 and is_numbered(names)
    for index, (name, *values) in enumerate(zip(names, *rows, strict=False)):
        if _is_of_text(name, values, may_count=index < 3):
            return False
        if name and name in values:  # in a wide table, a column may be named after a value
            recurring += 1
            continue
        has_classes = 3 * len(set(values)) <= len(values)
        is_prose = " " not in name and 2 * sum(v.count(" ") > 1 for v in values) > len(values)
        is_name = are_numbered or any(map(str.isalpha, name))
        headed += is_name and (is_numeric(values) or has_classes or is_prose)
    return headed > 1 + 5 * recurring


def _check_single_quotes(request: Request, shape: Shape) -> None:
    """Weka writes cells in single quotes, which are text here, and so protect no separator."""
    mark = re.escape(shape.dialect.separator)
    cell = re.compile(rf"(^|{mark})'[^']*{mark}.*'($|{mark})")
    rows = (row for row in shape.rows if len(row.values) > shape.cells and cell.search(row.text))
    if not (request.skip_ragged or request.is_ragged) and (row := next(rows, None)):
        raise request.error(
            "a cell in single quotes holds the separator; save the table with double quotes, or "
            "pass over such rows with --skip-ragged",
            row.line,
        )
    for cells in () if request.layout else map(shape.column, range(shape.width)):
        if 2 * sum(map(bool, map(_IN_SINGLE_QUOTES.fullmatch, cells))) > len(cells):
            advice = "if they are no part of the values, save the table with double quotes"
            request.warn(f"cells such as {excerpt(cells[-1])} keep their single quotes; {advice}")
            break


def _numbers_rows(rows: Sequence[Sequence[str]]) -> bool:
    """Tell whether the first column has another whole number on each row, or counts in runs."""
    firsts = [row[0] for row in rows]
    return all(map(str.isdecimal, firsts)) and (len(set(firsts)) == len(rows) or is_counter(firsts))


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
