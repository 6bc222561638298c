"""An export in plain Prolog, and the way back from it."""

import pytest

import mutbl
from tests.conftest import EXAMPLES
from tests.engine.swipl import run_swipl, swipl
from tests.engine.test_prolog_files import ODD, OPERATORS, after_each

WORD = "tag:A>B <- wd:C@[0]."
TWO_STEPS = [[{"wd": "x", "init": "a", "tag": "b"}]] * 9 + [
    [{"wd": "y", "init": "a", "tag": "c"}]
] * 3
ACCURACY = "forall(accuracy(_, A), writeln(A))"


@pytest.fixture
def exported(tmp_path):
    def write(corpus, **options):
        (tmp_path / "e.pl").write_text(mutbl.export_prolog(corpus, **options), encoding="utf-8")
        return [tmp_path / "e.pl"]

    return write


@pytest.mark.parametrize(
    "options",
    [
        {"templates": "brill-tags"},
        {"templates": "tag:_>B <- suffix2:C@[0] & may_be:B@[0]. tag:A>B <- tag:C@[-2..-1]."},
        {"templates": "tag:A>B <- tag:C@[1]. tag:A>B <- wd:C@[-1].", "edges": True},
        {
            "templates": r"""
                tag:A>B <- tag:{'MD','TO'}@[-1] & \+ tag:C@[1] & \+ same(wd)@[-2].
                tag:A>B <- wd~'s$'@[0] & tag~'^V'@[-1..start] where suffix1:C until tag:'IN'.
                tag:A>B <- tag:C@[-1] & \+ tag:{'.',','}@[1..end].
            """,
            "edges": True,
        },
        {"templates": "brill-tags", "task": "brill", "order": "delayed"},
    ],
)
def test_its_rules_come_back_and_its_accuracy_is_the_models(english, exported, options):
    train, test, options = english[:200], english[200:300], options | {"threshold": 3}
    model = mutbl.learn(train, algorithm="lite", **options)
    *rules, _, accuracy = swipl(exported(train, test=test, **options), f"tbl(3), {ACCURACY}")
    assert len(rules) == len(model.rules) > 1
    assert model.with_rules("\n".join(rules)).evaluate(test) == model.evaluate(test)
    assert float(accuracy) == model.accuracy(test)


def test_attributes_come_back(exported):
    rows = [("N=s", "K[0]=a", "K[0]=a"), ("N=s", "K[0]=b", "K[0]=a"), ("N=p", "K[0]=b", "K[0]=b")]
    corpus = [[dict(zip(("wd", "init", "tag"), row, strict=True)) for row in rows]] * 3
    options = {"templates": "tag:A>B <- tag.'K[0]':C@[-1] & same(wd.N)@[-1].", "edges": True}
    model = mutbl.learn(corpus, algorithm="lite", **options)
    [rule] = swipl(exported(corpus, **options), "tbl(2)")
    assert model.with_rules(rule) == model


def test_the_command_takes_a_test_corpus(cli, tmp_path):
    cli("export", EXAMPLES / "train.txt", "--test", EXAMPLES / "test.txt", "-o", "e.pl")
    goal = "forall(accuracy(Part, _), writeln(Part))"
    assert swipl([tmp_path / "e.pl"], goal) == ["train", "test"]


def test_any_word_comes_back(exported):
    corpus = after_each([*ODD, *OPERATORS, "where", "å", "Å", "a\nb", "\u2028", "0", "-1"])
    template = "tag:A>B <- wd:C@[-1]."
    model = mutbl.learn(corpus, templates=template, algorithm="lite")
    printed = swipl(exported(corpus, templates=template), "tbl(2)")
    assert model.with_rules("\n".join(printed)).rules == model.rules


@pytest.mark.parametrize(
    "template",
    [
        "tag:A>table <- table:is@[0] & wd:where@[-4..-1] where wd:dynamic.",
        "tag:_>_New <- size<-1@[0] & size>=-2.5@[0] & size<Ö@[0].",
        "tag:0>B <- unique(tag:C@[0]).",
    ],
)
def test_every_form_of_template_is_a_term(exported, template):
    def token(size, first, true):
        return {"wd": "where", "table": "is", "size": size, "init": first, "tag": true}

    first = {**token("3", "a", "a"), "wd": "dynamic"}
    corpus = [[first, token("-2", "a", "table")]] * 4
    model = mutbl.learn(corpus, templates=template, algorithm="lite", threshold=1)
    printed = swipl(
        exported(corpus, templates=template), "aggregate(count, R^T^(R # T), 1), tbl(1)"
    )
    assert model.with_rules("\n".join(printed)).rules == model.rules


def test_an_objective_goes_into_it_or_is_consulted_after_it(exported):
    corpus, first = [*TWO_STEPS, [{"wd": "x", "init": "a", "tag": "a"}]], "turn(2, W), writeln(W)"
    precision, estimate = (EXAMPLES.parent / f"{name}.pl" for name in ("precision", "m_estimate"))
    assert swipl(exported(corpus, templates=WORD, prolog=precision), first) == ["t1(a,c,y)-3-0"]
    plain = exported(corpus, templates=WORD)
    assert swipl([*plain, precision], first) == ["t1(a,c,y)-3-0"]
    assert run_swipl([*plain, precision, estimate], first).stdout == "t1(a,b,x)-9-1\n"


def test_tbl_goes_on_after_it_was_interrupted(exported):
    stopped = "once(wrap_predicate(pos(_), stop, _, throw(stop))), catch(tbl(2), stop, true)"
    goal = f"{stopped}, unwrap_predicate(pos/1, stop), tbl(2), aggregate_all(count, pos(_), 0)"
    assert len(swipl(exported(TWO_STEPS, templates=WORD), goal)) == 2


@pytest.mark.parametrize("change", ["app(t1(a,z,x))", "forall(wd(P,x), retag(P,z))"])
def test_pos_sees_the_errors_that_a_change_has_made(exported, change):
    goal = f"once(pos(_)), {change}, aggregate_all(count, pos(t1(z,b,x)), N), writeln(N)"
    assert swipl(exported(TWO_STEPS, templates=WORD), f"{goal}, \\+ confused(a,b)") == ["9"]


def test_sets_of_tags_take_no_test_corpus():
    with pytest.raises(mutbl.InputError, match="leave out --test"):
        mutbl.export_prolog(TWO_STEPS, templates="tag:0>B <- wd:C@[0].", test=TWO_STEPS)
