"""The interface of a format: what its reader is told, and what it gives."""

import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple

from mutbl.corpus.data import TAG, T
from mutbl.corpus.layout import Layout
from mutbl.errors import InputError, MutblWarning, error_at
from mutbl.io.top_tags import Tagging


class Request(NamedTuple):
    """What the caller knows of a file. When `tagging`, the file need not have a target."""

    source: str
    format: str = ""  # a reader always gets its own, whether it was given or detected
    encoding: str | None = None
    columns: tuple[str, ...] | None = None
    target: str | None = None
    skip: tuple[str, ...] = ()  # what the lines to pass over start with
    sentence_end: str | None = None
    end_is_token: bool = False  # even if it stands alone on its line
    skip_ragged: bool = False
    is_ragged: bool = False  # a row may have further fields after the `columns`
    layout: Layout | None = None
    tagging: bool = False
    tags: Collection[str] = ()  # those that the model knows
    with_lines: bool = False  # asks for each token's line, and each sentence's place

    @property
    def trained_on(self) -> str | None:
        """The format of the model's training file."""
        return self.layout.format if self.layout else None

    @property
    def model_columns(self) -> tuple[str, ...]:
        return self.layout.columns if self.layout else ()

    def is_skipped(self, line: str) -> bool:
        """Tell whether the options say that a line holds no token."""
        return line.startswith(self.skip) or self.is_end_line(line)

    def is_end_line(self, line: str) -> bool:
        """Tell whether a line is only there to end a sentence."""
        end = None if self.end_is_token else self.sentence_end
        return end is not None and line.split() == end.split()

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
    """The tokens in some text, and a function that writes the text again with other tags."""

    columns: Sequence[Sequence[str]]
    lengths: list[int]
    render: Callable[[Tagging], str]
    lines: Sequence[int] = ()  # of the tokens, if they were read row by row
    left_out: Sequence[int] = ()  # the lines of the tokens that are of no use


class Reader(ABC):
    """A format. An instance reads one file, a batch at a time; line feeds end its lines."""

    request: Request
    schema: Schema
    key: str | None = None  # a target that is part of a column, which `parse` gives as one more
    ignored: Collection[str] = ()  # the columns that the file says are no features
    nominal: Sequence[str] = ()  # those that it says hold no numbers
    is_one_batch = False  # any line may bear on any token, and `parse` sets the schema
    flaw = "with too many or too few fields"  # of the tokens that are left out

    @abstractmethod
    def __init__(self, request: Request, sample: str) -> None:
        """Set the `request` and the `schema` of the file that starts with the sample."""

    @staticmethod
    def is_marked(request: Request, lines: Sequence[str]) -> bool:
        """Tell whether the first filled lines of a file bear marks that only this format has."""
        return False

    @abstractmethod
    def batch_end(self, text: str, size: int) -> int | None:
        """Return where a sentence ends after about `size` tokens, or None if the text is short."""

    @abstractmethod
    def parse(self, text: str, first_line: int) -> Part:
        """Read whole sentences, which start at that line of the file."""

    def with_columns(self, text: str, first_line: int, columns: Mapping[str, Sequence[str]]) -> str:
        """Return the text with new values in several columns."""
        format = self.request.format
        raise self.request.error(f"only conllu has room for several targets, not {format}")

    def header_lines(self, top: str) -> int:
        """Count the lines that describe the whole file. `top` ends with the first sentence."""
        return 0

    def asides(self, text: str, first_line: int, lengths: Sequence[int]) -> list[tuple[str, ...]]:
        """Return for each sentence the lines that a `Corpus` keeps beside its tokens."""
        return [()] * len(lengths)

    @abstractmethod
    def can_write(self, tag: str) -> bool:
        """Tell whether the tag stays one field when it is written in this format."""
