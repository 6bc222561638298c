"""The learnt guess for words, in batches. A saved model depends on every number here.

First each word gets a few likely tags, from its counts and its spelling. That is done once for a
word. Then at each token of an uncommon word, those tags are rescored by the neighbours.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from itertools import compress, count
from typing import NamedTuple, cast

import numpy as np

from mutbl.apps.statistical.lexicon import GUESS, SURE, StatisticalLexicon
from mutbl.apps.statistical.logistic import (
    Floats,
    Integers,
    Weights,
    by_tag,
    exponentials,
    likeliest,
    row_sums,
)
from mutbl.apps.statistical.neighbour_features import NeighbourIndex, traits_of
from mutbl.apps.statistical.word_features import word_features
from mutbl.caching import BatchCache, batches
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
    """A word that is left in doubt has a row of `likeliest` tags, as bytes. Another has answers."""

    code: bytes  # for its neighbours' features
    columns: bytes = b""
    shares: bytes = b""
    probabilities: Probabilities | None = None
    choices: Choices | None = None


class Rescorer:
    """Gives the probabilities or the choices of tokens, by a lexicon and its weights."""

    def __init__(self, lexicon: StatisticalLexicon, weights: Weights) -> None:
        self._lexicon, self._weights, self._index = lexicon, weights, NeighbourIndex(weights)
        self._tags = tuple(sorted({*weights.tags}.union(*{*lexicon.entries.values()})))
        self._column_of = dict(zip(self._tags, count()))
        self._weighted = np.array([self._column_of[tag] for tag in weights.tags])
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
        found = cast("list[Choices]", [word.choices for word in known])  # once the gaps are filled
        for tokens, columns, masses in self._rescored(known, lengths):
            order = np.arange(len(tokens))[:, None], np.lexsort((columns, masses))[:, ::-1]
            columns, masses = columns[order], masses[order]
            is_likely, is_close = (
                masses > MAY_BE * row_sums(masses),
                masses >= CLOSE * masses[:, :1],
            )
            codes = np.where(is_likely, 2 * columns + is_close, -1)
            for token, code in zip(tokens, codes.tolist(), strict=True):
                found[token] = self._choices(*code)
        return found

    def _decoded(self, *codes: int) -> Choices:
        """A code is twice the column of a likely tag, and 1 more if that is close."""
        is_close = {self._tags[code // 2]: code % 2 for code in codes if code >= 0}
        return choices(tuple(is_close), tuple(filter(is_close.get, is_close)))

    def _rescored(
        self, words: Sequence[_Word], lengths: Sequence[int]
    ) -> Iterator[tuple[list[int], Integers, Floats]]:
        """Yield batches of the tokens in doubt, with their likely tags and the mass of each."""
        in_doubt = [word.columns for word in words]
        all_scores = self._index.scores([word.code for word in words], lengths, in_doubt)
        for tokens, scores in zip(batches(compress(count(), in_doubt)), all_scores, strict=True):
            columns = np.frombuffer(b"".join([words[t].columns for t in tokens]), np.intp)
            shares = np.frombuffer(b"".join([words[t].shares for t in tokens]))
            columns, shares = columns.reshape(len(tokens), -1), shares.reshape(len(tokens), -1)
            gains = np.zeros((len(tokens), len(self._tags)), np.int32)
            gains[:, self._weighted] = scores
            gains = gains[np.arange(len(tokens))[:, None], columns]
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
        for word, own_columns, own_shares in zip(words, columns, shares, strict=True):
            code = self._index.code(traits_of(lexicon, word))
            if own_shares[0] < 1 and lexicon.is_uncommon(word):
                yield _Word(code, own_columns.tobytes(), own_shares.tobytes())
            else:
                alone = by_tag(self._tags, own_columns.tolist(), own_shares.tolist())
                yield _Word(code, probabilities=alone, choices=choices_of(alone))
