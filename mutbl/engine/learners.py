"""The four learners behind one interface: which rules are best now, and apply one of them."""

import json
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, ClassVar
from zlib import crc32

from mutbl import progress
from mutbl.corpus.data import Cell
from mutbl.engine.facts import fact_requests, renewing_requests
from mutbl.engine.fast_clauses import fast_programs
from mutbl.engine.forms import condition_term, form_term
from mutbl.engine.lite_clauses import lite_program
from mutbl.engine.numbering import Numbering
from mutbl.engine.problem import Problem
from mutbl.engine.prolog import Session, warm_up
from mutbl.engine.refinement import Patterns
from mutbl.errors import InputError
from mutbl.language.quoting import quote
from mutbl.language.terms import Rule, tag_set


class Engine(ABC):
    """A learner that has been given its problem, in a session of its own."""

    module: ClassVar[str]

    def __init__(self, session: Session, problem: Problem, limit: int | None) -> None:
        self._session, self._problem, self._limit = session, problem, limit
        self._best: list[Rule] = []
        self.threshold = problem.search.threshold

    @abstractmethod
    def start(self) -> None:
        """Hand the problem to Prolog."""

    @abstractmethod
    def best(self, count: int) -> list[Rule]:
        """Return at most `count` rules that are good enough, the best first. No tag changes."""

    @abstractmethod
    def apply(self, rule: Rule) -> list[int] | None:
        """Apply one of the rules that `best` has just returned. Return its tokens, if known."""

    @abstractmethod
    def tags(self) -> Sequence[Cell]:
        """Return the tags as they stand in Prolog. A set of them is sorted."""

    def retag(self, tags: Mapping[int, Cell]) -> bool:
        """Give some tokens these other tags, and tell whether the engine could."""
        return False

    def set_cells(self, cells: Mapping[str, Mapping[int, Cell]]) -> bool:
        """Give some features these other cells at some tokens, and tell whether it could."""
        return False

    def _take(self, rule: Rule) -> int:
        """Return a rule's place among the best, from 1. Once it is applied, they are stale."""
        place, self._best = self._best.index(rule) + 1, []
        return place


class Lite(Engine):
    """Lager's learner. `cycled` tells whether the tags have come back to an earlier state."""

    module = "lite_run"

    def start(self) -> None:
        problem, search = self._problem, self._problem.search
        self._templates = {template.name: template for template in problem.templates}
        self.cycled = False
        for request in fact_requests(problem):
            self._session.send(request)
        program = lite_program(problem.templates, search.order, problem.has_sets)
        self._session.add_clauses("lite", program)
        if search.objective:
            file = ",".join(map(quote, search.objective))
            self.use_objective(self._session.ask(f"user_features:load_objective({file})"))
        errors = self._session.ask(f"lite_run:start({search.threshold},{_accuracy(problem)})")
        self.errors: list[int] = [errors]  # at first, and after each rule

    def use_objective(self, module: str) -> None:
        """Score rules by objective/3 of this Prolog module, in place of pos - neg."""
        self._session.ask(f"lite_run:use_objective({quote(module)})")

    def best(self, count: int) -> list[Rule]:
        self._best = [self._rule(*row) for row in self._session.ask(f"lite_run:best({count})")]
        return list(self._best)

    def apply(self, rule: Rule) -> None:
        errors, tags = self._session.ask(f"lite_run:apply_rule({self._take(rule)})")
        self.errors.append(errors)
        self.cycled = tags == "seen"

    def set_cells(self, cells: Mapping[str, Mapping[int, Cell]]) -> bool:
        """Each predicate that differs gets all its facts anew. A round takes longer than that."""
        old = self._problem
        columns = {
            name: [changed.get(token, cell) for token, cell in enumerate(old.features[name])]
            for name, changed in cells.items()
        }
        self._problem, self._best = replace(old, features={**old.features, **columns}), []
        for request in renewing_requests(old, self._problem):
            self._session.send(request)
        return True

    def tried(self) -> list[tuple[Rule, bool]]:
        """Return the candidates of the last `best`, and for each whether count0 was cut off."""
        rows = self._session.ask("lite_run:tried")
        return [(self._rule(*row), outcome == "cut") for *row, outcome in rows]

    def tags(self) -> Sequence[Cell]:
        return list(map(tag_set, self._session.ask("lite_run:tags")))

    def _rule(self, name: str, arguments: list[object], pos: int, neg: int) -> Rule:
        values = [value if isinstance(value, str | float) else None for value in arguments]
        return self._templates[name].rule(values, pos, neg)


class _Numbered(Engine):
    """A learner that works on arrays of numbers.

    A round may take less than a millisecond. So the message that applies a rule also asks for the
    next best one, and learning needs one round trip for each rule.
    """

    def __init__(self, session: Session, problem: Problem, limit: int | None) -> None:
        super().__init__(session, problem, limit)
        self._numbering, self._is_asked, self._applied = Numbering(problem), False, 0

    def start(self) -> None:
        problem, search = self._problem, self._problem.search
        for number, request in enumerate(self._numbering.column_requests()):
            self._session.send(request)
            progress.reach(number / self._numbering.width)
        changed = [problem.positions[token] for token in problem.changed]
        self._session.send(f"text:open_text({len(self._numbering)},{changed})")
        self._start(f"goal({search.threshold},{_accuracy(problem)},'{search.order}')")

    @abstractmethod
    def _start(self, goal: str) -> None: ...

    def best(self, count: int) -> list[Rule]:
        if not (self._is_asked and count == 1):
            self._session.send(f"{self.module}:best({count})")
        self._is_asked, self._best, self._positions = False, [], []
        for *row, positions in json.loads(self._session.answer()):
            self._best.append(self._rule(*row))
            self._positions.append(positions)
        return list(self._best)

    def _rule(self, *row: Any) -> Rule:
        number, options, arguments, pos, neg = row
        template = self._problem.templates[number - 1].subset(options)
        rule: Rule = template.rule(self._numbering.values(arguments), pos, neg)
        return rule

    def apply(self, rule: Rule) -> list[int]:
        place, self._applied = self._take(rule), self._applied + 1
        request = f"{self.module}:apply_rule({place})"
        if self._applied != self._limit and not self._problem.live:
            request, self._is_asked = f"session:in_turn({request},{self.module}:best(1))", True
        self._session.send(request)
        return list(map(self._problem.token_at, self._positions[place - 1]))

    def tags(self) -> Sequence[Cell]:
        self._is_asked = False
        return list(map(self._numbering.tags, self._session.ask(f"{self.module}:tags")))

    def set_cells(self, cells: Mapping[str, Mapping[int, Cell]]) -> bool:
        columns = self._numbering.changed_columns(cells)
        if columns is None:
            return False
        self._best, self._is_asked = [], False
        self._send_cells(columns, cells)
        return True

    def _send_cells(self, columns: str, cells: Mapping[str, Mapping[int, Cell]]) -> None:
        self._session.send(f"{self.module}:set_cells({columns})")


class _Retagging(_Numbered):
    """A learner that can follow a change that it did not choose."""

    def retag(self, tags: Mapping[int, Cell]) -> bool:
        """It cannot for sets of tags, for a tag that it never saw, or in the `stored` order."""
        problem, numbers = self._problem, list(map(self._numbering.number, tags.values()))
        if problem.has_sets or problem.search.order == "stored" or None in numbers:
            return False
        pairs = (f"{n}-{problem.positions[token]}" for token, n in zip(tags, numbers, strict=True))
        self._best, self._is_asked = [], False
        self._session.send(f"{self.module}:set_tags([{','.join(pairs)}])")
        return True


class Fast(_Retagging):
    """The exact, incremental learner."""

    module = "fast"

    def _start(self, goal: str) -> None:
        shares = ",".join(map(quote, fast_programs(self._numbering)))
        progress.begin("Counting the rules")
        self._session.ask(f"fast:start({goal},[{shares}])")

    def _send_cells(self, columns: str, cells: Mapping[str, Mapping[int, Cell]]) -> None:
        """The ledger must also know which tokens can see those cells."""
        seeing = {p for name, tokens in cells.items() for p in self._problem.seeing(name, tokens)}
        self._session.send(f"fast:set_cells({columns},{sorted(seeing)})")


class Refine(_Retagging):
    """The learner that grows each rule, a condition at a time."""

    module = "refine_run"

    def _start(self, goal: str) -> None:
        self._patterns = Patterns(self._numbering)
        facts, workers = quote("\n".join(self._patterns.facts())), self._problem.search.jobs - 1
        self._session.ask(f"refine_run:start({goal},{facts},{workers})")

    def _rule(self, *row: Any) -> Rule:
        return self._patterns.rule(*row)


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
            options = (condition_term(numbering, each, template) for each in template.options)
            form = form_term(numbering, template)
            yield f"template({number},[{variables}],{form},options({','.join(options)}))."


LEARNERS: dict[str, type[Engine]] = {"fast": Fast, "lite": Lite, "lazy": Lazy, "refine": Refine}


@contextmanager
def started(problem: Problem, limit: int | None = None) -> Iterator[Engine]:
    """Start an engine for at most `limit` rules, and stop it when the `with` block ends."""
    kind = LEARNERS[problem.search.algorithm]
    if kind is Lazy and problem.has_sets:
        raise InputError(
            "the lazy learner keeps one tag a token; for sets of tags use fast or lite"
        )
    problem.check_ranges()
    progress.begin("Loading the corpus")
    warm_up(kind.module)
    engine = kind(session := Session(kind.module), problem, limit)
    with session:
        engine.start()
        yield engine


def _accuracy(problem: Problem) -> str:
    return "{}/{}".format(*problem.search.accuracy.as_integer_ratio())
