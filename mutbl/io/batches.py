"""Read a file a stretch of whole sentences at a time, and keep its line ends for writing."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, repeat
from operator import eq
from typing import NamedTuple

from mutbl.errors import InputError
from mutbl.files import Decoding, StrPath, read_blocks, with_line_feeds
from mutbl.io.cells import only
from mutbl.io.reader import Part, Reader, Request

MAX_SENTENCE = 30_000_000  # characters
MAX_BLANK_START = 1_000_000
SAMPLE = 30_000  # the characters that are read before the format is decided
_LATER_MARK = re.compile(r"(?<![^\r\n])\ufeff(?![\t /])")  # left by `cat a b`, and no word


class Stretch(NamedTuple):
    """Some text of a file, the line where it starts, its line ends, and its tokens."""

    reader: Reader
    text: str
    line: int
    line_ends: str
    part: Part


class TagLines:
    """Keeps the text in which a tag first occurs, so as to tell the line of a doubtful one."""

    MOST = 100  # stretches

    def __init__(self) -> None:
        self.seen: set[str] = set()
        self.kept: dict[range, tuple[Reader, str, int]] = {}
        self.tokens = 0

    def note(self, stretch: Stretch) -> None:
        schema, start = stretch.reader.shown, self.tokens
        self.tokens += sum(stretch.part.lengths)
        if schema.target and len(self.kept) < self.MOST:
            tags = stretch.part.columns[schema.slot]
            if not self.seen.issuperset(tags):
                self.seen.update(tags)
                self.kept[range(start, self.tokens)] = stretch[:3]

    def line_of(self, token: int) -> int | None:
        """Return the line of a token, which is the one that changes with its tag."""
        for tokens, (reader, text, line) in self.kept.items():
            if token in tokens:
                render = reader.parse(text, line).render
                old = render(["a"] * len(tokens))
                new = render(["b" if each == token else "a" for each in tokens])
                return line + list(map(eq, old.split("\n"), new.split("\n"))).index(False)
        return None


def read_stretches(
    path: StrPath,
    request: Request,
    choose_reader: Callable[[Request, str], Reader],
    size: int | None,
    decoding: Decoding,
) -> Iterator[Stretch]:
    """Yield the file in stretches of about `size` tokens."""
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
    while buffer.text or buffer.grow():
        text, line_ends = buffer.take(_next_end(reader, buffer, size, line))
        yield Stretch(reader, text, line, line_ends, reader.parse(text, line))
        line += len(line_ends)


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


def with_line_ends(text: str, line_ends: str) -> str:
    """Undo what `_Buffer` did to the line ends."""
    if line_ends == line_ends[:1] * len(line_ends):
        end = line_ends[:1].replace("\0", "\r\n") or "\n"
        return text.replace("\n", end)
    ends = chain(line_ends, repeat("\n"))
    return re.sub("\n", lambda _: next(ends).replace("\0", "\r\n"), text)
