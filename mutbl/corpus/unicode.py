"""Unicode can spell é as one character (NFC) or as e and an accent (NFD). Both are one text."""

from collections.abc import Container, Iterable
from dataclasses import replace
from typing import Literal
from unicodedata import is_normalized, normalize

from mutbl.corpus.data import INIT, Corpus

NormalForm = Literal["NFC", "NFD"]


def composed(text: str) -> str:
    return normalize("NFC", text)


def form_of(texts: Iterable[str]) -> NormalForm:
    """Return NFD if the texts have accents, and none of those is composed."""
    joined = " ".join(texts)
    return "NFD" if is_normalized("NFD", joined) and not is_normalized("NFC", joined) else "NFC"


def normalised(corpus: Corpus, form: NormalForm = "NFC", kept: Container[str] = ()) -> Corpus:
    """Return a corpus with its values in one form, except for its tags and those to be `kept`."""
    changed = {
        name: [value if value in kept else normalize(form, value) for value in values]
        for name, values in corpus.columns.items()
        if name not in (corpus.target, INIT) and not is_normalized(form, " ".join(values))
    }
    return replace(corpus, columns={**corpus.columns, **changed}) if changed else corpus
