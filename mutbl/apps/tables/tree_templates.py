"""Entropy-guided templates, after Milidiú, dos Santos and Duarte (ACL 2008).

A tree learns the true tag, and the tests on the way to each of its splits make a template.
"""

import random
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from mutbl.apps.tables import questions
from mutbl.apps.tables.distillation import distilled_paths
from mutbl.apps.tables.numeric import NO_NUMBER
from mutbl.apps.tables.tree import ABOVE, MISSING, Grower, Question, Split, Step, Tree
from mutbl.caching import cached_property
from mutbl.corpus.data import Columns
from mutbl.language.conditions import At, AtLeast, Below, Condition, Equals, Unique, is_comparison
from mutbl.language.terms import REDUCE, TAG, Template, Var, variables_of

_OLD, _NEW, _OPEN = Var("A"), Var("B"), Var("C")
_FEW = 10
_OWN_TAG = At(Equals(TAG, _OPEN), (0,))

Body = frozenset[Condition]  # all its variables are _OPEN, and yet each is another


class Recipe(NamedTuple):
    """The `most` tokens to see, how to grow the trees, and the paths and pairs to keep.

    One that `distils` takes its paths from one tree that imitates a forest.
    """

    most: int
    trees: int
    depth: int
    by_ratio: bool
    paths: int
    pairs: int
    distils: bool = False


FOR_TEXT = Recipe(most=250_000, trees=1, depth=6, by_ratio=True, paths=80, pairs=20)
FOR_TABLES = Recipe(most=10_000, trees=8, depth=8, by_ratio=False, paths=240, pairs=60)
FOR_NUMBERS = FOR_TABLES._replace(paths=600, distils=True)


@dataclass(frozen=True)
class Cases:
    """Tokens to grow trees on, and the `terms` to ask about: each a feature and an offset.

    A feature is among the `texts`, or else among the `numbers`, with its `cuts`.
    """

    terms: Sequence[tuple[str, int]]
    texts: Columns
    numbers: Mapping[str, Sequence[float | None]]
    cuts: Mapping[str, Sequence[float]]
    first: Sequence[str]
    truth: Sequence[str]
    lengths: Sequence[int]
    recipe: Recipe

    @cached_property
    def tree(self) -> Tree:
        """The tree of all the tokens."""
        return self._grower.tree(range(len(self.truth)))

    def trees(self) -> Iterator[Tree]:
        """Yield that tree, and others that are made to look elsewhere.

        One does without the neighbours' tags, which are truer than any rule will find them. The
        rest see some of the tokens, and half the terms at a node.
        """
        yield self.tree
        draw, size = random.Random(0).sample, len(self.truth)
        if tags := {n for n, (name, offset) in enumerate(self.terms) if name == TAG and offset}:
            yield self._grower.tree(range(size), lambda terms: [n for n in terms if n not in tags])
        for _ in range(self.recipe.trees - 1):
            cases = sorted(draw(range(size), size - size * 3 // 10))
            yield self._grower.tree(cases, lambda terms: draw(terms, (len(terms) + 1) // 2))

    def distilled(self) -> Iterator[tuple[Sequence[Step], float]]:
        """Yield the paths of a tree that imitates a forest, each with its gain."""
        classes = questions.numbered(self.truth)
        return distilled_paths(list(self._questions(classes)), classes)

    def condition(self, step: Step) -> Condition:
        """Return the test that a branch makes. A value is left open, and a bound is not."""
        name, offset = self.terms[step.question]
        if step.cut is None:
            return At(Equals(name, _OPEN), (offset,))
        if step.answer == MISSING:
            return At(Equals(name, NO_NUMBER), (offset,))
        if not self.cuts[name]:  # the column has just one number, beside its gaps
            return At(Equals(name, _OPEN), (offset,))
        kind = AtLeast if step.answer == ABOVE else Below
        return At(kind(name, self._ascending[name][step.cut]), (offset,))

    @cached_property
    def _ascending(self) -> dict[str, list[float]]:
        return {name: sorted(cuts) for name, cuts in self.cuts.items()}

    @cached_property
    def _grower(self) -> Grower:
        classes = questions.numbered(self.truth)
        return Grower(self._questions(classes), classes, self.recipe.depth, self.recipe.by_ratio)

    def _questions(self, classes: list[int]) -> Iterator[Question]:
        """A token's own tag is its first one, and its neighbours' tags are the true ones."""
        answers = {name: questions.of_values(cells, classes) for name, cells in self.texts.items()}
        for name, numbers in self.numbers.items():
            answers[name] = questions.of_numbers(numbers, self._ascending[name])
        for name, offset in self.terms:
            if name == TAG and not offset:
                yield Question(questions.numbered(self.first))
            else:
                own = classes if name == TAG else answers[name]
                yield Question(questions.shifted(own, offset, self.lengths), name in self.numbers)


def tree_templates(cases: Cases, for_sets: bool = False) -> list[Template]:
    """Return the templates whose splits gain most, the shorter first.

    Templates `for_sets` of tags take a tag away.
    """
    bodies = _distilled_bodies(cases) if cases.recipe.distils else _open_bodies(cases)
    bodies = sorted(dict.fromkeys(bodies), key=len)
    place = {term: number for number, term in enumerate(cases.terms)}
    templates = [_template(f"t{number}", body, place) for number, body in enumerate(bodies, 1)]
    return list(map(_reducing, templates)) if for_sets else templates


def _distilled_bodies(cases: Cases) -> list[Body]:
    """Every bound is a constant, since the few real rows would only fit it to their noise."""
    paths = defaultdict[Body, float](float)
    for steps, gain in cases.distilled():
        paths[_body(map(cases.condition, steps))] += gain
    return _best(paths, cases.recipe.paths) or list(_single_tests(cases))


def _open_bodies(cases: Cases) -> list[Body]:
    """Return paths with and without their root, and last tests alone and with each earlier one.

    If those are few, the first terms join them.
    """
    paths, pairs = defaultdict[Body, float](float), defaultdict[Body, float](float)
    for tree in cases.trees():
        for split in tree.splits:
            for tests in _ways(cases, split):
                for part in filter(None, (tests, tests[1:])):
                    paths[_body(part)] += split.gain
                for body in dict.fromkeys(_body([t, tests[-1]]) for t in tests):
                    pairs[body] += split.gain
    bodies = [*_best(paths, cases.recipe.paths), *_best(pairs, cases.recipe.pairs)]
    return [*bodies, *_single_tests(cases)] if len(set(bodies)) < _FEW else bodies


def _ways(cases: Cases, split: Split) -> Iterator[list[Condition]]:
    """Yield the tests on the way to each branch. The last bound is left to the learner."""
    before = list(map(cases.condition, split.path))
    for last in dict.fromkeys(map(cases.condition, split.branches)):
        yield [*before, _opened(last)]


def _opened(condition: Condition) -> Condition:
    return condition.mapped(lambda _: _OPEN) if is_comparison(condition.test) else condition


def _body(tests: Iterable[Condition]) -> Body:
    """Of two bounds on one side, the later is the tighter. The own tag is tested in the head."""
    return frozenset({_opened(each): each for each in tests if each != _OWN_TAG}.values())


def _best(gains: Mapping[Body, float], count: int) -> list[Body]:
    return sorted(gains, key=lambda body: -gains[body])[:count]


def _single_tests(cases: Cases) -> Iterator[Body]:
    for name, offset in cases.terms[: cases.recipe.pairs]:
        for kind in (Below, AtLeast) if name in cases.numbers else (Equals,):
            yield _body([At(kind(name, _OPEN), (offset,))])


def _template(name: str, body: Body, place: Mapping[tuple[str, int], int]) -> Template:
    """The tests with constants come first, as they rule out most tokens."""

    def rank(each: Condition) -> tuple[bool, int, bool, str]:
        test = each.test
        term = place[test.feature, each.offsets[0]]
        return test.value == _OPEN, term, type(test) is Below, str(test)

    letters = iter("CDEFGHIJKLMN")
    conditions = tuple(
        c.mapped(lambda _: Var(next(letters))) if rank(c)[0] else c for c in sorted(body, key=rank)
    )
    return Template(name, variables_of(_OLD, _NEW, conditions), _OLD, _NEW, conditions)


def _reducing(template: Template) -> Template:
    """Return the template as one of Constraint Grammar, which trusts only a settled tag."""
    conditions = tuple(
        At(Unique(each.test.feature, *each.values), each.offsets) if each.reads_tags else each
        for each in template.conditions
    )
    variables = variables_of(_OLD, _OLD, conditions)
    return replace(template, variables=variables, target=_OLD, conditions=conditions, action=REDUCE)
