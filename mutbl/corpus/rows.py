"""What the formats with a token on each row share: columns, CoNLL-U, dialogues and tables."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial

from mutbl.corpus.cells import BLANKS, Dialect
from mutbl.corpus.data import TAG, WORD
from mutbl.corpus.layout import Request, Schema
from mutbl.corpus.reader import Part, Reader, excerpt

SEPARATOR_NAMES = {"\t": "tabs", " ": "spaces", ",": "commas", ";": "semicolons", "|": "bars"}


@dataclass
class RowReader(Reader):
    """The general way to read rows, one at a time. A format says which rows hold no token."""

    request: Request
    dialect: Dialect
    schema: Schema
    header: Sequence[str] = ()
    first_row: int = 1  # the line of the header or the first token: above it is a title
    spare: int = 0  # empty cells at the end of every row

    def batch_pattern(self, size: int) -> str:
        mark, most = re.escape(self.dialect.separator), len(self.schema.names) + self.spare - 1
        cell = r'[ \t]*+(?:"")?' if self.dialect.quoted else r"[ \t]*+"
        empty_row = rf"{cell}(?:{mark}{cell}){{0,{most}}}\n"
        return rf"(?>(?:.*+\n){{{size}}})(?:.*+\n)*?{empty_row}"

    def can_write(self, tag: str) -> bool:
        return self.dialect.quoted or not self.dialect.needs_quotes(tag)

    def records(self, text: str) -> list[str]:
        """Cut the text into rows."""
        return text.split("\n")

    def cells(self, record: str) -> list[str]:
        """Cut a row into cells."""
        return self.dialect.split(record)

    def is_ignored(self, record: str, values: list[str], in_sentence: bool) -> bool:
        """Tell whether a row is a comment or the like."""
        return False

    def is_break(self, values: list[str]) -> bool:
        """Tell whether a row only separates sentences."""
        return not any(values)

    def starts_sentence(self, values: list[str]) -> bool:
        """Tell whether a token starts a sentence even with no empty row before it."""
        return False

    def required(self) -> Iterable[str]:
        """Name the columns, the target apart, that cannot be empty."""
        return [WORD]

    def parse(self, text: str, first_line: int) -> Part:
        names, target = self.schema.names, self.schema.target
        needed = (
            set(self.required()) - {target} if self.request.tagging else {*self.required(), target}
        )
        required = [index for index, name in enumerate(names) if name in needed]
        records = self.records(text)
        rows: list[list[str]] = []
        tokens: list[int] = []  # the record of each row
        headers: list[int] = []
        lengths: list[int] = []
        in_sentence, next_line = False, first_line
        for index, record in enumerate(records):
            line, next_line = next_line, next_line + 1 + record.count("\n")
            values = self.cells(record)
            if " " in record or '"' in record or self.dialect.separator != "\t":
                values = [self.dialect.value(cell) for cell in values]
            if line < self.first_row or self.is_break(values):
                in_sentence = False
            elif self.header and self.is_header(values, line):
                headers.append(index)
                in_sentence = False
            elif not self.is_ignored(record, values, in_sentence):
                if len(values) != len(names) or "" in values:
                    values = self._checked(values, required, record, line)
                if not in_sentence or self.starts_sentence(values):
                    lengths.append(0)
                    in_sentence = True
                lengths[-1] += 1
                rows.append(values)
                tokens.append(index)
        columns = [list(column) for column in zip(*rows, strict=True)] or [[] for _ in names]
        return Part(columns, lengths, partial(self._render, records, tokens, headers))

    def is_header(self, values: list[str], line: int) -> bool:
        """Tell whether a row is the header, which comes again where files were joined."""
        return values[: len(self.header)] == self.header

    def _checked(self, values: list[str], required: list[int], record: str, line: int) -> list[str]:
        """Return a value for each column, or say what is wrong with the row."""
        names, shown = self.schema.names, excerpt(record.strip(" "))
        if len(values) < len(names) or any(values[len(names) :]):
            separators = SEPARATOR_NAMES[self.dialect.separator]
            raise self.request.error(
                f"expected {len(names)} field{'s' * (len(names) > 1)} ({', '.join(names)}) "
                f"separated by {separators}, but found {len(values)} in {shown}; mend the line, "
                f"or give --format if this is not the {self.format} format",
                line,
            )
        for index in required:
            if not values[index]:
                raise self.request.error(f"the field {names[index]} is empty in {shown}", line)
        return values[: len(names)]

    def _render(
        self, records: list[str], tokens: list[int], headers: list[int], tags: Sequence[str]
    ) -> str:
        records = records.copy()
        for index, tag in zip(tokens, tags, strict=True):
            records[index] = self._with_tag(records[index], tag)
        if self.schema.target is None:
            layout = self.request.layout
            name = self.request.target or (layout.target if layout else TAG)
            for index in headers:
                records[index] = self._with_tag(records[index], name)
        return "\n".join(records)

    def _with_tag(self, record: str, tag: str) -> str:
        cells, slot = self.cells(record), self.schema.slot
        if self.schema.target is not None or len(self.schema.names) == slot < len(cells):
            cells[slot] = self.dialect.replace(cells[slot], tag)
        else:
            self.dialect.insert(cells, slot, tag)
        return self.dialect.join(cells)


def is_blank(line: str) -> bool:
    """Tell whether a line holds only spaces and tabs."""
    return not line.strip(BLANKS)
