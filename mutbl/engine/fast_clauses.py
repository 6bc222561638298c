"""Templates to the clauses of the fast learner: template/4, positive/4 and negative/5.

prolog/ledger.pl says what they mean. There is one positive and one negative clause for each
offset at which a template reads the tag. It reads the cells near the token once, and then has
a branch for each of those templates.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import prod

from mutbl.engine.forms import condition_term, form_term, is_simple
from mutbl.engine.numbering import NOTHING, Numbering
from mutbl.engine.variables import checked_variables, finders_first
from mutbl.language.conditions import Condition, Test, is_about_set, is_plain
from mutbl.language.limits import MAX_OFFSET
from mutbl.language.terms import ADD, DELETE, REDUCE, REPLACE, Template, Term, Var, variables_of

_FAR = MAX_OFFSET + 1  # as an offset: any other place in the sentence
_RIGHT_OR_WRONG = {"positive": "Tag \\== Truth", "negative": "Tag == Truth"}
_AS_A_SET = {"positive": "Tag \\== [Truth]", "negative": "true"}


def fast_programs(numbering: Numbering) -> list[str]:
    """Deal the templates of a numbered problem to its jobs, and return the clauses for each."""
    templates = list(enumerate(numbering.problem.templates, 1))
    jobs = max(1, min(numbering.problem.search.jobs, len(templates)))
    hands: list[list[tuple[int, Template]]] = [[] for _ in range(jobs)]
    loads = [0] * jobs
    for number, template in sorted(templates, key=lambda each: -_work(each[1])):
        job = loads.index(min(loads))
        hands[job].append((number, template))
        loads[job] += _work(template)
    return [_program(numbering, sorted(hand)) for hand in hands]


def _work(template: Template) -> int:
    """Guess what a changed tag costs: the rules that it touches, by the length of their keys."""
    instances = prod(len(each.offsets) for each in template.conditions if is_plain(each))
    return (instances + len(_tag_offsets(template)) - 1) * (len(template.variables) + 1)


def _program(numbering: Numbering, templates: Sequence[tuple[int, Template]]) -> str:
    clauses = [_template_fact(numbering, number, each) for number, each in templates]
    offsets = {number: _tag_offsets(template) for number, template in templates}
    for offset in sorted(set().union(*offsets.values())):
        seeing = [(number, each) for number, each in templates if offset in offsets[number]]
        clauses += [_Clause(numbering, kind, offset).text(seeing) for kind in _RIGHT_OR_WRONG]
    return "\n".join(clauses)


def _template_fact(numbering: Numbering, number: int, template: Template) -> str:
    rule, context = (
        _compound(f"{letter}{number}", [numbering.term(v, template) for v in variables])
        for letter, variables in (("t", template.variables), ("c", _context_variables(template)))
    )
    return f"template({rule},{number},{context},{form_term(numbering, template)})."


def _tag_offsets(template: Template) -> set[int]:
    if any(each.step for each in template.conditions if each.reads_tags):
        return {0, _FAR}
    return {0}.union(*(each.offsets for each in template.conditions if each.reads_tags))


def _context_conditions(template: Template) -> list[Condition]:
    """The conditions that do not depend on the new tag, or on a value that another one finds.

    A wider context only takes more off a count of negatives, which may always be too low.
    """
    finders = [each for each in template.conditions if not checked_variables(each)]
    if template.action in (DELETE, REDUCE):
        return finders
    return [
        each
        for each in finders
        if not (isinstance(template.target, Var) and template.target in each.values)
    ]


def _context_variables(template: Template) -> tuple[Var, ...]:
    return variables_of(template.source, None, _context_conditions(template))


def _is_inlined(condition: Condition) -> bool:
    """Tell whether the clause tests a condition itself. It hands the others to matching.pl."""
    return is_plain(condition) and is_simple(condition)


def _compound(name: str, arguments: Sequence[str]) -> str:
    return f"{name}({','.join(arguments)})" if arguments else name


@dataclass
class _Clause:
    """One clause. Q is the token, and P, where a tag changes, stands at `offset` from it."""

    numbering: Numbering
    kind: str
    offset: int
    cells: dict[tuple[int, int], str] = field(default_factory=dict)

    def text(self, templates: Sequence[tuple[int, Template]]) -> str:
        branches = [", ".join(_Branch(self, each).goals(number)) for number, each in templates]
        width, offset = self.numbering.width, "far" if self.offset == _FAR else self.offset
        token = "in_sentence(P,Columns,Q)" if self.offset == _FAR else f"Q is P - {offset}, Q > 0"
        goals = [
            f"Columns = columns({','.join(f'F{n}' for n in range(1, width + 1))})",
            f"{token}, arg(Q,F2,Truth), integer(Truth), arg(Q,F1,Tag)",
            (_AS_A_SET if self.numbering.problem.has_sets else _RIGHT_OR_WRONG)[self.kind],
            *(f"{_spot(o)} is Q + {o}" for o in sorted({o for _, o in self.cells})),
            *(f"arg({_spot(o)},F{column},{name})" for (column, o), name in self.cells.items()),
            "( " + "\n    ; ".join(branches) + "\n    )",
        ]
        results = "Found" if self.kind == "positive" else "Truth,Found"
        return f"{self.kind}({offset},P,Columns,{results}) :-\n    " + (",\n    ".join(goals) + ".")

    def cell(self, test: Test, offset: int) -> str:
        column = self.numbering.column(test)
        return self.cells.setdefault((column, offset), f"F{column}{_spot(offset)}")


def _spot(offset: int) -> str:
    return f"Left{-offset}" if offset < 0 else f"Right{offset}"


class _Branch:
    """The goals that list one template's distinct instances at the token."""

    def __init__(self, clause: _Clause, template: Template) -> None:
        self._clause, self._template = clause, template
        self._numbering = clause.numbering
        self._known: dict[Term, str] = {}  # the Prolog variable that holds each of ours

    def goals(self, number: int) -> Iterator[str]:
        template, positive = self._template, self._clause.kind == "positive"
        if self._numbering.problem.has_sets:
            yield from self._helps_a_set() if positive else self._harms_a_set()
        else:
            if template.source is not None:
                yield from self._equal(template.source, "Tag")
            if positive:
                yield from self._equal(template.target, "Truth")
        conditions = (
            finders_first(template.conditions) if positive else _context_conditions(template)
        )
        pivot = self._pivot()
        for condition in conditions:
            yield from self._pivot_goals(pivot) if condition is pivot else self._goals(condition)
        variables = template.variables if positive else _context_variables(template)
        name = f"{'t' if positive else 'c'}{number}"
        yield f"Found = {_compound(name, [self._known[variable] for variable in variables])}"

    def _helps_a_set(self) -> Iterator[str]:
        """Tag is a list here. A rule helps if it adds the true tag, or takes out another."""
        template = self._template
        if template.action == REDUCE:
            yield "Tag = [_,_|_]"
        if template.action in (REPLACE, ADD):
            yield from self._equal(template.target, "Truth")
        if template.action == ADD:
            yield "\\+ memberchk(Truth,Tag)"
        if template.source is not None:
            old = self._known[template.source] = self._numbering.term(template.source, template)
            yield f"member({old},Tag), {old} \\== Truth"

    def _harms_a_set(self) -> Iterator[str]:
        template = self._template
        if template.action == REDUCE:
            yield "Tag = [_,_|_]"
        if template.action != ADD:
            yield "memberchk(Truth,Tag)"
        if template.source is not None:
            yield from self._equal(template.source, "Truth")

    def _pivot(self) -> Condition | None:
        """Return the one plain condition that sees P, if there is just one, and one tag at P."""
        if self._numbering.problem.has_sets:
            return None
        offset = self._clause.offset
        seeing = [c for c in self._template.conditions if c.reads_tags and offset in c.offsets]
        return seeing[0] if offset and len(seeing) == 1 and _is_inlined(seeing[0]) else None

    def _pivot_goals(self, pivot: Condition) -> Iterator[str]:
        """A value that the other offsets supply as well is not lost or gained with P's tag."""
        changing = self._clause.cell(pivot.test, self._clause.offset)
        yield from self._equal(pivot.values[0], changing)
        for offset in pivot.offsets:
            if offset != self._clause.offset:
                yield f"{changing} \\== {self._clause.cell(pivot.test, offset)}"

    def _goals(self, condition: Condition) -> Iterator[str]:
        return (self._plain_goals if _is_inlined(condition) else self._calling_goals)(condition)

    def _plain_goals(self, condition: Condition) -> Iterator[str]:
        [term] = condition.values
        cells = [self._clause.cell(condition.test, offset) for offset in condition.offsets]
        value = self._numbering.term(term, self._template)
        if self._numbering.has_lists(condition.test):
            if len(cells) > 1:
                yield f"append([{','.join(cells)}],{self._local('All', condition)})"
            values = self._local("All", condition) if len(cells) > 1 else cells[0]
        elif len(cells) > 1:
            values = f"[{','.join(cells)}]"
        else:
            yield from self._inside(cells[0], condition)
            yield from self._equal(term, cells[0])
            return
        if not isinstance(term, Var) or term in self._known:
            yield f"memberchk({self._known.get(term, value)},{values})"
            return
        self._known[term] = value
        if len(cells) > 1:
            yield f"sort({values},{self._local('Set', condition)})"
        yield f"member({value},{self._local('Set', condition) if len(cells) > 1 else values})"
        yield from self._inside(value, condition)

    def _calling_goals(self, condition: Condition) -> Iterator[str]:
        for term in condition.values:
            name = self._numbering.term(term, self._template)
            if self._known.setdefault(term, name) != name:
                yield f"{name} = {self._known[term]}"
        holds = "holds" if is_simple(condition) else "holds_distinctly"
        yield f"{holds}({condition_term(self._numbering, condition, self._template)},Q,Columns)"

    def _equal(self, term: Term, cell: str) -> Iterator[str]:
        if isinstance(term, Var) and term not in self._known:
            self._known[term] = cell
        else:
            yield f"{cell} == {self._known.get(term) or self._numbering.term(term, self._template)}"

    def _inside(self, value: str, condition: Condition) -> Iterator[str]:
        beyond = not self._numbering.problem.search.edges and condition.offsets != (0,)
        if beyond or is_about_set(condition.test):
            yield f"{value} \\== {NOTHING}"

    def _local(self, stem: str, condition: Condition) -> str:
        return f"{stem}{self._template.conditions.index(condition)}"
