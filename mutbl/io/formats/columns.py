"""The format with a token on each line and an empty line after each sentence."""

import re
from collections.abc import Sequence

from mutbl.corpus.data import WORD
from mutbl.corpus.names import SENTENCE_NAME, is_numbering
from mutbl.io.cells import QUOTED, Dialect
from mutbl.io.header import find_top, is_comment
from mutbl.io.reader import Request, Schema
from mutbl.io.row_reader import RowReader
from mutbl.io.schema import RANGE, are_sentence_numbers, find_schema, is_counter
from mutbl.io.shape import DOCUMENT_START, Shape, find_shape

SEPARATORS = "\t,;| "
_ENOUGH_ROWS = 100  # to expect a sentence of several tokens


class ColumnReader(RowReader):
    """Fields are separated by tabs, by blanks, or as in CSV."""

    def __init__(self, request: Request, sample: str, shape: Shape | None = None) -> None:
        self.request = request
        if not sample:
            names = request.layout.inputs if request.layout else (WORD,)
            self.schema = Schema(names, None, len(names))
            return
        shape = shape or find_shape(sample.split("\n"), SEPARATORS)
        self.first_row, self.header, given = find_top(request, shape)
        is_lone = len(self.header) == 1
        self.dialect = _lone_dialect(request, sample, self.header[0]) if is_lone else shape.dialect
        rows = shape.tokens(self.first_row + bool(self.header))
        width = _width(request, shape, self.header)
        self.schema = find_schema(request, width, given, rows)
        lengths = {len(row.values) for row in shape.body}
        self.is_uneven = shape.evenness < 0.75 and len(lengths) > 3 and not request.columns
        self.spare = max(shape.cells - width, 0)
        for index, name in enumerate(self.schema.names):
            if SENTENCE_NAME.fullmatch(name) and name != self.schema.target:
                numbers = {row[index] for row in rows if len(row) >= width}
                counts_tokens = len(numbers) == len(rows) > _ENOUGH_ROWS and not shape.before_gap
                self.group = None if counts_tokens else index
            elif is_numbering(name) and is_counter([r[index] for r in rows if len(r) >= width]):
                self.counter = index
        if self.group is None and self.counter is None and len(shape.before_gap) < 2:
            self.group = _unnamed_group(self.schema, rows) if given else None
        self.has_gaps = (self.group is None and self.counter is None) or len(shape.before_gap) > 1

    def cells(self, record: str) -> list[str]:
        cells, mark = self.dialect.split(record), self.dialect.separator
        width = len(self.schema.names)
        if mark in ",;|" and len(cells) > width + self.spare:  # as in ,,PUNCT: a bare comma
            bare = re.findall(f"([{mark}]|[^{mark}]+)[{mark}]", record + mark)
            if len(bare) == width and mark.join(bare) == record:
                return bare
        return cells

    def is_break(self, record: str, values: list[str]) -> bool:
        return super().is_break(record, values) or values[0] == DOCUMENT_START

    def is_ignored(self, record: str, values: list[str], in_sentence: bool) -> bool:
        if self.counter == 0:
            return record.startswith("#") or RANGE.fullmatch(values[0]) is not None
        width = len(self.schema.names)
        return not in_sentence and is_comment(record, len(values) in (width, width + self.spare))

    def starts_sentence(self, values: Sequence[str], previous: Sequence[str]) -> bool:
        if self.group is not None and values[self.group] not in ("", previous[self.group]):
            return True
        if self.counter is not None and values[self.counter] in ("0", "1"):
            return previous[self.counter] != "0" or values[self.counter] == "0"
        return super().starts_sentence(values, previous)

    def token_rows(self, text: str) -> str | None:
        needs_care = (
            DOCUMENT_START in text
            or (self.dialect.quoted and '"' in text)
            or (self.header and self.dialect.separator.join(self.header) in text)
            or ("#" in text and "\n\n# " in "\n\n" + text)
        )
        return None if needs_care else text


def _unnamed_group(schema: Schema, rows: Sequence[Sequence[str]]) -> int | None:
    """Return the last column before the word that numbers the sentences, whatever its name."""
    before = range(schema.names.index(WORD) if WORD in schema.names else 0)
    columns = {at: [row[at] for row in rows if len(row) > at] for at in before if at != schema.slot}
    return max((at for at in columns if are_sentence_numbers(columns[at])), default=None)


def _lone_dialect(request: Request, sample: str, header: str) -> Dialect:
    """A file of one column shows no separator, so its name must tell whether it is CSV."""
    if not request.source.lower().endswith((".csv", ".tsv")):
        request.warn(f"took {header!r} for a header; if it is a token, put an empty line above", 1)
    is_csv = request.source.lower().endswith(".csv") and "," not in re.sub(QUOTED, "", sample)
    return Dialect(",", quoted=True) if is_csv else Dialect("\t")


def _width(request: Request, shape: Shape, header: Sequence[str]) -> int:
    """Empty cells at the end of each row are columns only if the caller expects them."""
    if names := (request.is_ragged and request.columns) or header:
        return len(names)
    expected = request.columns or request.model_columns
    has_room = shape.width < len(expected) <= shape.cells
    return len(expected) if has_room and (request.columns or request.tagging) else shape.width
