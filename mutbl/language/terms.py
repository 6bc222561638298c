"""Rules and templates as data, and their printed form."""

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations
from typing import TYPE_CHECKING, Any, NamedTuple

from mutbl.corpus.data import TAG as TAG
from mutbl.corpus.data import Cell, each_value
from mutbl.language.conditions import At, Nearest, ValueSet, is_about_set, is_comparison, is_of_tag
from mutbl.language.conditions import Term as Term
from mutbl.language.conditions import Value as Value
from mutbl.language.conditions import Var as Var
from mutbl.language.conditions import term_text as term_text


class _ReleasedCondition:
    """What a released pickle makes of a condition, before its rule takes the real one."""

    def __setstate__(self, state: list[Any]) -> None:
        test, offsets, where, place = state
        self.real = Nearest(test, offsets, where, place) if where else At(test, offsets, place)


if TYPE_CHECKING:
    from mutbl.language.conditions import Condition, Test
else:  # Released pickles look these names up here.
    from mutbl.language.conditions import AtLeast, Below, Place, Unique  # noqa: F401
    from mutbl.language.conditions import Equals as Test

    Condition = _ReleasedCondition

# Orders of application: all at once, or token by token in one of three sequences.
ORDERS = ("delayed", "left-to-right", "right-to-left", "stored")

# What a rule does to a token's tags. All but the first need a set of tags on each token.
REPLACE, ADD, DELETE, REDUCE = "replace", "add", "delete", "reduce"


class Scope(NamedTuple):
    """What the names in rules and templates stand for: the `target` column, and the `features`.

    If the target is not known, the heads say what it is called. The `sets` were named elsewhere.
    """

    target: str | None = None
    features: Container[str] = ()
    sets: Mapping[str, ValueSet] = {}

    def refusal(self, name: str) -> str:
        """Say what is wrong with a rule that would change the column of this name."""
        remedy = f"; write {TAG}, or name the columns with --columns" * (self.target == TAG)
        return f"this would change {name}, but the target is {self.target}{remedy}"


NO_SCOPE = Scope()


@dataclass(frozen=True)
class Rule:
    """Change the tag `source` (None: any tag) to `target` where all the conditions hold.

    With another `action`, `target` is the tag that is added to a token's set or taken from it, and
    `source` is None or that same tag.

    A learnt rule also knows its template, the values of that template's variables, and how
    many training tokens it made right (`pos`) and wrong (`neg`). Those do not count in `==`.
    """

    source: str | None
    target: str
    conditions: tuple[Condition, ...] = ()
    template: str | None = field(default=None, compare=False)
    args: tuple[Value, ...] = field(default=(), compare=False)
    pos: int | None = field(default=None, compare=False)
    neg: int | None = field(default=None, compare=False)
    action: str = REPLACE

    def __setstate__(self, state: list[object] | dict[str, object]) -> None:
        """A pickle of version 1.0.0 holds a list, which ends before the action."""
        named = zip(self.__match_args__, state, strict=False)
        vars(self).update(named if isinstance(state, list) else state)
        vars(self)["conditions"] = tuple(getattr(each, "real", each) for each in self.conditions)

    def __str__(self) -> str:
        return _statement(self, map(str, self.conditions))

    def __repr__(self) -> str:
        return f"<Rule {self}>"

    def changed(self, tags: Cell) -> Cell:
        """Return what a token's tags become where the rule applies: one tag, or else a tuple."""
        if self.action == REPLACE and (self.source is None or isinstance(tags, str)):
            return self.target
        if self.action == REPLACE:
            return tag_set(self.target if tag == self.source else tag for tag in tags)
        if self.action == ADD:
            return tag_set((*each_value(tags), self.target))
        return tag_set(tag for tag in each_value(tags) if tag != self.target)


@dataclass(frozen=True, slots=True)
class Template:
    """A rule with variables.

    With `options` it stands for 2^n templates: `conditions` and any subset of the options.
    """

    name: str
    variables: tuple[Var, ...]
    source: str | Var | None
    target: str | Var
    conditions: tuple[Condition, ...] = ()
    options: tuple[Condition, ...] = ()
    action: str = REPLACE

    def __str__(self) -> str:
        parts = [str(condition) for condition in self.conditions]
        if self.options:
            parts.append(f"subsets({', '.join(map(str, self.options))})")
        names = ",".join(variable.name for variable in self.variables)
        name = f"{self.name}({names})" if names else self.name
        return f"{name} # {_statement(self, parts)}"

    def rule(self, args: Sequence[Value], pos: int | None = None, neg: int | None = None) -> Rule:
        """Return the rule that has these values for the variables."""
        values: dict[Term, Value] = dict(zip(self.variables, args, strict=True))
        source = values[self.source] if isinstance(self.source, Var) else self.source
        target = values[self.target] if isinstance(self.target, Var) else self.target
        assert isinstance(source, str | None)
        assert isinstance(target, str), "a token's tag is never the edge"
        conditions = tuple(each.mapped(lambda t: values.get(t, t)) for each in self.conditions)
        return Rule(source, target, conditions, self.name, tuple(args), pos, neg, self.action)

    def subset(self, numbers: Sequence[int]) -> "Template":
        """Return the plain template that has the options with these numbers, counted from 1."""
        if not self.options:
            return self
        conditions = self.conditions + tuple(self.options[number - 1] for number in numbers)
        used = variables_of(self.source, self.target, conditions)
        return replace(
            self,
            name="_".join([self.name, *map(str, numbers or [0])]),
            variables=tuple(variable for variable in self.variables if variable in used),
            conditions=conditions,
            options=(),
        )

    def subsets(self) -> Iterator["Template"]:
        """Yield the plain templates that this one stands for, the smaller ones first."""
        numbers = range(1, len(self.options) + 1)
        for size in range(len(numbers) + 1):
            yield from map(self.subset, combinations(numbers, size))


def variables_of(source: Term, target: Term, conditions: Iterable[Condition]) -> tuple[Var, ...]:
    """Return the variables of a head and a body, in the order in which they first occur."""
    terms = [source, target, *(value for each in conditions for value in each.values)]
    return tuple(dict.fromkeys(term for term in terms if isinstance(term, Var)))


def conditions_of(statements: Iterable[Rule | Template]) -> Iterator[Condition]:
    """Yield every condition of these rules or templates."""
    for statement in statements:
        yield from statement.conditions
        if isinstance(statement, Template):
            yield from statement.options


def tests_of(statements: Iterable[Rule | Template]) -> Iterator[Test]:
    """Yield every test of these rules or templates."""
    return (test for condition in conditions_of(statements) for test in condition.tests)


def features_of(statements: Iterable[Rule | Template]) -> list[str]:
    """Return the features that these rules or templates read, but for those of the tag."""
    names = (test.feature for test in tests_of(statements))
    return [name for name in dict.fromkeys(names) if not is_of_tag(name)]


def compared_features(statements: Iterable[Rule | Template]) -> list[str]:
    """Return the features that these rules or templates compare with a bound."""
    return list(dict.fromkeys(t.feature for t in tests_of(statements) if is_comparison(t)))


def keeps_sets(statements: Sequence[Rule | Template]) -> bool:
    """Tell whether any of these rules or templates is written for sets of tags."""
    unique = map(is_about_set, tests_of(statements))
    return any(each.action != REPLACE for each in statements) or any(unique)


def tag_set(tags: Iterable[str]) -> Cell:
    """Return tags as a token holds them: one as it is, and any other number as a tuple."""
    distinct = tuple(dict.fromkeys(tags))
    return distinct[0] if len(distinct) == 1 else distinct


def reach_of(statements: Iterable[Rule | Template]) -> int:
    """Return how far to either side these rules or templates look.

    An open range looks further, but it stops at the first edge, so a gap of this width will do.
    """
    conditions = conditions_of(statements)
    return max((abs(o) for each in conditions for o in (*each.offsets, each.step)), default=0)


def _statement(statement: Rule | Template, parts: Iterable[str]) -> str:
    old = "_" if statement.source is None else term_text(statement.source)
    new = term_text(statement.target)
    heads = {REPLACE: f"{old}>{new}", ADD: f"0>{new}", DELETE: f"{old}>0", REDUCE: f"{old}>1"}
    head = f"{TAG}:{heads[statement.action]}"
    body = " & ".join(parts)
    return f"{head} <- {body}." if body else f"{head}."
