"""What the formats with a token on each row share: columns, CoNLL-U, dialogues and tables."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import accumulate
from shlex import quote
from typing import NamedTuple

from mutbl.corpus.data import WORD
from mutbl.corpus.names import default_names, is_numbering
from mutbl.errors import excerpt
from mutbl.io.cells import Dialect
from mutbl.io.reader import Part, Reader, Request, Schema
from mutbl.io.top_tags import Choices, as_cells, cell_names

_LINE = re.compile(r"\n(.*)(?=\n)")
SEPARATOR_NAMES = {"\t": "tabs", " ": "spaces", ",": "commas", ";": "semicolons", "|": "bars"}


class _Rows(NamedTuple):
    """The fields of all tokens, the lengths of the sentences, and which records are what."""

    fields: list[str]
    lengths: list[int]
    tokens: list[int]
    headers: list[int]


def _lines(records: Sequence[str], tokens: Sequence[int], first_line: int) -> list[int]:
    starts = list(accumulate((1 + record.count("\n") for record in records), initial=first_line))
    return [starts[index] for index in tokens]


@dataclass(repr=False, eq=False)
class RowReader(Reader):
    """The general way to read rows, one at a time. A format says which rows hold no token."""

    request: Request
    dialect: Dialect
    schema: Schema
    header: Sequence[str] = ()
    first_row: int = 1  # the line of the header or the first token: above it is a title
    spare: int = 0  # empty cells at the end of every row

    has_gaps = True  # empty rows end the sentences

    @property
    def is_plain(self) -> bool:
        """Tell whether each line is a token or empty, but for comments."""
        return not self.request.skip and self.request.sentence_end is None

    @property
    def has_semicolons(self) -> bool:
        return self.dialect.separator == ";"

    def batch_end(self, text: str, size: int) -> int | None:
        # The first lines tell how long a line is, which is cheaper than counting them all.
        start = (size - 1) * (min(len(text), 2000) // (text.count("\n", 0, 2000) + 1) + 1)
        if not (self.is_plain and self.has_gaps):
            return self._sentence_end(text, start)
        mark, most = re.escape(self.dialect.separator), len(self.schema.names) + self.spare - 1
        cell = r'[ \t]*+(?:"")?' if self.dialect.quoted else r"[ \t]*+"
        empty_row = re.compile(rf"\n(?!\w){cell}(?:{mark}{cell}){{0,{most}}}\n")
        found = empty_row.search(text, start)
        return found.end() if found else None

    def _sentence_end(self, text: str, start: int) -> int | None:
        """Find what `batch_end` does, row by row."""
        previous: list[str] = []
        for found in _LINE.finditer(text, start):
            record = found[1]
            if record.startswith(self.request.skip):
                continue
            values = list(map(self.dialect.value, self.cells(record)))
            if self.is_break(record, values):
                return found.end() + 1
            if len(values) >= len(self.schema.names) and not self.is_ignored(record, values, True):
                if previous and self.starts_sentence(values, previous):
                    return found.start() + 1
                previous = values
        return None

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

    def is_break(self, record: str, values: list[str]) -> bool:
        """Tell whether a row only separates sentences."""
        request = self.request
        return not any(values) or (request.sentence_end is not None and request.is_end_line(record))

    def starts_sentence(self, values: list[str], previous: list[str]) -> bool:
        """Tell whether a token starts a sentence even with no empty row before it."""
        return self.request.sentence_end in previous

    def is_header(self, values: list[str], line: int) -> bool:
        """Tell whether a row is the header, which comes again where files were joined."""
        may_be = len(self.header) > 1 or (bool(self.header) and line == self.first_row)
        return may_be and values[: len(self.header)] == self.header

    def parse_regular(self, text: str) -> Part | None:
        """Do what `parse_rows` does, faster. Return None if the text needs more care."""
        return None

    def parse(self, text: str, first_line: int) -> Part:
        may_be_regular = first_line >= self.first_row and self.is_plain
        return (may_be_regular and self.parse_regular(text)) or self.parse_rows(text, first_line)

    def parse_rows(self, text: str, first_line: int) -> Part:
        """Read the rows one by one."""
        records, width = self.records(text), len(self.schema.names)
        fields, lengths, tokens, headers = self.scan(records, first_line)
        columns = [fields[index::width] for index in range(width)]
        lines = _lines(records, tokens, first_line) if self.has_free_columns else ()
        return Part(columns, lengths, partial(self._render, records, tokens, headers), lines)

    def scan(self, records: list[str], first_line: int) -> _Rows:
        width = len(self.schema.names)
        fields: list[str] = []
        lengths: list[int] = []
        tokens: list[int] = []
        headers: list[int] = []
        previous: list[str] = []  # the token before, in this sentence
        line, skip = first_line, self.request.skip
        for index, record in enumerate(records):
            values = list(map(self.dialect.value, self.cells(record)))
            if skip and record.startswith(skip):
                pass
            elif line < self.first_row or self.is_break(record, values):
                previous = []
            elif self.is_header(values, line):
                headers.append(index)
                previous = []
            elif not self.is_ignored(record, values, bool(previous)):
                if len(values) != width or "" in values:
                    values = self._checked(values, record, line)
                if not previous or self.starts_sentence(values, previous):
                    lengths.append(0)
                previous = values
                lengths[-1] += 1
                fields += values
                tokens.append(index)
            line += 1 + record.count("\n")
        return _Rows(fields, lengths, tokens, headers)

    def with_choices(
        self, text: str, first_line: int, tags: Sequence[str], choices: Sequence[Choices], top: int
    ) -> str:
        """Each choice takes two further columns."""
        records = self.records(text)
        _, _, tokens, headers = self.scan(records, first_line)
        names = cell_names(self.schema.target or self.request.new_column, top)
        added = {index: as_cells(each, top) for index, each in zip(tokens, choices, strict=True)}
        records = self._tagged(records, tokens, headers, tags)
        for index, values in (added | dict.fromkeys(headers, names)).items():
            cells = self.dialect.split(records[index])
            for value in values:
                self.dialect.insert(cells, len(cells), value)
            records[index] = self.dialect.join(cells)
        return "\n".join(records)

    def _checked(self, values: list[str], record: str, line: int) -> list[str]:
        """Return a value for each column, or say what is wrong with the row."""
        names, shown = self.schema.names, excerpt(record.strip(" "))
        if len(values) < len(names) or (any(values[len(names) :]) and not self.request.is_ragged):
            raise self.request.error(
                f"expected {len(names)} field{'s' * (len(names) > 1)} ({', '.join(names)}) "
                f"separated by {SEPARATOR_NAMES[self.dialect.separator]}, but found {len(values)} "
                f"in {shown}; mend the line, {self._remedy(values, record)}"
                f"or give --format if this is not the {self.format} format",
                line,
            )
        required = () if self.has_free_columns else (WORD,) if self.token == "word" else names
        for index, name in enumerate(names):
            is_target = name == self.schema.target
            if values[index] or not (not self.request.tagging if is_target else name in required):
                continue
            cell = self.cells(record)[index].strip('"')
            if name != WORD or not cell:
                hint = "; if it is not the column to learn, give --target" if is_target else ""
                raise self.request.error(f"the field {name} is empty in {shown}{hint}", line)
            values[index] = cell  # a space is a word in Thai
        return values[: len(names)]

    def _remedy(self, values: list[str], record: str) -> str:
        """Name the option that would read a row with the wrong number of fields."""
        is_word = len(values) == 1 and values[0].strip('"').isalpha() and not values[0].isupper()
        if is_word or not values[0].isprintable():
            return "name lines that are no tokens with --skip or --sentence-end, "
        if len(values) == 1 or not record[0].isalnum():
            start = record[:1] if record[0] in "#*<%@=;" else values[0][:20] or record[0]
            end = f"give --sentence-end {quote(record.strip())} if it ends a sentence, "
            is_mark = len(values) == 1 and len(record) < 20 and not self.has_free_columns
            return f"{end * is_mark}pass over such lines with --skip {quote(start)}, "
        names = self.request.layout.columns if self.request.layout else self.schema.names
        if len(values) < len(names):
            names = default_names(
                len(values), tuple(filter(is_numbering, names[: len(values) - 1]))
            )
        option = quote(",".join((*names, "...")))
        return f"pass over further fields with --columns {option}, " * (self.token == "word")

    def _render(
        self, records: list[str], tokens: list[int], headers: list[int], tags: Sequence[str]
    ) -> str:
        return "\n".join(self._tagged(records, tokens, headers, tags))

    def _tagged(
        self, records: list[str], tokens: list[int], headers: list[int], tags: Sequence[str]
    ) -> list[str]:
        records = records.copy()
        for index, tag in zip(tokens, tags, strict=True):
            records[index] = self._with_tag(records[index], tag)
        if self.schema.target is None:
            for index in headers:
                records[index] = self._with_tag(records[index], self.request.new_column)
        return records

    def _with_tag(self, record: str, tag: str) -> str:
        cells, slot = self.cells(record), self.schema.slot
        is_spare = len(self.schema.names) == slot < len(cells) and not self.request.is_ragged
        if self.schema.target is not None or is_spare:
            cells[slot] = self.dialect.replace(cells[slot], tag)
        else:
            self.dialect.insert(cells, slot, tag)
        return self.dialect.join(cells)
