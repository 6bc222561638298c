"""Which of the rules' tests a value passes. Each test is known by the number of its slot."""

from typing import assert_never

from mutbl.corpus.data import Cell, each_value
from mutbl.features.feature import Source
from mutbl.language.conditions import (
    AtLeast,
    Below,
    Comparison,
    Equals,
    Matches,
    OneOf,
    Pattern,
    Same,
    Test,
    Unique,
)
from mutbl.language.numbers import numbers_in

_CACHED_VALUES = 60_000


class SlotsOfValue(dict[Cell | None, tuple[int, ...]]):
    """The slots that each value of one column makes true, worked out when it is first met."""

    def __init__(self) -> None:
        self._equal: dict[Source, dict[object, tuple[int, ...]]] = {}
        self._alone: dict[object, int] = {}
        self._compared: dict[Source, list[tuple[type[Comparison], float, int]]] = {}
        self._patterns: list[tuple[Source, Pattern, int]] = []

    def add(self, source: Source, test: Test, slot: int) -> None:
        match test:
            case Equals() | OneOf():
                slots = self._equal.setdefault(source, {})
                for term in test.terms:
                    slots[term] = (*slots.get(term, ()), slot)
            case Unique():
                self._alone[test.value] = slot
            case AtLeast() | Below():
                assert isinstance(test.value, float | int)
                self._compared.setdefault(source, []).append((type(test), test.value, slot))
            case Matches():
                self._patterns.append((source, test.value, slot))
            case Same():
                pass  # no value passes it alone
            case _:
                assert_never(test)

    def __missing__(self, value: Cell | None) -> tuple[int, ...]:
        if len(self) > _CACHED_VALUES:
            self.clear()
        found: tuple[int, ...] = ()
        for (_, derive, _), slots in self._equal.items():
            cell = derive(value) if derive and value is not None else value  # cell(), inlined
            if not isinstance(cell, tuple):
                found += slots.get(cell, ())
            elif cell:  # several of its values may be in one set
                found += tuple({slot: 0 for each in cell if each in slots for slot in slots[each]})
        if value in self._alone:
            found += (self._alone[value],)
        if self._compared and value is not None:
            found += tuple(
                slot
                for source, tests in self._compared.items()
                for number in numbers_in(source.cell(value))
                for kind, bound, slot in tests
                if kind.compare(number, bound)
            )
        for source, pattern, slot in self._patterns:
            if value is not None and any(map(pattern.is_in, each_value(source.cell(value)))):
                found += (slot,)
        self[value] = found
        return found
