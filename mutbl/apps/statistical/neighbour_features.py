"""What its neighbours say of an uncommon word. A saved model depends on every definition here."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import compress, count, repeat
from operator import itemgetter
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
_WIDTH = 2 * _REACH + 1
_MOST_KEYS = 2_000_000  # in a table; thousands of tags give more, which are found by a search
_CODE = Struct(f"{len(_EDGE) + 1}q")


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

    The values of a trait that some feature names are numbered from 1, and any other has the number
    0. Each template has its own range of keys, and the digits of a key are its traits' numbers.
    """

    def __init__(self, weights: Weights) -> None:
        self._weights = weights
        self._numbers = [defaultdict[str | None, int](count(1).__next__) for _ in _EDGE]
        names = sorted(weights.rows)
        numbered = [self._numbered(template, names) for template in _TEMPLATES]
        factors = np.zeros((_WIDTH, len(_EDGE) + 1, len(_TEMPLATES)), np.int64)
        keys, rows, size = [], list[int](), 0
        for number, (features, digits) in enumerate(numbered):
            factors[0, -1, number] = size  # its first key, which the 1 of a code brings in
            own, power = np.full(len(features), size), 1
            for (word, trait), column in digits.items():
                factors[word, trait, number] = power
                own += power * column
                power *= len(self._numbers[trait]) + 1
            keys.append(own)
            rows += map(weights.rows.__getitem__, features)
            size += power
        self._rows_of = _table(np.concatenate(keys), np.array(rows, np.int32), size)
        self._factors, self._edge = factors.reshape(-1, len(_TEMPLATES)), self.code(_EDGE)

    def _numbered(
        self, template: str, names: list[str]
    ) -> tuple[Sequence[str], dict[tuple[int, int], Integers]]:
        """Return a template's features, and their numbers for each word and trait that it reads."""
        found, digits = _instances(template, names), dict[tuple[int, int], Integers]()
        for place, (word, name) in enumerate(_FIELD.findall(template), 1):
            trait = Traits._fields.index(name)
            numbers = map(self._numbers[trait].__getitem__, map(itemgetter(place), found))
            digits[int(word), trait] = np.fromiter(numbers, np.int64)
        return [each[0] for each in found], digits

    def code(self, traits: Traits) -> bytes:
        """Return the numbers of a word's traits and a 1, packed so that they are quick to join."""
        return _CODE.pack(*map(dict.get, self._numbers, traits, repeat(0)), 1)

    def scores(
        self, codes: Sequence[bytes], lengths: Sequence[int], wanted: Sequence[object]
    ) -> Iterator[tuple[list[int], Integers]]:
        """Yield batches of the `wanted` tokens with their scores, given each word's `code`."""
        line, size = b"".join(padded(codes, lengths, _REACH, self._edge)), _CODE.size
        starts = token_positions(lengths, _REACH, -_REACH)
        for tokens in batches(compress(count(), wanted), self._weights.batch_size):
            windows = [line[(at := starts[t] * size) : at + _WIDTH * size] for t in tokens]
            numbers = np.ndarray((len(tokens), len(self._factors)), np.int64, b"".join(windows))
            weights = self._weights.matrix.rows(self._rows_of(numbers.dot(self._factors).T))
            yield tokens, np.add.reduce(weights, dtype=np.int16)  # no weight is over 999


def _table(keys: Integers, rows: Integers, size: int) -> Callable[[Integers], Integers]:
    """Return the function that gives the row of each key below `size`, or 0 if it has none."""
    if size <= _MOST_KEYS:
        table = np.zeros(size, rows.dtype)
        table[keys] = rows
        return table.take
    order = keys.argsort()
    keys, rows = np.append(keys[order], size), np.append(rows[order], 0)

    def searched(asked: Integers) -> Integers:
        places = keys.searchsorted(asked)
        return np.where(keys[places] == asked, rows[places], 0)

    return searched


def _instances(template: str, features: list[str]) -> list[tuple[str, ...]]:
    """Return those of the sorted features that come of a template, each with its traits."""
    starts = [template.replace("{2.kind}", kind).partition("{")[0] for kind in ("", *KINDS)]
    near: list[str] = []
    for start in dict.fromkeys(starts):  # each ends in "=", and ">" is the next character
        near += features[bisect_left(features, start) : bisect_left(features, start[:-1] + ">")]
    pattern = _FIELD.sub(lambda _: "([^\0]*)", template)  # only a first trait can have a space
    return re.findall(f"\0({pattern})(?=\0)", "\0".join(["", *near, ""]))
