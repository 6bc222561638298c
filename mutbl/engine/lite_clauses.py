"""Templates to the pos/neg/app clauses of the lite learner, laid out to be read."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from typing import assert_never

from mutbl.corpus.data import WORD
from mutbl.engine.sources import operand
from mutbl.language.conditions import (
    At,
    AtLeast,
    Below,
    Comparison,
    Condition,
    Equals,
    Nearest,
    Test,
    Unique,
    is_plain,
)
from mutbl.language.quoting import quote
from mutbl.language.terms import (
    ADD,
    REDUCE,
    REPLACE,
    TAG,
    Template,
    Term,
    Var,
    keeps_sets,
    term_text,
    variables_of,
)

# An atom in quotes, a bare atom, a variable, or the start of a comparison with a negative bound.
_TOKEN = re.compile(r"'(?:[^'\\]|\\x\w+\\|\\.)*'| where |(?P<word>[a-z]\w*)|\w+|<-(?=[0-9])")


def predicate(feature: str) -> str:
    """Return the predicate of a feature. The prefix keeps it clear of Prolog's own names."""
    return feature if feature in (WORD, TAG) else quote(f"has_{feature}")


def number_predicate(feature: str) -> str:
    """Return the predicate of a feature's numbers."""
    return quote(f"num_{feature}")


def float_text(number: float) -> str:
    """Return a number as a float of Prolog, which has a point even before an exponent."""
    text = repr(number)
    return text if "." in text else text.replace("e", ".0e")


def lite_program(
    templates: Sequence[Template], order: str, sets: bool = False, as_terms: bool = False
) -> str:
    """Return the three clauses of each template, under the template as a comment or as a term.

    They are for sets of tags if `sets` says so, or if a template needs that.
    """
    writer = _SetWriter if sets or keeps_sets(templates) else _Writer
    parts = []
    for each in templates:
        parts.append(writer(each).term() if as_terms else f"% {each}\n")
        parts += writer(each).pos(), writer(each).neg(), writer(each).app(order)
    return "\n".join(parts)


class _Writer:
    """Writes one clause. It names the variables, so that ours never clash with the user's."""

    def __init__(self, template: Template) -> None:
        self._template = template
        self._taken = {variable.name for variable in template.variables}
        self._names = {
            variable: variable.name if _is_plain_name(variable.name) else self._fresh("V")
            for variable in template.variables
        }
        self._any_tag = template.source is None
        self._old = self._fresh("Old") if self._any_tag else self._text(template.source)
        self._new = self._text(template.target)
        self._here = self._fresh("P")

    def term(self) -> str:
        """Return the template itself, spelt so that Prolog reads it with prolog/operators.pl."""
        names = {variable.name: name for variable, name in self._names.items()}

        def respelt(token: re.Match[str]) -> str:
            if token["word"]:
                return operand(token[0])
            return "< -" if token[0] == "<-" else names.get(token[0], token[0])

        return _TOKEN.sub(respelt, str(self._template)) + "\n"

    def pos(self) -> str:
        return self._clause("pos", self._helped() + self._conditions(self._template.conditions))

    def neg(self) -> str:
        """A word is rarer than a tag, so look from the word to the token where there is one."""
        conditions = list(self._template.conditions)
        goals = self._harmed()
        words = [each for each in conditions if _is_word(each.test) and is_plain(each)]
        if words:
            conditions.remove(words[0])
            goals = self._from_word(words[0]) + goals
        target = self._template.target
        body = variables_of(self._template.source, None, self._template.conditions)
        used = self._any_tag or target in body
        return self._clause("neg", goals + self._conditions(conditions), None if used else target)

    def app(self, order: str) -> str:
        here, tagged, change = self._here, self._changeable(), self._change()
        tests = self._conditions(self._template.conditions)
        holds = [_once(tests)] if tests else []
        if order == "stored":
            return self._clause("app", [_call("forall", _group(tagged + holds), change)])
        found, visits = self._fresh("Ps"), self._fresh("Visits")
        if order == "delayed":
            first = _call("findall", here, _group(tagged + holds), found)
            return self._clause("app", [first, f"forall(member({here},{found}), {change})"])
        goals = [
            f"findall({here}, ({', '.join(tagged)}), {found})",
            f"sort(0, {'@<' if order == 'left-to-right' else '@>'}, {found}, {visits})",
            _call("forall", _group([f"member({here},{visits})", *holds]), change),
        ]
        return self._clause("app", goals)

    def _clause(self, name: str, goals: Iterable[str], unused: Term = None) -> str:
        """A variable that the body never uses gets an underscore, or Prolog would warn."""
        names = [f"_{n}" if v == unused else n for v, n in self._names.items()]
        rule = quote(self._template.name) + (f"({','.join(names)})" if names else "")
        return f"{name}({rule}) :-\n{_hang('    ', goals)}.\n"

    def _position(self) -> str:
        return self._here if self._template.conditions else "_"

    def _helped(self) -> list[str]:
        old, new = self._old, self._new
        return [f"confused({old},{new})", f"tag({old},{new},{self._position()})"]

    def _harmed(self) -> list[str]:
        return self._tagged(self._old, self._position())

    def _changeable(self) -> list[str]:
        return self._tagged("_", self._here)

    def _change(self) -> str:
        return f"retag({self._here},{self._new})"

    def _tagged(self, truth: str, position: str) -> list[str]:
        goals = [f"tag({self._old},{truth},{position})"]
        return [*goals, self._is_not_new(self._old)] if self._any_tag else goals

    def _is_not_new(self, variable: str) -> str:
        """A tag could be an operator, such as `table`, which brackets make a plain atom."""
        new = self._new if isinstance(self._template.target, Var) else f"({self._new})"
        return f"{variable} \\== {new}"

    def _conditions(self, conditions: Iterable[Condition]) -> list[str]:
        """A line for each condition, or for each goal of a long one."""
        return [(", " if is_plain(each) else ",\n").join(self._goals(each)) for each in conditions]

    def _goals(self, condition: Condition) -> Iterator[str]:
        match condition:
            case At(offsets=(0,)):
                there = self._here
            case At():
                there = self._fresh(self._here, numbered=True)
                yield self._step(there, self._here, condition.offsets, 1)
            case Nearest():
                there = self._fresh(self._here, numbered=True)
                yield from self._nearest(condition.nearest_first, condition.where, there)
            case _:
                assert_never(condition)
        yield self._fact(condition.test, there)

    def _nearest(self, offsets: Sequence[int], where: Test, there: str) -> Iterator[str]:
        offset, nearer, other = self._fresh("O"), self._fresh("Nearer"), self._fresh("N")
        spot = self._fresh("Q")
        yield f"append({nearer},[{offset}|_],{_list(offsets)})"
        yield f"{there} is {self._here}+{offset}"
        yield self._fact(where, there)
        closer = f"member({other},{nearer}), {spot} is {self._here}+{other}"
        yield f"\\+ ({closer}, {self._fact(where, spot)})"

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
        value = self._text(test.value)
        match test:
            case Equals():
                return f"{predicate(test.feature)}({position},{value})"
            case Unique():
                return f"unique({position},{value})"
            case AtLeast() | Below():
                return self._comparison(test, position, value)
            case _:
                assert_never(test)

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


class _SetWriter(_Writer):
    """Writes one clause for sets of tags, on the facts of prolog/set_facts.pl."""

    def _helped(self) -> list[str]:
        if self._any_tag:
            return [f"truth({self._here},{self._new})", *self._guard()]
        if self._template.action == REPLACE:
            return super()._helped()
        old, truth = self._old, self._fresh("Truth")
        return [
            f"confused({old},{truth})",
            f"tag({old},{truth},{self._position()})",
            *self._guard(),
        ]

    def _harmed(self) -> list[str]:
        if self._template.action == ADD:
            truth = self._fresh("Truth")
            return [f"truth({self._here},{truth})", self._is_not_new(truth), *self._guard()]
        return super()._harmed() + ([] if self._any_tag else self._guard())

    def _changeable(self) -> list[str]:
        tokens = [f"truth({self._here},_)"] if self._any_tag else super()._changeable()
        return tokens + self._guard()

    def _change(self) -> str:
        action = self._template.action
        old = "0" if action == ADD else "_" if self._any_tag else self._old
        return f"retag({self._here},{old},{self._new if action in (REPLACE, ADD) else 0})"

    def _position(self) -> str:
        return self._here if self._template.action == REDUCE else super()._position()

    def _guard(self) -> list[str]:
        """Keep a rule from a token that it would leave as it is, or must leave alone."""
        if self._template.action == ADD:
            return [f"\\+ tag({self._here},{self._new})"]
        if self._template.action == REDUCE or self._any_tag:
            return [f"\\+ unique({self._here},{self._new})"]
        return []


def _is_word(test: Test) -> bool:
    return test == Equals(WORD, test.value)


def _is_plain_name(name: str) -> bool:
    return name.isascii() and name[0] != "_"


def _list(offsets: Iterable[int]) -> str:
    return f"[{','.join(map(str, offsets))}]"


def _hang(start: str, parts: Iterable[str]) -> str:
    """Return the parts one under another, the first on the same line as `start`."""
    return start + ",\n".join(parts).replace("\n", "\n" + " " * len(start))


def _group(goals: Sequence[str]) -> str:
    return _hang("( ", goals) + " )"


def _call(name: str, *arguments: str) -> str:
    return _hang(f"{name}(", arguments) + ")"


def _once(goals: Sequence[str]) -> str:
    return _call("once", _group(goals))
