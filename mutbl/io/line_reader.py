"""What the formats share that have a sentence on each line, and in it a list for each column."""

from abc import abstractmethod
from collections.abc import Sequence
from functools import partial

from mutbl.corpus.data import split
from mutbl.io.cells import BLANKS
from mutbl.io.reader import Part, Reader
from mutbl.io.top_tags import Choices


class ListReader(Reader):
    """A format says how to take the lists out of a line, and how to put the tags in."""

    has_sentence_lines = True
    header: str | None = None

    @abstractmethod
    def lists(self, line: str, number: int) -> list[list[str]]:
        """Return the values of each column in the sentence on that line."""

    @abstractmethod
    def with_tags(self, line: str, tags: Sequence[str]) -> str:
        """Return the line with these tags."""

    @abstractmethod
    def with_list(self, line: str, name: str, choices: Sequence[Choices] | None) -> str:
        """Return the line with one more list, of choices. None stands for the header."""

    def batch_end(self, text: str, size: int) -> int | None:
        return text.find("\n", 15 * (size - 1)) + 1 or None  # about 15 characters a token

    def parse(self, text: str, first_line: int) -> Part:
        lines, names = text.split("\n"), self.schema.names
        columns: list[list[str]] = [[] for _ in names]
        lengths: dict[int, int] = {}  # by the place of the line
        for index, line in enumerate(lines):
            if not self._is_sentence(line):
                continue
            lists = self.lists(line, first_line + index)
            length = max(map(len, lists))
            for name, column, values in zip(names, columns, lists, strict=True):
                if self.request.tagging and name == self.schema.target and not values:
                    values = [""] * length
                if len(values) != length:
                    message = (
                        f"the sentence has {length} tokens, but {len(values)} values of {name}"
                    )
                    raise self.request.error(message, first_line + index)
                column += values
            if length:
                lengths[index] = length
        return Part(columns, list(lengths.values()), partial(self._render, lines, lengths))

    def with_choices(
        self, text: str, first_line: int, tags: Sequence[str], choices: Sequence[Choices], top: int
    ) -> str:
        part, name = self.parse(text, first_line), self.schema.target or self.request.new_column
        lines, sentences = part.render(tags).split("\n"), split(list(choices), part.lengths)
        for index, line in enumerate(text.split("\n")):
            if line == self.header:
                lines[index] = self.with_list(lines[index], f"{name}_top", None)
            elif self._is_sentence(line) and any(self.lists(line, first_line + index)):
                lines[index] = self.with_list(lines[index], f"{name}_top", next(sentences))
        return "\n".join(lines)

    def _is_sentence(self, line: str) -> bool:
        is_skipped = line.startswith(self.request.skip) or self.request.is_end_line(line)
        return not is_skipped and line != self.header and bool(line.strip(BLANKS))

    def _render(self, lines: list[str], lengths: dict[int, int], tags: Sequence[str]) -> str:
        lines, start = lines.copy(), 0
        for index, line in enumerate(lines):
            if index in lengths:
                lines[index] = self.with_tags(line, tags[start : start + lengths[index]])
                start += lengths[index]
            elif line == self.header and self.schema.target is None:
                lines[index] = self.with_tags(line, [self.request.new_column])
        return "\n".join(lines)
