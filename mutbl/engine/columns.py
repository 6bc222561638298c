"""A column on its way to prolog/text.pl: each distinct cell once, and then its number, in letters.

Prolog reads one string several times as fast as it does a term with a cell for each position.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import chain, count, product
from typing import Generic, TypeVar

from mutbl.engine.problem import Problem

Kind = TypeVar("Kind", bound=Hashable)

# ASCII that needs no escape. The last letter of a number comes from a range of its own.
_LAST, _OTHER = (bytes(range(*ends)).decode() for ends in (b"#\\", b"]\x7f"))


def _numbers() -> Iterator[str]:
    """Yield the letters of 1, 2, 3 and so on."""
    return map("".join, chain.from_iterable(product(*[_OTHER] * n, _LAST) for n in count()))


class Column(Generic[Kind]):
    """It numbers its `distinct` cells from 2. The first number is for what stands in the gaps.

    Without a `problem` it is a table, which has no gaps.
    """

    def __init__(self, cells: Iterable[Kind], problem: Problem | None) -> None:
        numbers = _numbers()
        gap, letters = next(numbers), defaultdict[Kind, str](numbers.__next__)
        spelt = list(map(letters.__getitem__, cells))
        self._text = "".join(problem.padded(spelt, gap) if problem else spelt)
        self.distinct = list(letters)

    def request(self, written: Callable[[Kind], str], outside: str) -> str:
        """Return the request that hands it over, with each cell as it is `written` in Prolog."""
        distinct = ",".join([outside, *map(written, self.distinct)])
        return f'text:add_column(c({distinct}),"{self._text}")'
