"""The format with a token on each line and an empty line after each sentence."""

import re
from collections.abc import Sequence
from functools import partial
from itertools import accumulate, compress, count, pairwise
from operator import ne
from typing import Self

from mutbl.corpus.names import SENTENCE_NAME, is_numbering
from mutbl.io.cells import QUOTED, Dialect, join_regular, split_regular
from mutbl.io.header import find_top, is_comment
from mutbl.io.reader import Part, Request
from mutbl.io.row_reader import RowReader
from mutbl.io.schema import RANGE, find_schema, is_counter
from mutbl.io.shape import DOCUMENT_START, Shape, find_shape

SEPARATORS = "\t,;| "


class ColumnReader(RowReader):
    """Fields are separated by tabs, by blanks, or as in CSV."""

    format = "columns"
    counter: int | None = None  # the column that numbers the tokens
    group: int | None = None  # the column that numbers the sentences

    @classmethod
    def open(cls, request: Request, sample: str, shape: Shape | None = None) -> Self:
        shape = shape or find_shape(sample.split("\n"), SEPARATORS)
        top, dialect = find_top(request, shape), shape.dialect
        if len(top.header) == 1:
            dialect = _lone_dialect(request, sample, top.header[0])
        rows = shape.tokens(top.line + bool(top.header))
        width = len((request.is_ragged and request.columns) or top.header) or _width(request, shape)
        schema = find_schema(request, cls, width, top.names, rows)
        reader = cls(request, dialect, schema, top.header, top.line, max(shape.cells - width, 0))
        for index, name in enumerate(schema.names):
            if SENTENCE_NAME.fullmatch(name) and name != schema.target:
                reader.group = index
            elif is_numbering(name) and is_counter([r[index] for r in rows if len(r) >= width]):
                reader.counter = index
        is_numbered = reader.group is not None or reader.counter is not None
        reader.has_gaps = not is_numbered or len(shape.before_gap) > 1
        return reader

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

    def starts_sentence(self, values: list[str], previous: list[str]) -> bool:
        if self.group is not None and values[self.group] not in ("", previous[self.group]):
            return True
        if self.counter is not None and values[self.counter] in ("0", "1"):
            return previous[self.counter] != "0" or values[self.counter] == "0"
        return super().starts_sentence(values, previous)

    def parse_regular(self, text: str) -> Part | None:
        mark = self.dialect.separator
        if (
            DOCUMENT_START in text
            or (self.dialect.quoted and '"' in text)
            or (self.header and mark.join(self.header) in text)
            or ("#" in text and "\n\n# " in "\n\n" + text)
        ):
            return None
        found = split_regular(text, mark, len(self.schema.names))
        if not found or (self.counter == 0 and not "".join(found[0][0]).isdecimal()):
            return None
        return Part(found[0], self._lengths(*found), partial(self._render_regular, text, *found))

    def _lengths(self, columns: list[list[str]], lengths: list[int]) -> list[int]:
        """Cut the sentences again where the numbers say so."""
        places: set[int] = set()
        if self.group is not None:
            numbers = columns[self.group]
            places.update(compress(count(1), map(ne, numbers, numbers[1:])))
        if self.counter is not None:
            places.update(compress(count(), map({"0", "1"}.__contains__, columns[self.counter])))
        if not places:
            return lengths
        starts = set(accumulate(lengths, initial=0))
        for place in places - starts:
            if self.starts_sentence(*([c[n] for c in columns] for n in (place, place - 1))):
                starts.add(place)
        return [end - start for start, end in pairwise(sorted(starts))]

    def _render_regular(
        self, text: str, columns: list[list[str]], lengths: list[int], tags: Sequence[str]
    ) -> str:
        if self.dialect.quoted:
            cells = {tag: self.dialect.replace("", tag) for tag in set(tags)}
            tags = [cells[tag] for tag in tags]
        body = join_regular(self.schema.with_tag(columns, tags), lengths, self.dialect.separator)
        before, after = (len(text) - len(rest) for rest in (text.lstrip("\n"), text.rstrip("\n")))
        return "\n" * before + body + "\n" * after


def _lone_dialect(request: Request, sample: str, header: str) -> Dialect:
    """A file of one column shows no separator, so its name must tell whether it is CSV."""
    if not request.source.lower().endswith((".csv", ".tsv")):
        request.warn(f"took {header!r} for a header; if it is a token, put an empty line above", 1)
    is_csv = request.source.lower().endswith(".csv") and "," not in re.sub(QUOTED, "", sample)
    return Dialect(",", quoted=True) if is_csv else Dialect("\t")


def _width(request: Request, shape: Shape) -> int:
    """Empty cells at the end of each row are columns only if the caller expects them."""
    expected = request.columns or (request.layout.columns if request.layout else ())
    has_room = shape.width < len(expected) <= shape.cells
    return len(expected) if has_room and (request.columns or request.tagging) else shape.width
