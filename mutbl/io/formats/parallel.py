"""A sentence on each row of CSV or TSV: its words in one cell, and as many tags in another."""

import re
from ast import literal_eval
from collections.abc import Sequence
from contextlib import suppress
from itertools import zip_longest
from warnings import catch_warnings

from mutbl.corpus.data import WORD, is_storable
from mutbl.errors import excerpt
from mutbl.io.cells import Dialect
from mutbl.io.line_reader import TOKEN, LineReader, Lists
from mutbl.io.names import LABEL_NAMES, TEXT_NAMES, are_capitals, word_key
from mutbl.io.reader import Request
from mutbl.io.schema import find_schema
from mutbl.io.shape import Shape, first_filled, quoting_of
from mutbl.io.top_tags import Choices, Tagging, as_field

_ENOUGH_TAGS = 200  # to expect any of them more than once
# A list as Python prints it, ['a', 'b'], or as NumPy does, [1 2].
_ITEM = re.compile(r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+"|-?[0-9]++""")
_LIST = re.compile(rf"\[ *+(?:(?:{_ITEM.pattern})(?:, *+| ++|(?=\])))*+\]")


class ParallelReader(LineReader):
    """A cell has a list, or values between spaces. Cells with one value for a sentence are kept."""

    header: str | None = None

    def __init__(self, request: Request, sample: str) -> None:
        lines = first_filled(sample.split("\n"))
        likeliest = max(_shapes(lines), key=lambda shape: (shape.evenness, shape.cells))
        shape, places = _find(request, lines) or (likeliest, list(range(likeliest.cells)))
        self.request, self.dialect, self.places = request, shape.dialect, places
        header: list[str] = []
        if _has_header(shape):
            self.header = shape.rows[0].text
            header = [shape.rows[0].values[place] for place in places]
            header = [WORD if name == word_key(header) else name for name in header]
        lists = ([_items(row[place]) for place in places] for row in _body(shape))
        rows = [row for each in lists for row in zip_longest(*each, fillvalue="")]
        self.schema = find_schema(request, len(places), header, rows)

    @staticmethod
    def is_marked(request: Request, lines: Sequence[str]) -> bool:
        return _find(request, lines) is not None

    def header_lines(self, top: str) -> int:
        lines = top.split("\n")
        return lines.index(self.header) + 1 if self.header in lines else 0

    def lists(self, line: str, number: int) -> Lists:
        if line == self.header:
            return []
        values = self.dialect.values(line)
        if len(values) <= self.places[-1]:
            message = f"expected {self.places[-1] + 1} cells in {excerpt(line)}"
            raise self.request.error(message, number)
        return self.even([_items(values[place]) for place in self.places], number)

    def tagged(
        self, line: str, lists: Lists, tags: Sequence[str], choices: Sequence[Choices] | None
    ) -> str:
        added = [" ".join(map(as_field, choices))] if choices else []
        is_list = _LIST.fullmatch(self.dialect.values(line)[self.places[0]])
        new = str(list(tags)) if is_list else " ".join(tags)
        if self.schema.target is None:
            return self.dialect.extended(line, [new, *added])
        cells, place = self.dialect.split(line), self.places[self.schema.slot]
        cells[place] = self.dialect.replace(cells[place], new)
        return self.dialect.extended(self.dialect.join(cells), added)

    def render(self, lines: list[str], sentences: dict[int, Lists], tagging: Tagging) -> str:
        """The header gets a name for each cell that is added."""
        name = self.schema.target or self.request.new_column
        names = [] if self.schema.target else [name]
        names += [] if tagging.choices is None else [f"{name}_top"]
        lines = [self.dialect.extended(x, names) if x == self.header else x for x in lines]
        return super().render(lines, sentences, tagging)


def _items(value: str) -> list[str]:
    if not _LIST.fullmatch(value):
        return TOKEN.findall(value)
    return list(map(_unquoted, _ITEM.findall(value)))


def _unquoted(item: str) -> str:
    if "\\" in item:
        with suppress(SyntaxError, ValueError), catch_warnings(action="ignore"):
            if is_storable(text := literal_eval(item)):
                return str(text)
    return item[1:-1] if item[0] in "'\"" else item


def _shapes(lines: Sequence[str]) -> list[Shape]:
    marks = [mark for mark in "\t,;" if mark in lines[0]]
    return [Shape(quoting_of(m, lines), lines) for m in marks] or [Shape(Dialect("\t"), lines)]


def _has_header(shape: Shape) -> bool:
    """A header has a usual name, or else single words of which no later row has any as a tag."""
    names = [value.lower() for row in shape.rows[:1] for value in row.values]
    if not names or shape.rows[0] not in shape.even_rows or any(n.count(" ") > 1 for n in names):
        return False
    if not set(names).isdisjoint({*TEXT_NAMES, *LABEL_NAMES}):
        return True
    tags = [tag.lower() for row in shape.even_rows[1:] for tag in _items(row.values[-1])]
    return len(tags) > _ENOUGH_TAGS and all(map(str.isidentifier, names)) and names[-1] not in tags


def _body(shape: Shape) -> list[list[str]]:
    return [row.values for row in shape.even_rows[_has_header(shape) :]]


def _find(request: Request, lines: Sequence[str]) -> tuple[Shape, list[int]] | None:
    """Return the shape, and the places of the cells that have a value for each word."""
    if 2 * sum(" " in line for line in lines) < len(lines) - 1:
        return None
    for shape in _shapes(lines):
        counts = [[len(_items(value)) for value in row] for row in _body(shape)]
        longest = [max(row) for row in counts]
        if shape.evenness < 0.9 or 2 * sum(most > 1 for most in longest) < max(len(counts), 1):
            continue
        places = [
            place
            for place in range(shape.cells)
            if sum(row[place] == max(row) for row in counts) >= 0.75 * len(counts)
        ]
        is_untagged = request.trained_on == "parallel" and _has_header(shape)
        if (places and is_untagged) or (len(places) > 1 and not _is_prose(shape, places[-1])):
            return shape, places
    return None


def _is_prose(shape: Shape, place: int) -> bool:
    """Tell words from tags, since the halves of 'Dogs bark, cats sleep' are equally long too."""
    is_list = _LIST.fullmatch(shape.even_rows[-1].values[place])
    if is_list or shape.dialect.separator == "\t" or _has_header(shape):
        return False
    values = [value for row in _body(shape) for value in _items(row[place])]
    return not are_capitals(values, share=0.9) or len(values) < 4
