"""The examples that a logistic regression learns from, and the weights that come of them."""

from array import array
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from mutbl.apps.statistical.adagrad import adagrad
from mutbl.apps.statistical.logistic import BIAS, Weights
from mutbl.apps.statistical.matrix import Matrix
from mutbl.lexicon.vocabulary import Tags, ranked

PASSING = "listed="  # starts a feature that helps in the fitting, and whose weights are not kept

_FEW_TAGS, _COVERED = 50, 0.99


class Pace(NamedTuple):
    """The `rate` of the steps falls to 0 over the `passes`, of which a few cases get more.

    A weight under `least` tenths is not worth keeping.
    """

    rate: float
    passes: int
    least: float


class _Numbers(dict[str, int]):
    """Gives each new feature the next number."""

    def __missing__(self, feature: str) -> int:
        number = self[feature] = len(self)
        return number


class CaseTable:
    """Some `tokens` of a text, and the numbers of their `features`. `sizes` counts those."""

    def __init__(self) -> None:
        self.numbers = _Numbers({BIAS: 0})
        self.tokens, self.sizes, self.features = list[int](), list[int](), array("i")

    @staticmethod
    def joined(parts: Sequence["CaseTable"]) -> "CaseTable":
        """Add the cases of the other parts to the first, and return that."""
        cases, *others = parts
        for other in others:
            cases.tokens += other.tokens
            cases.sizes += other.sizes
            new_numbers = np.array(cases.numbered(other.numbers), np.intc)
            cases.features.frombytes(new_numbers.take(np.asarray(other.features)).tobytes())
        return cases

    def numbered(self, features: Iterable[str]) -> list[int]:
        return list(map(self.numbers.__getitem__, features))

    def add(self, token: int, features: list[int]) -> None:
        self.tokens.append(token)
        self.sizes.append(len(features) + 1)
        self.features.append(0)  # the bias
        self.features.fromlist(features)

    def fitted(
        self, truth: Sequence[str], fallback: str, pace: Pace, without: range = range(0)
    ) -> Weights:
        """Return the weights that tell each case's tag from its features, less the small ones.

        `truth` has the tag of every token of the text. Without any case, all is the `fallback`.
        """
        own = [None if token in without else truth[token] for token in self.tokens]
        tags = _worth_guessing(Counter([tag for tag in own if tag is not None])) or (fallback,)
        column: dict[str | None, int] = {tag: place for place, tag in enumerate(tags)}
        wanted = [column.get(tag, -1) for tag in own]
        features, columns, tenths = adagrad(
            self.features, self.sizes, wanted, len(tags), **pace._asdict()
        )
        kept, places = np.unique(features, return_inverse=True)
        names = list(self.numbers)
        rows = {names[n]: row for row, n in enumerate(kept, 1) if not names[n].startswith(PASSING)}
        alphabetical = np.argsort([column[tag] for tag in sorted(tags)])
        matrix = Matrix(len(kept) + 1, len(tags), np.int16(0))
        matrix.put(places + 1, alphabetical[columns], tenths)
        return Weights(tuple(sorted(tags)), {BIAS: 0} | rows, matrix)


def _worth_guessing(counts: Counter[str]) -> Tags:
    """Every tag makes every row longer. So of very many, the rarest are never guessed."""
    tags, enough = ranked(counts), _COVERED * counts.total()
    needed = sum(so_far < enough for so_far in accumulate(counts[tag] for tag in tags))
    return tags[: max(needed + 1, _FEW_TAGS)]
