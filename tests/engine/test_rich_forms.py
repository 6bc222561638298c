"""With negations, sets, open ranges, barriers, attributes, agreement and regular expressions,
Prolog, the applier and the naive learner agree."""

import random
from itertools import islice

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mutbl.engine.forms import condition_term
from mutbl.engine.numbering import Numbering
from mutbl.engine.prolog import Session, warm_up
from mutbl.errors import InputError
from mutbl.language.parser import parse_rules
from tests import naive
from tests.engine.problems import applied, counts_once, learnt, oracle_of, problem_of, records
from tests.strategies import orders, plain_templates

TAGS = ["N=s", "N=p|K=a", "K=a,b"]
FEATS = ["_", "N=s", "N=p", "K=a|N=s,p"]
VALUES = {
    "tag": [f"'{tag}'" for tag in TAGS],
    "tag.N": ["s", "p"],
    "tag.K": ["a", "b"],
    "wd": ["a", "xa", "xy"],
    "feats.N": ["s", "p"],
}
RANGES = ["-1", "1", "0", "-1,-2", "1,-1,2", "-1..-4", "0..2"]
OPEN_RANGES = ["-1..start", "1..end", "0..start", "2..end"]
BOTH_WAYS = """
found(Conditions, Answer, Text, Text) :-
    text:text_columns(Text, Columns), text:text_tokens(Text, Tokens),
    bitset:bits_positions(Tokens, All),
    findall([InSet, Holding],
            ( member(C, Conditions),
              matching:condition_bits(C, Text, Expression), Bits is Tokens /\\ Expression,
              bitset:bits_positions(Bits, InSet),
              findall(P, (member(P, All), once(matching:holds(C, P, Columns))), Holding) ),
            Answer).
"""

dice = st.integers(0, 10**9).map(random.Random)


def sentences_of(dice, sets=False):
    def token():
        feats, tags = dice.choice(FEATS), sorted(dice.sample(TAGS, dice.randint(1, 1 + sets)))
        return {
            "tag": tuple(tags) if tags[1:] else tags[0],
            "truth": dice.choice(TAGS),
            "wd": dice.choice(VALUES["wd"]),
            "feats": feats,
            "feats.N": tuple(feats.partition("N=")[2].split(",")) if "N" in feats else (),
            "size": str(dice.randint(1, 3)),
        }

    return [[token() for _ in range(dice.randint(1, 7))] for _ in range(dice.randint(1, 5))]


def condition_of(dice, variables, ranges):
    def test():
        name = dice.choice(["tag", "tag", *VALUES])
        one, other = dice.choices([*VALUES[name] * 2, *variables, "[]"], k=2)
        rich = [f"{name}:{{{one},{other}}}", f"same({name})", f"{name}~'{dice.choice('sa')}$'"]
        return dice.choice([*[f"{name}:{one}"] * 4, *rich * 2, "size>=2"])

    stops = "".join(f" {word} {test()}" for word in ("where", "until") if dice.random() < 0.25)
    return "\\+ " * (dice.random() < 0.35) + f"{test()}@[{dice.choice(ranges)}]{stops}"


def rules_of(dice, sets=False):
    def rule():
        old, new = dice.sample(VALUES["tag"], 2)
        head = dice.choice([f"{old}>{new}", f"_>{new}", *[f"0>{new}", f"{old}>1"] * sets])
        body = (condition_of(dice, "", RANGES + OPEN_RANGES) for _ in range(dice.randint(1, 2)))
        return f"tag:{head} <- {' & '.join(body)}."

    return [rule() for _ in range(8)]


def templates_of(dice, edges, sets=False):
    def template():
        head = dice.choice(["A>B", "A>B", "_>B", *["0>B", "A>1"] * sets])
        ranges, size = RANGES + OPEN_RANGES * edges, dice.randint(1, 2)
        body = (condition_of(dice, "CCCDB" if "B" in head else "CCCD", ranges) for _ in range(size))
        return f"tag:{head} <- {' & '.join(body)}."

    return "\n".join(template() for _ in range(2))


@given(dice, orders, st.booleans(), st.booleans())
def test_the_applier_does_what_the_oracle_does(dice, order, edges, sets):
    for is_sifted in (False, True) * 2:
        sentences = sentences_of(dice, sets)[: 1 if is_sifted else None]
        text = "\n".join(rules_of(dice, sets))
        rules, oracle = parse_rules(text), oracle_of(sentences, edges)
        assert parse_rules("\n".join(map(str, rules))) == rules
        for rule in rules:
            oracle.apply(rule, order)
        problem = problem_of(sentences, text, order=order, edges=edges)
        assert applied(problem, rules) == applied(problem, rules, []) == oracle.tags()


@given(dice, st.booleans(), st.booleans())
def test_prolog_finds_the_tokens_that_the_oracle_does(dice, edges, sets):
    sentences = sentences_of(dice, sets)
    problem = problem_of(sentences, "\n".join(rules_of(dice, sets)), algorithm="lazy", edges=edges)
    oracle = oracle_of(sentences, edges)
    conditions = [each for template in problem.templates for each in template.conditions]
    for condition, both in zip(conditions, in_prolog(problem, conditions), strict=True):
        tokens = [p for p in oracle.stored if oracle.holds(condition, p)]
        assert both == [[problem.positions[token] for token in tokens]] * 2, str(condition)


def in_prolog(problem, conditions):
    """Return for each condition its positions by `condition_bits/3`, and by `holds/3`."""
    numbering = Numbering(problem)
    terms = ",".join(condition_term(numbering, each) for each in conditions)
    warm_up("lazy")
    with Session("lazy") as session:
        for request in numbering.column_requests():
            session.send(request)
        session.send(f"text:open_text({len(numbering)},[])")
        session.add_clauses("probe", BOTH_WAYS)
        return session.ask(f"probe:found([{terms}])")


@given(dice, orders, st.booleans(), st.booleans())
def test_fast_learns_what_the_naive_learner_does(dice, order, edges, sets):
    sentences, text = sentences_of(dice, sets), templates_of(dice, edges, sets)
    problem = problem_of(sentences, text, threshold=1, order=order, edges=edges)
    rules, tags = learnt(problem, 5)
    oracle = oracle_of(sentences, edges)
    assert records(rules) == records(
        islice(naive.learn(oracle, plain_templates(text), 1, order), 5)
    )
    assert tags == applied(problem, rules) == oracle.tags()


@pytest.mark.parametrize("algorithm", ["lite", "lazy"])
@given(dice, orders, st.booleans(), st.booleans())
def test_the_other_learners_count_as_the_oracle_does(algorithm, dice, order, edges, sets):
    sets = sets and algorithm == "lite"
    sentences, text = sentences_of(dice, sets), templates_of(dice, edges, sets)
    search = {"algorithm": algorithm, "threshold": 1, "order": order, "edges": edges}
    problem, oracle = problem_of(sentences, text, **search), oracle_of(sentences, edges)
    rules, tags = learnt(problem, 5)
    for rule in rules:
        if algorithm == "lazy" or counts_once(problem, rule):
            assert (rule.pos, rule.neg) == oracle.counts(rule)
        oracle.apply(rule, order)
    assert tags == applied(problem, rules) == oracle.tags()


def test_lazy_finds_the_values_that_an_option_only_checks():
    sentences = sentences_of(random.Random(3))
    text = r"tag:A>B <- subsets(\+ tag:C@[-1], tag:C@[1..end] until wd:D)."
    lazy = problem_of(sentences, text, algorithm="lazy", samples=300, threshold=1)
    [found], _ = learnt(lazy, 1)
    [best], _ = learnt(problem_of(sentences, text, threshold=1), 1)
    assert found.conditions
    assert (found.pos, found.neg) == (best.pos, best.neg)


@pytest.mark.parametrize("algorithm", ["fast", "lite", "lazy"])
def test_what_a_learner_cannot_search_is_refused_by_name(algorithm):
    sentences = [[{"tag": "a", "truth": "b", "wd": str(number)} for number in range(2001)]]
    problem = problem_of(sentences, "tag:A>B <- wd:C@[1..end].", algorithm=algorithm, edges=False)
    with pytest.raises(
        InputError, match=f"templates:1: .* range to the end .* {algorithm} learner"
    ):
        learnt(problem)
    problem = problem_of(sentences, r"tag:A>B <- \+ wd:C@[1].", algorithm=algorithm)
    with pytest.raises(InputError, match=r"templates:1: C stands only in a negation.* 2,002 rules"):
        learnt(problem)


@pytest.mark.parametrize("algorithm", ["fast", "lite", "lazy"])
def test_a_bound_under_a_negation_takes_each_cut(algorithm):
    sentences = [[{"tag": "a", "truth": "ab"[n != "3"], "size": n}] for n in "123?"]
    text, cuts = r"tag:A>B <- \+ size>=C@[0].", {"size": [2, 3]}
    [rule], _ = learnt(problem_of(sentences, text, cuts, algorithm=algorithm))
    assert (rule.args, rule.pos, rule.neg) == (("a", "b", 3), 3, 0)
