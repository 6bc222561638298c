"""Whatever refinement finds, its counts and its tags are the oracle's."""

from dataclasses import replace

from hypothesis import given
from hypothesis import strategies as st

from mutbl.language.parser import parse_rules
from tests.engine.problems import applied, learnt, oracle_of, problem_of, records
from tests.engine.test_rich_forms import TAGS, dice, sentences_of, templates_of
from tests.strategies import orders

USUAL = """
    tag:A>B <- wd:C@[0]. tag:_>B <- wd:C@[-1]. tag:A>B <- tag:C@[1]. tag:A>B <- tag:C@[-1,-2].
    tag:A>B <- size>=C@[0]. tag:A>B <- feats.N:C@[0].
"""


def regular_text(dice, sets):
    """The truth mostly follows from the words, so that there are rules to find."""
    sentences, truths = [each for _ in range(8) for each in sentences_of(dice, sets)], {}
    for sentence in sentences:
        for before, token in zip([{}, *sentence], sentence, strict=False):
            usual = truths.setdefault((before.get("wd"), token["wd"]), dice.choice(TAGS))
            token["truth"] = usual if dice.random() < 0.9 else token["truth"]
    return sentences


@given(dice, orders, st.booleans(), st.booleans(), st.sampled_from([0, 0.8]))
def test_each_count_is_the_oracles(dice, order, edges, sets, accuracy):
    sentences, text = regular_text(dice, sets), templates_of(dice, edges, sets) + USUAL
    search = {"order": order, "edges": edges, "threshold": 1, "min_accuracy": accuracy}
    problem = problem_of(sentences, text, algorithm="refine", **search)
    (rules, tags), oracle = learnt(problem, 12), oracle_of(sentences, edges)
    for rule in rules:
        assert (rule.pos, rule.neg) == oracle.counts(rule)
        assert rule.pos >= accuracy * (rule.pos + rule.neg)
        assert oracle.apply(rule, order) >= 1
    assert list(tags) == oracle.tags() == applied(problem, rules)
    shared = replace(problem, search=replace(problem.search, jobs=3))
    assert records(learnt(shared, 12)[0]) == records(rules)


def rules_for(rows, text, **search):
    """A row has the values of p, q and r, and the true tag. Each token starts as an a."""
    tokens = [dict(zip(("p", "q", "r", "truth"), row, strict=True), tag="a") for row in rows]
    return learnt(problem_of([[each] for each in tokens], text, algorithm="refine", **search))[0]


SINGLES = "tag:A>B <- p:C@[0]. tag:A>B <- q:C@[0]. tag:A>B <- r:C@[0]."
ALL = [p + q + r for p in "uvwxyz" for q in "jk" for r in "mnop"] * 3


def test_it_joins_conditions_that_no_template_has_together():
    rows = [row + "ab"[row == "ujm"] for row in ALL * 4]
    assert rules_for(rows, SINGLES) == parse_rules("tag:a>b <- p:u@[0] & q:j@[0] & r:m@[0].")


def test_it_makes_sets_of_values():
    rows = [row + "ab"[row[0] in "uvw" and row[1] == "j"] for row in ALL]
    assert rules_for(rows, SINGLES) == parse_rules("tag:a>b <- p:{u,v,w}@[0] & q:j@[0].")


def test_it_makes_exceptions():
    rows = [row + "ab"[row[1] == "j" and row[0] != "u"] for row in ALL]
    assert rules_for(rows, SINGLES) == parse_rules(r"tag:a>b <- q:j@[0] & \+ p:u@[0].")


def test_a_condition_on_the_old_tag_moves_to_the_head():
    tokens = [{"tag": tag, "truth": truth} for tag, truth in ["ab", "cc"] * 9]
    problem = problem_of([tokens], "tag:_>B <- tag:C@[0].", algorithm="refine")
    assert learnt(problem)[0] == parse_rules("tag:a>b.")


def test_a_rule_must_pay_for_its_conditions():
    rows = [row + "a" for row in ALL] + ["tjmb"] * 2
    assert rules_for(rows, SINGLES, threshold=2) == []
    assert rules_for([*rows, "tjmb"], SINGLES, threshold=2) == parse_rules("tag:a>b <- p:t@[0].")
