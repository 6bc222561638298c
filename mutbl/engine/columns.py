"""A column on its way to prolog/text.pl: each distinct cell once, and a letter for each position.

Prolog reads a string several times as fast as it does a term of so many numbers.
"""

from collections.abc import Callable, Hashable, Iterable
from typing import Generic, TypeVar

from mutbl.engine.problem import Problem

Kind = TypeVar("Kind", bound=Hashable)

# The letters are Chinese characters: there are many in a row, and none needs an escape.
_LOW, _HIGH, _BASE = 0x4E00, 0x3400, 20_000


def _letters(number: int) -> str:
    """A large number takes two: its multiple of the base, and the rest."""
    high, low = divmod(number, _BASE)
    return (chr(_HIGH + high) if high else "") + chr(_LOW + low)


class Column(dict[Kind, str], Generic[Kind]):
    """The letters of each distinct cell. The first number is that of what stands in the gaps."""

    def __init__(self, cells: Iterable[Kind], problem: Problem) -> None:
        self._text = "".join(problem.padded(list(map(self.__getitem__, cells)), _letters(1)))

    def __missing__(self, cell: Kind) -> str:
        letters = self[cell] = _letters(len(self) + 2)
        return letters

    def request(self, written: Callable[[Kind], str], outside: str) -> str:
        """Return the request that hands it over, with each cell as it is `written` in Prolog."""
        return f'text:add_column(c({",".join([outside, *map(written, self)])}),"{self._text}")'
