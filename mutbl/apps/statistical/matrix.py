"""A matrix with a column for each tag, whose memory does not grow with the number of tags.

Of thousands of tags, a feature has weights for only a few. So a wide row is cut into pages, and a
page takes up memory only once it is written to. A narrow matrix is a plain array, which is quicker.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.integer]

_WIDEST_PLAIN, _PAGE = 200, 16  # cells


class Matrix:
    """Every cell starts as `blank`, and has its type. Cells are numbered row by row."""

    def __init__(self, height: int, width: int, blank: np.number) -> None:
        self.height, self.width = height, width
        self._table: NDArray[np.int32] | None = None  # each row's pages; page 0 stays blank
        if width > _WIDEST_PLAIN:
            self._table, self._used = np.zeros((height, -(-width // _PAGE)), np.int32), 1
        self._pages = np.full((height, width) if self._table is None else (1, _PAGE), blank)

    def rows(self, numbers: Integers) -> NDArray[Any]:
        """Return a copy of each of these rows."""
        if self._table is None:
            return self._pages.take(numbers, axis=0)
        pages = self._pages.take(self._table.take(numbers, axis=0), axis=0)
        return pages.reshape(*numbers.shape, self._table.shape[1] * _PAGE)[..., : self.width]

    def writable(self, cells: Integers) -> tuple[NDArray[Any], Integers]:
        """Return a flat array to write to, and the places of these cells in it."""
        if self._table is None:
            return self._pages.ravel(), cells
        rows, columns = np.divmod(cells, self.width)
        table, entries = self._table.ravel(), rows * self._table.shape[1] + columns // _PAGE
        new = np.unique(entries[table[entries] == 0])
        table[new] = self._used + np.arange(len(new))
        self._used += len(new)
        if self._used > len(self._pages):
            blanks = np.tile(self._pages[0], (len(self._pages) // 2 + len(new), 1))
            self._pages = np.concatenate([self._pages, blanks])
        return self._pages.ravel(), table[entries] * np.intp(_PAGE) + columns % _PAGE

    def put(self, rows: Integers, columns: Integers, values: NDArray[Any]) -> None:
        flat, places = self.writable(rows * self.width + columns)
        flat[places] = values
