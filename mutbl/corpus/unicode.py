"""Unicode can spell é as one character (NFC) or as e and an accent (NFD). Both are one text."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import Literal, Self
from unicodedata import is_normalized, normalize

from mutbl.corpus.data import INIT, Corpus


def composed(text: str) -> str:
    return normalize("NFC", text)


class Spellings:
    """How some `known` texts are spelt. Any other gets NFC, unless all their accents are apart."""

    def __init__(self, known: Iterable[str]) -> None:
        self._known = {text for text in known if not text.isascii()}
        joined = " ".join(self._known)
        is_apart = is_normalized("NFD", joined) and not is_normalized("NFC", joined)
        self._form: Literal["NFC", "NFD"] = "NFD" if is_apart else "NFC"
        odd = (text for text in sorted(self._known) if not is_normalized(self._form, text))
        self._odd = {normalize(self._form, text): text for text in odd}

    @classmethod
    def of(cls, corpus: Corpus) -> Self:
        """A text keeps the spelling that it most often has in the corpus."""
        columns = [values for _, values in _accented(corpus)]
        if all(is_normalized("NFC", " ".join(values)) for values in columns):
            return cls(())
        usual: dict[str, str] = {}
        for value, _ in Counter(chain(*columns)).most_common():
            usual.setdefault(composed(value), value)
        return cls(usual.values())

    def respelt(self, corpus: Corpus) -> Corpus:
        """Return a corpus with all values but its tags in these spellings."""
        changed = {
            name: list(map(self._spelling, values))
            for name, values in _accented(corpus)
            if self._odd or not is_normalized(self._form, " ".join(values))
        }
        return replace(corpus, columns={**corpus.columns, **changed}) if changed else corpus

    def _spelling(self, text: str) -> str:
        if text in self._known or (text := normalize(self._form, text)) in self._known:
            return text
        return self._odd.get(text, text)


def _accented(corpus: Corpus) -> Iterator[tuple[str, Sequence[str]]]:
    for name, values in corpus.columns.items():
        if name not in (corpus.target, INIT) and not "".join(values).isascii():
            yield name, values
