"""Work out from the first lines of a file how its cells are separated, and how many there are."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import islice
from typing import NamedTuple

from mutbl.io.cells import BLANKS, Dialect, is_quoted
from mutbl.io.names import WORD_NAMES

SAMPLE_ROWS = 300
DOCUMENT_START = "-DOCSTART-"  # CoNLL-2003 puts this line between documents
SETTING = re.compile(r"#(?:[\w.]+=|(?:begin|end) document)[^\t]*\t*$")  # a comment with no space


class Row(NamedTuple):
    """A row of the sample. Its `width` leaves out empty cells at the end."""

    line: int
    text: str
    values: list[str]
    width: int


class Shape:
    """The first rows of a file as one dialect splits them.

    Most rows have `cells` cells, and `evenness` is their share. The first `width` are in use.
    """

    def __init__(self, dialect: Dialect, records: Sequence[str]) -> None:
        self.dialect = dialect
        self.rows: list[Row] = []  # all but the empty ones
        self.before_gap: set[int] = set()  # the lines of the rows that an empty row follows
        line = 1
        for record in records:
            values = dialect.values(record)
            if any(values):
                width = max(number for number, value in enumerate(values, 1) if value)
                self.rows.append(Row(line, record, values, width))
            elif self.rows:
                self.before_gap.add(self.rows[-1].line)
            if len(self.rows) == SAMPLE_ROWS:
                break
            line += 1 + record.count("\n")
        self.body = [row for row in self.rows if not is_aside(row.text)] or self.rows
        counts = Counter(len(row.values) for row in self.body)
        self.cells = max(counts, key=counts.__getitem__, default=1)
        self.even_rows = [row for row in self.body if len(row.values) == self.cells]
        self.evenness = len(self.even_rows) / max(len(self.body), 1)
        self.width = max((row.width for row in self.even_rows), default=1)

    def tokens(self, first_line: int) -> list[list[str]]:
        """Return the values of the rows from that line on that are plainly no comments."""
        rows = [row for row in self.body if row.line >= first_line]
        return [row.values for row in [r for r in rows if r.text[0] != "#"] or rows]

    def column(self, index: int) -> list[str]:
        """Return the values in one column of the even rows."""
        return [row.values[index] for row in self.even_rows]


def blanked(sample: str, is_dropped: Callable[[str], object]) -> str:
    """Return the sample with some lines left empty, so that the others keep their numbers."""
    return "\n".join("" if is_dropped(line) else line for line in sample.split("\n"))


def is_aside(line: str) -> bool:
    """Tell whether a line may be a comment or a marker, and so says nothing of the shape."""
    if line.startswith("#"):
        return line.startswith(("# ", "#\t")) or SETTING.match(line) is not None
    return line.startswith((DOCUMENT_START, "sep="))


def first_filled(lines: Sequence[str]) -> list[str]:
    """Return the first lines that are not blank."""
    return list(islice((line for line in lines if line.strip(BLANKS)), SAMPLE_ROWS))


def find_shape(lines: Sequence[str], separators: str) -> Shape:
    """Return the shape under the likeliest separator: of equally even ones, the first.

    If none splits most lines, the file has one column.
    """
    filled = [line for line in first_filled(lines) if not is_aside(line)] or first_filled(lines)
    shapes = {
        separator: Shape(quoting_of(separator, lines), lines)
        for separator in separators
        if 2 * sum(separator in line.strip(" ") for line in filled) >= len(filled)
    }
    shapes = {separator: shape for separator, shape in shapes.items() if shape.cells > 1}
    if " " in separators:  # columns, not a dialogue
        tabs = shapes.get("\t")
        if (not tabs or _has_holes(tabs)) and any("\t" in line.strip(BLANKS) for line in filled):
            blanks = Shape(quoting_of(" ", lines), lines)
            tabs = blanks if _mixes_blanks(blanks) else tabs
        if tabs:
            return tabs
        shapes = {mark: shape for mark, shape in shapes.items() if not _splits_prose(shape)}
    best = max(shapes.values(), key=_merit, default=None)
    return best or Shape(Dialect(separators[0]), lines)


def _merit(shape: Shape) -> tuple[float, bool]:
    """Decimal commas can split a table's rows as evenly as its semicolons, but not its header."""
    return round(shape.evenness, 1), shape.body[0] is shape.even_rows[0]


def _splits_prose(shape: Shape) -> bool:
    """Tell whether most rows have several words where the word or the tag should be."""
    if any(value.lower() in WORD_NAMES for value in shape.even_rows[0].values):
        return False  # a header shows the separator
    prose = sum(" " in row.values[0] or row.values[-1].count(" ") > 1 for row in shape.even_rows)
    return prose > len(shape.even_rows) / 2


def _has_holes(shape: Shape) -> bool:
    return shape.evenness < 1 or not all(any(shape.column(i)) for i in range(shape.width))


def _mixes_blanks(shape: Shape) -> bool:
    """Tell whether tabs and spaces alike separate the fields. New York is no word and its tag."""
    tags = {row.values[-1] for row in shape.body if "\t" in row.text.strip(BLANKS)}
    others = {row.values[-1] for row in shape.body} - tags
    return shape.evenness == 1 and all(tag == tag.upper() for tag in others)


def quoting_of(separator: str, lines: Sequence[str]) -> Dialect:
    """CSV has quoting. Other files have it only if a program plainly wrote the quotes."""
    quoting = Dialect(separator, quoted=True)
    if separator in ",;":
        return quoting
    with_quotes = first_filled([line for line in lines if '"' in line])
    cells = [cell for line in with_quotes for cell in quoting.split(line) if '"' in cell]
    cells = [cell.strip(BLANKS) for cell in cells]
    if not cells or not all(map(is_quoted, cells)):
        return Dialect(separator)
    rows = [line for line in lines if line.strip(BLANKS + separator) and not is_aside(line)]
    on_every_row = all('"' in row for row in rows)
    # With the word " and its lemma, tabs stand between quotes too; but then the row is too short.
    widths = {row.count("\t") + 1 for row in rows if '"' not in row}
    needs = '[",;\t]' if all(len(quoting.split(row)) in widths for row in with_quotes) else '[",;]'
    where_needed = separator == "\t" and all(re.search(needs, cell[1:-1]) for cell in cells)
    return quoting if on_every_row or where_needed else Dialect(separator)
