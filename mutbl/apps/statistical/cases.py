"""The examples that a guesser learns from, and the weights that come of them."""

from array import array
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

from mutbl.apps.statistical.lanes import Lanes
from mutbl.apps.statistical.logistic import BIAS, Weights
from mutbl.lexicon.vocabulary import Tags, ranked

PASSING = "listed="  # starts a clue that helps in the fitting, and whose weights are not kept

_FEW_TAGS, _COVERED = 50, 0.99


class Pace(NamedTuple):
    """The `rate` of the steps falls to 0 over the `passes`, of which a few cases get more.

    A weight under `least` tenths is not worth keeping.
    """

    rate: float
    passes: int
    least: float


class _Numbers(dict[str, int]):
    """Gives each new clue the next number."""

    def __missing__(self, clue: str) -> int:
        number = self[clue] = len(self)
        return number


class Cases:
    """Some `tokens` of a text, and the numbers of their `clues`: `sizes` has how many for each."""

    def __init__(self) -> None:
        self.numbers = _Numbers({BIAS: 0})
        self.tokens, self.sizes, self.clues = list[int](), list[int](), array("i")

    @staticmethod
    def joined(parts: Sequence["Cases"]) -> "Cases":
        """Add the cases of the other parts to the first, and return that."""
        from mutbl.apps.statistical.adagrad import renumbered

        cases, *others = parts
        for other in others:
            cases.tokens += other.tokens
            cases.sizes += other.sizes
            cases.clues.frombytes(renumbered(other.clues, cases.numbered(other.numbers)))
        return cases

    def numbered(self, clues: Iterable[str]) -> list[int]:
        return list(map(self.numbers.__getitem__, clues))

    def add(self, token: int, clues: list[int]) -> None:
        self.tokens.append(token)
        self.sizes.append(len(clues) + 1)
        self.clues.append(0)  # the bias
        self.clues.fromlist(clues)

    def fitted(
        self, truth: Sequence[str], fallback: str, pace: Pace, without: range = range(0)
    ) -> Weights:
        """Return the weights that tell each case's tag from its clues, less the small ones.

        `truth` has the tag of every token of the text. Without any case, all is the `fallback`.
        """
        from mutbl.apps.statistical.adagrad import descended

        own = [None if token in without else truth[token] for token in self.tokens]
        tags = _worth_guessing(Counter([tag for tag in own if tag is not None])) or (fallback,)
        lane: dict[str | None, int] = {tag: place for place, tag in enumerate(tags)}
        wanted = [lane.get(tag, -1) for tag in own]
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
