"""The learnt guesser's weights: what each clue says for or against each tag."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import compress
from math import exp
from typing import Protocol, Self, TypeVar

from mutbl.apps.statistical.lanes import WIDTH, Lanes
from mutbl.apps.statistical.reasons import as_it_stands
from mutbl.caching import Memo, cached_property
from mutbl.lexicon.probabilities import MOST, Probabilities
from mutbl.lexicon.vocabulary import Tags
from mutbl.sections import Section, cells_of, escaped, row_line

BIAS = "any="  # the clue that every case has
UNIT = 10  # a weight is kept as a whole number of tenths

_ODDS = [exp(-gap / UNIT) for gap in range(63)]  # by how far a score is behind the best

Clues = Sequence[str]  # each as name=value


class _Addable(Protocol):
    def __add__(self, other: Self, /) -> Self: ...


Worth = TypeVar("Worth", bound=_Addable)  # of some clues: their list, or the sum of their rows


@dataclass(frozen=True, eq=False)
class Weights:
    """Each of the `clues` has a row, with a lane for each tag. It is read when first needed."""

    tags: Tags
    clues: Mapping[str, object]
    rows: Mapping[str, int]

    @classmethod
    def read(cls, section: Section) -> Self:
        tags, texts = section.signed_counts("a clue", BIAS)
        shifts = {tag: WIDTH * place for place, tag in enumerate(tags)}

        def row(clue: str) -> int:
            cells = iter(cells_of(texts[clue]))
            pairs = dict(zip(cells, cells, strict=True)).items()
            return sum([int(weight) << shifts[tag] for tag, weight in pairs])

        return cls(tags, texts, Memo(row, len(texts) + 1))

    def lines(self) -> Iterator[str]:
        def written(row: int, is_whole: bool = False) -> str:
            """Do as `counts_line`, with the cells made beforehand."""
            numbers = self.lanes.numbers(row)
            lanes = every if is_whole else compress(every, numbers)
            return "\t".join(
                [cell for _, _, cell in sorted([lane[numbers[n]] for n, lane in lanes])]
            )

        def cell(tag: str, weight: int) -> tuple[int, str, str]:
            return -weight, tag, row_line(tag, str(weight))

        every = list(enumerate(Memo(partial(cell, tag)) for tag in self.tags))
        clues, texts = sorted(self.clues), Memo(written)  # many rows are equal
        for clue, key in zip(clues, escaped(clues), strict=True):
            row = self.rows[clue]
            yield f"{key}\t{written(row, True) if clue == BIAS else texts[row]}"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Weights) and list(self.lines()) == list(other.lines())

    def __reduce__(self) -> tuple[object, ...]:
        rows = {clue: self.rows[clue] for clue in self.clues}
        return Weights, (self.tags, rows, rows)

    @cached_property
    def lanes(self) -> Lanes:
        return Lanes(len(self.tags))

    def total(self, clues: Iterable[str]) -> int:
        """Return the sum of the clues' rows."""
        return sum(map(self.rows.__getitem__, filter(self.clues.__contains__, clues)))

    def odds(self, clues: Clues) -> Probabilities:
        return self.odds_at(self.total(clues))

    def odds_at(self, total: int) -> Probabilities:
        """Return the odds that some clues give, from their `total`."""
        scores = self.lanes.numbers(total + self.rows[BIAS])
        best = max(scores)
        least, pairs = best - len(_ODDS), zip(scores, self.tags, strict=False)
        near = sorted([(best - score, tag) for score, tag in pairs if score > least])[:MOST]
        whole = sum([_ODDS[gap] for gap, _ in near])
        return {tag: _ODDS[gap] / whole for gap, tag in near}

    def weightiest(self, clues: Clues, tag: str, named: Callable[[str], str] = as_it_stands) -> str:
        """Name the three clues that say most for a tag. Those of one name count as one."""
        weights = Counter[str]()
        for clue in dict.fromkeys(clues):
            row = dict(zip(self.tags, self.lanes.numbers(self.total([clue])), strict=True))
            weights[named(clue)] += row.get(tag, 0)
        best = [name for name, weight in weights.most_common() if name and weight > 0]
        return ", ".join(best[:3]) or "the tag's frequency"
