"""JSON Lines: an object for each sentence, with a list for each column."""

import json
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, Self

from mutbl.corpus.data import WORD, is_storable
from mutbl.corpus.names import word_key
from mutbl.errors import excerpt
from mutbl.io.line_reader import ListReader
from mutbl.io.reader import Request
from mutbl.io.schema import find_schema
from mutbl.io.shape import first_filled
from mutbl.io.top_tags import Choices


class JsonReader(ListReader):
    """A key is a column if it lists a string or a number for each word. Other keys are kept."""

    format = "jsonl"

    def __init__(self, request: Request, keys: list[str], word: str) -> None:
        self.request = request
        self.keys = keys if request.columns else sorted(keys, key=word.__ne__)
        header = [WORD if key == word else key for key in self.keys]
        self.schema = find_schema(request, type(self), len(keys), header)

    @staticmethod
    def is_marked(request: Request, lines: Sequence[str]) -> bool:
        return _record(lines[0]) is not None

    @classmethod
    def open(cls, request: Request, sample: str) -> Self:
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
        return cls(request, [key for key in counts if 2 * counts[key] >= counts[word]], word)

    def can_write(self, tag: str) -> bool:
        return True

    def lists(self, line: str, number: int) -> list[list[str]]:
        record = _record(line)
        if record is None:
            raise self.request.error(f"{excerpt(line)} is not a JSON object", number)
        for key in self.keys:
            if not _is_column(record.setdefault(key, [])):
                raise self.request.error(f"{key} is not a list of strings or numbers", number)
        lists = [list(map(str, record[key])) for key in self.keys]
        if "\\u" in line and not is_storable("".join(map("".join, lists))):
            raise self.request.error("a value holds a NUL or a lone surrogate", number)
        return lists

    def with_tags(self, line: str, tags: Sequence[str]) -> str:
        record = json.loads(line)
        key = self.keys[self.schema.slot] if self.schema.target else self.request.new_column
        while not self.schema.target and record.get(key):
            key += "_"  # it holds something else
        had_strings = any(isinstance(old, str) for old in record.get(key) or ())
        as_numbers = not had_strings and all(re.fullmatch("0|-?[1-9][0-9]{0,9}", t) for t in tags)
        record[key] = list(map(int, tags)) if as_numbers else list(tags)
        return _like(line, record)

    def with_list(self, line: str, name: str, choices: Sequence[Choices] | None) -> str:
        lists = [{tag: round(p, 4) for tag, p in each} for each in choices or ()]
        return _like(line, {**json.loads(line), name: lists})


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
