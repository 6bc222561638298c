"""CoNLL-U and CoNLL-U Plus: https://universaldependencies.org/format.html"""

import re
from bisect import bisect
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import accumulate, takewhile

from mutbl.corpus.data import DEPS
from mutbl.corpus.layout import CONLLU, USUAL_COLUMNS
from mutbl.corpus.names import ID
from mutbl.corpus.spans import are_spans
from mutbl.io.cells import Dialect
from mutbl.io.names import match
from mutbl.io.reader import Part, Request
from mutbl.io.row_reader import RowReader
from mutbl.io.schema import RANGE, find_schema, header_names, holds_tags
from mutbl.io.shape import first_filled
from mutbl.io.top_tags import Tagging, top_column

COLUMNS = USUAL_COLUMNS[CONLLU]
_KEYED = ("misc", "feats")  # these hold Key=Value|Key=Value
_DECLARATION = re.compile(r"(?m)^#\s*global\.columns\s*=[ \t]*(\S.*?)[ \t]*$")
_ROW = re.compile(r"[0-9]+([-.][0-9]+)?(\t[^\t]*){9}\t*| *[0-9]+([-.][0-9]+)?( +[^ \t]+){9} *")
_ASIDE = re.compile(r"\n((?:\ufeff?# *+new(?:par|doc)\b| *+[0-9]++-[0-9]+[ \t]).*)")
_NUMBERED = re.compile(r"\n *+[0-9]++[ \t]")
_EMPTY_NODE = re.compile(r"[0-9]+\.[0-9]+")
_NO_TOKEN = re.compile(r"\n(?:#|[0-9]+[-.][0-9]+\t).*")


class ConlluReader(RowReader):
    """Comments, ranges such as 3-4 and empty nodes such as 3.1 are no tokens.

    A target such as misc:NER is one key of a column. It is read as a further column.
    """

    counter: int | None = 0

    @staticmethod
    def is_marked(request: Request, lines: Sequence[str]) -> bool:
        """The columns are declared, or most lines have a number and nine more fields."""
        rows = [line for line in lines if not line.startswith("#")]
        fitting = [row for row in rows if _ROW.fullmatch(row) and ("\t" in row or " _" in row)]
        if not rows:
            return any(re.match("# (sent_id|newdoc|global.columns)", line) for line in lines)
        return len(fitting) >= len(rows) / 2 or bool(_declared(lines))

    def __init__(self, request: Request, sample: str) -> None:
        filled = first_filled(sample.split("\n"))
        lines = [line for line in filled if not line.startswith("#")]
        has_tabs = not lines or any("\t" in line for line in lines)  # a web page makes spaces
        self.dialect, declared = Dialect("\t" if has_tabs else " "), _declared(filled)
        header = declared or _usual_names(request)
        names = request.columns or header_names(request, header)
        rows = [row for row in map(self.dialect.values, lines) if len(row) >= len(names)]
        columns = {name: [row[index] for row in rows] for index, name in enumerate(names)}
        target = _target(request, columns, is_declared=bool(declared))
        if target and target not in names and _holder(target) in names:
            self.key, target = target, _holder(target)
        self.request = request._replace(target=target)
        self.schema = find_schema(self.request, len(names if request.is_ragged else header), header)
        if declared:
            self.counter = names.index(ID) if ID in names else None

    def is_ignored(self, record: str, values: list[str], in_sentence: bool) -> bool:
        if values[0].startswith(("#", "\ufeff#")):
            return self.counter == 0 or len(values) != len(self.schema.names) or "# " in values[0]
        at = self.counter
        return at is not None and at < len(values) and RANGE.fullmatch(values[at]) is not None

    def starts_sentence(self, values: Sequence[str], previous: Sequence[str]) -> bool:
        at = self.counter
        is_first = at is not None and values[at] == "1" and previous[at] != "0"
        return is_first or super().starts_sentence(values, previous)

    def token_rows(self, text: str) -> str | None:
        is_usual = self.counter == 0 < self.schema.slot and self.schema.target is not None
        if not is_usual or self.dialect.separator != "\t":
            return None
        return _NO_TOKEN.sub("", "\n" + text)

    def render_regular(
        self, text: str, columns: list[list[str]], lengths: list[int], tagging: Tagging
    ) -> str:
        before_tag = rf"\n\d+\t(?:[^\t]*\t){{{self.schema.slot - 1}}}"
        pieces = re.split(rf"({before_tag})([^\t\n]*)", "\n" + text)
        pieces[2::3] = tagging.tags
        return "".join(pieces)[1:]

    def parse(self, text: str, first_line: int) -> Part:
        part, key, slot = super().parse(text, first_line), self.key, self.schema.slot
        columns = list(part.columns)
        if key:
            columns.append([_pairs(cell).get(key.partition(":")[2], "_") for cell in columns[slot]])
            columns[slot] = [_with_key(cell, key, "_") for cell in columns[slot]]

        def render(tagging: Tagging) -> str:
            tags = tagging.tags
            if tagging.choices is not None:
                noted = self.with_columns(text, first_line, top_column(tagging.choices))
                return self.parse(noted, first_line).render(Tagging(tags))
            if key:
                cells = zip(part.columns[slot], tags, strict=True)
                tags = [_with_key(cell, key, tag) for cell, tag in cells]
            tagged = part.render(Tagging(tags))
            return tagged if self.schema.target else self._widened(tagged)

        return Part(columns, part.lengths, render, left_out=part.left_out)

    def with_columns(self, text: str, first_line: int, columns: Mapping[str, Sequence[str]]) -> str:
        """A name may be that of a key, such as misc:NER. With new DEPS the empty nodes go."""
        records, names = dict(enumerate(self.records(text), first_line)), self.schema.names
        rows = {n: self.cells(records[n]) for n in self.parse_rows(text, first_line).lines}
        for name, values in columns.items():
            holder, _, key = ("", "", "") if name in names else name.partition(":")
            if name not in names and not (key and holder in names and holder in _KEYED):
                raise self.request.error(f"there is no column {holder} to write to")
            slot = names.index(holder or name)
            for cells, value in zip(rows.values(), values, strict=True):
                new = _with_key(self.dialect.value(cells[slot]), name, value) if key else value
                cells[slot] = self.dialect.replace(cells[slot], new or "_")
        if DEPS in columns:  # an empty node is part of the graph that the column held
            records = {n: old for n, old in records.items() if not self._is_empty_node(old)}
        return "\n".join(self.dialect.join(rows.get(n, [old])) for n, old in records.items())

    def _is_empty_node(self, record: str) -> bool:
        at = self.counter
        ids = [] if at is None or record.startswith("#") else self.dialect.values(record)[at:]
        return bool(ids and _EMPTY_NODE.fullmatch(ids[0]))

    def asides(self, text: str, first_line: int, lengths: Sequence[int]) -> list[tuple[str, ...]]:
        """A line belongs to the sentence of the next token."""
        found, pieces = super().asides(text, first_line, lengths), _ASIDE.split(f"\n{text}")
        between, lines, ends = pieces[::2], pieces[1::2], list(accumulate(lengths))
        if not lines:
            return found
        before = list(accumulate(len(_NUMBERED.findall(piece)) for piece in between))  # tokens
        if before[-1] != sum(lengths):
            tokens = self.parse_rows(text, first_line).lines
            places = accumulate(piece.count("\n") + 1 for piece in between)
            before = [bisect(tokens, first_line + place - 2) for place in places]
        for line, token in zip(lines, before, strict=False):
            if (sentence := bisect(ends, token)) < len(found):
                found[sentence] += (line,)
        return found

    def header_lines(self, top: str) -> int:
        found = _DECLARATION.search(top)
        return top.count("\n", 0, found.start()) + 1 if found else 0

    def can_write(self, tag: str) -> bool:
        return super().can_write(tag) and not (self.key and "|" in tag)

    def _widened(self, text: str) -> str:
        """Declare the column that was added, and give it to the rows that are no tokens."""
        text = _DECLARATION.sub(lambda found: f"{found[0]} {self.request.new_column.upper()}", text)
        no_token = rf"(?m)^(?:[^\t\n]*\t){{{self.counter}}}{RANGE.pattern}(?:\t.*|$)"
        return text if self.counter is None else re.sub(no_token, r"\g<0>\t_", text)


def _with_key(cell: str, name: str, value: str) -> str:
    """Return a cell of MISC or FEATS with a key such as misc:NER set. The value _ removes it."""
    holder, _, key = name.partition(":")
    items = [] if cell in ("", "_") else cell.split("|")
    place = next((n for n, item in enumerate(items) if item.startswith(key + "=")), len(items))
    items[place : place + 1] = [] if value == "_" else [f"{key}={value}"]
    return "|".join(sorted(items, key=str.lower) if holder == "feats" else items) or "_"


def _declared(lines: Sequence[str]) -> list[str]:
    """Return the names that the comments at the top give the columns."""
    found = _DECLARATION.search("\n".join(takewhile(lambda line: line[0] == "#", lines)))
    return found[1].split() if found else []


def _pairs(cell: str) -> dict[str, str]:
    return dict(item.split("=", 1) for item in cell.split("|") if "=" in item)


def _holder(target: str) -> str:
    return target.partition(":")[0]


def _usual_names(request: Request) -> Sequence[str]:
    """Return the standard names, or those that the training file was given with --columns."""
    names = [n for n in request.model_columns if _holder(n) not in _KEYED or n in _KEYED]
    is_renamed = len(names) == len(COLUMNS) and all(
        name == usual or name not in COLUMNS for name, usual in zip(names, COLUMNS, strict=True)
    )
    return names if is_renamed and request.trained_on == CONLLU else COLUMNS


def _target(request: Request, columns: dict[str, list[str]], is_declared: bool) -> str | None:
    """Return the column or the key that is asked for, or that suits the model's tags."""
    keys: dict[str, list[str]] = defaultdict(list)
    for name in filter(columns.__contains__, _KEYED):
        for key, value in (pair for cell in columns[name] for pair in _pairs(cell).items()):
            keys[f"{name}:{key}"].append(value)
    if not request.target and not request.layout:
        for key, tags in keys.items():
            if are_spans(tags) and any(tag[1:2] == "-" for tag in tags):
                request.warn(f"{key} has tags that mark spans; to learn them give --target {key}")
        return None
    wanted = request.new_column
    holder, _, key = wanted.partition(":")
    for name in (wanted, *(f"{holder}:{wanted}" for holder in _KEYED)):
        if found := match(name, [*columns, *keys]):
            return found
    if key and holder.lower() in _KEYED:
        return f"{holder.lower()}:{key}"
    if request.target or not request.tagging:
        return request.target
    pos = [name for name in ("upos", "xpos") if name in columns]
    fitting = [name for name in pos if request.knows(columns[name])]
    has_spans = are_spans(request.tags)
    fitting += [name for name in pos if holds_tags(request, columns[name]) and not has_spans]
    if fitting or is_declared:
        return fitting[0] if fitting else None
    request.warn(f"no column has the model's tags, so they go to misc:{wanted}; or give --target")
    return f"misc:{wanted}"
