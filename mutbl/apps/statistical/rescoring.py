"""The learnt guess for words, in batches. A saved model depends on every number here.

First each word gets a few likely tags, from its counts and its spelling. That is done once for a
word. Then at each token of an uncommon word, those tags are rescored by the neighbours.
"""

from array import array
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import count
from struct import Struct
from typing import NamedTuple, cast

import numpy as np

from mutbl.apps.statistical.lexicon import StatisticalLexicon
from mutbl.apps.statistical.logistic import Floats, Integers, Weights, exponentials
from mutbl.apps.statistical.neighbour_features import NeighbourIndex, traits_of
from mutbl.apps.statistical.word_features import word_features
from mutbl.caching import BatchCache, Memo
from mutbl.lexicon.counts import SURE
from mutbl.lexicon.lexicon import REMEMBERED
from mutbl.lexicon.probabilities import (
    CLOSE,
    MAY_BE,
    MOST,
    Choices,
    Probabilities,
    choices,
    choices_of,
    normalised,
)
from mutbl.lexicon.vocabulary import SETTLED, Tags

# A word's likely tags: the probability of each, its number, and its column in the weights or -1.
_RECORD = np.dtype([("shares", "f8", MOST), ("tags", "i8", MOST), ("columns", "i8", MOST)])
_ROW = Struct(f"{MOST}q")
_ROW_AS_BYTES = np.dtype((np.void, _ROW.size))


class _Word(NamedTuple):
    """A word that is left in doubt has `candidates`. Any other has the same answers everywhere."""

    code: bytes  # for its neighbours' features
    candidates: bytes = b""  # a `_RECORD`
    probabilities: Probabilities | None = None
    choices: Choices | None = None


class Rescorer:
    """Gives the probabilities or the choices of tokens, by a lexicon and its weights."""

    def __init__(self, lexicon: StatisticalLexicon, weights: Weights) -> None:
        self._lexicon, self._weights = lexicon, weights
        listed = {*lexicon.entries.values(), *lexicon.dictionary.values()}
        self._tags = tuple(sorted({*weights.tags}.union(*listed)))
        self._number_of = dict(zip(self._tags, count()))
        self._column_of = dict.fromkeys(self._tags, -1) | dict(zip(weights.tags, count()))
        self._index = NeighbourIndex(weights)
        self._words = BatchCache(partial(self._new_words, SURE), REMEMBERED)
        self._words_for_choices = BatchCache(partial(self._new_words, SETTLED), REMEMBERED)
        self._tag_fields = Memo(self._packed_tags, REMEMBERED)
        self._choices = Memo(self._decoded, REMEMBERED)

    def probabilities(self, words: Sequence[str], lengths: Sequence[int]) -> list[Probabilities]:
        known = self._words(words)
        found = [word.probabilities or {} for word in known]
        for tokens, tags, masses in self._rescored(known, lengths):
            for token, *row in zip(tokens, tags.tolist(), masses.tolist(), strict=True):
                pairs = zip(*row, strict=True)
                found[token] = normalised({self._tags[tag]: mass for tag, mass in pairs if mass})
        return found

    def choices(self, words: Sequence[str], lengths: Sequence[int]) -> list[Choices]:
        """Return the choices that those probabilities give, without making them.

        Released models need two differences. A settled word has only its one tag, and of two tags
        that tie after rescoring, the later in the alphabet comes first.
        """
        known = self._words_for_choices(words)
        found = cast("list[Choices]", [word.choices for word in known])  # with gaps to fill
        for tokens, tags, masses in self._rescored(known, lengths):
            order = np.lexsort((tags, masses))[:, ::-1] + _row_starts(masses)
            tags, masses = tags.take(order), masses.take(order)
            totals = np.add.accumulate(masses, axis=1)[:, -1:]  # np.sum adds in no fixed order
            is_likely, is_close = masses > MAY_BE * totals, masses >= CLOSE * masses[:, :1]
            codes = np.where(is_likely, 2 * tags + is_close, -1)
            for token, code in zip(tokens, _as_bytes(codes), strict=True):
                found[token] = self._choices[code]
        return found

    def _decoded(self, codes: bytes) -> Choices:
        """A code is twice the number of a likely tag, and 1 more if that is close."""
        is_close = {self._tags[n // 2]: n % 2 for n in _ROW.unpack(codes) if n >= 0}
        return choices(tuple(is_close), tuple(filter(is_close.get, is_close)))

    def _rescored(
        self, words: Sequence[_Word], lengths: Sequence[int]
    ) -> Iterator[tuple[list[int], Integers, Floats]]:
        """Yield batches of the tokens in doubt, with their likely tags and the mass of each."""
        packed = [word.candidates for word in words]
        for tokens, scores in self._index.scores([word.code for word in words], lengths, packed):
            own = np.frombuffer(b"".join([packed[t] for t in tokens]), _RECORD)
            gains = scores.take(own["columns"] + _row_starts(scores))
            if len(self._tags) > len(self._weights.tags):
                gains[own["columns"] < 0] = 0
            yield tokens, own["tags"], own["shares"] * exponentials(gains)

    def _new_words(self, settled: int, words: Sequence[str]) -> Iterator[_Word]:
        """Smooth each word's counts with the guess, unless it was `settled` times one tag."""
        lexicon, guesses = self._lexicon, {}
        if unsure := [word for word in words if not lexicon.is_sure(word, settled)]:
            known = lexicon.whole_vocabulary or lexicon.vocabulary
            cases = (word_features(word, known) for word in unsure)
            guesses = dict(zip(unsure, self._weights.predict(cases), strict=True))
        for word in words:
            alone = lexicon.smoothed(word, guesses.get(word, {}))
            code = self._index.code(traits_of(lexicon, word))
            if len(alone) > 1 and lexicon.is_uncommon(word):
                yield _Word(code, self._packed(alone))
            else:
                yield _Word(code, b"", alone, choices_of(alone))

    def _packed(self, shares: Probabilities) -> bytes:
        """Return a word's likely tags as a `_RECORD`."""
        field = array("d", shares.values()).tobytes().ljust(_ROW.size, b"\0")
        return field + self._tag_fields[tuple(shares)]

    def _packed_tags(self, tags: Tags) -> bytes:
        """The fields are filled up with the first tag, so that no other has the best gain."""
        tags += tags[:1] * (MOST - len(tags))
        numbers, columns = map(self._number_of.get, tags), map(self._column_of.get, tags)
        return _ROW.pack(*numbers) + _ROW.pack(*columns)


def _row_starts(matrix: Integers | Floats) -> Integers:
    """Return what to add to the columns of each row, for `take` to pick those cells."""
    return np.arange(0, matrix.size, matrix.shape[1])[:, None]


def _as_bytes(matrix: Integers) -> list[bytes]:
    """Return each `_ROW` as bytes, which can be looked up."""
    return cast("list[bytes]", matrix.view(_ROW_AS_BYTES).ravel().tolist())
