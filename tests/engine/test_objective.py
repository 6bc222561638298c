"""The user's objective in the lite learner, and how a user's file is kept to itself."""

import pytest

import mutbl
from mutbl.engine.learners import started
from tests.conftest import EXAMPLES
from tests.engine.problems import problem_of, records

WORD = "tag:A>B <- wd:C@[0]."
COUNTS = {"wide": (30, 15), "steady": (16, 2), "firm": (6, 0), "rare": (3, 0), "vain": (9, 8)}
CORPUS = [
    [{"wd": word, "init": "a", "tag": tag}]
    for word, (pos, neg) in COUNTS.items()
    for tag in "b" * pos + "a" * neg
]


def words_learnt(**options):
    model = mutbl.learn(CORPUS, templates=WORD, **{"algorithm": "lite", **options})
    return [rule.args[2] for rule in model.rules]


@pytest.fixture
def program(tmp_path):
    def write(text):
        (tmp_path / "mine.pl").write_text(text)
        return tmp_path / "mine.pl"

    return write


@pytest.mark.parametrize(
    ("name", "order"),
    [
        ("precision", ["firm", "rare", "steady", "wide"]),
        ("laplace", ["firm", "steady", "rare", "wide"]),
        ("m_estimate", ["wide", "steady", "firm", "rare"]),
    ],
)
def test_the_example_objectives_choose_among_the_rules_that_reach_the_threshold(name, order):
    assert words_learnt(prolog=EXAMPLES.parent / f"{name}.pl") == order
    assert words_learnt() == ["wide", "steady", "firm", "rare"]


def test_the_usual_score_as_an_objective_changes_nothing(english, program):
    options = {"templates": "brill-tags", "algorithm": "lite", "threshold": 3}
    path = program("objective(P, N, S) :- S is P - N.")
    own, usual = (mutbl.learn(english[:400], prolog=each, **options) for each in (path, None))
    assert len(usual.rules) > 5
    assert records(own.rules) == records(usual.rules)


def test_no_candidate_is_pruned_and_one_for_which_it_fails_is_passed_over(program):
    path = program("objective(P, _, S) :- P > 3, S is -P.")
    assert words_learnt(prolog=path) == ["firm", "steady", "wide"]
    assert words_learnt(prolog=path, min_accuracy=0.8) == ["firm", "steady"]


@pytest.mark.parametrize("algorithm", ["fast", "lazy"])
def test_the_other_learners_say_that_it_has_no_effect(algorithm):
    with pytest.warns(mutbl.MutblWarning, match="objective/3 of --prolog has no effect"):
        words = words_learnt(prolog=EXAMPLES.parent / "precision.pl", algorithm=algorithm)
    assert words[0] == "wide"


def test_a_score_that_is_no_number_is_a_message(program):
    with pytest.raises(mutbl.MutblError, match=r"objective/3.*number"):
        words_learnt(prolog=program("objective(P, N, P - N)."))


def test_an_objective_belongs_to_one_session():
    tokens = [[{"wd": t["wd"], "tag": t["init"], "truth": t["tag"]}] for [t] in CORPUS]
    problem = problem_of(tokens, WORD, algorithm="lite")
    with started(problem) as one, started(problem) as other:
        one._session.add_clauses("fewest", "objective(_, N, S) :- S is -N.")
        one.use_objective("fewest")
        assert [rule.neg for rule in one.best(4)] == [0, 0, 2, 15]
        assert other.best(1)[0].neg == 15


@pytest.mark.parametrize(
    "text",
    [
        "lite:count0(_, _, 0).",
        "facts:retag(_, _) :- true.",
        "lite:(repeating :- true).",
        ":- abolish(lite:bestof/4).",
        "lists:clumped(_, []).",
        "lazy:best(_, _, _, _).",
    ],
)
def test_a_users_file_cannot_change_the_learner(program, text):
    before = words_learnt()
    with pytest.raises(mutbl.MutblError, match=r"mine.pl:2: the module \w+ belongs to mutbl"):
        words_learnt(prolog=program(f"size(_, 1).\n{text}\n"))
    assert words_learnt() == before


def test_a_clause_for_the_module_user_is_gone_after_the_run(program):
    options = {"templates": "tag:A>B <- size:C@[0].", "algorithm": "lite"}
    feature = "size(P, N) :- wd(P, W), measure(W, N).\n"
    path = program(feature + "user:measure(W, N) :- atom_length(W, N).")
    assert mutbl.learn(CORPUS, prolog=path, **options).rules
    with pytest.raises(mutbl.MutblError, match="Unknown procedure measure/2"):
        mutbl.learn(CORPUS, prolog=program(feature), **options)


@pytest.mark.parametrize(
    ("goal", "ending"),
    [
        ("truth(P, V)", "and tag(Position, Tag) for the current tags"),
        ("tag(V, _, P)", "and tag(Position, Tag) for the current tags"),
        ("wd(P, W), V is W + 1", "is not a function"),
    ],
)
def test_an_error_in_a_feature_names_it_and_is_whole(program, goal, ending):
    with pytest.raises(mutbl.MutblError, match=r"mine\.pl: in the feature size: ") as caught:
        mutbl.learn(
            CORPUS, templates="tag:A>B <- size:C@[0].", prolog=program(f"size(P,V) :- {goal}.")
        )
    assert str(caught.value).endswith(ending)
