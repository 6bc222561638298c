"""The learnt guess for words, in batches. A saved model depends on every number here.

First each word gets a few likely tags, from its counts and its spelling. That is done once for a
word. Then at each token of an uncommon word, those tags are rescored by the neighbours.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from itertools import compress, count, islice
from typing import NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from mutbl.apps.statistical.lexicon import GUESS, SURE, StatisticalLexicon
from mutbl.apps.statistical.logistic import (
    Floats,
    Integers,
    Weights,
    by_tag,
    exponentials,
    likeliest,
    row_starts,
    row_sums,
)
from mutbl.apps.statistical.neighbour_features import NeighbourIndex, traits_of
from mutbl.apps.statistical.word_features import word_features
from mutbl.caching import BatchCache
from mutbl.lexicon.lexicon import REMEMBERED
from mutbl.lexicon.probabilities import (
    CLOSE,
    MAY_BE,
    Choices,
    Probabilities,
    choices,
    choices_of,
    normalised,
)
from mutbl.lexicon.vocabulary import SETTLED


class _Word(NamedTuple):
    """A word that is left in doubt has `candidates`. Any other has the same answers everywhere."""

    code: bytes  # for its neighbours' features
    candidates: bytes = b""  # its `likeliest` columns and their shares, as two rows of floats
    probabilities: Probabilities | None = None
    choices: Choices | None = None


class Rescorer:
    """Gives the probabilities or the choices of tokens, by a lexicon and its weights."""

    def __init__(self, lexicon: StatisticalLexicon, weights: Weights) -> None:
        self._lexicon, self._weights = lexicon, weights
        self._tags = tuple(sorted({*weights.tags}.union(*{*lexicon.entries.values()})))
        self._column_of = dict(zip(self._tags, count()))
        self._weighted = np.array([self._column_of[tag] for tag in weights.tags])
        self._places = np.full(len(self._tags), -1)  # each tag's column in the weights, if any
        self._places[self._weighted] = range(len(weights.tags))
        self._index = NeighbourIndex(weights)
        self._words = BatchCache(partial(self._new_words, SURE), REMEMBERED)
        self._words_for_choices = BatchCache(partial(self._new_words, SETTLED), REMEMBERED)
        self._choices = lru_cache(REMEMBERED)(self._decoded)

    def probabilities(self, words: Sequence[str], lengths: Sequence[int]) -> list[Probabilities]:
        known = self._words(words)
        found = [word.probabilities or {} for word in known]
        for tokens, columns, masses in self._rescored(known, lengths):
            for token, *row in zip(tokens, columns.tolist(), masses.tolist(), strict=True):
                found[token] = normalised(by_tag(self._tags, *row))
        return found

    def choices(self, words: Sequence[str], lengths: Sequence[int]) -> list[Choices]:
        """Return the choices that those probabilities give, without making them.

        Released models need two differences. A settled word has only its one tag, and of two tags
        that tie after rescoring, the later in the alphabet comes first.
        """
        known = self._words_for_choices(words)
        found = cast("list[Choices]", [word.choices for word in known])  # with gaps to fill
        for tokens, columns, masses in self._rescored(known, lengths):
            order = np.lexsort((columns, masses))[:, ::-1] + row_starts(masses)
            columns, masses = columns.take(order), masses.take(order)
            is_likely = masses > MAY_BE * row_sums(masses)
            codes = np.where(is_likely, 2 * columns + (masses >= CLOSE * masses[:, :1]), -1)
            for token, code in zip(tokens, _as_bytes(codes), strict=True):
                found[token] = self._choices(code)
        return found

    def _decoded(self, codes: bytes) -> Choices:
        """A code is twice the column of a likely tag, and 1 more if that is close."""
        numbers = np.frombuffer(codes, np.intp).tolist()
        is_close = {self._tags[n // 2]: n % 2 for n in numbers if n >= 0}
        return choices(tuple(is_close), tuple(filter(is_close.get, is_close)))

    def _rescored(
        self, words: Sequence[_Word], lengths: Sequence[int]
    ) -> Iterator[tuple[list[int], Integers, Floats]]:
        """Yield batches of the tokens in doubt, with their likely tags and the mass of each."""
        packed = [word.candidates for word in words]
        waiting = compress(count(), packed)
        for scores in self._index.scores([word.code for word in words], lengths, packed):
            tokens = list(islice(waiting, len(scores)))
            rows = np.frombuffer(b"".join([packed[t] for t in tokens])).reshape(len(tokens), 2, -1)
            columns, shares = rows[:, 0].astype(np.intp), rows[:, 1]
            places = self._places[columns]
            gains = scores.take(places + row_starts(scores)) * (places >= 0)
            yield tokens, columns, shares * exponentials(gains)

    def _new_words(self, settled: int, words: Sequence[str]) -> Iterator[_Word]:
        """Smooth each word's counts with the guess, unless it was `settled` times one tag."""
        lexicon, masses = self._lexicon, np.zeros((len(words), len(self._tags)))
        unsure = [n for n, word in enumerate(words) if not lexicon.is_sure(word, settled)]
        if unsure:
            known = lexicon.whole_vocabulary or lexicon.vocabulary
            columns, shares = self._weights.predict(word_features(words[n], known) for n in unsure)
            masses[np.array(unsure)[:, None], self._weighted[columns]] = GUESS * shares
        for number, word in enumerate(words):
            for tag, times in lexicon.counted(word):
                masses[number, self._column_of[tag]] += times
        columns, shares = likeliest(masses)
        columns = np.where(shares, columns, columns[:, :1])  # so no other tag has the best gain
        rows = zip(
            words, _as_bytes(np.concatenate([columns, shares], 1)), shares[:, 0].tolist(), count()
        )
        for word, candidates, best, number in rows:
            code = self._index.code(traits_of(lexicon, word))
            if best < 1 and lexicon.is_uncommon(word):
                yield _Word(code, candidates)
            else:
                alone = by_tag(self._tags, columns[number].tolist(), shares[number].tolist())
                yield _Word(code, b"", alone, choices_of(alone))


def _as_bytes(matrix: NDArray[np.number]) -> list[bytes]:
    """Return each row as bytes, which are quicker than arrays to join and to look up."""
    octets, size = matrix.tobytes(), matrix[0].nbytes
    return [octets[start : start + size] for start in range(0, len(octets), size)]
