"""Features of an utterance in a dialogue."""

import re
from collections.abc import Sequence

from mutbl.corpus.data import SPEAKER, UTTERANCE, sentence_bounds
from mutbl.features.feature import Feature, Knowledge, part_of, yes_or_no

spoken_words = re.compile(r"\w+(?:['’-]\w+)*|[?!]").findall


def _spoken_slice(part: slice, english: str) -> Feature:
    return part_of(UTTERANCE, english, lambda said: " ".join(spoken_words(said.lower())[part]))


def _words(utterance: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(spoken_words(utterance)))


def _ngrams(utterance: str) -> tuple[str, ...]:
    words = spoken_words(utterance.lower())
    starts = ((size, start) for size in (2, 3) for start in range(len(words) - size + 1))
    return tuple(dict.fromkeys(" ".join(words[start : start + size]) for size, start in starts))


def _length(_: Knowledge, utterance: str) -> str:
    size = len(spoken_words(utterance))
    return str(size) if size < 4 else "4-6" if size < 7 else "7-11" if size < 12 else "12+"


def _changes(_: Knowledge, speakers: Sequence[str], lengths: Sequence[int]) -> list[str]:
    """Tell for each utterance whether it has a new speaker, as a dialogue's first one has."""
    return [
        yes_or_no(index == start or speakers[index] != speakers[index - 1])
        for start, end in sentence_bounds(lengths)
        for index in range(start, end)
    ]


_LENGTHS = "0", "1", "2", "3", "4-6", "7-11", "12+"
_CHANGE = {"yes": "has a new speaker", "no": "has the same speaker as the one before it"}

FEATURES = {
    "word": part_of(UTTERANCE, "includes the word {}", _words),
    "ngram": part_of(UTTERANCE, "includes the words {}", _ngrams),
    "text": _spoken_slice(slice(None), "says just {}"),
    "first": _spoken_slice(slice(1), "starts with {}"),
    "first2": _spoken_slice(slice(2), "starts with {}"),
    "last": _spoken_slice(slice(-1, None), "ends with {}"),
    "length": Feature(UTTERANCE, "has length {}", _length, values_near=lambda *_: _LENGTHS),
    "change": Feature(SPEAKER, _CHANGE, in_context=_changes),
}
