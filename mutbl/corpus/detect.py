"""Tell the format of a file from its first lines, and choose its reader."""

import re
from collections.abc import Sequence

from mutbl.corpus.cells import Dialect
from mutbl.corpus.columns import ColumnReader, column_reader
from mutbl.corpus.conllu import conllu_reader, is_conllu
from mutbl.corpus.data import WORD
from mutbl.corpus.dialogue import dialogue_reader
from mutbl.corpus.header import find_header
from mutbl.corpus.layout import WORD_NAMES, Request, Schema
from mutbl.corpus.reader import Reader
from mutbl.corpus.shape import Shape, are_capitals, find_shape, first_filled, is_aside
from mutbl.corpus.slash import TOKEN, SlashReader
from mutbl.corpus.table import table_reader

_COLUMN_SEPARATORS = "\t,;| "
_DIALOGUE_SEPARATORS = "|\t,;"


def choose_reader(request: Request, sample: str) -> Reader:
    """Return the reader of the file that starts with the sample."""
    lines = sample.split("\n")
    filled = first_filled(lines)
    if not filled:
        names = request.layout.inputs if request.layout else (WORD,)
        return ColumnReader(request, Dialect("\t"), Schema(names, None, len(names)))
    format = request.format or _marked_format(request, filled)
    if format == "table":
        return table_reader(request, sample)
    if format == "conllu":
        return conllu_reader(request, filled)
    if format == "dialogue":
        return dialogue_reader(request, find_shape(lines, _DIALOGUE_SEPARATORS))
    if format in ("slash", "text"):
        return SlashReader(request, format)
    shape = find_shape(lines, _COLUMN_SEPARATORS)
    if format == "columns" or _is_columns(request, shape):
        return column_reader(request, shape)
    return SlashReader(request, "text")


def _marked_format(request: Request, lines: Sequence[str]) -> str | None:
    """Return the format if it has marks of its own. Columns and plain text have none."""
    if request.layout and request.layout.format in ("table", "dialogue"):
        return request.layout.format
    if is_conllu(lines):
        return "conllu"
    lines = [line for line in lines if not is_aside(line)]
    if _is_slash(request, lines):
        return "slash"
    if not request.layout and not request.columns and _is_dialogue(lines):
        return "dialogue"
    return None


def _is_slash(request: Request, lines: Sequence[str]) -> bool:
    """Most tokens end in /TAG, the first on a line too: columns may have tags such as S/NP."""
    sentences = [TOKEN.findall(line[:2000]) for line in lines]
    tokens = [token for sentence in sentences for token in sentence]
    tags = [token.rpartition("/")[2] for token in tokens if "/" in token[1:]]
    tags = [tag for tag in tags if not re.search(".[,;]", tag)]  # the rest of a row of CSV
    starts = sum("/" in sentence[0][1:] for sentence in sentences if sentence)
    if len(tags) <= len(tokens) / 2 or starts < len(sentences) / 2:
        return False
    if not request.tagging:
        return any("\t" not in line.strip() for line in lines) or len(tags) > 0.9 * len(tokens)
    # Replacing what is no tag would lose text, so 3/4, and/or and TCP/IP are not enough.
    has_tags = are_capitals(tags, share=0.5) or set(tags) <= {"_", ""}
    is_long = len(tags) > 3 and any(tag[:1].isalpha() for tag in tags)
    return len(tags) > max(0.9 * len(tokens), 1) and (has_tags or is_long)


def _is_dialogue(lines: Sequence[str]) -> bool:
    """Most lines have two bars, and are not words with tags such as NN|UTR|SIN."""
    turns = [line for line in lines if re.fullmatch(r"[^|\t]+\|[^|]*\|[^|\t]*\|?", line)]
    words = [line for line in turns if re.fullmatch(r"[^|]*[^| ] ++[^| ]++\|[^ ]*", line)]
    header = bool(lines) and lines[0].partition("|")[0].lower() in WORD_NAMES
    return len(turns) >= max(len(lines) / 2, 1) and len(words) < len(turns) and not header


def _is_columns(request: Request, shape: Shape) -> bool:
    """Tell a token on each line from a sentence on each line."""
    if not shape.rows or len(request.columns or ()) == shape.width > 1:
        return True
    if shape.cells == 1:
        words = sum(" " not in row.values[0] for row in shape.body)
        return len(shape.body) > 1 and words >= 0.9 * len(shape.body)
    if shape.dialect.separator == "\t" or all("\t" in row.text.strip() for row in shape.body[:2]):
        return True
    if shape.dialect.separator != " " and find_header(request, shape):
        return True
    last = shape.column(shape.width - 1)
    has_tags = _are_tags(last)
    full_stops = sum(value.endswith((".", "!", "?", "。")) for value in last)
    if full_stops > len(last) / 2 and not has_tags:
        return False
    if request.tagging:
        return _is_columns_to_tag(request, shape, has_tags)
    if has_tags:
        return shape.evenness >= 0.5
    return shape.evenness > 0.5 if shape.width <= 3 else shape.evenness > 0.9 and len(last) > 2


def _are_tags(values: Sequence[str]) -> bool:
    """Tell whether the values are plainly tags, such as NN, B-Person or the placeholder _."""
    has_spans = any(re.match("[BIES]-[A-Z]", value) for value in values)
    return are_capitals(values, share=0.5) or set(values) == {"_"} or has_spans


def _is_columns_to_tag(request: Request, shape: Shape, has_tags: bool) -> bool:
    """Ask for more evidence: to take 'Dogs bark' for columns would overwrite a word."""
    rows, layout = len(shape.even_rows), request.layout
    columns = len(layout.columns) if layout and layout.format != "conllu" else 2
    if shape.evenness < 0.75 or rows < 2:
        return len(shape.rows) == 1 and has_tags and 1 < shape.width == columns - 1
    fits = shape.width in (columns, columns - 1)
    is_csv = not any(" " in row.text for row in shape.even_rows)
    has_sentences = 0 < len(shape.before_gap - {shape.rows[-1].line}) < rows / 2
    if not fits:
        return (has_tags and rows > 3) or (has_sentences and rows > 20)
    if has_tags or has_sentences or is_csv or 1 < shape.width < columns:
        return True
    if rows > 2 and shape.width > 1:
        request.warn("read as a sentence on each line; if these are columns, give --format columns")
    return False
