"""A sentence on each row of CSV or TSV: its words in one cell, and as many tags in another."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import Self

from mutbl.corpus.data import WORD
from mutbl.corpus.names import LABEL_NAMES, TEXT_NAMES, are_capitals, word_key
from mutbl.errors import excerpt
from mutbl.io.cells import Dialect
from mutbl.io.formats.slash import TOKEN
from mutbl.io.line_reader import ListReader
from mutbl.io.reader import Request
from mutbl.io.schema import find_schema
from mutbl.io.shape import Shape, first_filled, quoting_of
from mutbl.io.top_tags import Choices, as_field


class ParallelReader(ListReader):
    """Spaces part the values in a cell. Cells with one value for a sentence are kept."""

    format = "parallel"

    def __init__(self, request: Request, shape: Shape, places: list[int]) -> None:
        self.request, self.dialect, self.places = request, shape.dialect, places
        header: list[str] = []
        if _has_header(shape):
            self.header = shape.rows[0].text
            header = [shape.rows[0].values[place] for place in places]
            header = [WORD if name == word_key(header) else name for name in header]
        lists = ([TOKEN.findall(row[place]) for place in places] for row in _body(shape))
        rows = [row for each in lists for row in zip_longest(*each, fillvalue="")]
        self.schema = find_schema(request, type(self), len(places), header, rows)

    @staticmethod
    def is_marked(request: Request, lines: Sequence[str]) -> bool:
        return _find(request, lines) is not None

    @classmethod
    def open(cls, request: Request, sample: str) -> Self:
        lines = first_filled(sample.split("\n"))
        if found := _find(request, lines):
            return cls(request, *found)
        shape = max(_shapes(lines), key=lambda shape: (shape.evenness, shape.cells))
        return cls(request, shape, list(range(shape.cells)))

    def can_write(self, tag: str) -> bool:
        return TOKEN.fullmatch(tag) is not None

    def lists(self, line: str, number: int) -> list[list[str]]:
        values = self.dialect.values(line)
        if len(values) <= self.places[-1]:
            message = f"expected {self.places[-1] + 1} cells in {excerpt(line)}"
            raise self.request.error(message, number)
        return [TOKEN.findall(values[place]) for place in self.places]

    def with_tags(self, line: str, tags: Sequence[str]) -> str:
        cells = self.dialect.split(line)
        if self.schema.target is None:
            self.dialect.insert(cells, len(cells), " ".join(tags))
        else:
            place = self.places[self.schema.slot]
            cells[place] = self.dialect.replace(cells[place], " ".join(tags))
        return self.dialect.join(cells)

    def with_list(self, line: str, name: str, choices: Sequence[Choices] | None) -> str:
        cells = self.dialect.split(line)
        value = name if choices is None else " ".join(map(as_field, choices))
        self.dialect.insert(cells, len(cells), value)
        return self.dialect.join(cells)


def _shapes(lines: Sequence[str]) -> list[Shape]:
    marks = [mark for mark in "\t,;" if mark in lines[0]]
    return [Shape(quoting_of(m, lines), lines) for m in marks] or [Shape(Dialect("\t"), lines)]


def _has_header(shape: Shape) -> bool:
    names = [value.lower() for row in shape.rows[:1] for value in row.values]
    is_named = not set(names).isdisjoint({*TEXT_NAMES, *LABEL_NAMES})
    return is_named and shape.rows[0] in shape.even_rows and all(n.count(" ") < 2 for n in names)


def _body(shape: Shape) -> list[list[str]]:
    return [row.values for row in shape.even_rows[_has_header(shape) :]]


def _find(request: Request, lines: Sequence[str]) -> tuple[Shape, list[int]] | None:
    """Return the shape, and the places of the cells that have a value for each word."""
    if 2 * sum(" " in line for line in lines) < len(lines) - 1:
        return None
    for shape in _shapes(lines):
        counts = [[len(TOKEN.findall(value)) for value in row] for row in _body(shape)]
        longest = [max(row) for row in counts]
        if shape.evenness < 0.9 or 2 * sum(most > 1 for most in longest) < max(len(counts), 1):
            continue
        places = [
            place
            for place in range(shape.cells)
            if sum(row[place] == max(row) for row in counts) >= 0.75 * len(counts)
        ]
        is_untagged = request.trained_on is ParallelReader and _has_header(shape)
        if (places and is_untagged) or (len(places) > 1 and not _is_prose(shape, places[-1])):
            return shape, places
    return None


def _is_prose(shape: Shape, place: int) -> bool:
    """Tell words from tags, since the halves of 'Dogs bark, cats sleep' are equally long too."""
    if shape.dialect.separator == "\t" or _has_header(shape):
        return False
    values = [value for row in _body(shape) for value in TOKEN.findall(row[place])]
    return not are_capitals(values, share=0.9) or len(values) < 4
