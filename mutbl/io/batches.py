"""Read a file a batch of whole sentences at a time, and write each batch again with tags."""

import re
from bisect import bisect
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, repeat
from operator import ne

from mutbl.caching import cached_property
from mutbl.corpus.data import INIT, Corpus, sentence_bounds
from mutbl.corpus.layout import CG3, CONLLU, PROLOG, TABLE, units_of
from mutbl.errors import InputError, excerpt
from mutbl.files import StrPath, with_line_feeds
from mutbl.io.cells import only
from mutbl.io.decoding import Decoding, read_blocks
from mutbl.io.detection import choose_reader
from mutbl.io.names import UNNAMED
from mutbl.io.reader import Reader, Request
from mutbl.io.row_reader import RowReader
from mutbl.io.top_tags import Choices, Tagging, top_column

MAX_SENTENCE = 30_000_000  # characters
MAX_BLANK_START = 1_000_000
SAMPLE = 30_000  # the characters that are read before the format is decided
_SENT_ID = re.compile(r"\n#[ \t]*sent_id[ \t]*=?[ \t]*(.*\S)")
_LATER_MARK = re.compile(r"(?<![^\r\n])\ufeff(?![\t /])")  # left by `cat a b`, and no word


class Batch:
    """Some whole sentences of a file: their text, the line where it starts, and their corpus."""

    def __init__(self, reader: Reader, text: str, line: int, line_ends: str = "") -> None:
        self.reader, self.text, self.line, self._line_ends = reader, text, line, line_ends
        values, lengths, self._render, lines, self.left_out = reader.parse(text, line)
        (names, target, _), request = reader.schema, reader.request
        if reader.key:
            names, target = (*names, reader.key), reader.key
        columns = dict(zip(names, values, strict=True))
        if request.format == TABLE:  # every column is a feature, unless --columns calls it _
            given = dict(zip(names, request.columns or (), strict=False))
            for name in names:
                if name != target and (given.get(name) == UNNAMED or name in reader.ignored):
                    del columns[name]
        else:
            lines = ()
        semicolons = isinstance(reader, RowReader) and reader.dialect.separator == ";"
        format, source = request.format, request.source
        corpus = Corpus(columns, lengths, target, format, source, (), lines, semicolons)
        has_own_init = format in (CG3, PROLOG) and not request.target
        declares_init = has_own_init or INIT in (request.columns or ())
        self.corpus = replace(corpus, declares_init=declares_init, nominal=reader.nominal)

    def render(
        self,
        tags: Sequence[str] | Mapping[str, Sequence[str]],
        choices: Sequence[Choices] | None = None,
        top: int | None = None,
    ) -> str:
        """Return the text with these tags. In CoNLL-U they may be given for several columns.

        `choices` has for each token its likeliest tags with their probabilities. `top` is the
        most that any token has in any batch, so that all rows get equally many columns.
        """
        reader, tokens = self.reader, sum(self.corpus.lengths)
        columns = list(tags.values()) if isinstance(tags, Mapping) else [tags]
        for values in columns if choices is None else [*columns, choices]:
            if len(values) != tokens:
                raise InputError(f"{len(values)} tags cannot go to {tokens} tokens")
        for tag in sorted(set().union(*columns)):
            if not reader.can_write(tag):
                reader.request.warn(f"the tag {excerpt(tag)} is not one field in this format")
        if isinstance(tags, Mapping):
            added = {} if choices is None else top_column(choices)
            text = reader.with_columns(self.text, self.line, {**tags, **added})
        else:
            top = 0 if choices is None else max([top or 0, *map(len, choices)])
            text = self._render(Tagging(tags, choices, top))
        return _with_line_ends(text, self._line_ends)

    def token_lines(self) -> list[int]:
        """Return the line of each token."""
        tokens = sum(self.corpus.lengths)
        lines = list(self._lines_of([True] * tokens))
        return lines if len(lines) == tokens else [0] * tokens  # which stands for unknown

    def sentence_places(self) -> list[str]:
        """Return the file and the line of each sentence's first token, as in a message."""
        source = self.corpus.source
        return [f"{source}:{line}" if line else source for line in self._first_lines]

    def sent_ids(self) -> list[str]:
        """Return the sent_id of each sentence, or an empty text if it has none."""
        ids, line, counted = [""] * len(self.corpus), self.line, 0
        for found in _SENT_ID.finditer(f"\n{self.text}"):
            line += self.text.count("\n", counted, counted := found.start())
            if (sentence := bisect(self._first_lines, line)) < len(ids):
                ids[sentence] = found[1]
        return ids

    @cached_property
    def _first_lines(self) -> list[int]:
        rows, corpus = enumerate(self.text.split("\n"), self.line), self.corpus
        firsts = [line for line, row in rows if row.startswith("1\t")]
        if corpus.format == CONLLU and len(firsts) == len(corpus):
            return firsts
        lines = self.token_lines()
        return [lines[start] for start, _ in sentence_bounds(corpus.lengths)]

    def line_of(self, tag: str) -> int:
        """Return the first line with a tag."""
        tags = self.corpus.columns[self.corpus.target or ""]
        return next(self._lines_of([each == tag for each in tags]))

    def _lines_of(self, chosen: Sequence[bool]) -> Iterator[int]:
        """Yield the line of each chosen token, which is where the text changes if its tag does."""
        old = self._render(Tagging(["a"] * len(chosen)))
        new = self._render(Tagging(["b" if is_chosen else "a" for is_chosen in chosen]))
        pairs = zip(old.split("\n"), new.split("\n"), strict=True)
        for line, pair in enumerate(pairs, self.line):
            yield from repeat(line, sum(map(ne, *pair)))


def batches_of(
    path: StrPath, request: Request, size: int | None, decoding: Decoding
) -> Iterator[Batch]:
    """Yield the file in batches of about `size` tokens."""
    if size is not None and size < 1:
        raise InputError(f"a batch holds at least one token, not {size}")
    buffer = _Buffer(read_blocks(path, request.encoding, decoding))
    buffer.fill(SAMPLE)
    while buffer.text.isspace() and buffer.grow():
        if buffer.text[:MAX_BLANK_START].isspace() and len(buffer.text) > MAX_BLANK_START:
            raise request.error(f"the first {MAX_BLANK_START:,} characters are all blank")
    marked = re.findall(r"(?m)^\ufeff\S*", buffer.text)
    if decoding.has_mark or len(set(marked)) == len(marked):  # else it is how a word is spelt
        buffer.drop_marks()
    reader, line = choose_reader(request, buffer.text), 1
    size, left_out = None if reader.is_one_batch else size, list[int]()
    while buffer.text or buffer.grow():
        text, line_ends = buffer.take(_next_end(reader, buffer, size, line))
        yield (batch := Batch(reader, text, line, line_ends))
        line += len(line_ends)
        left_out += batch.left_out
    if count := len(left_out):
        tokens = f"{count:,} {units_of(reader.request.format)[0]}{'s' * (count > 1)}"
        first = ", of which this is the first" * (count > 1)
        request.warn(f"left out {tokens} {reader.flaw}{first}", left_out[0])
    elif request.skip_ragged:
        request.warn("--skip-ragged has no effect: no row has too many or too few fields")


def _next_end(reader: Reader, buffer: "_Buffer", size: int | None, line: int) -> int:
    """Read on to the end of a batch, and return its place in the buffer."""
    while True:
        if size and (end := reader.batch_end(buffer.text, min(size, MAX_SENTENCE))):
            return end
        if size and len(buffer.text) > MAX_SENTENCE:  # the tokens may just be long
            if size > 1 and reader.batch_end(buffer.text, 1):
                return _next_end(reader, buffer, size // 10 or 1, line)
            message = f"no sentence ends within {MAX_SENTENCE:,} characters of this line"
            raise reader.request.error(f"{message}; put an empty line after each sentence", line)
        if not buffer.grow():
            return len(buffer.text)


class _Buffer:
    """Text that is read but not yet parsed, with line feeds for its line ends.

    `line_ends` has a character for each line end as it was, with NUL for that of Windows.
    """

    def __init__(self, blocks: Iterable[str]) -> None:
        self.blocks: Iterator[str] = filter(None, blocks)
        self.text = self.line_ends = ""

    def drop_marks(self) -> None:
        """Take byte-order marks off the lines, from now on."""
        self.text = _without_marks(self.text)
        self.blocks = map(_without_marks, self.blocks)

    def fill(self, length: int) -> bool:
        """Read on until the text is that long. Return whether there was any more."""
        blocks, missing = [], length - len(self.text)
        for block in self.blocks:
            blocks.append(block)
            missing -= len(block)
            if missing <= 0:
                break
        text = "".join(blocks)
        self.text += with_line_feeds(text)
        if "\r" in text:
            self.line_ends += only("\0\r\n", text.replace("\r\n", "\0"))
        else:
            self.line_ends += "\n" * text.count("\n")
        return bool(blocks)

    def grow(self) -> bool:
        """Read as much again, so that a long sentence is searched only a few times."""
        return self.fill(len(self.text) + min(len(self.text), MAX_SENTENCE // 4))

    def take(self, length: int) -> tuple[str, str]:
        """Remove and return the start of the text, and its line ends."""
        text, self.text = self.text[:length], self.text[length:]
        lines = text.count("\n")
        line_ends, self.line_ends = self.line_ends[:lines], self.line_ends[lines:]
        return text, line_ends


def _without_marks(text: str) -> str:
    return _LATER_MARK.sub("", text) if "\ufeff" in text else text


def _with_line_ends(text: str, line_ends: str) -> str:
    """Undo what `_Buffer` did to the line ends."""
    if line_ends == line_ends[:1] * len(line_ends):
        end = line_ends[:1].replace("\0", "\r\n") or "\n"
        return text.replace("\n", end)
    ends = chain(line_ends, repeat("\n"))
    return re.sub("\n", lambda _: next(ends).replace("\0", "\r\n"), text)
