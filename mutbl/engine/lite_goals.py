"""Conditions as goals on the facts of the lite learner, which `facts.py` supplies."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from typing import assert_never

from mutbl.corpus.data import TAG, WORD
from mutbl.engine.forms import is_simple
from mutbl.engine.variables import finders_first, loose_variables
from mutbl.language.conditions import (
    At,
    AtLeast,
    Below,
    Comparison,
    Condition,
    Equals,
    Matches,
    Nearest,
    Not,
    OneOf,
    Same,
    Scan,
    Test,
    Unique,
    is_comparison,
    is_of_tag,
    is_plain,
)
from mutbl.language.quoting import quote
from mutbl.language.terms import Template, Term, Var, term_text, variables_of


def predicate(feature: str) -> str:
    """Return the predicate of a feature. The prefix keeps it clear of Prolog's own names."""
    return feature if feature in (WORD, TAG) else quote(f"has_{feature}")


def number_predicate(feature: str) -> str:
    """Return the predicate of a feature's numbers."""
    return quote(f"num_{feature}")


def table_predicate(feature: str) -> str:
    """Return the predicate that gives an attribute of each tag."""
    return quote(f"of_{feature}")


def float_text(number: float) -> str:
    """Return a number as a float of Prolog, which has a point even before an exponent."""
    text = repr(number)
    return text if "." in text else text.replace("e", ".0e")


class GoalWriter:
    """Writes the goals of one clause. It names its variables apart from the user's."""

    def __init__(self, template: Template) -> None:
        self._template = template
        self._taken = {variable.name for variable in template.variables}
        self._names = {
            variable: variable.name if _is_plain_name(variable.name) else self._fresh("V")
            for variable in template.variables
        }
        self._here = self._fresh("P")

    def _conditions(self, conditions: Iterable[Condition], finding: bool = False) -> list[str]:
        """A line for each condition, or for each goal of a long one.

        Only when `finding` rules are the template's variables unbound.
        """
        lines, loose = [], loose_variables(self._template) if finding else {}
        for each in finders_first(conditions):
            for variable in [variable for variable in loose if variable in each.values]:
                _, test = loose.pop(variable)
                name = "cut" if is_comparison(test) else "occurs"
                lines.append(f"{name}({quote(test.feature)},{self._text(variable)})")
            goals = (", " if is_plain(each) else ",\n").join(self._goals(each))
            lines.append(goals if is_simple(each) else self._once_each(goals, each, finding))
        return lines

    def _once_each(self, goals: str, condition: Condition, finding: bool) -> str:
        """Only Lager's own forms count a token once for each offset that matches."""
        if goals.startswith("\\+"):
            return goals
        goals, variables = goals.replace("\n", "\n    "), variables_of(None, None, [condition])
        if not (finding and variables):
            return f"once(( {goals} ))"
        values, ways, distinct = _list(map(self._text, variables)), *map(self._fresh, ["Ws", "Set"])
        found = f"findall({values},\n  ( {goals} ),\n  {ways})"
        return f"{found},\nsort({ways},{distinct}), member({values},{distinct})"

    def _goals(self, condition: Condition) -> Iterator[str]:
        match condition:
            case At(offsets=(0,)):
                there = self._here
            case At():
                there = self._fresh(self._here, numbered=True)
                yield self._step(there, self._here, condition.offsets, 1)
            case Nearest():
                there = self._fresh(self._here, numbered=True)
                yield from self._nearest(_list(condition.nearest_first), there, condition.where)
            case Scan():
                there, offsets = (
                    self._fresh(self._here, numbered=True),
                    _list(condition.nearest_first),
                )
                if condition.step:
                    offsets = self._fresh("Offsets")
                    yield from self._to_the_edge(condition.offsets[0], condition.step, offsets)
                yield from self._nearest(offsets, there, condition.where, condition.until)
            case Not():
                goals = (", " if is_plain(condition.condition) else ",\n     ").join
                yield f"\\+ ( {goals(self._goals(condition.condition))} )"
                return
            case _:
                assert_never(condition)
        yield self._fact(condition.test, there)

    def _to_the_edge(self, first: int, step: int, offsets: str) -> Iterator[str]:
        size, edge, place, offset = map(self._fresh, ["Size", "Edge", "K", "O"])
        start, sign = first - step, "+" if step > 0 else "-"
        goals = f"between(0,inf,{size}), {edge} is {self._here}{first:+}{sign}{size}"
        yield f"once(({goals}, tag({edge},[])))"
        goals = f"between(1,{size},{place}), {offset} is {start}{sign}{place}"
        yield f"findall({offset}, ({goals}), {offsets})"

    def _nearest(
        self, offsets: str, there: str, where: Test | None, until: Test | None = None
    ) -> Iterator[str]:
        stops, offset = [test for test in (where, until) if test], self._fresh("O")
        nearer = self._fresh("Nearer") if stops else "_"
        yield f"append({nearer},[{offset}|_],{offsets})"
        yield f"{there} is {self._here}+{offset}"
        if where:
            yield self._fact(where, there)
        for test in stops:
            other, spot = self._fresh("N"), self._fresh("Q")
            closer = f"member({other},{nearer}), {spot} is {self._here}+{other}"
            yield f"\\+ ({closer}, {self._fact(test, spot)})"

    def _from_word(self, condition: Condition) -> list[str]:
        if condition.offsets == (0,):
            return [self._fact(condition.test, self._here)]
        there = self._fresh(self._here, numbered=True)
        step = self._step(self._here, there, condition.offsets, -1)
        return [f"{self._fact(condition.test, there)}, {step}"]

    def _step(self, to: str, start: str, offsets: Sequence[int], direction: int) -> str:
        if len(offsets) == 1:
            return f"{to} is {start}{direction * offsets[0]:+}"
        offset, sign = self._fresh("O"), "+" if direction > 0 else "-"
        return f"member({offset},{_list(offsets)}), {to} is {start}{sign}{offset}"

    def _fact(self, test: Test, position: str) -> str:
        values = ",".join(map(self._text, test.terms))
        match test:
            case Equals():
                return self._has(test.feature, position, values)
            case Unique():
                return f"unique({position},{values})"
            case AtLeast() | Below():
                return self._comparison(test, position, values)
            case OneOf():
                value = self._fresh("X")
                check = f"memberchk({value},[{values}])"
            case Matches():
                value = self._fresh("X")
                check = f"matching({test.value},{value})"
            case Same():
                value = self._fresh("X")
                check = self._has(test.feature, self._here, value)
            case _:
                assert_never(test)
        return f"{self._has(test.feature, position, value)}, {check}"

    def _has(self, feature: str, position: str, value: str) -> str:
        """The facts of an attribute of the tag are about tags, since positions change theirs."""
        if feature == TAG or not is_of_tag(feature):
            return f"{predicate(feature)}({position},{value})"
        tag = self._fresh("T")
        return f"tag({position},{tag}), {table_predicate(feature)}({tag},{value})"

    def _comparison(self, test: Comparison, position: str, value: str) -> str:
        number = self._fresh("X")
        fact = f"{number_predicate(test.feature)}({position},{number})"
        goal = f"once(({fact}, {number} {test.sign} {value}))"
        return (
            f"cut({quote(test.feature)},{value}), {goal}" if isinstance(test.value, Var) else goal
        )

    def _text(self, term: Term) -> str:
        if isinstance(term, float):
            return float_text(term)
        return self._names[term] if isinstance(term, Var) else term_text(term)

    def _fresh(self, stem: str, numbered: bool = False) -> str:
        names = (f"{stem}{number or ''}" for number in count(1 if numbered else 0))
        name = next(name for name in names if name not in self._taken)
        self._taken.add(name)
        return name


def _is_plain_name(name: str) -> bool:
    return name.isascii() and name[0] != "_"


def _list(items: Iterable[object]) -> str:
    return f"[{','.join(map(str, items))}]"
