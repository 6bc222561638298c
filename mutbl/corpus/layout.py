"""What the columns of a file are called, and which of them is the target."""

import warnings
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from mutbl.corpus.data import TAG, WORD, T
from mutbl.errors import InputError, MutblWarning, error_at

FORMATS = ("columns", "conllu", "slash", "text", "dialogue", "table")

CONLLU_COLUMNS = ("id", WORD, "lemma", "upos", "xpos", "feats", "head", "deprel", "deps", "misc")
DIALOGUE_COLUMNS = ("speaker", "utterance", "act")
WORD_NAMES = (WORD, "word", "token", "form", "words", "tokens")


@dataclass(frozen=True)
class Layout:
    """What a model remembers of its training file."""

    format: str
    columns: tuple[str, ...]
    target: str

    @property
    def inputs(self) -> tuple[str, ...]:
        """The columns other than the target."""
        return tuple(name for name in self.columns if name != self.target)


class Request(NamedTuple):
    """What the caller knows of a file. When `tagging`, the file need not have a target."""

    source: str
    format: str | None = None
    columns: tuple[str, ...] | None = None
    target: str | None = None
    layout: Layout | None = None
    tagging: bool = False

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


def default_names(width: int) -> tuple[str, ...]:
    """Return wd; wd,tag; wd,pos,tag; wd,pos,c3,tag; and so on."""
    inputs = [WORD, "pos", *(f"c{number}" for number in range(3, width))]
    return (WORD,) if width == 1 else (*inputs[: width - 1], TAG)


def find_schema(request: Request, format: str, width: int, header: Sequence[str] = ()) -> Schema:
    """Name the columns of a file and choose its target."""
    names = request.columns or (
        _header_names(request, format, header) if header else _names(request, format, width)
    )
    if len(names) != width:
        found = f"the file has {width} (read as {format}; --format names another format)"
        raise request.error(f"--columns names {len(names)} columns, but {found}")
    for name, count in Counter(names).items():
        if count > 1:
            raise request.error(f"two columns are called {name!r}; name them with --columns")
    target = _target(request, format, names)
    if TAG in names and target != TAG:
        raise request.error(
            f"templates call the target {TAG!r}, so no other column may have that name; rename "
            f"the columns ({','.join(names)}) with --columns, or give --target {TAG}"
        )
    if target is not None:
        return Schema(names, target, names.index(target))
    layout = request.layout
    if layout and names == layout.inputs and not header and layout.target in layout.columns:
        return Schema(names, None, layout.columns.index(layout.target))
    return Schema(names, None, width)


def _names(request: Request, format: str, width: int) -> tuple[str, ...]:
    """Name the columns of a file without a header."""
    layout = request.layout
    if layout and (format == "conllu") == (layout.format == "conllu"):
        if width == len(layout.columns):
            return layout.columns
        if width == len(layout.inputs) and (request.tagging or width == 1):
            return layout.inputs
    if format == "conllu":
        return CONLLU_COLUMNS
    return DIALOGUE_COLUMNS[:width] if format == "dialogue" else default_names(width)


def _header_names(request: Request, format: str, header: Sequence[str]) -> tuple[str, ...]:
    names = [name or f"c{number}" for number, name in enumerate(header, 1)]
    if format != "table":
        names = [name.lower() for name in names]
        word = next((name for name in WORD_NAMES if name in names), None)
        names = [WORD if name == word else name for name in names]
    if request.layout:
        names = [_match(name, request.layout.columns) or name for name in names]
    return tuple(names)


def _target(request: Request, format: str, names: Sequence[str]) -> str | None:
    layout = request.layout
    wanted = request.target or (layout.target if layout else None)
    if wanted and (found := _match(wanted, names)):
        return found
    default = _default_target(request, format, names)
    if request.tagging and format != "conllu":
        return TAG if TAG in names else None
    if len(names) == 1 and format != "table" and not request.target:
        return None
    is_input = layout is not None and (default in layout.inputs or format == "table")
    if request.target or (is_input and format != "conllu"):
        raise request.error(
            f"there is no column {wanted!r}; the columns are {', '.join(names)} "
            "(choose one with --target, or name them with --columns)"
        )
    if default == WORD or len(names) == 1:
        raise request.error(f"the last column, {default}, holds no tags; give --target")
    return default


def _default_target(request: Request, format: str, names: Sequence[str]) -> str:
    """The last column, unless the format or the file's header plainly marks another."""
    marked = {"conllu": "upos", "dialogue": "act", "columns": None if request.columns else TAG}
    target = marked.get(format)
    return target if target and target in names else names[-1]


def _match(name: str, names: Sequence[str]) -> str | None:
    """Return the one of the names that is meant: the same, or else the same but for case."""
    if name in names:
        return name
    spellings = (name.lower(), WORD) if name.lower() in WORD_NAMES else (name.lower(),)
    return next((other for other in names if other.lower() in spellings), None)
