"""The search for rules, one rule at a time. It keeps an engine in step with the rules so far."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from math import inf, log
from typing import Any, NamedTuple, Self

from mutbl import progress
from mutbl.corpus.data import Cell
from mutbl.corpus.live import changed_cells
from mutbl.engine.learners import Engine, Lite, started
from mutbl.engine.problem import Problem
from mutbl.errors import warn
from mutbl.language.terms import Rule

_TRACED = 10  # candidates shown in a round, beside each one that takes the lead


class Taken(NamedTuple):
    """A rule that was applied, and the tokens that it changed if those are known."""

    rule: Rule
    tokens: Sequence[int] | None


class RuleSearch:
    """`problem_after` returns the problem that remains after some rules.

    An engine that cannot follow a change, or is interrupted, is stopped. The next question starts
    another on the problem that remains, so nothing but time is lost. The end of a `with` block
    stops the engine too.

    Features that read the tags change with them, and the engine is told of those cells as well.
    """

    def __init__(
        self, problem_after: Callable[[Sequence[Rule]], Problem], limit: int | None
    ) -> None:
        self.taken: list[Taken] = []
        self.objective: str | None = None  # the Prolog module that has the user's objective/3
        self.least = -inf  # the search ends at the first rule that scores less
        self._problem_after, self._limit = problem_after, limit
        self._engine: Engine | None = None
        self._problem: Problem | None = None  # as it stands now, if it has live features
        self._session, self._has_cycled = ExitStack(), False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: Any) -> None:
        self._engine = self._problem = None
        self._session.__exit__(*exception)

    @property
    def rules(self) -> list[Rule]:
        return [each.rule for each in self.taken]

    def best(self, count: int) -> list[Rule]:
        """Return at most `count` rules that are good enough, the best first."""
        with self.running() as engine:
            return [rule for rule in engine.best(count) if score_of(rule) >= self.least]

    def step(self, trace: Callable[[str], object] | None = None, earlier: int = 0) -> Rule | None:
        """Find the best rule and apply it. A trace counts its rounds from the `earlier` rules."""
        if self._has_cycled or (self._limit is not None and len(self.taken) >= self._limit):
            return None
        with self.running() as engine:
            if isinstance(engine, Lite) and engine.cycled:
                self._leave_cycle(engine.errors)
                return None
            rule = next(iter(self.best(1)), None)
            if trace and isinstance(engine, Lite):
                for line in _trace(earlier + len(self.taken) + 1, engine.tried(), rule):
                    trace(line)
            if rule:
                self.taken.append(Taken(rule, engine.apply(rule)))
                if self._problem:
                    self._follow(_new_tags(self.taken[-1], self._problem.tags, engine))
                counted = len(self.taken) / self._limit if self._limit else 0
                guessed = _share_done(self.taken[0].rule, rule, engine.threshold)
                progress.reach(max(counted, guessed))
            return rule

    def go_to(self, taken: Sequence[Taken], tags: Mapping[int, Cell] | None) -> None:
        """Go on from other rules, which give these tokens other `tags`, if that is known."""
        with ExitStack() as stopping:
            stopping.enter_context(self)
            has_followed = self._engine and tags is not None and self._engine.retag(tags)
            self.taken, self._has_cycled = list(taken), False
            if has_followed:
                self._follow(tags or {})
                stopping.pop_all()

    @contextmanager
    def running(self) -> Iterator[Engine]:
        """Yield the engine, which is started if there is none."""
        with ExitStack() as stopping:
            stopping.enter_context(self)
            if self._engine is None:
                left = None if self._limit is None else self._limit - len(self.taken)
                problem = self._problem or self._problem_after(self.rules)
                self._problem = problem if problem.live else None
                self._engine = self._session.enter_context(started(problem, left))
                progress.begin("Looking for rules")
            if self.objective and isinstance(self._engine, Lite):
                self._engine.use_objective(self.objective)
            yield self._engine
            stopping.pop_all()

    def _follow(self, tags: Mapping[int, Cell]) -> None:
        """The engine has given some tokens these tags. Hand it the cells that change with them."""
        if not (self._engine and (old := self._problem)):
            return
        new = self._problem = old.after(tags)
        cells = {name: changed_cells(old.features[name], new.features[name]) for name in old.live}
        cells = {name: changed for name, changed in cells.items() if changed}
        if cells and not self._engine.set_cells(cells):
            self._engine = None
            self._session.close()

    def _leave_cycle(self, errors: Sequence[int]) -> None:
        """Keep the rules that leave the fewest `errors`, which count from the engine's start."""
        earlier, best = len(self.taken) - len(errors) + 1, errors.index(min(errors))
        message = (
            f"the lite learner came back to an earlier state after {len(self.taken)} rules "
            f"and would cycle for ever; stopped, and kept the first {earlier + best}, which leave "
            f"the fewest errors ({errors[best]})"
        )
        self.go_to(self.taken[: earlier + best], None)
        self._has_cycled = True
        warn(message)


def _new_tags(taken: Taken, tags: Sequence[Cell], engine: Engine) -> dict[int, Cell]:
    """Return the tags that a rule gave, which the engine has just applied to `tags`."""
    if taken.tokens is None:
        return changed_cells(tags, engine.tags())
    return {token: taken.rule.changed(tags[token]) for token in taken.tokens}


def score_of(rule: Rule) -> int:
    return (rule.pos or 0) - (rule.neg or 0)


def _share_done(first: Rule, last: Rule, threshold: int) -> float:
    """Guess how much of the search is over. Scores fall quickly at first, and then ever slower."""
    best, score = (max(threshold, score_of(each)) for each in (first, last))
    return (log((best + 1) / min(score, best)) / log((best + 1) / (threshold - 0.5))) ** 2


def _trace(number: int, tried: Sequence[tuple[Rule, bool]], winner: Rule | None) -> Iterator[str]:
    yield f"round {number}: bestof tried {len(tried)} candidates"
    for place, (rule, cut) in enumerate(tried):
        if cut and place < _TRACED:
            yield f"  pos {rule.pos:4}  count0 cut off above {rule.neg:<4}  {rule}"
        elif not cut:
            yield f"  pos {rule.pos:4}  neg {rule.neg:<4} leads with {score_of(rule):<5}  {rule}"
    if hidden := sum(cut for _, cut in tried[_TRACED:]):
        yield f"  and {hidden} more that count0 cut off"
    yield f"  winner: {winner}" if winner else "  no winner: learning ends"
