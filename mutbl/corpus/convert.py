"""The door through which the core takes Python data. `mutbl.io.python_data` reads it."""

from collections.abc import Collection
from typing import Any

from mutbl.corpus.data import Corpus
from mutbl.corpus.layout import Layout
from mutbl.registry import service


def as_corpus(
    data: Any, layout: Layout | None = None, format: str | None = None, keep: Collection[str] = ()
) -> Corpus:
    return data if isinstance(data, Corpus) else service("Python data")(data, layout, format, keep)
