"""Bring Python data, as other libraries hold it, into sentences of tokens.

Frames, arrays and trees are known by their methods, so none of those libraries is imported.
"""

import os
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, time, timedelta
from itertools import pairwise
from numbers import Number
from typing import Any

from mutbl.corpus.data import WORD
from mutbl.corpus.layout import Layout
from mutbl.corpus.names import SENTENCE_NAME
from mutbl.errors import InputError
from mutbl.io.names import WORD_NAMES, are_capitals, word_key

Row = Mapping[Any, Any]


def is_series(value: object) -> bool:
    """Tell whether the value holds items in an order, and is no string."""
    if type(value) is list:
        return True
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping | set)


def is_cell(value: object) -> bool:
    is_plain = isinstance(value, (str, Number, date, time, timedelta))
    return is_plain or is_missing(value) or getattr(value, "ndim", None) == 0


def is_missing(value: object) -> bool:
    """Tell whether the value is how a frame marks an empty cell."""
    is_nan = isinstance(value, float) and value != value
    return is_nan or value is None or type(value).__name__ in ("NAType", "NaTType")


def is_frame(value: object) -> bool:
    return hasattr(value, "columns") and hasattr(value, "to_dict")


def plain(value: Any) -> Any:
    """Return an array as lists of Python's own values, each with the digits that it shows."""
    kind = str(getattr(value, "dtype", ""))
    if kind == "float32":
        value = value.astype(str).astype(float)
    elif kind.startswith(("datetime64", "timedelta64")) and type(value).__module__ == "numpy":
        value = value.astype(kind.partition("[")[0] + "[us]")  # nanoseconds would become numbers
    return value.tolist() if hasattr(value, "tolist") else value


def describe(value: object) -> str:
    kind = "string" if isinstance(value, str) else type(value).__name__
    return "None" if value is None else f"the {kind} {value!r:.60}"


def sentences_of(data: Any, is_table: bool, layout: Layout | None) -> tuple[list[Any], bool]:
    """Return the sentences, and whether each is a row of a table."""
    if type(data) is list and not is_table and all(map(_is_words, data)):
        return data, False
    if is_frame(data) or isinstance(data, Mapping):
        rows = rows_of(data)
        if not rows or not any(map(is_series, rows[0].values())):
            return _grouped(rows, is_table)
        return list(map(_sentence, rows)), is_table
    if not is_series(data):
        hint = "; read a file with read_corpus" if isinstance(data, str | os.PathLike) else ""
        raise InputError(f"expected a list of sentences, not {describe(data)}{hint}")
    items = list(_named_labels(data) if hasattr(data, "features") else plain(data))
    if isinstance(data, tuple) and (pair := _inputs_and_tags(items)):
        return pair
    if items and all(isinstance(row, Mapping) and all(map(is_cell, row.values())) for row in items):
        is_grouped = any(SENTENCE_NAME.fullmatch(str(key)) for key in items[0])
        return _grouped(items, is_table) if is_table or is_grouped else (items, False)
    sentences = [item if type(item) is list else _sentence(item) for item in items]
    if is_table and all(type(s) in (list, tuple) and s[1:] and is_cell(s[0]) for s in sentences):
        return ([[row] for row in sentences] if not layout else sentences), True
    widths = (len(layout.columns), len(layout.inputs)) if layout else ()  # those of a token
    if not is_table and _are_parallel(sentences, widths):
        return [list(zip(*map(plain, lists), strict=True)) for lists in sentences], is_table
    return sentences, is_table


def _is_words(sentence: Any) -> bool:
    """Tell quickly that a sentence is a plain list of words."""
    return type(sentence) is list and (not sentence or type(sentence[0]) is str)


def rows_of(table: Any) -> list[Row]:
    """Return the rows of a frame, or of a dict with a list for each column."""
    columns = {str(name): plain(table[name]) for name in getattr(table, "columns", table)}
    if not all(map(is_series, columns.values())) or len(set(map(len, columns.values()))) > 1:
        raise InputError("a frame or a dict of columns needs a name and a list of one length each")
    rows = zip(*columns.values(), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows]


def _grouped(rows: list[Row], is_table: bool) -> tuple[list[Any], bool]:
    """Cut rows into sentences at an empty row or a new number. Without words they are a table."""
    names = list(rows[0]) if rows else []
    if is_table or not any(str(name).lower() in (*WORD_NAMES, "utterance") for name in names):
        return [[row] for row in rows], True
    group = next((n for n in names if SENTENCE_NAME.fullmatch(n) or n == "dialogue"), None)
    sentences: list[list[Row]] = [[]]
    last = None
    for row in rows:
        number = row.get(group)
        if all(map(is_missing, row.values())):
            sentences.append([])
            continue
        if number not in (None, "") and not is_missing(number) and number != last:
            sentences.append([])
            last = number
        sentences[-1].append({name: value for name, value in row.items() if name != group})
    return list(filter(None, sentences)), False


def _named_labels(dataset: Any) -> Iterable[Any]:
    """Yield the rows of a Hugging Face data set, with the names of its labels for their numbers."""
    features = dataset.features if isinstance(dataset.features, Mapping) else {}
    names = {k: getattr(getattr(v, "feature", None), "names", None) for k, v in features.items()}
    for row in dataset:
        named = {key: [each[n] for n in row[key]] for key, each in names.items() if each}
        yield {**row, **named} if named else row


def _sentence(item: Any) -> Any:
    """Return the tokens of a chunk tree, a frame, an array or a dict of lists."""
    if hasattr(item, "leaves") and hasattr(item, "label"):
        return [token for child in item for token in _chunk(child)]
    if is_frame(item):
        return rows_of(item)
    if not isinstance(item, Mapping):
        return list(item) if is_series(item) and not hasattr(item, "__len__") else plain(item)
    lists = {key: list(plain(values)) for key, values in item.items() if is_series(values)}
    lists = {key: values for key, values in lists.items() if all(map(is_cell, values))}
    word = word_key(list(map(str, lists)))
    if word not in lists:
        return item
    for key, values in lists.items():
        if values and len(values) != len(lists[word]):
            raise InputError(
                f"the sentence {lists[word]!r:.60} has {len(lists[word])} tokens, but "
                f"{len(values)} values of {key}"
            )
    keys = sorted((key for key in lists if lists[key]), key=word.__ne__)
    names = [WORD if key == word else key for key in keys]
    return [dict(zip(names, row, strict=True)) for row in zip(*map(lists.get, keys), strict=True)]


def _chunk(child: Any) -> list[tuple[Any, ...]]:
    if not hasattr(child, "leaves"):
        leaves, tags = [child], ["O"]
    else:
        leaves = child.leaves()
        tags = [f"{'I' if place else 'B'}-{child.label()}" for place in range(len(leaves))]
    fields = [leaf if isinstance(leaf, tuple) else (leaf,) for leaf in leaves]
    return [(*each, tag) for each, tag in zip(fields, tags, strict=True)]


def _inputs_and_tags(items: list[Any]) -> tuple[list[Any], bool] | None:
    """Join (X, y): sentences and their lists of tags, or rows and their classes."""
    if len(items) != 2 or not all(is_series(part) and hasattr(part, "__len__") for part in items):
        return None
    inputs, tags = items
    inputs, tags = rows_of(inputs) if is_frame(inputs) else list(plain(inputs)), list(plain(tags))
    if len(inputs) != len(tags) or not tags or any(map(is_cell, inputs)):
        return None
    if all(map(is_cell, tags)):
        return [[_with_tag(row, tag)] for row, tag in zip(inputs, tags, strict=True)], True
    pairs = [(plain(words), plain(labels)) for words, labels in zip(inputs, tags, strict=True)]
    if not all(type(a) is type(b) is list and len(a) == len(b) for a, b in pairs):
        return None
    are_words = all(is_cell(word) for words, _ in pairs for word in words)
    if are_words and not _are_parallel(pairs, (), is_sure=False):
        return None
    return [list(map(_with_tag, words, labels)) for words, labels in pairs], False


def _with_tag(token: Any, tag: Any) -> tuple[Any, Any]:
    """Return a pair as `Model.tag` gives it. A model's layout says where its tag belongs."""
    if isinstance(token, Mapping):
        return token, tag
    return tuple(plain(token)) if is_series(token) else (token,), tag


def _are_parallel(sentences: Sequence[Any], widths: Sequence[int], is_sure: bool = True) -> bool:
    """Tell (words, tags) from a sentence of two tokens, which may have the very same shape."""
    count = len(sentences[0]) if sentences and type(sentences[0]) in (list, tuple) else 0
    if not 1 < count < 6 or not all(_are_lists(sentence, count) for sentence in sentences):
        return False
    lengths = {len(sentence[0]) for sentence in sentences}
    if len(lengths) > 1 or (is_sure and type(sentences[0]) is tuple is not type(sentences[0][0])):
        return True
    if type(sentences[0]) is list and type(sentences[0][0]) is tuple:
        return False  # the usual way to write tokens
    if widths and (lengths <= set(widths) or count not in widths):
        return False
    firsts, lasts = ([v for s in sentences for v in plain(s[place])] for place in (0, -1))
    starts, ends = (
        [item[place] for s in sentences for item in s if len(item)] for place in (0, -1)
    )
    if _are_tags(ends) != _are_tags(lasts):
        return _are_tags(lasts)
    is_apart = set(firsts).isdisjoint(lasts) and not set(starts).isdisjoint(ends)
    return is_apart or (min(lengths) > 4 and type(sentences[0]) is tuple)


def _are_lists(sentence: Any, count: int) -> bool:
    """Tell whether a sentence is so many lists of cells, all of one length."""
    if type(sentence) not in (list, tuple) or len(sentence) != count:
        return False
    if not all(is_series(item) and hasattr(item, "__len__") for item in sentence):
        return False
    are_even = all(len(one) == len(other) for one, other in pairwise(sentence))
    return are_even and all(is_cell(value) for item in sentence for value in item)


def _are_tags(values: Sequence[Any]) -> bool:
    are_numbers = not any(isinstance(value, str) for value in values)
    return are_numbers or are_capitals(list(map(str, values)), share=0.9)
