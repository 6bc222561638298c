"""A column on its way to prolog/text.pl: each distinct cell once, and then its number, in letters.

Prolog reads one string several times as fast as it does a term with a cell for each position.
"""

from collections.abc import Callable, Hashable, Iterable
from typing import Generic, TypeVar

from mutbl.engine.problem import Problem

Kind = TypeVar("Kind", bound=Hashable)

# A number is spelt in ASCII that needs no escape. Its last letter comes from a range of its own.
_LAST, _LASTS, _OTHER, _OTHERS = ord("#"), 57, ord("]"), 34


def _letters(number: int) -> str:
    number, digit = divmod(number, _LASTS)
    letters = chr(_LAST + digit)
    while number:
        number, digit = divmod(number, _OTHERS)
        letters = chr(_OTHER + digit) + letters
    return letters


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
