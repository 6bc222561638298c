"""What a learner is given."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import accumulate

from mutbl.caching import cached_property
from mutbl.corpus.data import Cell, Columns, each_value
from mutbl.corpus.live import LiveColumn, columns_at
from mutbl.corpus.positions import padded, token_positions
from mutbl.engine.cuts import quantile_cuts
from mutbl.engine.variables import loose_variables
from mutbl.errors import InputError
from mutbl.language.conditions import (
    ENDS,
    Attribute,
    Condition,
    Pattern,
    Value,
    is_comparison,
    is_of_tag,
)
from mutbl.language.terms import Template, Term, Var, conditions_of, keeps_sets, reach_of, tests_of

_MOST_CHOICES = 2000  # of values for the loose variables of one template


@dataclass(frozen=True)
class Search:
    """How to search for rules, and how to apply them.

    `objective` is the name and the text of a Prolog file that defines lite's objective/3.
    """

    algorithm: str = "fast"
    threshold: int = 2
    min_accuracy: float = 0.0
    order: str = "delayed"
    edges: bool = True
    samples: int = 6
    seed: int = 0
    jobs: int = 1
    objective: tuple[str, str] | None = None

    @property
    def accuracy(self) -> Fraction:
        """The least accuracy as a fraction, so that Prolog compares it without rounding."""
        return Fraction(self.min_accuracy).limit_denominator(10**9)


@dataclass(frozen=True)
class Problem:
    """The first and the true tag of each token, and every feature that the templates read.

    A tuple among the `tags` is a set of tags. `changed` lists the tokens that earlier rules
    changed, by their latest change; only the `stored` order cares. `cuts` has the bounds to try for
    each feature that a template compares with a variable; one that it lacks is cut at quantiles.
    The `live` features depend on the tags. `features` has their cells under these `tags`.
    """

    tags: Sequence[Cell]
    truth: Sequence[str]
    features: Columns
    lengths: Sequence[int]
    templates: Sequence[Template]
    search: Search
    changed: Sequence[int] = ()
    cuts: Mapping[str, Sequence[float]] = field(default_factory=dict)
    live: Mapping[str, LiveColumn] = field(default_factory=dict)

    def after(self, changes: Mapping[int, Cell]) -> "Problem":
        """Return the problem that remains once some tokens, in this order, have got other tags."""
        tags = list(self.tags)
        for token, tag in changes.items():
            tags[token] = tag
        changed = [*(token for token in self.changed if token not in changes), *changes]
        features = {**self.features, **columns_at(self.live, tags)}
        return replace(self, tags=tags, features=features, changed=changed)

    @cached_property
    def has_sets(self) -> bool:
        """Whether a token holds a set of tags."""
        return keeps_sets(self.templates) or tuple in map(type, self.tags)

    @cached_property
    def bounds(self) -> dict[str, list[float]]:
        """The cuts of each compared feature and the bounds that the templates name, ascending."""
        found: dict[str, set[float]] = {}
        comparisons = (test for test in tests_of(self.templates) if is_comparison(test))
        for name, bound in dict.fromkeys(
            (t.feature, t.value if isinstance(t.value, float) else None) for t in comparisons
        ):
            found.setdefault(name, set()).update(self._cuts(name) if bound is None else [bound])
        return {name: sorted(bounds) for name, bounds in found.items()}

    @cached_property
    def texts(self) -> Columns:
        """The features as the tests of their text need them.

        A column of numbers has about as many values as tokens. If the templates look only for
        some constants in it, such as the mark of a missing value, the rest are left out.
        """
        asked: dict[str, set[Term]] = {name: set() for name in self.bounds}
        for test in tests_of(self.templates):
            if test.feature in asked and not is_comparison(test):
                asked[test.feature].update(test.terms or [Var("Any")])
        columns = {name: cells for name, cells in self.features.items() if asked.get(name, True)}
        for name, terms in asked.items():
            if terms and not any(isinstance(term, Var) for term in terms):
                cells = columns[name]
                columns[name] = [tuple(v for v in each_value(c) if v in terms) for c in cells]
        return columns

    @cached_property
    def every_tag(self) -> list[str]:
        """The tags that a token has, should have, or may be given by a template."""
        named = (each.target for each in self.templates if isinstance(each.target, str))
        return sorted({*self.truth, *named}.union(*map(each_value, set(self.tags))))

    @cached_property
    def patterns(self) -> dict[str, list[Pattern]]:
        """The regular expressions that the templates try on each feature."""
        found: dict[str, list[Pattern]] = {}
        for test in dict.fromkeys(tests_of(self.templates)):
            if isinstance(test.value, Pattern):
                found.setdefault(test.feature, []).append(test.value)
        return found

    def values_of(self, feature: str, tags: Sequence[str]) -> list[str]:
        """Return the values of a feature in order. Those of the tag are taken from these `tags`."""
        cells: Iterable[Cell] = tags if is_of_tag(feature) else self.features[feature]
        if is_of_tag(feature) and isinstance(feature, Attribute):
            cells = map(feature.values_in, set(tags))
        return sorted(set[str]().union(*map(each_value, set(cells))))

    def choices(self, template: Template) -> dict[Var, list[Value]]:
        """Return the values that each loose variable of a template takes."""
        found: dict[Var, list[Value]] = {}
        for variable, (condition, test) in loose_variables(template).items():
            found[variable] = list(self._range_of(test.feature, is_comparison(test)))
            if (count := math.prod(map(len, found.values()))) > _MOST_CHOICES:
                raise _refusal(
                    condition,
                    f"{variable.name} stands only in a negation, a set or a barrier, so it takes "
                    f"every value of {test.feature}. That makes {count:,} rules for each error, "
                    f"and {_MOST_CHOICES:,} is the most; name the value, or test for "
                    f"{variable.name} in a plain condition too",
                )
        return found

    def check_ranges(self) -> None:
        """Refuse templates that would have to search the whole corpus at every token."""
        for each in conditions_of(self.templates):
            if each.step and not self.search.edges:
                raise _refusal(
                    each,
                    f"without edges, a range to the {ENDS[each.step]} runs through the whole "
                    f"corpus, which the {self.search.algorithm} learner cannot search; give "
                    "--edges, or a number for the last offset",
                )

    def _range_of(self, feature: str, is_compared: bool) -> Sequence[Value]:
        if is_compared:
            return self.bounds[feature]
        return [*[None] * self.search.edges, *self.values_of(feature, self.truth)]

    @cached_property
    def positions(self) -> list[int]:
        """The position of each token. Prolog counts from 1."""
        return token_positions(self._stretches, self._gap, first=1)

    def token_at(self, position: int) -> int:
        """Return the token at a position, which is less by the gaps before it."""
        return position - 1 - self._gap * bisect_right(self._gap_starts, position)

    def seeing(self, feature: str, tokens: Iterable[int]) -> set[int]:
        """Return the positions from which a template may read a feature of these tokens."""
        reading = [each for each in conditions_of(self.templates) if feature in each.features]
        positions, starts = [self.positions[token] for token in tokens], self._gap_starts
        if any(each.step for each in reading):
            sentences = {bisect_right(starts, position) for position in positions}
            return {p for n in sentences for p in range(starts[n - 1] + self._gap, starts[n])}
        offsets = {0}.union(*(each.offsets for each in reading))  # 0 is for same(...)
        return {position - offset for position in positions for offset in offsets}

    def padded(self, cells: Sequence[str], filler: str) -> list[str]:
        """Return a cell for each position: the tokens' cells, and `filler` in the gaps."""
        return padded(cells, self._stretches, self._gap, filler)

    def gaps(self) -> Iterator[int]:
        """Yield the positions that hold no token."""
        for start in self._gap_starts:
            yield from range(start, start + self._gap)

    def _cuts(self, name: str) -> Iterable[float]:
        cuts = self.cuts[name] if name in self.cuts else quantile_cuts(self.features[name])
        return (float(cut) + 0.0 for cut in cuts if math.isfinite(cut))

    @cached_property
    def _gap(self) -> int:
        return reach_of(self.templates)

    @cached_property
    def _gap_starts(self) -> list[int]:
        return list(accumulate((self._gap + length for length in self._stretches), initial=1))

    @property
    def _stretches(self) -> Sequence[int]:
        return self.lengths if self.search.edges else [len(self.tags)]


def _refusal(condition: Condition, message: str) -> InputError:
    return (
        condition.place.error(message) if condition.place else InputError(f"{condition}: {message}")
    )
