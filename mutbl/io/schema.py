"""What the columns of a file are called, and which of them is the target."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from mutbl.corpus.data import INIT, TAG, WORD
from mutbl.corpus.layout import CONLLU, DIALOGUE, TABLE, USUAL_COLUMNS, Layout, has_words
from mutbl.corpus.names import ID, SENTENCE, is_numbering
from mutbl.errors import excerpt
from mutbl.io.names import UNNAMED, WORD_NAMES, are_capitals, default_names, match
from mutbl.io.reader import Request, Schema

RANGE = re.compile(r"[0-9]+[-.][0-9]+")  # as an ID: several tokens, or an empty node
USUAL_TARGETS = {CONLLU: "upos", DIALOGUE: "act"}  # in other formats it is the last column

Rows = Sequence[Sequence[str]]


def is_counter(values: Sequence[str]) -> bool:
    """Tell whether the values count up, in each sentence or all through."""
    numbers = [int(value) for value in values if value.isdecimal() and len(value) < 10]
    others = len(values) - len(numbers) - sum(map(bool, map(RANGE.fullmatch, values)))
    if not numbers or others > len(numbers) / 20 or len(numbers) < len(values) / 2:
        return False
    steps = [b == a + 1 for a, b in pairwise(numbers) if b == a + 1 or b > 1]
    return sum(steps) > 0.9 * len(steps) or numbers == [1]


def find_schema(
    request: Request, width: int, header: Sequence[str] = (), rows: Rows = ()
) -> Schema:
    """Name the columns of a file and choose its target. `rows` are its first tokens."""
    rows = [row for row in rows if len(row) >= width]
    names = request.columns or header_names(request, header) or _names(request, width, rows)
    if len(names) != width:
        found = f"the file has {width} (read as {request.format}; --format names another format)"
        raise request.error(f"--columns names {len(names)} columns, but {found}")
    for name, count in Counter(names).items():
        if count > 1 and name != UNNAMED:
            raise request.error(f"two columns are called {name!r}; name them with --columns")
    target, layout = _target(request, names), request.layout
    if target and request.tagging and not (request.columns or request.target or header):
        slot = names.index(target)
        if not holds_tags(request, values := [row[slot] for row in rows]):
            request.warn(
                f"column {slot + 1} ({excerpt(values[0])}, ...) holds no tags that the model "
                f"knows, so it is kept and one is added; --target {target} overwrites it"
            )
            names, target = (*names[:slot], TAG, *names[slot + 1 :]), None
    if layout and target == INIT and layout.target not in names:  # or they would be the first tags
        names, target = tuple(layout.target if n == INIT else n for n in names), layout.target
    names = _without_reserved(names, target)
    if target is not None:
        return Schema(names, target, names.index(target))
    if layout and names == layout.inputs and not header and layout.target in layout.columns:
        return Schema(names, None, layout.columns.index(layout.target))
    return Schema(names, None, width)


def holds_tags(request: Request, values: Sequence[str]) -> bool:
    """Tell whether tags may replace the values: they are the model's, or only keep a place."""
    filled = [value for value in values if value not in ("", "_", "-", "?")]
    if all(tag == tag.upper() for tag in request.tags) and any(v != v.upper() for v in filled):
        return False  # some are words
    return not filled or request.knows(filled)


def _without_reserved(names: Sequence[str], target: str | None) -> tuple[str, ...]:
    """Call a column by its number if it has no name, or the name that templates give the target."""
    renamed = list(names)
    for index, name in enumerate(names):
        if name in (TAG, UNNAMED) and name != target:
            renamed[index] = f"{'c' if name == TAG else UNNAMED}{index + 1}"
            while renamed.count(renamed[index]) > 1:
                renamed[index] += "_"
    return tuple(renamed)


def _names(request: Request, width: int, rows: Rows) -> tuple[str, ...]:
    """Name the columns of a file without a header."""
    layout, format = request.layout, request.format
    leading = _numberings(request, width, rows) if has_words(format) else ()
    if layout and layout.format != CONLLU:
        own = _fitted(layout, leading, rows) if has_words(format) else layout
        if width == len(own.columns):
            return own.columns
        if width == len(own.inputs) and (request.tagging or width == 1):
            return own.inputs
    if format == TABLE:
        return (*(f"c{number}" for number in range(1, width)), "class")
    return USUAL_COLUMNS.get(format, ())[:width] or default_names(width, leading)


def _numberings(request: Request, width: int, rows: Rows) -> tuple[str, ...]:
    """Name the columns before the word that number the sentences and the tokens."""
    if width > 1 and width == (len(request.model_columns) or 2):
        second = [row[1] for row in rows]
        if request.knows(second) or (not request.tagging and are_capitals(second, share=0.9)):
            return ()  # numbers with their tags
    names: list[str] = []
    for index in range(min(width - 1, 3)):
        values = [row[index] for row in rows]
        if is_counter(values):
            names.append(f"c{index + 1}" if ID in names else ID)
        elif are_sentence_numbers(values) and SENTENCE not in names:
            names.append(SENTENCE)
        else:
            break
    return tuple(names)


def are_sentence_numbers(values: Sequence[str]) -> bool:
    """A sentence's number may stand on each of its rows, or on the first."""
    found = [re.fullmatch(r"(?i)(?:s|sent\w*?)?[ :_#-]*([0-9]{1,9})", v) for v in values if v]
    numbers = [int(match[1]) for match in found if match]
    is_rising = len(numbers) == len(found) and numbers == sorted(numbers)
    return is_rising and 0 < len(set(numbers)) < len(values) and bool(values[0])


def _fitted(layout: Layout, leading: tuple[str, ...], rows: Rows) -> Layout:
    """Return the layout with or without numbers before the word, as the file has them."""
    names = layout.columns
    if names[0] == WORD and not set(leading) & set(names):
        names = (*leading, *names)
    elif 2 * sum(not re.search("^$|[0-9]", row[0]) for row in rows) > len(rows):
        while is_numbering(names[0]) and len(names) > 2:
            names = names[1:]
    return Layout(layout.format, names, layout.target)


def header_names(request: Request, header: Sequence[str]) -> tuple[str, ...]:
    """Return the names that a header gives, spelt as the model spells them."""
    names = [name or f"c{number}" for number, name in enumerate(header, 1)]
    if request.format != TABLE:
        names = [name.lower() for name in names]
        word = next((name for name in WORD_NAMES if name in names), None)
        names = [WORD if name == word else name for name in names]
    return tuple(match(name, request.model_columns) or name for name in names)


def _target(request: Request, names: Sequence[str]) -> str | None:
    layout = request.layout
    wanted = request.target or (layout.target if layout else None)
    if wanted and (found := match(wanted, names)):
        return found
    if request.tagging:
        is_input = layout is not None and f"c{(*names, TAG).index(TAG) + 1}" in layout.inputs
        return TAG if TAG in names and not is_input else None
    named = [name for name in names if name != UNNAMED]
    if request.format != TABLE:
        named = [name for name in named if not is_numbering(name)]
        if len(named) <= 1 and not request.target:
            return None
    default = next(
        (name for name in (USUAL_TARGETS.get(request.format), TAG) if name in named), None
    )
    default = default or (named[-1] if named else WORD)
    is_input = layout is not None and (default in layout.inputs or request.format == TABLE)
    is_missing = layout is not None and default in layout.inputs  # the target, from a test file
    if len(names) == 1 and request.format == TABLE and not is_missing:
        advice = "separate its cells by commas, tabs, semicolons, bars or blanks"
        raise request.error(f"the table has only one column, {excerpt(names[0])}; {advice}")
    if request.target or (is_input and request.format != CONLLU):
        is_wide = request.format == "columns" and len(names) > 4 and not layout
        table = "; if each row is a case to classify, give --task classify" * is_wide
        raise request.error(
            f"there is no column {wanted!r}; the columns are {', '.join(names)} "
            f"(choose one with --target, or name them with --columns){table}"
        )
    if default == WORD:
        raise request.error(f"the last column, {default}, holds no tags; give --target")
    return default
