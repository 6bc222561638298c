"""The instances of one rule: where it applies to a tagged text, and what it does to each tag."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

from mutbl.corpus.data import Cell, Corpus, each_value
from mutbl.errors import InputError, excerpt
from mutbl.language.named_sets import sets_in
from mutbl.language.terms import ADD, REPLACE, Rule, reach_of
from mutbl.model.explanation import html_table
from mutbl.model.outcomes import set_text
from mutbl.model.rule_lines import rules_for
from mutbl.model.rule_stage import RuleStage
from mutbl.model.tree_stage import TreeStage

FIXED, BROKEN, NEITHER = "fixed", "broken", "neither"

_CONTEXT = 4  # words on each side, or as many as the rule looks at
_FAR_CONTEXT = 30  # on the side of an open range
_SHOWN = 100  # rows of a table in a notebook


class Instance(NamedTuple):
    """A token that a rule applies to, and its `outcome`: fixed, broken or neither.

    All numbers count from 1: `token` within its `sentence`, and `position` through the corpus.
    The `context` is the words around it, with its own in brackets.
    """

    sentence: int
    token: int
    position: int
    context: str
    tag: str
    truth: str
    outcome: str


class Instances(list[Instance]):
    """A list of instances that prints as a concordance. A notebook shows it as a table."""

    def __str__(self) -> str:
        return "\n".join(
            f"{each.sentence:6}:{each.token:<3} {each.outcome:7}  "
            f"{each.tag}, truly {each.truth}:  {each.context}"
            for each in self
        )

    def _repr_html_(self) -> str:
        rest = f"<p>and {len(self) - _SHOWN} more</p>" * (len(self) > _SHOWN)
        return html_table([name.title() for name in Instance._fields], self[:_SHOWN]) + rest


class RuleTable(list[Rule]):
    """A list of rules that is shown with their counts."""

    def __str__(self) -> str:
        return "\n".join("{:>6} {:>6}  {}".format(*row) for row in self._rows())

    def _repr_html_(self) -> str:
        rows = [(number, *row) for number, row in enumerate(self._rows(), 1)]
        return html_table(("#", "Fixed", "Broke", "Rule"), rows)

    def _rows(self) -> list[tuple[object, ...]]:
        return [(*(("", "") if r.pos is None else (r.pos, r.neg)), r) for r in self]


def one_rule(rule: Rule | str, stage: RuleStage | TreeStage) -> Rule:
    """Return a rule that could follow those of a stage, with a warning if it has a slip."""
    if not isinstance(rule, Rule | str):
        raise InputError(f"a rule is a text or a Rule, not {type(rule).__name__}")
    if isinstance(rule, str):
        text = rule if rule.rstrip().endswith(".") or "%" in rule else f"{rule.rstrip()}."
        if isinstance(stage, TreeStage):
            rules: Sequence[Rule] = stage.read_rules(text, "rule")
        else:
            rules = rules_for(stage.features.with_sets(sets_in(stage.rules)), text, "rule").rules
        if len(rules) != 1:
            raise InputError(f"give one rule, not {len(rules)}: {excerpt(rule)}")
        [rule] = rules
    if isinstance(stage, TreeStage):
        return rule
    features = stage.features.with_tags(each.target for each in stage.rules)
    features = features.with_user_code(features.user_code, [*stage.rules, rule])
    alone = replace(stage, features=features, rules=(rule,), unknown_word_rules=(), lines=())
    replace(alone, compiled=None).check("rule")
    return rule


def instances_of(
    rule: Rule, stage: RuleStage, changed: Mapping[int, Cell], truth: Sequence[str], corpus: Corpus
) -> Instances:
    """Return a rule's instances, given the tags that each token had when the rule `changed` it."""
    words = corpus.columns.get(stage.features.word_column) or next(iter(corpus.columns.values()))
    starts, reach = [0, *accumulate(corpus.lengths)], max(_CONTEXT, reach_of([rule]))
    beyond = 0 if stage.edges else reach_of([rule])  # how far the rule sees into other sentences

    steps = {each.step for each in rule.conditions}
    left, right = (max(reach, _FAR_CONTEXT) if step in steps else reach for step in (-1, 1))

    def instance(token: int) -> Instance:
        sentence = bisect_right(starts, token)
        start, end = starts[sentence - 1 : sentence + 1]
        first, last = max(0, min(start, token - beyond)), max(end, token + beyond + 1)
        before = words[max(first, token - left) : token]
        after = words[token + 1 : min(last, token + right + 1)]
        context = " ".join([*before, f"[{words[token]}]", *after])
        outcome = outcome_of(rule, each_value(changed[token]), truth[token])
        place = sentence, token - start + 1, token + 1
        return Instance(*place, context, set_text(changed[token]), truth[token], outcome)

    return Instances(map(instance, sorted(changed)))


def counted(rule: Rule, changed: Mapping[int, Cell], truth: Sequence[str]) -> Rule:
    """Return a rule with the counts of those instances."""
    outcomes = [outcome_of(rule, each_value(tags), truth[token]) for token, tags in changed.items()]
    return replace(rule, pos=outcomes.count(FIXED), neg=outcomes.count(BROKEN))


def outcome_of(rule: Rule, tags: Sequence[str], truth: str) -> str:
    """Judge a rule at a token that has these tags, as the learners count it."""
    if rule.action != REPLACE:
        return FIXED if (rule.target == truth) == (rule.action == ADD) else BROKEN
    if rule.target == truth:
        return FIXED
    return BROKEN if truth in (tags if rule.source is None else [rule.source]) else NEITHER
