"""A corpus as the facts of the lite learner."""

from collections.abc import Iterator, Sequence
from functools import cache

from mutbl.corpus.data import Cell, each_value
from mutbl.engine.lite_goals import float_text, number_predicate, predicate, table_predicate
from mutbl.engine.problem import Problem
from mutbl.engine.variables import loose_variables
from mutbl.language.conditions import Attribute, is_comparison, is_of_tag, term_text
from mutbl.language.numbers import numbers_in
from mutbl.language.quoting import quote
from mutbl.language.terms import TAG, tag_set, tests_of

_PIECE = 50_000  # facts in one request, so that no request keeps Ctrl-C waiting


def fact_requests(problem: Problem) -> Iterator[str]:
    """Yield the requests that load the corpus into a lite session."""
    for name, pairs in feature_facts(problem):
        yield from _adding(name, pairs)
    facts = tag_facts(problem)
    for start in range(0, len(facts), _PIECE):
        yield f"lite_run:add_tags([{','.join(facts[start : start + _PIECE])}])"


def renewing_requests(old: Problem, new: Problem) -> Iterator[str]:
    """Yield the requests that give a session with the features of one problem those of another."""
    for (name, before), (_, pairs) in zip(feature_facts(old), feature_facts(new), strict=True):
        if pairs != before:
            yield f"lite_run:remove_facts({name})"
            yield from _adding(name, pairs)


def _adding(name: str, pairs: Sequence[tuple[int | str, str]]) -> Iterator[str]:
    for start in range(0, max(1, len(pairs)), _PIECE):
        piece = ",".join(f"({p})- {value}" for p, value in pairs[start : start + _PIECE])
        yield f"lite_run:add_facts({name},[{piece}])"


def feature_facts(problem: Problem) -> Iterator[tuple[str, Sequence[tuple[int | str, str]]]]:
    """Yield each predicate of arity 2, with the arguments of each of its facts."""
    for feature in problem.bounds:
        cells = zip(problem.positions, problem.features[feature], strict=True)
        numbers = [(p, float_text(number)) for p, cell in cells for number in numbers_in(cell)]
        yield number_predicate(feature), numbers
    if problem.bounds:
        yield "cut", [(quote(f), float_text(b)) for f, each in problem.bounds.items() for b in each]
    yield from _value_facts(problem)
    atom = cache(quote)
    if problem.has_sets:
        yield "truth", [(problem.positions[n], atom(problem.truth[n])) for n in _stored(problem)]
    edges = [(p, "[]") for p in problem.gaps()] if problem.search.edges else []
    columns: dict[str, Sequence[Cell]] = {**problem.texts, TAG: _tags(problem)}
    for feature, column in columns.items():
        places = zip(problem.positions, column, strict=True)
        pairs = [(p, atom(value)) for p, cell in places for value in each_value(cell)]
        yield predicate(feature), sorted(pairs + edges) if edges else pairs


def _value_facts(problem: Problem) -> Iterator[tuple[str, list[tuple[str, str]]]]:
    """Yield the values for loose variables, each tag's attributes, and what the patterns match."""
    choices = (
        (quote(test.feature), term_text(value))
        for template in problem.templates
        for variable, (_, test) in loose_variables(template).items()
        for value in problem.choices(template)[variable]
        if not is_comparison(test)
    )
    if any(map(loose_variables, problem.templates)):
        yield "occurs", list(dict.fromkeys(choices))
    for name in dict.fromkeys(test.feature for test in tests_of(problem.templates)):
        if isinstance(name, Attribute) and is_of_tag(name):
            pairs = [(quote(t), quote(v)) for t in problem.every_tag for v in name.values_in(t)]
            yield table_predicate(name), [*pairs, ("[]", "[]")]
    matched = (
        (str(pattern), quote(value))
        for name, patterns in problem.patterns.items()
        for value in problem.values_of(name, problem.every_tag)
        for pattern in patterns
        if pattern.is_in(value)
    )
    if problem.patterns:
        yield "matching", list(dict.fromkeys(matched))


def tag_facts(problem: Problem) -> list[str]:
    atom, tags = cache(quote), _tags(problem)
    return [
        f"tag({atom(tag)},{atom(problem.truth[token])},{problem.positions[token]})"
        for token in _stored(problem)
        for tag in each_value(tags[token])
    ]


def _tags(problem: Problem) -> Sequence[Cell]:
    return (
        [tag_set(each_value(cell)) for cell in problem.tags] if problem.has_sets else problem.tags
    )


def _stored(problem: Problem) -> list[int]:
    """Return the tokens in the `stored` order."""
    changed = set(problem.changed)
    return [
        *(token for token in range(len(problem.tags)) if token not in changed),
        *problem.changed,
    ]
