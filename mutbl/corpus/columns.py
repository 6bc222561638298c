"""The format with a token on each line and an empty line after each sentence."""

import re
from collections.abc import Sequence
from functools import partial
from itertools import accumulate

from mutbl.corpus.layout import Request, find_schema
from mutbl.corpus.reader import Part
from mutbl.corpus.rows import RowReader
from mutbl.corpus.shape import KEY_AND_VALUE, Shape

DOCUMENT_START = "-DOCSTART-"


class ColumnReader(RowReader):
    """Reads a stretch at one go where it is regular, and row by row where it is not."""

    format = "columns"

    def cells(self, record: str) -> list[str]:
        cells, mark = self.dialect.split(record), self.dialect.separator
        width = len(self.schema.names)
        if mark in ",;|" and len(cells) > width + self.spare:  # as in ,,PUNCT: a bare comma
            bare = re.findall(f"([{mark}]|[^{mark}]+)[{mark}]", record + mark)
            if len(bare) == width and mark.join(bare) == record:
                return bare
        return cells

    def is_break(self, values: list[str]) -> bool:
        return not any(values) or values[0] == DOCUMENT_START

    def is_ignored(self, record: str, values: list[str], in_sentence: bool) -> bool:
        """A comment stands before a sentence, and cannot be the word # with its tags."""
        if in_sentence or not record.startswith("# ") or "\t" in record.rstrip():
            return False
        if len(values) == len(self.schema.names):
            return KEY_AND_VALUE.match(record) is not None
        return not record.isupper() and record.strip() != "#"

    def parse(self, text: str, first_line: int) -> Part:
        is_top = first_line == 1 and self.first_row > 1
        return (None if is_top else self.parse_regular(text)) or super().parse(text, first_line)

    def parse_regular(self, text: str) -> Part | None:
        """Do what RowReader.parse does, without a loop over the lines.

        Return None unless each line is empty or is one bare value for each column.
        """
        mark, width = self.dialect.separator, len(self.schema.names)
        sentences = text.strip("\n").split("\n\n")
        lengths = [sentence.count("\n") + 1 for sentence in sentences]
        lines = "\n".join(sentences)
        other_bytes = bytes(set(range(256)) - set(f"{mark}\t\n".encode()))
        skeleton = lines.encode().translate(None, other_bytes).decode() + "\n"
        if skeleton != (mark * (width - 1) + "\n") * sum(lengths):
            return None
        flat = lines.replace("\n", mark)
        cells = flat.split(mark)
        if (
            not all(cells)
            or DOCUMENT_START in flat
            or (self.dialect.quoted and '"' in flat)
            or (self.header and mark.join(self.header) in lines)
            or ("#" in flat and any(sentence.startswith("# ") for sentence in sentences))
            or (mark != " " and " " in flat and _has_padding(mark + flat + mark, mark))
        ):
            return None
        columns = [cells[index::width] for index in range(width)]
        return Part(columns, lengths, partial(self._render_regular, text, columns, lengths))

    def _render_regular(
        self, text: str, columns: list[list[str]], lengths: list[int], tags: Sequence[str]
    ) -> str:
        if self.dialect.quoted:
            cells = {tag: self.dialect.replace("", tag) for tag in set(tags)}
            tags = [cells[tag] for tag in tags]
        start = self.schema.slot
        end = start + (self.schema.target is not None)
        rows = zip(*columns[:start], tags, *columns[end:], strict=True)
        lines = list(map(self.dialect.separator.join, rows))
        for last in accumulate(lengths[:-1]):
            lines[last - 1] += "\n"
        before, after = (len(text) - len(rest) for rest in (text.lstrip("\n"), text.rstrip("\n")))
        return "\n" * before + "\n".join(lines) + "\n" * after


def _has_padding(text: str, separator: str) -> bool:
    return " " + separator in text or separator + " " in text


def column_reader(request: Request, shape: Shape) -> ColumnReader:
    """Return the reader of a file of that shape."""
    first_row, header, names = shape.find_top(request)
    width = len(header) or shape.width_for(request)
    schema = find_schema(request, "columns", width, names)
    spare = max(shape.cells - width, 0)
    return ColumnReader(request, shape.dialect, schema, header, first_row, spare)
