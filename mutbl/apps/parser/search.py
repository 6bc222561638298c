"""The search for a parser's rules: what Python tells prolog/parser.pl, and what that asks."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import replace
from typing import Generic, TypeVar

import numpy as np

from mutbl.apps.parser.arrays import Flags
from mutbl.apps.parser.candidates import Candidates, Examples
from mutbl.apps.parser.columns import LEMMA, source_of
from mutbl.apps.parser.conditions import Condition, Has
from mutbl.apps.parser.rules import HeadRule, LabelRule
from mutbl.corpus.data import WORD
from mutbl.engine.prolog import Session

AnyRule = TypeVar("AnyRule", HeadRule, LabelRule)

_WIDTH, _DEPTH = 3, 4  # of the beam
_FALL = 3  # each round's bar is that many times lower

# A condition must earn its cost. Words and negations fit by chance more easily, so they cost more.
# So does every condition while the bar is high, which keeps the first rules short.
_COST, _FOR_A_WORD, _FOR_A_NEGATION, _SHARE_OF_BAR = 0.8, 0.5, 0.25, 0.1

_PIECE = 128  # bytes; Prolog takes quadratic time to read a number, so a set goes in pieces


class Problem(ABC, Generic[AnyRule]):
    """The training text as it stands. An action is a rule that has no conditions yet."""

    candidates: Candidates

    @abstractmethod
    def actions(self) -> Iterator[tuple[AnyRule, int]]:
        """Yield each action with the number of its positives."""

    @abstractmethod
    def examples(self, action: AnyRule) -> Examples: ...

    @abstractmethod
    def apply(self, rule: AnyRule, is_enough: Callable[[int, int], bool]) -> AnyRule | None:
        """Apply a rule and return it with its pos and neg, if those are enough."""


def learnt_rules(
    problem: Problem[AnyRule], threshold: int, accuracy: float
) -> Generator[AnyRule, None, None]:
    """Find, apply and yield rule after rule, in rounds that each ask for a lower score."""

    def is_enough(pos: int, neg: int) -> bool:
        return pos - neg >= threshold and pos >= accuracy * (pos + neg)

    with Session("parser") as session:
        bar = None
        while bar != threshold and (actions := list(problem.actions())):
            bar = max(threshold, (bar or max(pos for _, pos in actions)) // _FALL)
            limits = f"limits({_WIDTH},{_DEPTH},{bar},{float(accuracy):.9f})"
            step = session.ask(f"parser:begin_round({[pos for _, pos in actions]},{limits})")
            while step:
                kind, number, *body = step
                action = actions[number][0]
                if kind == "examine":
                    step = session.ask(f"parser:examined({number},{_sets(problem, action, bar)})")
                elif rule := problem.apply(_rule(action, body[0], problem.candidates), is_enough):
                    yield rule
                    step = session.ask(f"parser:applied({number})")
                else:
                    step = session.ask("parser:next_step")


def _rule(action: AnyRule, body: Sequence[int], candidates: Candidates) -> AnyRule:
    """In Prolog, a condition is its number plus one, with a minus for its negation."""
    conditions = tuple(candidates.condition(abs(number) - 1, number < 0) for number in body)
    return replace(action, conditions=conditions)


def _sets(problem: Problem[AnyRule], action: AnyRule, bar: int) -> str:
    """Return an action's examples and candidates as a Prolog term."""
    examples, cost = problem.examples(action), _COST + _SHARE_OF_BAR * bar
    pos, neg = examples.pos, len(examples.words) - examples.pos
    if pos < bar + cost or not neg:  # no condition could be of use
        return f"sets({pos},{neg},[])"
    numbers, plain, negated, holds = problem.candidates.sets(examples, bar + cost)
    rows = zip(
        numbers.tolist(),
        plain.tolist(),
        negated.tolist(),
        _bits(holds[:, :pos]),
        _bits(holds[:, pos:]),
        strict=True,
    )
    terms = []
    for number, is_plain, is_negated, positives, negatives in rows:
        own = cost + _FOR_A_WORD * _is_lexical(problem.candidates.condition(number))
        costs = f"{own if is_plain else 'no'},{own + _FOR_A_NEGATION if is_negated else 'no'}"
        terms.append(f"holds({number + 1},{costs},{positives},{negatives})")
    return f"sets({pos},{neg},[{','.join(terms)}])"


def _is_lexical(condition: Condition) -> bool:
    return isinstance(condition.test, Has) and source_of(condition.test.feature) in (WORD, LEMMA)


def _bits(rows: Flags) -> list[str]:
    """Return each row as a list of the pieces of an integer, the highest first."""
    packed = np.packbits(rows, axis=1, bitorder="little")[:, ::-1]
    whole, size = packed.tobytes(), packed.shape[1]
    texts = (whole[start : start + size].hex(",", _PIECE) for start in range(0, len(whole), size))
    return [f"[0x{text.replace(',', ',0x')}]" for text in texts]
