"""Tell the format of a file from its first lines, and choose its reader."""

import re
from collections.abc import Sequence

from mutbl.corpus.layout import CONLLU, TABLE, has_words
from mutbl.io.formats import FORMATS
from mutbl.io.formats.columns import SEPARATORS, ColumnReader
from mutbl.io.formats.table import is_table, table_shape
from mutbl.io.header import find_header
from mutbl.io.names import are_capitals
from mutbl.io.reader import Reader, Request
from mutbl.io.schema import is_counter
from mutbl.io.shape import Shape, blanked, find_shape, first_filled

# Layouts that would be misread, and how each starts.
_UNREAD = {
    "a model of mutbl's; a corpus is wanted here": r"mutbl model \d",
    "ARFF; save the table as CSV": r"(?i)(%.*\n)*@relation\s",
    "chunks in brackets": r"(.*\n){0,20} ?\[ (\S+/\S+ +)+\] *(\n|$)",
    "trees in brackets": r"(\*x\*.*\n)*\(\s*(\(\s*)?[A-Z][\w$=-]*\s*\([A-Z][\w$=-]*\s",
    "JSON, but not an object a line; write a sentence's tokens and tags on each": (
        r'\s*(\[\s*[\[{][\s\[{]*"|\{\s*\n\s*")'
    ),
    "names between <START> and <END>": r"(?s).*<START(:\w+)?> .* <END>",
    "names in <ENAMEX> elements": r"(?s).*</ENAMEX>",
    "spans given by offsets": (
        r"\d+\|t\|.*\n\d+\|a\||T\d+\t\S+ \d+ \d+[\t;]"  # PubTator's and brat's
    ),
    "Apertium's stream; `cg-conv -a` converts it to CG-3's": (
        r"(?=(?s:.*)>\$)([^^]{0,200}\^[^$^\n]+\$){2}"
    ),
    "XML": (
        r"(\s*<[^<>]+>)*\s*<(\w+)\b[^<>]*>[^<>\n]+</\2>\s*<|(\s*<[^<>]+>){30}"
        r"|\s*<(?s:.*)(<\w+ [^<>]+/>\s*){5}"
    ),
}
# Cases to classify that would be misread as a table.
_UNREAD_CASES = {
    "ARFF, unless --skip @ --skip % passes over its head": r"(?i)(%.*\n)*@relation\s",
    "LIBSVM's sparse rows": r"([-+]?[\d.]+( +\w+:[-+\d.eE]+)+ *\n){3}",
    "fastText's labels": r"__label__\S+ ",
    "JSON": r'\s*[\[{\s]*\{\s*"[^"\n]*"\s*:',
    "HTML or XML": r"(?i)\s*<(\?xml|!doctype|html|table)\b",
}


def choose_reader(request: Request, sample: str) -> Reader:
    """Return the reader of the file that starts with the sample."""
    if request.skip or request.sentence_end:
        sample = blanked(sample, request.is_skipped)
    lines = sample.split("\n")
    filled = first_filled(lines)
    if not filled:
        return ColumnReader(request._replace(format="columns"), "")
    format = request.format or _marked_format(request, filled)
    for name, start in _UNREAD_CASES.items() if format == TABLE else ():
        if re.match(start, "\n".join(filled)[:30_000]):
            raise request.error(f"this layout is not read ({name}); save the table as CSV")
    if not format:  # columns and plain text have no marks
        shape = find_shape(lines, SEPARATORS)
        if shape.rows and (is_table(request, shape, lines) or _hides_table(request, shape, sample)):
            format = TABLE
        elif _is_columns(request, shape):
            return ColumnReader(request._replace(format="columns"), sample, shape)
        else:  # a table looks like text if its cells hold sentences or line ends
            shape = table_shape(request, sample)
            format = TABLE if shape.evenness > 0.9 and is_table(request, shape, lines) else "text"
    return FORMATS[format](request._replace(format=format), sample)


def _marked_format(request: Request, lines: Sequence[str]) -> str | None:
    """Return the format that the model or the marks in the first lines call for."""
    text = "\n".join(lines)
    for name, start in _UNREAD.items():
        if re.match(start, text[:10_000]):
            cure = "" if ";" in name else "; write a word and its tag on each line"
            raise request.error(
                f"this layout is not read ({name}){cure}; if it is another, give --format"
            )
    if request.trained_on and not has_words(request.trained_on):  # no other format has its tokens
        return request.trained_on
    return next((name for name in FORMATS if FORMATS[name].is_marked(request, lines)), None)


def _hides_table(request: Request, shape: Shape, sample: str) -> bool:
    """Names such as Ann Lee can give each row of a table as many blanks as the next."""
    if shape.dialect.separator != " " or not re.search("[,;|]", shape.rows[0].text):
        return False
    table = table_shape(request, sample)
    return table.evenness > 0.9 and is_table(request, table, sample.split("\n"))


def _is_columns(request: Request, shape: Shape) -> bool:
    """Tell a token on each line from a sentence on each line."""
    if not shape.rows or request.is_ragged or len(request.columns or ()) == shape.width > 1:
        return True
    if shape.cells == 1:
        words = sum(" " not in row.values[0] for row in shape.body)
        return len(shape.body) > 1 and words >= 0.9 * len(shape.body)
    if shape.dialect.separator == "\t" or all("\t" in row.text.strip() for row in shape.body[:2]):
        return True
    if shape.dialect.separator != " " and find_header(request, shape):
        return True
    numbers = shape.column(0)
    if shape.evenness > 0.9 and is_counter(numbers) and numbers.count("1") > 1:
        return True
    last = shape.column(shape.width - 1)
    has_tags = _are_tags(last) or (request.knows(last) and any(map(str.isalpha, last)))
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
    has_spans = any(re.match("[BIES][-_][A-Z]", value) for value in values)
    return are_capitals(values, share=0.5) or set(values) == {"_"} or has_spans


def _is_columns_to_tag(request: Request, shape: Shape, has_tags: bool) -> bool:
    """Ask for more evidence: to take 'Dogs bark' for columns would overwrite a word."""
    rows, layout = len(shape.even_rows), request.layout
    columns = len(layout.columns) if layout and layout.format != CONLLU else 2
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
