"""The three learners behind one interface: start, next rule, stop."""

import json
import sys
from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import repeat
from typing import ClassVar
from zlib import crc32

from mutbl import progress
from mutbl.corpus.data import Cell
from mutbl.engine.clauses import lite_program
from mutbl.engine.contexts import fast_programs
from mutbl.engine.facts import fact_requests
from mutbl.engine.numbering import Numbering
from mutbl.engine.problem import Problem
from mutbl.engine.prolog import Session, warm_up
from mutbl.errors import InputError
from mutbl.language.quoting import quote
from mutbl.language.terms import Rule, tag_set


class Learner(ABC):
    """A learner that has been given its problem, in a session of its own."""

    module: ClassVar[str]

    def __init__(self, session: Session, problem: Problem, limit: int) -> None:
        self._session, self._problem, self._limit = session, problem, limit
        self._changed: list[bytes] = []

    @abstractmethod
    def start(self) -> None:
        """Hand the problem to Prolog."""

    @abstractmethod
    def next_rule(self) -> Rule | None:
        """Find the next rule and apply it to the corpus. Return None if there is none."""

    @abstractmethod
    def tags(self) -> Sequence[Cell]:
        """Return the tags as they stand in Prolog. A set of them is sorted."""

    def changed_tokens(self) -> Iterator[list[int]]:
        """Yield the tokens that each of its rules changed, unless it keeps no record of them."""
        for positions in map(json.loads, self._changed):
            yield list(map(bisect_left, repeat(self._problem.positions), positions))


class Lite(Learner):
    """Lager's learner. If it comes back to an earlier state, `cycled` is set and it ends."""

    module = "lite_run"

    def start(self) -> None:
        problem, search = self._problem, self._problem.search
        self._templates = {template.name: template for template in problem.templates}
        self.cycled = False
        for request in fact_requests(problem):
            self._session.ask(request)
        program = lite_program(problem.templates, search.order, problem.has_sets)
        self._session.add_clauses("lite", program)
        errors = self._session.ask(f"lite_run:start({search.threshold},{_accuracy(problem)})")
        self.errors: list[int] = [errors]  # at first, and after each rule

    def next_rule(self) -> Rule | None:
        answer = self._session.ask("lite_run:next_rule")
        if isinstance(answer, str):
            self.cycled = answer == "cycle"
            return None
        name, arguments, pos, neg, errors = answer
        self.errors.append(errors)
        return self._rule(name, arguments, pos, neg)

    def tried(self) -> list[tuple[Rule, bool]]:
        """Return the last round's candidates, and for each whether count0 was cut off."""
        return [
            (self._rule(name, arguments, pos, neg), outcome == "cut")
            for name, arguments, pos, neg, outcome in self._session.ask("lite_run:tried")
        ]

    def tags(self) -> Sequence[Cell]:
        return list(map(tag_set, self._session.ask("lite_run:tags")))

    def _rule(self, name: str, arguments: list[object], pos: int, neg: int) -> Rule:
        values = [value if isinstance(value, str | float) else None for value in arguments]
        return self._templates[name].rule(values, pos, neg)


class _Numbered(Learner):
    """A learner that works on arrays of numbers, and looks for a rule before it is asked."""

    def __init__(self, session: Session, problem: Problem, limit: int) -> None:
        super().__init__(session, problem, limit)
        self._numbering = Numbering(problem)

    def start(self) -> None:
        problem, search = self._problem, self._problem.search
        self._session.tell(self._numbering.column_requests(), self._numbering.width)
        changed = [problem.positions[token] for token in problem.changed]
        self._session.ask(f"text:open_text({len(self._numbering)},{changed})")
        self._start(f"goal({search.threshold},{_accuracy(problem)},'{search.order}')")
        self._answers = self._session.answers(f"{self.module}:next_rule", self._limit)

    @abstractmethod
    def _start(self, goal: str) -> None: ...

    def next_rule(self) -> Rule | None:
        answer = next(self._answers)
        if answer == "done":
            return None
        number, options, arguments, pos, neg, changed = answer
        self._changed.append(changed)
        template = self._problem.templates[int(number) - 1].subset(options)
        return template.rule(self._numbering.values(arguments), pos, neg)

    def tags(self) -> Sequence[Cell]:
        return list(map(self._numbering.tags, self._session.ask(f"{self.module}:tags")))


class Fast(_Numbered):
    """The exact, incremental learner."""

    module = "fast"

    def _start(self, goal: str) -> None:
        shares = ",".join(map(quote, fast_programs(self._numbering)))
        progress.begin("Counting the rules")
        self._session.ask(f"fast:start({goal},[{shares}])")


class Lazy(_Numbered):
    """Samuel's Monte Carlo learner."""

    module = "lazy"

    def _start(self, goal: str) -> None:
        search = self._problem.search
        self._session.add_clauses("lazy", "\n".join(self._template_facts()))
        seed = crc32(str(search.seed).encode())  # so that near seeds give unlike numbers
        self._session.ask(f"lazy:start({goal},{search.samples},{seed})")

    def _template_facts(self) -> Iterator[str]:
        numbering = self._numbering
        for number, template in enumerate(self._problem.templates, 1):
            variables = ",".join(numbering.term(each, template) for each in template.variables)
            options = ",".join(numbering.condition(each, template) for each in template.options)
            yield f"template({number},[{variables}],{numbering.form(template)},options({options}))."


LEARNERS: dict[str, type[Learner]] = {"fast": Fast, "lite": Lite, "lazy": Lazy}


@contextmanager
def started(problem: Problem, limit: int | None) -> Iterator[Learner]:
    """Start a learner for at most `limit` rules, and stop it when the `with` block ends."""
    kind = LEARNERS[problem.search.algorithm]
    if kind is Lazy and problem.has_sets:
        raise InputError(
            "the lazy learner keeps one tag a token; for sets of tags use fast or lite"
        )
    progress.begin("Loading the corpus")
    warm_up(kind.module)
    learner = kind(session := Session(kind.module), problem, limit or sys.maxsize)
    with session:
        learner.start()
        yield learner


def _accuracy(problem: Problem) -> str:
    return "{}/{}".format(*problem.search.accuracy.as_integer_ratio())
