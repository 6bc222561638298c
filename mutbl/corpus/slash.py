"""Formats with a sentence on each line: word/TAG, and untagged text."""

import re
from collections.abc import Sequence
from functools import partial

from mutbl.corpus.layout import Request, find_schema
from mutbl.corpus.reader import Part, Reader, excerpt

TOKEN = re.compile(r"([^ \t\n]+)")


class SlashReader(Reader):
    """Tokens are separated by blanks, and a token's fields by its last slashes.

    Untagged text is the case of one field.
    """

    def __init__(self, request: Request, format: str) -> None:
        self.request, self.format = request, format
        layout = request.layout
        names = request.columns or (layout.columns if layout and layout.format == format else ())
        self.width = 1 if format == "text" else max(len(names), 2)
        self.schema = find_schema(request, format, self.width)

    def batch_end(self, text: str, size: int) -> int | None:
        tokens = re.match(rf"(?>[ \t]*+(?:[^ \t\n]++|\n)){{{size}}}", text)
        return (text.find("\n", tokens.end() - 1) + 1 or None) if tokens else None

    def can_write(self, tag: str) -> bool:
        return TOKEN.fullmatch(tag) is not None

    def parse(self, text: str, first_line: int) -> Part:
        lines = text.split("\n")
        sentences = [[] if self._is_comment(line) else TOKEN.findall(line) for line in lines]
        rows = [
            self._fields(token, number)
            for number, tokens in enumerate(sentences, first_line)
            for token in tokens
        ]
        columns = [[row[index] for row in rows] for index in range(self.width)]
        lengths = [len(tokens) for tokens in sentences if tokens]
        return Part(columns, lengths, partial(self._render, lines, rows))

    def _is_comment(self, line: str) -> bool:
        """A # without a tag starts a comment, unless most of the line is tagged."""
        if self.width == 1 or not line.startswith("# "):
            return False
        return line.count("/") < len(TOKEN.findall(line)) / 2

    def _fields(self, token: str, number: int) -> list[str]:
        fields = token.rsplit("/", self.width - 1)
        if token == "///" and self.width == 2:
            fields = ["/", "/"]
        may_be_empty = self.request.tagging and self.schema.slot == self.width - 1
        if len(fields) < self.width or "" in (fields[:-1] if may_be_empty else fields):
            raise self.request.error(
                f"{excerpt(token)} is not {'/'.join(self.schema.names)}; mend it, or give "
                "--format text if the file has no tags",
                number,
            )
        return fields

    def _render(self, lines: list[str], rows: list[list[str]], tags: Sequence[str]) -> str:
        tagged = map(self.schema.with_tag, rows, tags)
        tokens = map("/".join, tagged)
        return "\n".join(
            line if self._is_comment(line) else TOKEN.sub(lambda _: next(tokens), line)
            for line in lines
        )
