"""A corpus, its templates and the lite learner as one file for plain SWI-Prolog."""

from collections.abc import Sequence
from dataclasses import replace

from mutbl.engine.facts import feature_facts, tag_facts
from mutbl.engine.lite_clauses import lite_program
from mutbl.engine.problem import Problem
from mutbl.engine.prolog import SOURCES
from mutbl.files import StrPath
from mutbl.initial.tagger import Tagger
from mutbl.language.terms import Rule
from mutbl.model.model import Sentences
from mutbl.training.options import Options
from mutbl.training.problems import problem_of
from mutbl.training.run import Watchers, checked_start, learn_unknown_words

_HEADER = """\
:- encoding(utf8).

/*  A corpus, its templates and Lager's learner, in one file. Written by mutbl.

    ?- tbl({threshold}).        Learn rules, print them and apply them.
    ?- pos(Rule).     A rule that corrects an error, once for each error.
    ?- neg(Rule).     The same for the right tags that a given Rule spoils.
    ?- tag(A, B, P).  Position P is tagged A and should be tagged B.
*/

:- discontiguous pos/1, neg/1, app/1.
"""


def export_prolog(
    corpus: Sentences,
    *,
    task: str | None = None,
    templates: StrPath | None = None,
    threshold: int | None = None,
    min_accuracy: float | None = None,
    order: str | None = None,
    edges: bool | None = None,
    initial: str | Tagger | None = None,
    folds: int | None = None,
    seed: int | None = None,
    prolog: StrPath | None = None,
    numeric: Sequence[str] | str | None = None,
) -> str:
    """Return a Prolog program with the corpus, the compiled templates and the lite learner.

    The options mean what they do for `learn`.
    """
    start = checked_start(corpus, Options.of({**locals(), "algorithm": "lite"}))
    learn_unknown_words(start, unknown := list[Rule](), Watchers())
    problem, words = problem_of(start, unknown), start.text.cells([start.text.features.word_column])
    return stand_alone_program(replace(problem, features={**words, **problem.features}))


def stand_alone_program(problem: Problem) -> str:
    """Return one Prolog file with the learner, the compiled templates and the facts."""
    accuracy = problem.search.accuracy
    facts = [f"min_accuracy({accuracy.numerator} rdiv {accuracy.denominator}).\n"] * (accuracy > 0)
    for name, pairs in feature_facts(problem):
        lines = "".join(f"{name}({p},{value}).\n" for p, value in pairs)
        facts.append(lines or f":- dynamic {name}/2.\n")
    facts.append("".join(f"{fact}.\n" for fact in tag_facts(problem)))
    files = ["lite.pl", "objective.pl", "facts.pl", *["set_facts.pl"] * problem.has_sets]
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
    return text.replace(":- thread_local ", ":- dynamic ").lstrip("\n")
