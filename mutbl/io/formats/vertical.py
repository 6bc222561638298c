"""The vertical format of corpus query tools: columns, with markup on lines of its own."""

import re
from collections import Counter
from collections.abc import Sequence

from mutbl.io.formats.columns import ColumnReader
from mutbl.io.reader import Request
from mutbl.io.shape import blanked

_MARKUP = re.compile(r"\s*<[/?!]?[A-Za-z-](?:[^<>\t\"]|\"[^\"]*\")*+>\s*")
_BOUNDARY = re.compile(r"(?i)\s*</?(s|sent|sentence|p|doc|text)[\s/>]")


class VerticalReader(ColumnReader):
    """No sentence runs past an <s>, a <p>, a <doc> or a <text>. Other markup is passed over."""

    is_plain = False

    def __init__(self, request: Request, sample: str) -> None:
        self._own_end = _own_sentence_end(sample)
        super().__init__(request, blanked(sample, _MARKUP.fullmatch))

    @staticmethod
    def is_marked(request: Request, lines: Sequence[str]) -> bool:
        """Some lines are markup, and the others are too short for sentences."""
        markup = [line for line in lines if _MARKUP.fullmatch(line)]
        others = [line for line in lines if not _MARKUP.fullmatch(line)]
        tokens = sum("\t" in line or line.count(" ") < 3 for line in others)
        is_sure = any(_BOUNDARY.match(line) or "</" in line or '="' in line for line in markup)
        return is_sure and tokens >= 0.9 * len(others)

    def is_break(self, record: str, values: list[str]) -> bool:
        is_boundary = "<" in record and _BOUNDARY.match(record) and _MARKUP.fullmatch(record)
        return (
            bool(is_boundary) or record.strip() == self._own_end or super().is_break(record, values)
        )

    def is_ignored(self, record: str, values: list[str], in_sentence: bool) -> bool:
        return bool(_MARKUP.fullmatch(record)) or super().is_ignored(record, values, in_sentence)


def _own_sentence_end(sample: str) -> str | None:
    """Without <s>, sentences are the commonest element if each starts where the last ended."""
    ends = Counter(re.findall(r"(?m)^</(\w+)>[ \t]*$", sample))
    if not ends or {"s", "sent", "sentence"} & set(map(str.lower, ends)):
        return None
    [(name, count)] = ends.most_common(1)
    adjacent = len(re.findall(rf"</{name}>\s*<{name}[\s>]", sample))
    return f"</{name}>" if 2 * adjacent >= count else None
