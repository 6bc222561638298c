"""What the reader of every format can do."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import NamedTuple

from mutbl.corpus.layout import Request, Schema


class Part(NamedTuple):
    """The tokens in a stretch of a file, and a function that writes it again with other tags."""

    columns: Sequence[Sequence[str]]
    lengths: list[int]
    render: Callable[[Sequence[str]], str]


class Reader(ABC):
    """Reads one file, a stretch at a time. In the text that it gets, line feeds end the lines."""

    format: str
    request: Request
    schema: Schema

    @abstractmethod
    def batch_end(self, text: str, size: int) -> int | None:
        """Return where a sentence ends after about `size` tokens, or None if the text is short."""

    @abstractmethod
    def parse(self, text: str, first_line: int) -> Part:
        """Read whole sentences, which start at that line of the file."""

    @abstractmethod
    def can_write(self, tag: str) -> bool:
        """Tell whether the tag stays one field when it is written in this format."""


def excerpt(text: str) -> str:
    """Return the start of a text, to quote in a message."""
    return repr(text if len(text) <= 60 else text[:57] + "...")
