"""Untagged text with a sentence on each line, which is written back as word/TAG."""

from collections.abc import Sequence

from mutbl.io.cells import length_of
from mutbl.io.line_reader import TOKENS, LineReader, Lists
from mutbl.io.reader import Request
from mutbl.io.schema import find_schema
from mutbl.io.top_tags import Choices, as_field


class TextReader(LineReader):
    """Tokens are separated by spaces. Their choices are written as one more field."""

    mark, is_bare = "/", False

    def __init__(self, request: Request, sample: str) -> None:
        self.request, self.schema = request, find_schema(request, 1)
        self.is_bare = self.schema.slot == 1  # the tag is added after the word

    def batch_end(self, text: str, size: int) -> int | None:
        return text.find("\n", length_of(size - 1, text, " \t\n")) + 1 or None

    def lists(self, line: str, number: int) -> Lists:
        return [tokens_of(line)]

    def tagged(
        self, line: str, lists: Lists, tags: Sequence[str], choices: Sequence[Choices] | None
    ) -> str:
        if self.is_bare and not choices and line == " ".join(lists[0]):  # a quick way for most text
            return (line.replace("%", "%%").replace(" ", "/%s ") + "/%s") % tuple(tags)
        fields = self.schema.with_tag(lists, tags)
        if choices:
            fields.append([as_field(each, self.mark) for each in choices])
        tokens = map(self.mark.join, zip(*fields, strict=True))
        return TOKENS[self.mark].sub(lambda _: next(tokens), line)


def tokens_of(line: str, mark: str = "/") -> list[str]:
    """Of all spaces only the plain one is printable, so most lines are split the quick way."""
    return line.split() if line.isprintable() else TOKENS[mark].findall(line)
