"""What the formats with a token on each row share: columns, CoNLL-U, dialogues and tables."""

import re
from collections.abc import Sequence
from functools import partial
from itertools import accumulate, chain, compress, count, pairwise
from shlex import quote

from mutbl.corpus.data import WORD
from mutbl.corpus.layout import TABLE, has_words
from mutbl.corpus.names import is_numbering
from mutbl.errors import excerpt
from mutbl.io.cells import Dialect, join_regular, length_of, split_regular
from mutbl.io.names import default_names
from mutbl.io.reader import Part, Reader
from mutbl.io.top_tags import Tagging, as_cells, cell_names

_LINE = re.compile(r"\n(.*)(?=\n)")
_SEPARATOR_NAMES = {"\t": "tabs", " ": "spaces", ",": "commas", ";": "semicolons", "|": "bars"}


class RowReader(Reader):
    """A format says which rows hold no token, and where a sentence starts."""

    dialect = Dialect("\t")
    header: Sequence[str] = ()
    first_row = 1  # the line of the header or the first token: above it is a title
    spare = 0  # empty cells at the end of every row
    counter: int | None = None  # the column that numbers the tokens
    group: int | None = None  # the column that numbers the sentences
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
            elif self.request.skip_ragged and not self._fits(values):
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
        names, format, shown = self.schema.names, self.request.format, excerpt(record.strip(" "))
        if not self._fits(values):
            is_wide = format == "columns" and len(names) > 4
            table = "; if each row is a case to classify, give --task classify" * is_wide
            raise self.request.error(
                f"expected {len(names)} field{'s' * (len(names) > 1)} ({', '.join(names)}) "
                f"separated by {_SEPARATOR_NAMES[self.dialect.separator]}, but found {len(values)} "
                f"in {shown}; mend the line, {self._remedy(values, record)}"
                f"or give --format if this is not the {format} format{table}",
                line,
            )
        if format == TABLE:  # any cell may be empty, even that of the class
            return values[: len(names)]
        required = (WORD,) if has_words(format) else names
        for index, name in enumerate(names):
            is_target = name == self.schema.target
            if values[index] or not (not self.request.tagging if is_target else name in required):
                continue
            cell = self.cells(record)[index].strip('"')
            if name != WORD or not cell:
                hint = "; if it is not the column to learn, give --target" if is_target else ""
                if name == WORD:
                    hint = f"; put the word in, or give {_use_of_wordless(record, len(names))}"
                raise self.request.error(f"the field {name} is empty in {shown}{hint}", line)
            values[index] = cell  # a space is a word in Thai
        return values[: len(names)]

    def _remedy(self, values: list[str], record: str) -> str:
        """Name the option that would read a row with the wrong number of fields."""
        if not has_words(self.request.format) and len(values) > 1 and record[0] not in "#%":
            return "pass over such rows with --skip-ragged, "
        is_word = len(values) == 1 and values[0].strip('"').isalpha() and not values[0].isupper()
        if is_word or not values[0].isprintable():
            return "name lines that are no tokens with --skip or --sentence-end, "
        if len(values) == 1 or not record[0].isalnum():
            cell = self.cells(record)[0].rstrip()  # with its quotes, as --skip sees it
            start = record[:1] if record[0] in "#*<%@=;$!/" else cell[:20] or record[0]
            if record.startswith("# ") and self.dialect.separator != " ":
                start = "# "  # which spares the word # and hashtags
            end = f"give --sentence-end {quote(record.strip())} if it ends a sentence, "
            is_mark = len(values) == 1 and len(record) < 20 and self.request.format != TABLE
            return f"{end * is_mark}pass over such lines with --skip {quote(start)}, "
        names = self.request.model_columns or self.schema.names
        if len(values) < len(names):
            numberings = tuple(filter(is_numbering, names[: len(values) - 1]))
            names = default_names(len(values), numberings)
        option = quote(",".join((*names, "...")))
        drop = "take such lines out if they are no tokens, " * has_words(self.request.format)
        return f"{drop}pass over further fields with --columns {option}, "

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


def _use_of_wordless(record: str, width: int) -> str:
    if width > 4:
        return "--task classify if each row is a case"
    return f"--sentence-end {quote(record.strip())} if it ends a sentence"
