"""Say what is wrong with a row, and which option would read it."""

from collections.abc import Sequence
from shlex import quote

from mutbl.corpus.data import WORD
from mutbl.corpus.layout import TABLE, has_words
from mutbl.corpus.names import is_numbering
from mutbl.corpus.spans import OUTSIDE, split_tag
from mutbl.errors import excerpt
from mutbl.io.cells import Dialect
from mutbl.io.names import default_names
from mutbl.io.reader import Request, Schema

_SEPARATOR_NAMES = {"\t": "tabs", " ": "spaces", ",": "commas", ";": "semicolons", "|": "bars"}
UNEVEN = (
    "the lines have various numbers of fields. If each is a token, name the first columns, as in "
    "--columns _,wd,tag,... and pass over comments with --skip. If each holds a sentence or its "
    "tags, write a word and its tag on each line instead"
)
_SKIP_RAGGED = "pass over such rows with --skip-ragged, "


def ragged_row(
    request: Request, dialect: Dialect, names: Sequence[str], record: str, values: Sequence[str]
) -> str:
    """Describe a row that has too many or too few fields for the columns with these names."""
    is_wide = request.format == "columns" and len(names) > 4
    table = "; if each row is a case to classify, give --task classify" * is_wide
    remedy = _remedy(request, dialect, names, record, values)
    return (
        f"expected {len(names)} field{'s' * (len(names) > 1)} ({', '.join(names)}) "
        f"separated by {_SEPARATOR_NAMES[dialect.separator]}, but found {len(values)} "
        f"in {excerpt(record.strip(' '))}; mend the line, {remedy}"
        f"or give --format if this is not the {request.format} format{table}"
    )


def empty_field(name: str, schema: Schema, record: str) -> str:
    """Describe a row whose word, tag or other needed field is empty."""
    hint = ""
    if name == schema.target:
        hint = ", or give --target if it is not the column to learn"
    elif name == WORD and len(schema.names) > 4:
        hint = ", or give --task classify if each row is a case"
    elif name == WORD and record.strip() != OUTSIDE:  # at which every other token would end one
        hint = f", or give --sentence-end {quote(record.strip())} if it ends a sentence"
    shown = excerpt(record.strip(" "))
    return f"the field {name} is empty in {shown}; fill it, or {_SKIP_RAGGED.rstrip(', ')}{hint}"


def _remedy(
    request: Request, dialect: Dialect, names: Sequence[str], record: str, values: Sequence[str]
) -> str:
    if not has_words(request.format) and len(values) > 1 and record[0] not in "#%":
        return _SKIP_RAGGED
    is_word = len(values) == 1 and values[0].strip('"').isalpha() and not values[0].isupper()
    if is_word or not values[0].isprintable():
        return f"name lines that are no tokens with --skip or --sentence-end, {_SKIP_RAGGED}"
    if len(values) == 1 or not record[0].isalnum():
        cell = dialect.split(record)[0].rstrip()  # with its quotes, as --skip sees it
        start = record[:1] if record[0] in "#*<%@=;$!/" else cell[:20] or record[0]
        if record.startswith("# ") and dialect.separator != " ":
            start = "# "  # which spares the word # and hashtags
        end = f"give --sentence-end {quote(record.strip())} if it ends a sentence, "
        others = "or over all that do not fit with --skip-ragged, "
        is_mark = len(values) == 1 and len(record) < 20 and request.format != TABLE
        gap = "put an empty line in its place if it parts sentences, " * has_words(request.format)
        return f"{end if is_mark else gap}pass over such lines with --skip {quote(start)}, {others}"
    if len(names) > 4 and (values[-1] == OUTSIDE or split_tag(values[-1])[1]):
        return f"keep only the word and the last field if that is always the tag, {_SKIP_RAGGED}"
    names = request.model_columns or names
    if len(values) < len(names):
        numberings = tuple(filter(is_numbering, names[: len(values) - 1]))
        names = default_names(len(values), numberings)
    option = quote(",".join((*names, "...")))
    return f"{_SKIP_RAGGED}pass over further fields with --columns {option}, "
