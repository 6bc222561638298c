"""The CoNLL-U format of Universal Dependencies: https://universaldependencies.org/format.html"""

import re
from collections.abc import Sequence
from functools import partial

from mutbl.corpus.cells import Dialect
from mutbl.corpus.layout import CONLLU_COLUMNS, Request, find_schema
from mutbl.corpus.reader import Part
from mutbl.corpus.regular import split_regular
from mutbl.corpus.rows import RowReader

_ROW = re.compile(r"[0-9]+([-.][0-9]+)?(\t[^\t]*){9}\t*| *[0-9]+([-.][0-9]+)?( +[^ \t]+){9} *")
_RANGE_OR_EMPTY_NODE = re.compile(r"[0-9]+[-.][0-9]+")
_NO_TOKEN = re.compile(r"\n(?:#|[0-9]+[-.][0-9]+\t).*")


class ConlluReader(RowReader):
    """Comments, ranges such as 3-4 and empty nodes such as 3.1 are no tokens."""

    format = "conllu"

    def is_ignored(self, record: str, values: list[str], in_sentence: bool) -> bool:
        is_comment = values[0].startswith(("#", "\ufeff#"))  # joined files keep their marks
        return is_comment or _RANGE_OR_EMPTY_NODE.fullmatch(values[0]) is not None

    def starts_sentence(self, values: list[str]) -> bool:
        return values[0] == "1"

    def parse_regular(self, text: str) -> Part | None:
        if self.dialect.separator != "\t" or self.schema.slot == 0:
            return None
        found = split_regular(_NO_TOKEN.sub("", "\n" + text), "\t", len(CONLLU_COLUMNS))
        if not found:
            return None
        columns, lengths = found
        if columns[0] != [str(number) for length in lengths for number in range(1, length + 1)]:
            return None
        return Part(columns, lengths, partial(self._render_regular, text))

    def _render_regular(self, text: str, tags: Sequence[str]) -> str:
        before_tag = rf"\n[0-9]+\t(?:[^\t]*\t){{{self.schema.slot - 1}}}"
        pieces = re.split(rf"({before_tag})([^\t\n]*)", "\n" + text)
        pieces[2::3] = tags
        return "".join(pieces)[1:]


def is_conllu(lines: Sequence[str]) -> bool:
    """Tell whether most lines, comments apart, have a number and nine more fields."""
    rows = [line for line in lines if not line.startswith("#")]
    fitting = [row for row in rows if _ROW.fullmatch(row) and ("\t" in row or " _" in row)]
    if not rows:
        return any(re.match("# (sent_id|newdoc|global.columns)", line) for line in lines)
    return len(fitting) >= len(rows) / 2


def conllu_reader(request: Request, lines: Sequence[str]) -> ConlluReader:
    """Return the reader of a file that starts with these lines."""
    rows = [line for line in lines if not line.startswith("#")]
    has_tabs = not rows or any("\t" in row for row in rows)  # a web page turns them into spaces
    schema = find_schema(request, "conllu", len(CONLLU_COLUMNS))
    return ConlluReader(request, Dialect("\t" if has_tabs else " "), schema)
