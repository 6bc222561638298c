"""The interface of a format: what its reader is told, and what it gives."""

import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple

from mutbl.corpus.data import TAG, T
from mutbl.corpus.layout import Layout, units_of
from mutbl.errors import InputError, MutblWarning, error_at
from mutbl.io.top_tags import Choices


class Request(NamedTuple):
    """What the caller knows of a file. When `tagging`, the file need not have a target."""

    source: str
    format: str | None = None
    encoding: str | None = None
    columns: tuple[str, ...] | None = None
    target: str | None = None
    skip: tuple[str, ...] = ()  # what the lines to pass over start with
    sentence_end: str | None = None
    is_ragged: bool = False  # a row may have further fields after the `columns`
    layout: Layout | None = None
    trained_on: "type[Reader] | None" = None  # the format of the layout
    tagging: bool = False
    tags: Collection[str] = ()  # those that the model knows

    def is_end_line(self, line: str) -> bool:
        """Tell whether a line is only there to end a sentence."""
        return self.sentence_end is not None and line.split() == self.sentence_end.split()

    def knows(self, values: Sequence[str]) -> bool:
        """Tell whether most of the values are the model's tags. Full stops prove little."""
        telling = [value for value in values if any(map(str.isalnum, value))] or values
        return 2 * sum(value in self.tags for value in telling) > len(telling)

    @property
    def new_column(self) -> str:
        """The name of a column that is added for the tags."""
        return self.target or (self.layout.target if self.layout else TAG)

    def error(self, message: str, line: int | None = None) -> InputError:
        """Return an error about the file."""
        return error_at(self.source, line, message)

    def warn(self, message: str, line: int | None = None) -> None:
        """Warn about the file."""
        warnings.warn(str(self.error(message, line)), MutblWarning, stacklevel=2)


class Schema(NamedTuple):
    """The names of a file's columns, and the place of the tags among them.

    If `target` is None the file has no tags, and they are written as a new column at `slot`.
    """

    names: tuple[str, ...]
    target: str | None
    slot: int

    def with_tag(self, fields: Sequence[T], tag: T) -> list[T]:
        """Return the fields with the tag in its place."""
        return [*fields[: self.slot], tag, *fields[self.slot + (self.target is not None) :]]


class Part(NamedTuple):
    """The tokens in a stretch of a file, and a function that writes it again with other tags."""

    columns: Sequence[Sequence[str]]
    lengths: list[int]
    render: Callable[[Sequence[str]], str]
    lines: Sequence[int] = ()  # of the rows of a table


class Reader(ABC):
    """A format. An instance reads one file, a stretch at a time; line feeds end its lines."""

    format: str
    token, sentence = units_of("columns")  # what they are called
    usual_target: str | None = None  # or else the last column
    has_fixed_columns = False  # a file has them all, and so it always has a target
    has_free_columns = False  # they are what the header says, and none is the word
    has_sentence_lines = False  # a line is a sentence

    request: Request
    schema: Schema

    @staticmethod
    def is_marked(request: Request, lines: Sequence[str]) -> bool:
        """Tell whether the first filled lines of a file bear marks that only this format has."""
        return False

    @classmethod
    @abstractmethod
    def open(cls, request: Request, sample: str) -> "Reader":
        """Return the reader of the file that starts with the sample."""

    @property
    def has_semicolons(self) -> bool:
        """Tell whether semicolons part the fields, so that a number's comma is a decimal one."""
        return False

    @property
    def shown(self) -> Schema:
        """The columns that `parse` gives, which are as a rule those of the file."""
        return self.schema

    @abstractmethod
    def batch_end(self, text: str, size: int) -> int | None:
        """Return where a sentence ends after about `size` tokens, or None if the text is short."""

    @abstractmethod
    def parse(self, text: str, first_line: int) -> Part:
        """Read whole sentences, which start at that line of the file."""

    @abstractmethod
    def with_choices(
        self, text: str, first_line: int, tags: Sequence[str], choices: Sequence[Choices], top: int
    ) -> str:
        """Return the text with these tags, and at most `top` choices beside each."""

    def with_columns(self, text: str, first_line: int, columns: Mapping[str, Sequence[str]]) -> str:
        """Return the text with new values in several columns."""
        raise self.request.error(f"only conllu has room for several targets, not {self.format}")

    def asides(self, text: str, first_line: int, lengths: Sequence[int]) -> list[tuple[str, ...]]:
        """Return for each sentence the lines that a `Corpus` keeps beside its tokens."""
        return [()] * len(lengths)

    @abstractmethod
    def can_write(self, tag: str) -> bool:
        """Tell whether the tag stays one field when it is written in this format."""
