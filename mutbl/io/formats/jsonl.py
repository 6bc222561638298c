"""JSON Lines: an object for each sentence, with a list for each column."""

import json
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from mutbl.corpus.data import WORD, is_storable
from mutbl.errors import excerpt
from mutbl.io.line_reader import LineReader, Lists
from mutbl.io.names import word_key
from mutbl.io.reader import Request
from mutbl.io.schema import find_schema
from mutbl.io.shape import first_filled
from mutbl.io.top_tags import Choices


class JsonReader(LineReader):
    """A key is a column if it lists a string or a number for each word. Other keys are kept."""

    @staticmethod
    def is_marked(request: Request, lines: Sequence[str]) -> bool:
        return _record(lines[0]) is not None

    def __init__(self, request: Request, sample: str) -> None:
        records = list(filter(None, map(_record, first_filled(sample.split("\n")))))
        lists = [{k: v for k, v in record.items() if _is_column(v)} for record in records]
        word = word_key([key for record in lists for key, values in record.items() if values])
        if word is None:
            raise request.error(
                'this layout is not read: each line must list its tokens, as in {"tokens": '
                '["Rain", "fell"], "tags": ["N", "V"]}'
            )
        counts = Counter(
            key
            for record in lists
            for key, values in record.items()
            if len(values) == len(record.get(word, ()))
        )
        keys = [key for key in counts if 2 * counts[key] >= counts[word]]
        self.request = request
        self.keys = keys if request.columns else sorted(keys, key=word.__ne__)
        self.schema = find_schema(request, len(keys), [WORD if k == word else k for k in self.keys])

    def can_write(self, tag: str) -> bool:
        return True

    def lists(self, line: str, number: int) -> Lists:
        record = _record(line)
        if record is None:
            raise self.request.error(f"{excerpt(line)} is not a JSON object", number)
        for key in self.keys:
            if not _is_column(record.setdefault(key, [])):
                raise self.request.error(f"{key} is not a list of strings or numbers", number)
        lists = [list(map(str, record[key])) for key in self.keys]
        if "\\u" in line and not is_storable("".join(map("".join, lists))):
            raise self.request.error("a value holds a NUL or a lone surrogate", number)
        return self.even(lists, number)

    def tagged(
        self, line: str, lists: Lists, tags: Sequence[str], choices: Sequence[Choices] | None
    ) -> str:
        record = json.loads(line)
        key = self.keys[self.schema.slot] if self.schema.target else self.request.new_column
        while not self.schema.target and record.get(key):
            key += "_"  # it holds something else
        had_strings = any(isinstance(old, str) for old in record.get(key) or ())
        as_numbers = not had_strings and all(re.fullmatch("0|-?[1-9][0-9]{0,9}", t) for t in tags)
        record[key] = list(map(int, tags)) if as_numbers else list(tags)
        if choices:
            name = f"{self.schema.target or self.request.new_column}_top"
            record[name] = [{tag: round(p, 4) for tag, p in each} for each in choices]
        return _like(line, record)


def _record(line: str) -> dict[str, Any] | None:
    if re.match(r'\s*\{\s*"', line):
        with suppress(ValueError, RecursionError):
            return dict(json.loads(line))
    return None


def _is_column(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(v, str | int | float) for v in value)


def _like(line: str, record: dict[str, Any]) -> str:
    """Return the record as JSON, spaced and escaped as the line is."""
    separators = (", ", ": ") if '": ' in line else (",", ":")
    text = json.dumps(record, ensure_ascii=False, separators=separators)
    is_escaped = ("\\u" in line and line.isascii()) or not is_storable(text)
    return json.dumps(record, separators=separators) if is_escaped else text
