"""Dialogues: speaker|utterance|act on each line, and an empty line after each dialogue."""

from collections.abc import Iterable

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
        return record.startswith("#") and len(values) == 1

    def required(self) -> Iterable[str]:
        return self.schema.names


def dialogue_reader(request: Request, shape: Shape) -> DialogueReader:
    """Return the reader of a file of that shape. A file to tag may lack the acts."""
    first_row, header, names = shape.find_top(request._replace(format="dialogue"))
    if not set(DIALOGUE_COLUMNS[:2]) <= {name.lower() for name in names}:
        names = ()
    usual = len(request.layout.columns if request.layout else DIALOGUE_COLUMNS)
    lacks_acts = request.tagging and shape.width < usual
    width = len(header) or len(request.columns or ()) or usual - lacks_acts
    schema = find_schema(request, "dialogue", width, names)
    spare = shape.cells - shape.width if shape.width == width else 0
    return DialogueReader(request, shape.dialect, schema, header, first_row, spare)
