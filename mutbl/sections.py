"""The frame of a model file: a version, sections of settings or rows, and an end mark."""

import json
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from mutbl.corpus.data import is_storable
from mutbl.errors import InputError, error_at

VERSION = 3  # the newest format

_NO_JSON = object()
_COUNT = re.compile("[1-9][0-9]{0,11}")
_BRACKET = r"(?m)\[(?<![^\n]\[)"  # at the start of a line, which ^ is slow to find
_HEADING = re.compile(_BRACKET + r"((?:[a-z]+: )?[a-z -]+)\] *$")
_ESCAPES = {"\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r", " ": "\\s", "": "\\e"}
_MEANINGS = {escape: char for char, escape in _ESCAPES.items()}
_ESCAPED = {ord(char): escape for char, escape in _ESCAPES.items() if char}
_SPECIAL, _RARELY_SPECIAL = re.compile(r"[\\\t\n\r ]"), re.compile(r"[\t\n\r]")

# What one part of a model puts in the file: settings by name, and lines under each "[section]".
# A stage may also have "%", with the `comments` of its `Contents`.
Written = dict[str, Any]


def to_json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def row_line(*cells: str) -> str:
    if all(cells) and not _SPECIAL.search("".join(cells)):
        return "\t".join(cells)
    return "\t".join([cell.translate(_ESCAPED) or _ESCAPES[""] for cell in cells])


def escaped(cells: Sequence[str]) -> list[str]:
    """Return each cell as it stands in a row. That is quicker for many at once."""
    if not (cells and all(cells)) or _RARELY_SPECIAL.search("".join(cells)):
        return list(map(row_line, cells))
    return "\n".join(cells).replace("\\", "\\\\").replace(" ", "\\s").split("\n")


class Section(NamedTuple):
    """The text under a heading. It starts on the heading's own line."""

    source: str
    line: int
    text: str

    def error(self, message: str) -> InputError:
        return error_at(self.source, self.line, message)

    def lines(self) -> Iterator[tuple[int, str]]:
        numbered = enumerate(self.text.split("\n"), self.line)
        return ((number, line) for number, line in numbered if line.strip(" \t"))

    def rows(self, is_valid: Callable[[list[str]], object], form: str) -> Iterator[list[str]]:
        """Yield the fields of each line. `form` says what a valid one looks like."""
        for number, line in self.lines():
            if not is_valid(cells := cells_of(line)):
                raise error_at(self.source, number, f"expected {form}")
            yield cells

    def keyed(self, form: str) -> dict[str, str]:
        """Return the rest of each line by its first field, which no two lines may share.

        Large tables come this way. As mutbl writes them, they need no check of each line.
        """
        text, found = self.text.strip("\n"), {}
        if " " not in text and "\t\t" not in text:
            for line in (lines := text.split("\n")):
                key, _, fields = line.partition("\t")
                if key and fields:
                    found[_meant(key) if "\\" in key else key] = fields
            if len(found) == len(lines):
                return found
        found, first = {}, dict[str, int]()
        rows = self.rows(lambda row: row[1:], form)
        for (number, _), (key, *rest) in zip(self.lines(), rows, strict=True):
            if first.setdefault(key, number) != number:
                message = f"expected {form}; {key[:60]!r} also has line {first[key]}"
                raise error_at(self.source, number, message)
            found[key] = row_line(*rest)
        return found

    def counts(self, width: int, key: str) -> Iterator[tuple[list[str], dict[str, int]]]:
        """Yield the key and the numbers of each `counts_line`. The key has `width` cells."""
        for number, line in self.lines():
            cells = cells_of(line)
            if not (counts := _counts_in(tuple(cells[width:]))):
                raise error_at(self.source, number, f"expected {key}, and tags with their numbers")
            yield cells[:width], dict(counts)


@lru_cache(1000)  # in a large table most lines end alike
def _counts_in(cells: tuple[str, ...]) -> dict[str, int]:
    """Return the number after each tag, or nothing if the cells are not such pairs."""
    if len(cells) % 2 or not all(map(_COUNT.fullmatch, cells[1::2])):
        return {}
    return dict(zip(cells[::2], map(int, cells[1::2]), strict=True))


def cells_of(line: str) -> list[str]:
    """Return the fields of a `row_line`, which may have been edited."""
    cells = line.replace(" ", "\t").split("\t")
    if "" in cells:
        cells = [cell for cell in cells if cell]
    return list(map(_meant, cells)) if "\\" in line else cells


def _meant(cell: str) -> str:
    if "\\" not in (spaced := cell.replace("\\s", " ")):
        return spaced
    return re.sub(r"\\.", lambda escape: _MEANINGS.get(escape[0], escape[0]), cell)


def read_frame(text: str, source: str) -> dict[str, "Contents"]:
    """Return what a model file holds for each stage. A lone stage has the empty name."""
    first = re.match(r"\s*mutbl model ([0-9]{1,9}) *\n", text)
    if not first:
        raise error_at(source, 1, "not a mutbl model: it does not start with `mutbl model`")
    if not 0 < int(first[1]) <= VERSION:
        raise error_at(
            source, 1, f"model format {first[1]} is newer than this mutbl, which reads up to "
            f"format {VERSION}; upgrade mutbl",
        )  # fmt: skip
    before, *parts = _HEADING.split(text)
    if parts[-2:-1] != ["end"]:
        last = text.rstrip().count("\n") + 1
        raise error_at(source, last, "the model is cut off: it does not end with [end]")
    headings = [heading.rpartition(": ")[::2] for heading in parts[:-2:2]]
    stages = [stage for stage, name in headings if stage and name == "settings"] or [""]
    found: dict[str, dict[str, Section]] = {stage: {} for stage in stages}
    line = before.count("\n") + 1
    for (stage, name), heading, body in zip(headings, parts[::2], parts[1::2], strict=False):
        if stage not in found or name in found[stage] or name == "end":
            raise error_at(source, line, f"[{heading}] is no section, or it stands twice")
        found[stage][name] = Section(source, line, body)
        line += body.count("\n")
    top = Section(source, first[0].count("\n") + 1, before[first.end() :])
    comments: dict[str, list[str]] = {"top": [], "end": []}
    for place, section in (("top", top), ("end", Section(source, line, parts[-1]))):
        for number, stray in section.lines():
            if not stray.lstrip().startswith("%"):
                message = "this line is in no section; a rule goes under [rules]"
                raise error_at(source, number, message)
            comments[place].append(stray)
    return {stage: Contents(source, sections, comments) for stage, sections in found.items()}


class Contents:
    """The settings and the sections of one stage. Any that nobody asks for is an error.

    `comments` has those at the "top" of the file, among the "settings", and after its "end".
    """

    def __init__(
        self, source: str, sections: Mapping[str, Section], comments: Mapping[str, Sequence[str]]
    ) -> None:
        self.source, self._sections, self.section_names = source, sections, sections.keys()
        self._unread = dict(sections)
        self._lines: dict[str, tuple[int, str]] = {}
        remarks: list[str] = []
        self.comments = {**comments, "settings": remarks}
        for number, line in self.section("settings").lines():
            name, _, value = map(str.strip, line.partition("="))
            if name in self._lines:
                raise error_at(source, number, f"{name[:60]} is set twice")
            if name.startswith("%"):
                remarks.append(line)
            else:
                self._lines[name] = number, value
        self._unused = dict(self._lines)
        self._listed = self.setting("tables", are_texts, ())
        for name in (name for name in self._listed if not self._is_filled(name)):
            raise self.lack(name, f"the setting tables lists [{name}], which is missing or empty")

    def has(self, name: str) -> bool:
        """Tell whether there is a setting of this name, or a section that is not empty."""
        return name in self._lines or self._is_filled(name)

    def _is_filled(self, name: str) -> bool:
        return name in self._sections and bool(self._sections[name].text.strip())

    def section(self, name: str) -> Section:
        """Return a section. One that is left out is empty."""
        self._unread.pop(name, None)
        return self._sections.get(name, Section(self.source, 1, ""))

    def setting(self, name: str, is_valid: Callable[[Any], object], default: Any = _NO_JSON) -> Any:
        """Return a setting that has passed its check. Without a `default` it must be there."""
        if name not in self._lines:
            if default is not _NO_JSON:
                return default
            raise self.error(f"no setting for {name}")
        self._unused.pop(name, None)
        number, text = self._lines[name]
        value = from_json(text)
        if value is _NO_JSON or not is_valid(value):
            raise error_at(self.source, number, f"{name} cannot be {text[:60]}")
        return value

    def error(self, message: str) -> InputError:
        return self.section("settings").error(message)

    def lack(self, name: str, message: str) -> InputError:
        """Return the error for a missing section, or for the heading that seems to misspell it."""
        from difflib import get_close_matches

        others = self._unread.keys() - {name, *self._listed}
        for other in get_close_matches(name, others, n=1, cutoff=0.7):
            return self._unread[other].error(f"[{other}] is no section; did you mean [{name}]?")
        return self.error(message)

    def check_all_used(self) -> None:
        for name, (number, _) in self._unused.items():
            raise error_at(self.source, number, f"{name[:60]} is no setting")
        for name in filter(self._is_filled, self._unread):
            raise self._unread[name].error(f"[{name}] is no section of such a model")


def from_json(text: str) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        return _NO_JSON


def counts_line(*key: str, counts: Mapping[str, int]) -> str:
    """Return a row of a key and each tag with its number, the highest first."""
    ranking = sorted(counts.items(), key=lambda item: (-item[1], item[0]))
    return row_line(*key, *(cell for tag, number in ranking for cell in (tag, str(number))))


def is_bool(value: object) -> bool:
    return isinstance(value, bool)


def are_texts(values: object) -> bool:
    return isinstance(values, list) and all(isinstance(v, str) and is_storable(v) for v in values)
