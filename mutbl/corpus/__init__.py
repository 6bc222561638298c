"""Corpora in memory, and how Python data becomes one."""

from mutbl.corpus.data import Corpus
from mutbl.corpus.layout import Layout

__all__ = ["Corpus", "Layout"]
