"""What the formats with a token on each row share: columns, CoNLL-U, dialogues and tables."""

import re
from collections.abc import Sequence
from functools import partial
from itertools import accumulate, chain, compress, count, pairwise

from mutbl.corpus.data import WORD
from mutbl.corpus.layout import TABLE, has_words
from mutbl.io.cells import Dialect, join_regular, length_of, split_regular
from mutbl.io.reader import Part, Reader
from mutbl.io.row_faults import UNEVEN, empty_field, ragged_row
from mutbl.io.top_tags import Tagging, as_cells, cell_names

_LINE = re.compile(r"\n(.*)(?=\n)")


class RowReader(Reader):
    """A format says which rows hold no token, and where a sentence starts."""

    dialect = Dialect("\t")
    header: Sequence[str] = ()
    first_row = 1  # the line of the header or the first token: above it is a title
    spare = 0  # empty cells at the end of every row
    counter: int | None = None  # the column that numbers the tokens
    group: int | None = None  # the column that numbers the sentences
    is_uneven = False  # so many of the first rows differ in length that none is to blame
    has_gaps = True  # empty rows end the sentences

    @property
    def is_plain(self) -> bool:
        """Tell whether each line is a token or empty, but for comments."""
        return not self.request.skip and self.request.sentence_end is None

    def batch_end(self, text: str, size: int) -> int | None:
        start = length_of(size - 1, text, "\n")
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

    def header_lines(self, top: str) -> int:
        return self.first_row if self.header else 0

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
        return record.startswith("# ") and len(values) == 1 < len(self.schema.names)

    def is_break(self, record: str, values: list[str]) -> bool:
        """Tell whether a row only separates sentences."""
        return not any(values) or self.request.is_end_line(record)

    def starts_sentence(self, values: Sequence[str], previous: Sequence[str]) -> bool:
        """Tell whether a token starts a sentence even with no empty row before it."""
        return self.request.sentence_end in previous

    def is_header(self, values: list[str], line: int) -> bool:
        """Tell whether a row is the header, which comes again where files were joined."""
        may_be = len(self.header) > 1 or (bool(self.header) and line == self.first_row)
        return may_be and values[: len(self.header)] == self.header

    def token_rows(self, text: str) -> str | None:
        """Return the text without comments, or None if it needs more care than the quick way's."""
        return None

    def parse(self, text: str, first_line: int) -> Part:
        """Do what `parse_rows` does, but at one go if all the rows are alike."""
        rows = first_line >= self.first_row and self.is_plain and self.token_rows(text)
        found = rows and split_regular(rows, self.dialect.separator, len(self.schema.names))
        if found and (lengths := self._lengths(*found)):
            return Part(found[0], lengths, partial(self.render_regular, text, *found))
        return self.parse_rows(text, first_line)

    def _lengths(self, columns: list[list[str]], lengths: list[int]) -> list[int] | None:
        """Cut the sentences again where their numbers say so. None means that some are odd."""
        is_cut = self.group is None
        if self.counter is not None:
            ids, usual = columns[self.counter], list(map(str, range(1, max(lengths) + 1)))
            if ids != list(chain.from_iterable(usual[:length] for length in lengths)):
                if not "".join(ids).isdecimal():
                    return None
                is_cut = False
        if is_cut:
            return lengths
        rows = list(zip(*columns, strict=True))
        starts = set(accumulate(lengths, initial=0))
        starts.update(compress(count(1), map(self.starts_sentence, rows[1:], rows)))
        return [end - start for start, end in pairwise(sorted(starts))]

    def parse_rows(self, text: str, first_line: int) -> Part:
        """Read the rows one by one."""
        records, width = self.records(text), len(self.schema.names)
        fields: list[str] = []
        lengths: list[int] = []
        tokens: dict[int, int] = {}  # for each record that is a token, its line
        headers: list[int] = []
        left_out: list[int] = []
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
            elif self.is_ignored(record, values, bool(previous)):
                pass
            elif self.request.skip_ragged and (
                not self._fits(values) or ("" in values and self._lacking(values, record))
            ):
                left_out.append(line)
            else:
                if len(values) != width or "" in values:
                    values = self._checked(values, record, line)
                if not previous or self.starts_sentence(values, previous):
                    lengths.append(0)
                previous = values
                lengths[-1] += 1
                fields += values
                tokens[index] = line
            line += 1 + record.count("\n")
        columns = [fields[index::width] for index in range(width)]
        render = partial(self._render, records, list(tokens), headers)
        return Part(columns, lengths, render, list(tokens.values()), left_out)

    def _fits(self, values: list[str]) -> bool:
        width = len(self.schema.names)
        return len(values) >= width and (self.request.is_ragged or not any(values[width:]))

    def _checked(self, values: list[str], record: str, line: int) -> list[str]:
        """Return a value for each column, or say what is wrong with the row."""
        names, format = self.schema.names, self.request.format
        if not self._fits(values):
            fault = ragged_row(self.request, self.dialect, names, record, values)
            raise self.request.error(UNEVEN if self.is_uneven else fault, line)
        if name := self._lacking(values, record):
            raise self.request.error(empty_field(name, self.schema, record), line)
        if format != TABLE and WORD in names and not values[at := names.index(WORD)]:
            values[at] = self.cells(record)[at].strip('"')  # a space is a word in Thai
        return values[: len(names)]

    def _lacking(self, values: list[str], record: str) -> str | None:
        """Return the name of an empty field that needs a value. In a table none does."""
        names, format = self.schema.names, self.request.format
        if format == TABLE:
            return None
        required = (WORD,) if has_words(format) else names
        for name, value, cell in zip(names, values, self.cells(record), strict=False):
            is_needed = not self.request.tagging if name == self.schema.target else name in required
            if is_needed and not value and not (name == WORD and cell.strip('"')):
                return name
        return None

    def render_regular(
        self, text: str, columns: list[list[str]], lengths: list[int], tagging: Tagging
    ) -> str:
        """Write what the quick way has read, which lies below any title."""
        if tagging.choices is not None:
            return self.parse_rows(text, self.first_row + 1).render(tagging)
        tags = tagging.tags
        if self.dialect.quoted:
            cells = {tag: self.dialect.replace("", tag) for tag in set(tags)}
            tags = [cells[tag] for tag in tags]
        body = join_regular(self.schema.with_tag(columns, tags), lengths, self.dialect.separator)
        return text[: -len(text.lstrip("\n"))] + body + text[len(text.rstrip("\n")) :]

    def _render(
        self, records: list[str], tokens: list[int], headers: list[int], tagging: Tagging
    ) -> str:
        """Each choice takes two further columns."""
        records, name = records.copy(), self.schema.target or self.request.new_column
        for index, tag in zip(tokens, tagging.tags, strict=True):
            records[index] = self._with_tag(records[index], tag)
        for index in headers:
            if self.schema.target is None:
                records[index] = self._with_tag(records[index], name)
            records[index] = self.dialect.extended(records[index], cell_names(name, tagging.top))
        for index, choices in zip(tokens, tagging.choices or (), strict=False):
            records[index] = self.dialect.extended(records[index], as_cells(choices, tagging.top))
        return "\n".join(records)

    def _with_tag(self, record: str, tag: str) -> str:
        cells, slot = self.cells(record), self.schema.slot
        is_spare = len(self.schema.names) == slot < len(cells) and not self.request.is_ragged
        if self.schema.target is not None or is_spare:
            cells[slot] = self.dialect.replace(cells[slot], tag)
        else:
            self.dialect.insert(cells, slot, tag)
        return self.dialect.join(cells)
