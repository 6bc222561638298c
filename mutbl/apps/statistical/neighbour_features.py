"""What its neighbours say of an uncommon word. A saved model depends on every definition here."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import compress, count, repeat
from struct import Struct
from typing import NamedTuple

import numpy as np

from mutbl.apps.statistical.lexicon import StatisticalLexicon
from mutbl.apps.statistical.logistic import Integers, Weights
from mutbl.apps.statistical.naive_bayes import KINDS, kind_of
from mutbl.caching import batches
from mutbl.corpus.positions import padded, token_positions
from mutbl.lexicon.vocabulary import RARE


class Traits(NamedTuple):
    """What the features read of a word. `frequent` is the same as `lower`, unless it is rare."""

    lower: str = ""
    frequent: str | None = None
    kind: str = ""
    usual: str = ""  # its commonest tag or two
    tag: str = ""  # the first of those


# The templates of the features, over the traits of five words. The token's own is number 2.
_TEMPLATES = (
    "usual tags before={1.usual}",
    "word before={1.lower}",
    "usual tags after={3.usual}",
    "word after={3.lower}",
    "usual tags around={1.tag} {3.tag}",
    "{2.kind} between={1.kind} {3.kind}",
    "{2.kind} after={1.tag}",
    "{2.kind} before={3.tag}",
    "word and usual tag before={2.frequent} {1.tag}",
    "word and usual tag after={2.frequent} {3.tag}",
    "two usual tags before={0.tag} {1.tag}",
    "two usual tags after={3.tag} {4.tag}",
)
_OF_RARE_WORDS = tuple(template for template in _TEMPLATES if "frequent" not in template)
_FIELD = re.compile(r"\{(\d)\.(\w+)\}")
_REACH, _EDGE = 2, Traits()
_WINDOW = np.arange(-_REACH, _REACH + 1)
_BASE = 2**19  # more than a model has traits
_FIRST_KEYS = _BASE**3 * np.arange(len(_TEMPLATES), dtype=np.int64)
_CODE = Struct(f"{len(_EDGE)}q")


def traits_of(lexicon: StatisticalLexicon, word: str) -> Traits:
    lower, usual = word.lower(), word and lexicon.usual(word)
    frequent = lower if lexicon.times(word) > RARE else None
    return Traits(lower, frequent, word and kind_of(word), usual, usual.partition(" ")[0])


def neighbour_features(
    lexicon: StatisticalLexicon, words: Sequence[str], lengths: Sequence[int], wanted: Sequence[int]
) -> Iterator[tuple[int, list[str]]]:
    """Yield each token that is `wanted`, with its features."""
    row = padded(list(map(cache(partial(traits_of, lexicon)), words)), lengths, _REACH, _EDGE)
    for token, at in compress(enumerate(token_positions(lengths, _REACH)), wanted):
        window = tuple(row[at - _REACH : at + _REACH + 1])
        templates = _OF_RARE_WORDS if row[at].frequent is None else _TEMPLATES
        yield token, [template.format(*window) for template in templates]


class NeighbourIndex:
    """Finds the weights of those features for many tokens at once, without spelling them out.

    Each trait that some feature names has a number. The digits of a feature's key are the number of
    its template and those of its traits.
    """

    def __init__(self, weights: Weights) -> None:
        self._weights, self._numbers = weights, defaultdict[str | None, int](count(1).__next__)
        factors = np.zeros((len(_WINDOW), len(_EDGE), len(_TEMPLATES)), np.int64)
        keys, rows = [np.array([2**63 - 1])], [0]  # so every search ends at some key
        names = sorted(weights.rows)
        for number, template in enumerate(_TEMPLATES):
            fields = _FIELD.findall(template)
            powers = _BASE ** np.arange(len(fields), dtype=np.int64)
            for (word, trait), power in zip(fields, powers, strict=True):
                factors[int(word), Traits._fields.index(trait), number] = power
            if found := _instances(template, names):
                features, *traits = zip(*found, strict=True)
                digits = [list(map(self._numbers.__getitem__, each)) for each in traits]
                keys.append(powers @ digits + _FIRST_KEYS[number])
                rows += map(weights.rows.__getitem__, features)
        order = (every := np.concatenate(keys)).argsort()
        self._keys, self._rows = every[order], np.take(rows, order)
        self._factors, self._edge = factors.reshape(-1, len(_TEMPLATES)), self.code(_EDGE)

    def code(self, traits: Traits) -> bytes:
        """Return the numbers of a word's traits, packed so that they are quick to join."""
        return _CODE.pack(*map(self._numbers.get, traits, repeat(0)))

    def scores(
        self, codes: Sequence[bytes], lengths: Sequence[int], wanted: Sequence[object]
    ) -> Iterator[Integers]:
        """Yield the scores of the `wanted` tokens in `batches`, given the `code` of every word."""
        row = b"".join(padded(codes, lengths, _REACH, self._edge))
        numbers = np.frombuffer(row, np.int64).reshape(-1, len(_EDGE))
        for some in batches(compress(token_positions(lengths, _REACH), wanted)):
            windows = numbers.take(np.array(some)[:, None] + _WINDOW, axis=0).reshape(len(some), -1)
            keys = (windows @ self._factors + _FIRST_KEYS).ravel()
            places = self._keys.searchsorted(keys)
            rows = self._rows[places] * (self._keys[places] == keys)
            yield self._weights.scores(rows, np.arange(0, len(rows), len(_TEMPLATES)))


def _instances(template: str, features: list[str]) -> list[tuple[str, ...]]:
    """Return those of the sorted features that come of a template, each with its traits."""
    starts = [template.replace("{2.kind}", kind).partition("{")[0] for kind in ("", *KINDS)]
    near: list[str] = []
    for start in dict.fromkeys(starts):  # each ends in "=", and ">" is the next character
        near += features[bisect_left(features, start) : bisect_left(features, start[:-1] + ">")]
    pattern = _FIELD.sub(lambda _: "([^\0]*)", template)  # only a first trait can have a space
    return re.findall(f"\0({pattern})(?=\0)", "\0".join(["", *near, ""]))
