"""Dialogues: speaker|utterance|act on each line, and an empty line after each dialogue."""

import re
from collections.abc import Sequence

from mutbl.corpus.layout import DIALOGUE, USUAL_COLUMNS
from mutbl.io.header import find_top
from mutbl.io.names import WORD_NAMES
from mutbl.io.reader import Request
from mutbl.io.row_reader import RowReader
from mutbl.io.schema import find_schema
from mutbl.io.shape import find_shape, is_aside


class DialogueReader(RowReader):
    """An utterance is a token, and a dialogue a sentence."""

    @staticmethod
    def is_marked(request: Request, lines: Sequence[str]) -> bool:
        """Most lines have two bars, and are not words with tags such as NN|UTR|SIN."""
        lines = [line for line in lines if not is_aside(line)]
        turns = [line for line in lines if re.fullmatch(r"[^|\t]+\|[^|]*\|[^|\t]*\|?", line)]
        words = [line for line in turns if re.fullmatch(r"[^|]*[^| ] ++[^| ]++\|[^ ]*", line)]
        header = bool(lines) and lines[0].partition("|")[0].lower() in WORD_NAMES
        is_other = header or request.layout or request.columns
        return len(turns) >= max(len(lines) / 2, 1) and len(words) < len(turns) and not is_other

    def __init__(self, request: Request, sample: str) -> None:
        shape = find_shape(sample.split("\n"), "|\t,;")
        self.request, self.dialect = request, shape.dialect
        self.first_row, self.header, names = find_top(request, shape)
        usual = len(request.model_columns or USUAL_COLUMNS[DIALOGUE])
        lacks_acts = request.tagging and shape.cells < usual
        width = len(self.header or request.columns or ()) or max(usual - lacks_acts, 1)
        if shape.width > width and len(shape.even_rows) > 1:
            raise request.error(
                f"most lines have {shape.width} fields, not {width}; name them with --columns",
                shape.even_rows[0].line,
            )
        rows = _rows(shape.tokens(self.first_row), width)
        self.schema = find_schema(request, width, names, rows)
        self.spare = shape.cells - shape.width if shape.width == width else 0

    def cells(self, record: str) -> list[str]:
        """Bars beyond those that the columns need are part of the utterance."""
        cells, names = self.dialect.split(record), self.schema.names
        extra = len(cells) - len(names) - self.spare
        if extra > 0 and self.dialect.separator == "|" and "utterance" in names:
            start = names.index("utterance")
            cells[start : start + extra + 1] = ["|".join(cells[start : start + extra + 1])]
        return cells

    def is_ignored(self, record: str, values: list[str], in_sentence: bool) -> bool:
        return record.startswith("# ") and len(values) == 1


def _rows(rows: list[list[str]], width: int) -> list[list[str]]:
    """Leave out the parts of an utterance that further bars have cut off."""
    return [[*row[: width - 1], row[-1] or row[width - 1]] for row in rows if len(row) >= width]
