"""A corpus as the facts of the lite learner: for a session, or as a file for plain swipl."""

import re
from collections.abc import Iterator, Sequence
from functools import cache

from mutbl.corpus.data import Cell, each_value
from mutbl.engine.lite_clauses import float_text, lite_program, number_predicate, predicate
from mutbl.engine.problem import Problem
from mutbl.engine.prolog import SOURCES
from mutbl.language.numbers import numbers_in
from mutbl.language.quoting import quote
from mutbl.language.terms import TAG, tag_set

_PIECE = 50_000  # facts in one request, so that no request keeps Ctrl-C waiting

_HEADER = """\
:- encoding(utf8).

/*  A corpus, its templates and Lager's learner, in one file. Written by mutbl.

    ?- tbl({threshold}).        Learn rules, print them and apply them.
    ?- pos(Rule).     A rule that corrects an error, once for each error.
    ?- neg(Rule).     The same for the right tags that a given Rule spoils.
    ?- tag(A, B, P).  Position P is tagged A and should be tagged B.
*/

:- dynamic tag/2, tag/3, confused/2, tried/3, seen/1, min_accuracy/1.
:- discontiguous pos/1, neg/1, app/1.
:- initialization(note_confusions).
"""


def fact_requests(problem: Problem) -> Iterator[str]:
    """Yield the requests that load the corpus into a lite session."""
    for name, pairs in _feature_facts(problem):
        for start in range(0, max(1, len(pairs)), _PIECE):
            piece = ",".join(f"({p})- {value}" for p, value in pairs[start : start + _PIECE])
            yield f"lite_run:add_facts({name},[{piece}])"
    facts = _tag_facts(problem)
    for start in range(0, len(facts), _PIECE):
        yield f"lite_run:add_tags([{','.join(facts[start : start + _PIECE])}])"


def stand_alone_program(problem: Problem) -> str:
    """Return one Prolog file with the learner, the compiled templates and the facts."""
    accuracy = problem.search.accuracy
    facts = [f"min_accuracy({accuracy.numerator} rdiv {accuracy.denominator}).\n"] * (accuracy > 0)
    facts += [":- dynamic truth/2.\n"] * problem.has_sets
    for name, pairs in _feature_facts(problem):
        lines = "".join(f"{name}({p},{value}).\n" for p, value in pairs)
        facts.append(lines or f":- dynamic {name}/2.\n")
    facts.append("".join(f"{fact}.\n" for fact in _tag_facts(problem)))
    files = ["lite.pl", "facts.pl", *["set_facts.pl"] * problem.has_sets]
    sections = {
        "The learner": "\n".join(map(_definitions, files)),
        "The templates": lite_program(problem.templates, problem.search.order, problem.has_sets),
        "The corpus": "\n".join(facts),
    }
    body = "".join(f"\n\n%%% {title}\n\n{text}" for title, text in sections.items())
    return _HEADER.format(threshold=problem.search.threshold) + body


def _definitions(file: str) -> str:
    """Return a module's clauses and their comments, without what makes it a module."""
    text = (SOURCES / file).read_text(encoding="utf-8").partition("*/\n")[2]
    return re.sub(r"(?m)^:- thread_local .*\n+", "", text).lstrip("\n")


def _feature_facts(problem: Problem) -> Iterator[tuple[str, Sequence[tuple[int | str, str]]]]:
    """Yield each predicate of arity 2, with the arguments of each of its facts."""
    for feature in problem.bounds:
        cells = zip(problem.positions, problem.features[feature], strict=True)
        numbers = [(p, float_text(number)) for p, cell in cells for number in numbers_in(cell)]
        yield number_predicate(feature), numbers
    if problem.bounds:
        yield "cut", [(quote(f), float_text(b)) for f, each in problem.bounds.items() for b in each]
    atom = cache(quote)
    if problem.has_sets:
        yield "truth", [(problem.positions[n], atom(problem.truth[n])) for n in _stored(problem)]
    edges = [(p, "[]") for p in problem.gaps()] if problem.search.edges else []
    columns: dict[str, Sequence[Cell]] = {**problem.texts, TAG: _tags(problem)}
    for feature, column in columns.items():
        places = zip(problem.positions, column, strict=True)
        pairs = [(p, atom(value)) for p, cell in places for value in each_value(cell)]
        yield predicate(feature), sorted(pairs + edges) if edges else pairs


def _tag_facts(problem: Problem) -> list[str]:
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
