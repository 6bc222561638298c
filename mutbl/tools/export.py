"""A corpus, its templates and the lite learner as one file for plain SWI-Prolog."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from mutbl.engine.facts import feature_facts, tag_facts
from mutbl.engine.lite_clauses import lite_program
from mutbl.engine.problem import Problem
from mutbl.engine.sources import definitions, operator_directives
from mutbl.errors import InputError
from mutbl.files import StrPath
from mutbl.initial.tagger import Tagger
from mutbl.language.quoting import quote
from mutbl.language.terms import Rule, reach_of
from mutbl.model.model import Model, Sentences, scored_corpus
from mutbl.model.scores import check_tag_set
from mutbl.training.options import Options
from mutbl.training.problems import problem_of
from mutbl.training.run import Watchers, checked_start, learn_unknown_words
from mutbl.training.start import Start

_HEADER = """\
:- encoding(utf8).

/*  A corpus, its templates and Lager's learner, in one file. Written by mutbl.

    ?- tbl({threshold}).             Learn rules, print them and apply them.
    ?- pos(Rule).          A rule that corrects an error, once for each error.
    ?- neg(Rule).          The same for the right tags that a given Rule spoils.
    ?- app(Rule).          Apply a given Rule.
    ?- Rule # Template.    The template of a Rule. Its clauses were compiled by mutbl.
    ?- tag(A, B, P).       Position P is tagged A and should be tagged B.
    ?- accuracy(Part, A).  The share of right tags in the Part train or test.
*/

:- dynamic objective/3.
:- discontiguous '#'/2, pos/1, neg/1, app/1.
"""
_LEARNER = "lite.pl", "objective.pl", "facts.pl", "printer.pl"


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
    test: Sentences | None = None,
) -> str:
    """Return a Prolog program with the corpus, the compiled templates and the lite learner.

    The program applies its rules to the tagged corpus `test` too, but learns nothing from it. The
    other options mean what they do for `learn`.
    """
    start = checked_start(corpus, Options.of({**locals(), "algorithm": "lite"}))
    learn_unknown_words(start, unknown := list[Rule](), Watchers())
    problem, words = problem_of(start, unknown), start.text.cells([start.text.features.word_column])
    for column in problem.live.values():
        raise column.refusal("an exported learner")
    problem = replace(problem, features={**words, **problem.features})
    held_out = None if test is None else _test_problem(problem, start, unknown, test)
    return stand_alone_program(problem, held_out)


def _test_problem(
    problem: Problem, start: Start, unknown: Sequence[Rule], test: Sentences
) -> Problem:
    """Return the same problem on the test corpus, as the model without rules tags it."""
    if problem.has_sets:
        raise InputError("an export with sets of tags cannot hold a test corpus; leave out --test")
    stage = replace(start.stage, unknown_word_rules=tuple(unknown))
    if start.last_fit:
        lexicon = replace(stage.features.lexicon, **start.last_fit())
        stage = replace(stage, features=replace(stage.features, lexicon=lexicon))
    corpus = scored_corpus(Model(stage), test)
    if not (corpus.target and sum(corpus.lengths)):
        raise InputError(f"{corpus.source} has no tags to test against")
    truth = corpus.columns[corpus.target]
    check_tag_set(truth, stage.values, corpus.source, "the training corpus")
    sources = {name: stage.features.source(name) for name in problem.features}
    columns = stage.text(corpus).columns([each.column for each in sources.values()], stage.edges)
    cells = {name: each.cells(columns[each.column]) for name, each in sources.items()}
    unmended = {name: each for name, each in stage.extensions.items() if not each.repairs}
    tags = replace(stage, extensions=unmended).tag(corpus)
    return replace(problem, tags=tags, truth=truth, features=cells, lengths=corpus.lengths)


def stand_alone_program(problem: Problem, test: Problem | None = None) -> str:
    """Return one Prolog file with the learner, the compiled templates and the facts."""
    problem.check_ranges()
    search, sets = problem.search, problem.has_sets
    sections = {
        "The operators": operator_directives(),
        "The learner": "\n".join(map(definitions, [*_LEARNER, *["set_facts.pl"] * sets])),
        "The objective": search.objective[1] + "\n" if search.objective else "",
        "The templates": lite_program(problem.templates, search.order, sets, as_terms=True),
        "The corpus": "\n".join(_corpus(problem, test)),
    }
    body = "".join(f"\n\n%%% {title}\n\n{text}" for title, text in sections.items() if text)
    return _HEADER.format(threshold=search.threshold) + body


def _corpus(problem: Problem, test: Problem | None) -> Iterator[str]:
    """Yield the facts of each predicate. The test corpus stands beyond the reach of the other."""
    if accuracy := problem.search.accuracy:
        yield f"min_accuracy({accuracy.numerator} rdiv {accuracy.denominator}).\n"
    shift = problem.positions[-1] + reach_of(problem.templates)
    further = dict(feature_facts(test)) if test else {}
    for name, pairs in feature_facts(problem):
        later = [(p + shift, value) for p, value in further.get(name, ()) if isinstance(p, int)]
        others = [pair for pair in further.get(name, ()) if not isinstance(pair[0], int)]
        known = dict.fromkeys([*pairs, *others]) if others else pairs  # facts about values
        lines = "".join(f"{name}({p},{value}).\n" for p, value in [*known, *later])
        yield lines or f":- dynamic {name}/2.\n"
    yield "".join(f"{fact}.\n" for fact in tag_facts(problem))
    if test:
        yield "".join(
            f"tag({quote(str(tag))},test({quote(truth)}),{p + shift}).\n"
            for tag, truth, p in zip(test.tags, test.truth, test.positions, strict=True)
        )
