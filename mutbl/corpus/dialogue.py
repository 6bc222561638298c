"""Dialogues: speaker|utterance|act on each line, and an empty line after each dialogue."""

from collections.abc import Iterable

from mutbl.corpus.header import find_top
from mutbl.corpus.layout import DIALOGUE_COLUMNS, Request, find_schema
from mutbl.corpus.rows import RowReader
from mutbl.corpus.shape import Shape


class DialogueReader(RowReader):
    """An utterance is a token, and a dialogue a sentence."""

    format = "dialogue"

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

    def required(self) -> Iterable[str]:
        return self.schema.names


def dialogue_reader(request: Request, shape: Shape) -> DialogueReader:
    """Return the reader of a file of that shape. A file to tag may lack the acts."""
    top = find_top(request, shape)
    usual = len(request.layout.columns if request.layout else DIALOGUE_COLUMNS)
    lacks_acts = request.tagging and shape.cells < usual
    width = len(top.header or request.columns or ()) or max(usual - lacks_acts, 1)
    if shape.width > width and len(shape.even_rows) > 1:
        raise request.error(
            f"most lines have {shape.width} fields, not {width}; name them with --columns",
            shape.even_rows[0].line,
        )
    schema = find_schema(request, "dialogue", width, top.names)
    spare = shape.cells - shape.width if shape.width == width else 0
    return DialogueReader(request, shape.dialect, schema, top.header, top.line, spare)
