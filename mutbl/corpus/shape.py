"""Work out from the first lines of a file its separator, its width, its title and its header."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from mutbl.corpus.cells import Dialect, commonest, is_quoted
from mutbl.corpus.layout import CONLLU_COLUMNS, DIALOGUE_COLUMNS, WORD_NAMES, Request
from mutbl.corpus.reader import excerpt

SAMPLE_LINES = 400
MAX_TITLE_LINES = 20
KEY_AND_VALUE = re.compile(r"# \w[\w .-]{0,40}?(?: =|\w:)(?: |$)")

_LABEL_NAMES = {
    *CONLLU_COLUMNS,
    *("tag", "tags", "pos", "postag", "pos_tag", "pos tag", "part of speech", "init", "gold"),
    *("label", "labels", "class", "chunk", "ner", "ner_tag", "ner_tags", "entity", "iob", "bio"),
} - set(WORD_NAMES)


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
                width = max(index for index, value in enumerate(values, 1) if value)
                self.rows.append(Row(line, record, values, width))
            elif self.rows:
                self.before_gap.add(self.rows[-1].line)
            line += 1 + record.count("\n")
        self.body = [row for row in self.rows if not is_aside(row.text)] or self.rows
        self.cells, self.evenness = commonest(len(row.values) for row in self.body)
        self.even_rows = [row for row in self.body if len(row.values) == self.cells]
        self.width = max((row.width for row in self.even_rows), default=1)

    def column(self, index: int) -> list[str]:
        """Return the values in one column of the usual rows."""
        return [row.values[index] for row in self.even_rows]

    def width_for(self, request: Request) -> int:
        """Return the number of columns, which is higher if the caller names empty ones."""
        named = len(request.columns or ())
        return named if self.width <= named <= self.cells else self.width

    def count_titles(self) -> int:
        """Return how many rows at the top are too narrow or too wide, or are comments."""
        count = 0
        for row in self.rows[: min(MAX_TITLE_LINES, len(self.rows) - 1)]:
            is_lone = sum(map(bool, row.values)) == 1 < self.width
            is_apart = len(row.values) != self.cells and row.line in self.before_gap
            if not (
                is_lone
                or is_apart
                or (row.text[0] == "#" and len(row.values) != self.cells)
                or KEY_AND_VALUE.match(row.text)
            ):
                break
            count += 1
        return count

    def find_top(self, request: Request) -> tuple[int, list[str], Sequence[str]]:
        """Return the line of the first row, the header if it is one, and the names it gives."""
        if not self.rows:
            return 1, [], ()
        titles = self.count_titles()
        candidates = [titles, 1] if self.rows[0].line in self.before_gap else [titles]
        for row in (self.rows[index] for index in candidates if index < len(self.rows)):
            if self.is_header(request, row):
                return row.line, row.values[: row.width], row.values[: row.width]
        first = self.rows[titles]
        odd = [row for row in self.rows[:titles] if not re.match("# |sep=|-DOCSTART-", row.text)]
        if self._is_unlike_the_rest(first):
            request.warn(f"took {excerpt(first.text)} for a header, not a token", first.line)
            return first.line, first.values[: self.width], ()
        if odd and (
            (request.format == "dialogue"
            and odd[0].width > 1)
            or len(odd) > 2
            or odd[-1].line not in self.before_gap
            or (request.tagging
            and len(odd[0].values) == self.cells)
        ):
            return odd[0].line, [], ()
        for row in odd:
            request.warn(f"took {excerpt(row.text)} for a title, not a token", row.line)
        return first.line, [], ()

    def is_header(self, request: Request, row: Row) -> bool:
        """Tell whether the row names the word and a label, or the columns that are expected."""
        names = [value.lower() for value in row.values[: row.width]]
        if row.width < max(self.width, 2):
            return False
        expected = request.columns or (request.layout.columns if request.layout else ())
        known = {*map(str.lower, expected), *DIALOGUE_COLUMNS}
        if known.issuperset(names) and len(set(names)) == len(names):
            return True
        if {"speaker", "utterance"} <= set(names):
            return True
        has_label = not (_LABEL_NAMES | known - set(WORD_NAMES)).isdisjoint(names)
        return not set(WORD_NAMES).isdisjoint(names) and (
            has_label or self._is_unlike_the_rest(row)
        )

    def _is_unlike_the_rest(self, row: Row) -> bool:
        """Tell whether the row has a word where all of many others have a tag in capitals."""
        if self.width < 2 or len(row.values) != self.cells:
            return False
        name = row.values[self.width - 1]
        tags = [other.values[self.width - 1] for other in self.even_rows if other.line > row.line]
        is_word = re.fullmatch(r"[^\W\d][\w ]{2,}", name) and name[1:].islower()
        return bool(is_word) and len(tags) >= 5 and are_capitals(tags, share=1)


def is_aside(line: str) -> bool:
    """Tell whether a line may be a comment or a marker, and so says nothing of the shape."""
    return line.startswith(("# ", "-DOCSTART-", "sep="))


def are_capitals(values: Sequence[str], share: float) -> bool:
    """Tell whether that share of the values with letters, and at least one, is in capitals."""
    lettered = [value for value in values if value.upper() != value.lower()]
    return sum(map(str.isupper, lettered)) >= max(share * len(lettered), 1)


def find_shape(lines: Sequence[str], separators: str) -> Shape:
    """Return the shape under the likeliest of the separators, or that of one word a line."""
    sample = lines[:SAMPLE_LINES]
    filled = [line for line in sample if line.strip(" \t") and not is_aside(line)] or sample
    shapes = [
        Shape(_dialect(separator, lines), sample)
        for separator in separators
        if 2 * sum(separator in line.strip(" ") for line in filled) >= len(filled)
    ]
    shapes = [shape for shape in shapes if shape.cells > 1 and not _splits_prose(shape, separators)]
    tabs = next((shape for shape in shapes if shape.dialect.separator == "\t"), None)
    if " " in separators and any("\t" in line.strip(" \t") for line in filled):
        blanks = Shape(_dialect(" ", lines), sample) if not tabs or _has_holes(tabs) else None
        if blanks and _are_mixed_blanks(blanks):
            return blanks
    if tabs and separators[0] == "\t":
        return tabs
    best = max(shapes, key=lambda shape: round(shape.evenness, 1), default=None)
    return best or Shape(Dialect(separators[0]), sample)


def _splits_prose(shape: Shape, separators: str) -> bool:
    """Tell whether the commas or bars stand inside fields that spaces separate."""
    if " " not in separators or shape.dialect.separator in " \t":
        return False
    words = shape.column(0)
    return sum(" " in word for word in words) > len(words) / 2


def _has_holes(shape: Shape) -> bool:
    return shape.evenness < 1 or not all(any(shape.column(i)) for i in range(shape.width))


def _are_mixed_blanks(shape: Shape) -> bool:
    """Tell whether tabs and spaces alike separate the fields: New York is no word and its tag."""
    tags = {row.values[-1] for row in shape.body if "\t" in row.text}
    others = {row.values[-1] for row in shape.body} - tags
    return shape.evenness == 1 and all(tag == tag.upper() for tag in others)


def _dialect(separator: str, lines: Sequence[str]) -> Dialect:
    """CSV has quoting. Other files have it only if a spreadsheet plainly wrote the quotes."""
    quoting = Dialect(separator, quoted=True)
    if separator in ",;":
        return quoting
    with_quotes = [line for line in lines if '"' in line][:SAMPLE_LINES]
    cells = [
        cell.strip(" \t") for line in with_quotes for cell in quoting.split(line) if '"' in cell
    ]
    if not cells or not all(map(is_quoted, cells)):
        return Dialect(separator)
    on_every_row = all(
        '"' in line for line in lines if line.strip(" \t" + separator) and not is_aside(line)
    )
    where_needed = separator == "\t" and all(re.search('[",;]', cell[1:-1]) for cell in cells)
    return quoting if on_every_row or where_needed else Dialect(separator)
