"""The format with a sentence on each line, as word/TAG, word_TAG, word\\TAG or word|POS|NER."""

import re
from collections import Counter
from collections.abc import Sequence

from mutbl.errors import excerpt
from mutbl.io.formats.text import TextReader, tokens_of
from mutbl.io.line_reader import TOKENS, Lists
from mutbl.io.names import are_capitals
from mutbl.io.reader import Request
from mutbl.io.schema import find_schema
from mutbl.io.shape import first_filled, is_aside

_MARKUP_END = re.compile(r"[\w-]+[\]>]")  # what follows the slash in </name> or [/name]


class SlashReader(TextReader):
    """A token's fields are separated by its last slashes or other marks."""

    @staticmethod
    def is_marked(request: Request, lines: Sequence[str]) -> bool:
        return _mark(request, lines) is not None

    def __init__(self, request: Request, sample: str) -> None:
        lines = first_filled(sample.split("\n"))
        mark = _mark(request, lines)
        tokens = [token for sentence in _sentences(lines, mark or "/") for token in sentence][:1000]
        mark = mark or max(TOKENS, key="".join(tokens).count)
        width = min(_count_fields(token, mark) for token in tokens) if tokens[1:] else 2
        if request.trained_on == request.format:
            most = len(request.model_columns)
            has_all = sum(token.count(mark) >= most - 1 for token in tokens) > 0.9 * len(tokens)
            width = most if has_all or not request.tagging else most - 1
        width = max(len(request.columns or ()) or width, 2)
        rows = [token.rsplit(mark, width - 1) for token in tokens]
        self.request, self.width, self.mark = request, width, mark
        self.schema = find_schema(request, width, rows=rows)

    def lists(self, line: str, number: int) -> Lists:
        """A # without a tag starts a comment, unless most of the line is tagged."""
        tokens = tokens_of(line, self.mark)
        if line.startswith("# ") and line.count(self.mark) < len(tokens) / 2:
            return []
        return list(zip(*[self._fields(token, number) for token in tokens], strict=True))

    def _fields(self, token: str, number: int) -> list[str]:
        fields = token.rsplit(self.mark, self.width - 1)
        if len(fields) == self.width and all(fields):
            return fields
        if token == self.mark * 3 and self.width == 2:
            return [self.mark, self.mark]
        may_be_empty = self.request.tagging and self.schema.slot == self.width - 1
        if len(fields) < self.width or "" in (fields[:-1] if may_be_empty else fields):
            raise self.request.error(
                f"{excerpt(token)} is not {self.mark.join(self.schema.names)}; mend it, pass over "
                "such lines with --skip, or give --format text if the file has no tags",
                number,
            )
        return fields


def _sentences(lines: Sequence[str], mark: str = "/") -> list[list[str]]:
    """Return the first tokens of each line that is no comment."""
    lines = [line for line in lines if not is_aside(line)]
    return [tokens_of(line[:2000], mark)[: -1 if len(line) > 2000 else None] for line in lines]


def _count_fields(token: str, mark: str) -> int:
    """The mark itself may be the word, as in ||SYM|O."""
    return 1 + sum(map(bool, token[1:].split(mark)[1:]))


def _mark(request: Request, lines: Sequence[str]) -> str | None:
    """Return the mark that joins the words to their tags, if there is one."""
    lines = [line for line in lines if not is_aside(line)]
    common = [mark for mark in TOKENS if 2 * sum(mark in line for line in lines) >= len(lines)]
    if not common:
        return None
    sentences, tabs = _sentences(lines), {line.strip().count("\t") for line in lines}
    has_tabs = 0 not in tabs and len(tabs) <= 3  # as columns have; between words they vary more
    marks = (m for m in common if m == "/" or _is_on_whole_lines(m, sentences, has_tabs))
    return next((mark for mark in marks if _has_tags(request, mark, sentences, has_tabs)), None)


def _has_tags(request: Request, mark: str, sentences: list[list[str]], has_tabs: bool) -> bool:
    """Most tokens end in /TAG, the first on a line too: columns may have tags such as S/NP."""
    tokens = [token for sentence in sentences for token in sentence]
    tags = [token.rpartition(mark)[2] for token in tokens if mark in token[1:]]
    tags = [tag for tag in tags if not re.search(".[,;]", tag)]  # the rest of a row of CSV
    tags = [tag for tag in tags if mark != "/" or not _MARKUP_END.match(tag)]
    starts = sum(mark in sentence[0][1:] for sentence in sentences if sentence)
    if len(tags) <= len(tokens) / 2 or starts < len(sentences) / 2:
        return False
    if not request.tagging:
        return not has_tabs or len(tags) > 0.9 * len(tokens)
    # To take text for tags would hide part of each word, so 3/4 and TCP/IP are not enough.
    are_tags = are_capitals(tags, share=0.5) or set(tags) <= {"_", ""} or request.knows(tags)
    is_long = mark == "/" and len(tags) > 3 and any(tag[:1].isalpha() for tag in tags)
    return len(tags) > max(0.9 * len(tokens), 1) and (are_tags or is_long)


def _is_on_whole_lines(mark: str, sentences: list[list[str]], has_tabs: bool) -> bool:
    """Bars also part columns and turns, and underscores stand in tags, so ask more of them."""
    several = [sentence for sentence in sentences if len(sentence) > 1]
    tokens = [token for sentence in several for token in sentence]
    if has_tabs or sum(mark in token[1:-1] for token in tokens) <= 0.9 * len(tokens):
        return False
    bars = Counter("".join(sentence).count(mark) for sentence in sentences)
    is_even = mark == "|" and max(bars.values()) > 0.9 * len(sentences)  # as in A|hi there|greet
    tags = [token.rpartition(mark)[2] for token in tokens]
    is_turn = is_even and (max(bars) == 2 or len(several) < len(sentences))
    return not is_turn or (len(several) == len(sentences) and are_capitals(tags, share=0.9))
