"""A column whose cells depend on the tags as they stand, and so change as the rules run."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import compress, count
from operator import ne
from typing import NoReturn

from mutbl.corpus.data import Cell, Columns
from mutbl.errors import InputError


@dataclass(frozen=True, eq=False)
class LiveColumn(Sequence[Cell]):
    """`at` returns the cells for a text that has the given tags. `close` frees what `at` keeps.

    It has no cells of its own. So code that cannot follow the tags gets an error, and never a
    stale value.
    """

    name: str
    at: Callable[[Sequence[Cell]], Sequence[Cell]]
    close: Callable[[], None]

    def __len__(self) -> NoReturn:
        raise self.refusal("this")

    def __getitem__(self, _: object) -> NoReturn:
        raise self.refusal("this")

    def refusal(self, user: str) -> InputError:
        return InputError(f"the feature {self.name} reads the tags, so {user} cannot use it")


def live_among(columns: Columns) -> dict[str, LiveColumn]:
    return {name: cells for name, cells in columns.items() if type(cells) is LiveColumn}


def columns_at(columns: Columns, tags: Sequence[Cell]) -> Columns:
    """Return the columns as they are while the text has these tags."""
    return {**columns, **{name: each.at(tags) for name, each in live_among(columns).items()}}


def changed_cells(old: Sequence[Cell], new: Sequence[Cell]) -> dict[int, Cell]:
    """Return the new cell of each token at which two columns differ."""
    return {token: new[token] for token in compress(count(), map(ne, old, new))}
