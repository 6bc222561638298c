"""What the formats share that have a sentence on each line, and in it a list for each column."""

import re
from abc import abstractmethod
from collections.abc import Sequence
from functools import partial
from itertools import chain

from mutbl.io.cells import BLANKS
from mutbl.io.reader import Part, Reader
from mutbl.io.top_tags import Choices, Tagging

_WIDE = "\u1680\u2000-\u2006\u2008-\u200a\u205f\u3000"  # spaces, but not those that do not break
TOKENS = {  # by the mark before the tag, which shows where a wide space is a word
    mark: re.compile(rf"[^ \t\n{_WIDE}]+|(?<![^ \t\n])[{_WIDE}]{re.escape(mark)}[^ \t\n{_WIDE}]+")
    for mark in "/_|\\"
}
TOKEN = TOKENS["/"]

Lists = Sequence[Sequence[str]]


class LineReader(Reader):
    """A format says how to take the lists out of a line, and how to put the tags in."""

    @abstractmethod
    def lists(self, line: str, number: int) -> Lists:
        """Return the values of each column in the sentence on that line, if it holds one."""

    @abstractmethod
    def tagged(
        self, line: str, lists: Lists, tags: Sequence[str], choices: Sequence[Choices] | None
    ) -> str:
        """Return the line that gave these lists, with the tags and any choices."""

    def can_write(self, tag: str) -> bool:
        return TOKEN.fullmatch(tag) is not None

    def batch_end(self, text: str, size: int) -> int | None:
        return text.find("\n", 15 * (size - 1)) + 1 or None  # about 15 characters a token

    def parse(self, text: str, first_line: int) -> Part:
        lines, request, sentences = text.split("\n"), self.request, {}
        may_skip = request.skip or request.sentence_end
        for index, line in enumerate(lines):
            is_filled = line.strip(BLANKS) and not (may_skip and request.is_skipped(line))
            if is_filled and any(lists := self.lists(line, first_line + index)):
                sentences[index] = lists
        columns = [
            list(chain.from_iterable([lists[place] for lists in sentences.values()]))
            for place in range(len(self.schema.names))
        ]
        lengths = [len(lists[0]) for lists in sentences.values()]
        return Part(columns, lengths, partial(self.render, lines, sentences))

    def render(self, lines: list[str], sentences: dict[int, Lists], tagging: Tagging) -> str:
        """Return the text of the lines. `sentences` has their lists, by the place of the line."""
        lines, end, (tags, choices, _) = lines.copy(), 0, tagging
        for index, lists in sentences.items():
            start, end = end, end + len(lists[0])
            own = choices and choices[start:end]
            lines[index] = self.tagged(lines[index], lists, tags[start:end], own)
        return "\n".join(lines)

    def even(self, lists: list[list[str]], number: int) -> Lists:
        """Refuse lists of different lengths. A sentence to tag may have no tags yet."""
        length = max(map(len, lists))
        for name, values in zip(self.schema.names, lists, strict=True):
            if self.request.tagging and name == self.schema.target and not values:
                values += [""] * length
            if len(values) != length:
                message = f"the sentence has {length} tokens, but {len(values)} values of {name}"
                raise self.request.error(message, number)
        return lists
