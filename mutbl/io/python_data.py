"""Make a Corpus of Python data: sentences of strings, of tuples or of dicts."""

from collections.abc import Collection, Mapping, Sequence
from datetime import timedelta
from numbers import Integral, Number
from typing import Any

from mutbl.corpus.data import TAG, WORD, Corpus, is_storable
from mutbl.corpus.layout import TABLE, USUAL_COLUMNS, Layout
from mutbl.corpus.names import is_idle, is_numbering
from mutbl.errors import InputError
from mutbl.io.containers import describe, is_cell, is_missing, is_series, plain, sentences_of
from mutbl.io.names import default_names, match
from mutbl.language.numbers import Numeral


def corpus_of(
    data: Any, layout: Layout | None = None, format: str | None = None, keep: Collection[str] = ()
) -> Corpus:
    """Return the corpus of some sentences.

    `layout` is that of a model, and `format` that of a task. A key such as word or token becomes
    wd, unless it is one to `keep`.
    """
    format = layout.format if layout else format
    sentences, is_table = sentences_of(data, format == TABLE, layout)
    format = format or (TABLE if is_table else "columns")
    tokens, lengths = _tokens(sentences)
    is_row = format == TABLE
    if tokens and is_cell(tokens[0]):
        inputs = layout.inputs if layout else ()
        word = inputs[0] if len(inputs) == 1 else WORD
        texts = _texts(tokens, lengths, is_row, is_row)
        return Corpus({word: texts}, lengths, None, format)
    if tokens and _is_tagged_token(tokens[0]):
        tokens = [_joined(t, layout) if _is_tagged_token(t) else t for t in tokens]
    if not tokens:
        columns: dict[str, list[Any]] = {n: [] for n in (layout.columns if layout else (WORD, TAG))}
    elif isinstance(tokens[0], Mapping):
        columns = _dict_columns(tokens, lengths)
        columns = _renamed(columns, layout, columns if is_table else keep)
    else:
        columns = _tuple_columns(tokens, lengths, layout, format)
    target = _target(list(columns), layout, is_table)
    cells = {
        name: _texts(
            values, lengths, is_row or name not in (WORD, target), is_row and name != target
        )
        for name, values in columns.items()
    }
    return Corpus(cells, lengths, target, format)


def cell_text(value: Any) -> str:
    """Return the text of a cell of a table. A length of time is in seconds."""
    if is_missing(value):
        return ""
    value = value.total_seconds() if isinstance(value, timedelta) else value
    is_fraction = isinstance(value, Number) and not isinstance(value, Integral)
    return Numeral(value) if is_fraction else str(value)


def _tokens(sentences: list[Any]) -> tuple[list[Any], list[int]]:
    tokens: list[Any] = []
    lengths = []
    for sentence in sentences:
        if not is_series(sentence):
            raise InputError(
                "a sentence is a list of tokens, such as ['The', 'can', 'rusts'] or "
                f"text.split(), not {describe(sentence)}"
            )
        before = len(tokens)
        tokens.extend(sentence)
        lengths.append(len(tokens) - before)
    return list(map(plain, tokens)) if tokens and hasattr(tokens[0], "tolist") else tokens, lengths


def _is_tagged_token(token: Any) -> bool:
    """Tell whether this is a token of several fields with its tag, as `Model.tag` gives it."""
    is_pair = isinstance(token, tuple | list) and len(token) == 2
    return is_pair and isinstance(token[0], tuple | list | Mapping)


def _joined(pair: Sequence[Any], layout: Layout | None) -> Any:
    token, tag = pair
    if isinstance(token, Mapping):
        return {**token, layout.target if layout else TAG: tag}
    if layout:
        for names in (layout.columns, [name for name in layout.columns if not is_idle(name)]):
            if layout.target in names and len(token) in (len(names), len(names) - 1):
                slot = names.index(layout.target)
                return (*token[:slot], tag, *token[slot + (len(token) == len(names)) :])
    return (*token, tag)


def _tuple_columns(
    tokens: list[Any], lengths: list[int], layout: Layout | None, format: str
) -> dict[str, list[Any]]:
    width = len(tokens[0]) if isinstance(tokens[0], tuple | list) else 0
    for index, token in enumerate(tokens):
        if not width or not isinstance(token, tuple | list) or len(token) != width:
            wanted = f"a tuple of {width}, like the first" if width else "a string, tuple or dict"
            raise _error_at(index, lengths, f"expected {wanted}, not {describe(token)}")
    choices = [layout.columns, layout.inputs] if layout else [USUAL_COLUMNS.get(format, ())]
    if layout:  # a file's numbers are seldom in Python data
        choices += [tuple(name for name in names if not is_idle(name)) for names in choices]
    names = next((names for names in choices if len(names) == width), default_names(width))
    return {name: [token[index] for token in tokens] for index, name in enumerate(names)}


def _dict_columns(tokens: list[Any], lengths: list[int]) -> dict[str, list[Any]]:
    names = tokens[0].keys()
    if not names or not all(isinstance(name, str) and name and is_storable(name) for name in names):
        raise _error_at(0, lengths, f"the keys must name the columns in {describe(tokens[0])}")
    for index, token in enumerate(tokens):
        if not isinstance(token, Mapping) or token.keys() != names:
            wanted = f"a dict with the keys {', '.join(names)}, like the first"
            raise _error_at(index, lengths, f"expected {wanted}, not {describe(token)}")
    return {name: [token[name] for token in tokens] for name in names}


def _renamed(
    columns: dict[str, list[Any]], layout: Layout | None, keep: Collection[str]
) -> dict[str, list[Any]]:
    """Spell the keys as the model does, or else as a file's header would be read."""
    if layout and all(map(layout.columns.__contains__, columns)):
        return columns
    known = layout.columns if layout else () if WORD in columns else (WORD,)
    renamed: dict[str, list[Any]] = {}
    for key, values in columns.items():
        name = match(key, known) if layout or key not in keep else None
        renamed[key if name is None or name in columns or name in renamed else name] = values
    return renamed


def _target(names: list[str], layout: Layout | None, is_table: bool) -> str | None:
    if layout:
        return next((name for name in (layout.target, TAG) if name in names), None)
    if TAG in names and len(names) > 1:
        return TAG
    others = [name for name in names if is_table or not (name == WORD or is_numbering(name))]
    return others[-1] if others and len(names) > 1 else None


def _texts(
    values: list[Any], lengths: list[int], may_be_missing: bool, are_cells: bool
) -> list[str]:
    """Return the values as strings, which they are as a rule."""
    try:
        if is_storable("".join(values)):
            return values if not values or type(values[0]) is str else list(map(str, values))
    except TypeError:
        pass  # some are no strings
    for index, value in enumerate(values):
        if is_missing(value) and not may_be_missing:
            hint = "pandas keeps words such as null and NA with keep_default_na=False"
            raise _error_at(index, lengths, f"the word or the tag is missing ({value}); {hint}")
        if not is_cell(value):
            raise _error_at(index, lengths, f"expected a string or a number, not {describe(value)}")
        if isinstance(value, str) and not is_storable(value):
            raise _error_at(index, lengths, f"{value[:40]!r} holds a NUL or a lone surrogate")
    if are_cells:
        return list(map(cell_text, values))
    return ["" if is_missing(value) else str(value) for value in values]


def _error_at(index: int, lengths: list[int], message: str) -> InputError:
    sentence = 0
    while index >= lengths[sentence]:
        index -= lengths[sentence]
        sentence += 1
    return InputError(f"sentence {sentence + 1}, token {index + 1}: {message}")
