"""Templates to the pos/neg/app clauses of the lite learner, laid out to be read."""

from collections.abc import Iterable, Sequence

from mutbl.corpus.data import WORD
from mutbl.engine.lite_goals import GoalWriter
from mutbl.engine.sources import statement_term
from mutbl.language.conditions import Condition, Equals, is_plain
from mutbl.language.quoting import quote
from mutbl.language.terms import (
    ADD,
    REDUCE,
    REPLACE,
    Template,
    Term,
    Var,
    keeps_sets,
    variables_of,
)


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


class _Writer(GoalWriter):
    """Writes one clause."""

    def __init__(self, template: Template) -> None:
        super().__init__(template)
        self._any_tag = template.source is None
        self._old = self._fresh("Old") if self._any_tag else self._text(template.source)
        self._new = self._text(template.target)

    def term(self) -> str:
        """Return the template itself, with the variables that its clauses have."""
        names = {variable.name: name for variable, name in self._names.items()}
        return f"{statement_term(self._template, names)}.\n"

    def pos(self) -> str:
        return self._clause(
            "pos", self._helped() + self._conditions(self._template.conditions, finding=True)
        )

    def neg(self) -> str:
        """A word is rarer than a tag, so look from the word to the token where there is one."""
        conditions = list(self._template.conditions)
        goals = self._harmed()
        words = [each for each in conditions if _is_word(each)]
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


def _is_word(condition: Condition) -> bool:
    return is_plain(condition) and [condition.test] == [Equals(WORD, v) for v in condition.values]


def _hang(start: str, parts: Iterable[str]) -> str:
    """Return the parts one under another, the first on the same line as `start`."""
    return start + ",\n".join(parts).replace("\n", "\n" + " " * len(start))


def _group(goals: Sequence[str]) -> str:
    return _hang("( ", goals) + " )"


def _call(name: str, *arguments: str) -> str:
    return _hang(f"{name}(", arguments) + ")"


def _once(goals: Sequence[str]) -> str:
    return _call("once", _group(goals))
