"""The examples that a guesser learns from, and the weights that come of them."""

from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import accumulate, count
from typing import NamedTuple

from mutbl.lexicon.lanes import Lanes
from mutbl.lexicon.vocabulary import Tags, ranked
from mutbl.lexicon.weights import BIAS, Weights

PASSING = "listed="  # starts a clue that helps in the fitting, and whose weights are not kept

_FEW_TAGS, _COVERED = 50, 0.99


class Pace(NamedTuple):
    """The `rate` of the steps falls to 0 over the `passes`, of which a few cases get more.

    A weight under `least` tenths is not worth keeping.
    """

    rate: float
    passes: int
    least: float


class Cases:
    """Some `tokens` of a text, and the numbers of their `clues`: `sizes` has how many for each."""

    def __init__(self, truth: Sequence[str], fallback: str) -> None:
        self.numbers = defaultdict[str, int](count().__next__)
        self.tokens, self.sizes, self.clues = list[int](), list[int](), array("i")
        self._truth, self._fallback, self._bias = truth, fallback, self.numbers[BIAS]

    def numbered(self, clues: Iterable[str]) -> list[int]:
        return list(map(self.numbers.__getitem__, clues))

    def add(self, token: int, clues: list[int]) -> None:
        self.tokens.append(token)
        self.sizes.append(len(clues) + 1)
        self.clues.append(self._bias)
        self.clues.fromlist(clues)

    def fitted(self, pace: Pace, without: range = range(0)) -> Weights:
        """Return the weights that tell each case's tag from its clues, less the small ones."""
        from mutbl.lexicon.descent import descended

        truth = [None if token in without else self._truth[token] for token in self.tokens]
        tags = _worth_guessing(Counter(tag for tag in truth if tag is not None))
        tags = tags or (self._fallback,)
        lane: dict[str | None, int] = {tag: place for place, tag in enumerate(tags)}
        wanted = [lane.get(tag, -1) for tag in truth]
        found = descended(self.clues, self.sizes, wanted, Lanes(len(tags)), **pace._asdict())
        names = list(self.numbers)
        rows = {names[n]: row for n, row in found.items() if not names[n].startswith(PASSING)}
        rows.setdefault(BIAS, 0)
        return Weights(tags, rows, rows)


def _worth_guessing(counts: Counter[str]) -> Tags:
    """Every tag makes every row longer. So of very many, the rarest are never guessed."""
    tags, enough = ranked(counts), _COVERED * counts.total()
    needed = sum(so_far < enough for so_far in accumulate(counts[tag] for tag in tags))
    return tags[: max(needed + 1, _FEW_TAGS)]
