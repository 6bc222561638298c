"""Untagged text with a sentence on each line, which is written back as word/TAG."""

from collections.abc import Sequence
from itertools import chain
from typing import Self

from mutbl.corpus.data import split
from mutbl.io.formats.slash import SlashReader
from mutbl.io.reader import Part, Request


class TextReader(SlashReader):
    format = "text"

    @staticmethod
    def is_marked(request: Request, lines: Sequence[str]) -> bool:
        return False

    @classmethod
    def open(cls, request: Request, sample: str) -> Self:
        return cls(request, 1, "/", ())

    def parse(self, text: str, first_line: int) -> Part:
        """Most text has one space between its words and nothing else, and takes a short way."""
        lines, request = text.split("\n"), self.request
        if request.skip or request.sentence_end or self.schema.target or self.schema.slot != 1:
            return super().parse(text, first_line)
        sentences = [line.split(" ") if line else [] for line in lines]
        words = list(chain.from_iterable(sentences))
        if "" in words or not "".join(lines).isprintable():
            return super().parse(text, first_line)

        def render(tags: Sequence[str]) -> str:
            tokens = list(map(self.mark.join, zip(words, tags, strict=True)))
            return "\n".join(map(" ".join, split(tokens, map(len, sentences))))

        return Part([words], [len(sentence) for sentence in sentences if sentence], render)
