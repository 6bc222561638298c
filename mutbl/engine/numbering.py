"""The columns and the values of a problem in numbers, as prolog/text.pl wants them."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence

from mutbl.corpus.data import Cell, each_value
from mutbl.engine.columns import Column
from mutbl.engine.problem import Problem
from mutbl.engine.variables import loose_variables
from mutbl.language.conditions import (
    AtLeast,
    Attribute,
    Equals,
    Matches,
    OneOf,
    Same,
    Test,
    Unique,
    is_about_set,
    is_comparison,
    is_of_tag,
)
from mutbl.language.numbers import numbers_in
from mutbl.language.terms import TAG, Template, Term, Value, Var, tag_set, tests_of

EDGE = "1"
NOTHING = "[]"

_Key = tuple[type[Test], str]  # of a column: a kind of test, and a feature


class Numbering:
    """Numbers the columns, and the values: the edge, then texts and then bounds, each in order.

    Prolog never compares a number. Each feature has a column for >= and one for <, if the templates
    ask for them, in which a token's values are the bounds that it passes. Likewise a
    feature that is matched has a column of the patterns that match. What follows from the tag, such
    as an attribute, has a table in place of a column, with a cell for the number of each value.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._many = {name for name, cells in problem.texts.items() if isinstance(cells[0], tuple)}
        compared = (test for test in tests_of(problem.templates) if is_comparison(test))
        self._compared = list(dict.fromkeys((type(test), test.feature) for test in compared))
        keys: list[_Key | None] = [(Equals, TAG), None]  # None for the truth
        keys += [(Unique, TAG)] * problem.has_sets
        keys += [*((Equals, name) for name in problem.texts), *self._compared]
        derived = filter(is_derived, tests_of(problem.templates))
        self._derived = list(dict.fromkeys(map(_key, derived)))
        keys += self._derived
        self._columns = {key: number for number, key in enumerate(keys, 1)}
        self.width = len(keys)
        self._texts = {name: Column(cells, problem) for name, cells in problem.texts.items()}
        self._tags, self._truth = Column(problem.tags, problem), Column(problem.truth, problem)
        texts = {*self._truth.distinct, *_constants(problem.templates)}
        for column in (self._tags, *self._texts.values()):
            texts.update(cell for cell in column.distinct if isinstance(cell, str))
            texts.update(*(cell for cell in column.distinct if isinstance(cell, tuple)))
        for name in (name for kind, name in self._derived if kind is Equals):
            texts.update(problem.values_of(name, problem.every_tag))
        texts.update(pattern.text for each in problem.patterns.values() for pattern in each)
        bounds = {bound for each in problem.bounds.values() for bound in each}
        self._values: list[Value] = [None, *sorted(texts), *sorted(bounds)]
        self._numbers: dict[object, str] = {
            value: str(number) for number, value in enumerate(self._values, 1)
        }

    def __len__(self) -> int:
        return len(self._values)

    def values(self, numbers: Iterable[int]) -> list[Value]:
        return [self._values[number - 1] for number in numbers]

    def number(self, tag: Cell) -> str | None:
        """Return a tag's number, unless it has none or the tables lack it."""
        has_tables = any(is_of_tag(name) for _, name in self._derived)
        return None if has_tables and tag not in self.problem.every_tag else self._numbers.get(tag)

    def tags(self, cell: int | list[int]) -> Cell:
        """Return a token's tags, from their number or their list of numbers."""
        return tag_set(map(str, self.values([cell] if isinstance(cell, int) else cell)))

    def column_requests(self) -> Iterator[str]:
        """Yield the requests that hand over the columns, the last column first."""
        outside = EDGE if self.problem.search.edges else NOTHING
        number, edges = self._numbers.__getitem__, f"[{EDGE * self.problem.search.edges}]"
        for kind, name in reversed(self._derived):
            yield self._derived_request(kind, name)
        for kind, name in reversed(self._compared):
            yield self._passed(kind, self.problem.bounds[name], self.problem.features[name])
        for name, column in reversed(self._texts.items()):
            is_many = name in self._many
            yield column.request(self._list, edges) if is_many else column.request(number, outside)
        has_sets, tags = self.problem.has_sets, self._tags
        if has_sets:
            yield tags.request(self._only, outside)
        yield self._truth.request(number, NOTHING)
        yield tags.request(self._set, edges) if has_sets else tags.request(number, outside)

    def changed_columns(self, cells: Mapping[str, Mapping[int, Cell]]) -> str | None:
        """Return the new cells of some features as text_updates.pl takes them, if it can.

        It cannot take a new value, since the numbers break ties. Nor can it take a feature that
        has further columns, or whose values a loose variable has listed.
        """
        values = {value for each in cells.values() for cell in each.values() for value in cell}
        loose = (loose_variables(each).values() for each in self.problem.templates)
        fixed = {test.feature for each in loose for _, test in each}
        fixed |= {name for _, name in (*self._compared, *self._derived)}
        if not (values <= self._numbers.keys() and fixed.isdisjoint(cells)):
            return None
        positions, columns = self.problem.positions, []
        for name, changed in cells.items():
            pairs = (f"{positions[token]}-{self._list(cell)}" for token, cell in changed.items())
            columns.append(f"{self._columns[Equals, name]}-[{','.join(pairs)}]")
        return f"[{','.join(columns)}]"

    def column(self, test: Test) -> int:
        """Return the number of the column that a test reads."""
        return self._columns[_key(test)]

    def value_count(self, test: Test) -> int:
        """Return about how many values a test could look for."""
        if is_comparison(test):
            return len(self.problem.bounds[test.feature])
        cells = self._texts.get(test.feature, self._truth).distinct
        return len({value for cell in cells for value in each_value(cell)})

    def has_lists(self, test: Test) -> bool:
        """Tell whether a cell of that column is a list of values."""
        if test.feature == TAG:
            return self.problem.has_sets and not is_about_set(test)
        return is_comparison(test) or test.feature in self._many

    def term(self, term: Term, template: Template | None = None) -> str:
        """Return a value's number, or the name in Prolog of one of the template's variables."""
        if isinstance(term, Var):
            assert template
            return f"V{template.variables.index(term)}"
        return self._numbers[term]

    def _derived_request(self, kind: type[Test], name: str) -> str:
        def derived(cell: Cell | None) -> str:
            if cell is None:
                return NOTHING if kind is Matches else f"[{EDGE}]"
            if is_of_tag(name) and isinstance(name, Attribute):
                cell = name.values_in(cell)
            if kind is Matches:
                patterns = self.problem.patterns[name]
                cell = tuple(p.text for p in patterns if any(map(p.is_in, each_value(cell))))
            return self._list(cell)

        if not is_of_tag(name):
            return Column(self.problem.features[name], self.problem).request(derived, NOTHING)
        tags = set(self.problem.every_tag)
        cells = (each if isinstance(each, str) and each in tags else () for each in self._values)
        return Column[Cell | None]([None, *list(cells)[1:]], None).request(derived, NOTHING)

    def _list(self, cell: Cell) -> str:
        return f"[{','.join(map(self._numbers.__getitem__, each_value(cell)))}]"

    def _set(self, cell: Cell) -> str:
        return self._list(tuple(sorted({*each_value(cell)})))

    def _only(self, cell: Cell) -> str:
        tags = tag_set(each_value(cell))
        return self._numbers[tags] if isinstance(tags, str) else NOTHING

    def _passed(self, kind: type[Test], bounds: list[float], cells: Sequence[Cell]) -> str:
        """A number passes the first so many bounds, or the last."""
        numbers = [self._numbers[bound] for bound in bounds][:: 1 if kind is AtLeast else -1]

        def passed(number: float) -> int:
            reached = bisect_right(bounds, number)
            return reached if kind is AtLeast else len(bounds) - reached

        counts = {cell: max(map(passed, numbers_in(cell)), default=0) for cell in set(cells)}
        column = Column(map(counts.__getitem__, cells), self.problem)
        return column.request(lambda count: f"[{','.join(numbers[:count])}]", NOTHING)


def is_derived(test: Test) -> bool:
    """Tell whether a test reads a column of patterns, or a table of what follows from the tag."""
    kind, feature = _key(test)
    return kind is Matches or (feature != TAG and is_of_tag(feature))


def _key(test: Test) -> _Key:
    """A set and an agreement read the column that a test for one value does."""
    return (Equals if type(test) in (OneOf, Same) else type(test)), test.feature


def _constants(templates: Sequence[Template]) -> Iterator[str]:
    terms = [term for test in tests_of(templates) for term in test.terms]
    terms += [term for template in templates for term in (template.source, template.target)]
    return (term for term in terms if isinstance(term, str))
