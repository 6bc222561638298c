"""The oracle: transformation-based learning written the obvious, slow way.

It shares nothing with the real learners but the parsed templates. A text is a list of
sentences, and a token is a dict with its `tag` (one, or a sorted tuple), its `truth` and a list of
values for each feature.
"""

import re
from collections import defaultdict
from contextlib import suppress
from fractions import Fraction
from itertools import count, takewhile

from mutbl.language.conditions import (
    AtLeast,
    Below,
    Comparison,
    Matches,
    Not,
    OneOf,
    Same,
    Unique,
    Var,
)


def numbers(values):
    for value in values:
        with suppress(ValueError, AttributeError):
            yield float(value.replace(",", "."))


def as_set(tags):
    return {tags} if isinstance(tags, str) else set(tags)


def after(rule, tags):
    """Return the set that a rule's head makes of a set of tags, or None if it does not apply."""
    old, new = rule.source, rule.target
    if rule.action == "add":
        return None if new in tags else tags | {new}
    if old is None:
        return None if tags == {new} else {new}
    if old not in tags:
        return None
    if rule.action == "replace":
        return None if old == new else tags - {old} | {new}
    return None if rule.action == "reduce" and len(tags) == 1 else tags - {old}


def only_checked(condition):
    """Yield each test and variable that stands in a negation, a set or a barrier."""
    until = getattr(condition, "until", None)
    for place, test in enumerate(condition.tests, 1):
        is_barrier = until and place == len(condition.tests)
        if isinstance(condition, Not) or isinstance(test, OneOf) or is_barrier:
            yield from ((test, term) for term in test.terms if isinstance(term, Var))


class Text:
    def __init__(self, sentences, edges, cuts=None):
        self.cuts = cuts or defaultdict(list)
        streams = sentences if edges else [[token for each in sentences for token in each]]
        self.edges = edges
        self.places = [(stream, index) for stream in streams for index in range(len(stream))]
        self.stored = list(range(len(self.places)))

    def token(self, position):
        stream, index = self.places[position]
        return stream[index]

    def tags(self):
        return [self.token(position)["tag"] for position in range(len(self.places))]

    def tag_set(self, position):
        return as_set(self.token(position)["tag"])

    def faults(self):
        """Count the tags that are wrong or missing."""
        return sum(len(self.tag_set(p) ^ {self.token(p)["truth"]}) for p in self.stored)

    def values(self, feature, position, offset):
        stream, index = self.places[position]
        if not 0 <= index + offset < len(stream):
            return [None] if self.edges else []
        column, _, key = feature.partition(".")
        values = stream[index + offset][column]
        values = list(as_set(values)) if column == "tag" else values
        if key:
            lists = re.findall(rf"(?:^|\|){key}=([^|]+)", "|".join(values))
            return [value for each in lists for value in each.split(",")]
        return values

    def offsets(self, condition, position):
        """Return the offsets that a condition visits, in order."""
        if not condition.step:
            return sorted(condition.offsets, key=abs)
        stream, index = self.places[position]
        onwards = count(condition.offsets[0], condition.step)
        return list(takewhile(lambda offset: 0 <= index + offset < len(stream), onwards))

    def passes(self, test, position, offset):
        values = self.values(test.feature, position, offset)
        if isinstance(test, AtLeast):
            return any(number >= test.value for number in numbers(values))
        if isinstance(test, Below):
            return any(number < test.value for number in numbers(values))
        if isinstance(test, Unique):
            return values == [test.value]
        if isinstance(test, OneOf):
            return any(member in values for member in test.value.members)
        if isinstance(test, Matches):
            return any(v is not None and re.search(test.value.text, v) for v in values)
        if isinstance(test, Same):
            return any(value in values for value in self.values(test.feature, position, 0))
        return test.value in values

    def holds(self, condition, position):
        if isinstance(condition, Not):
            return not self.holds(condition.condition, position)
        where, until = getattr(condition, "where", None), getattr(condition, "until", None)
        for offset in self.offsets(condition, position):
            if self.passes(where or condition.test, position, offset):
                return self.passes(condition.test, position, offset)
            if until and self.passes(until, position, offset):
                return False
        return False

    def applies(self, rule, position):
        if after(rule, self.tag_set(position)) is None:
            return False
        return all(self.holds(condition, position) for condition in rule.conditions)

    def score(self, rule, position):
        """Return 1 for a positive, -1 for a negative and 0 for neither."""
        truth = self.token(position)["truth"]
        if rule.action == "add":
            return 1 if truth == rule.target else -1
        if rule.action != "replace":
            return -1 if truth == rule.source else 1
        lost = self.tag_set(position) if rule.source is None else {rule.source}
        return 1 if truth == rule.target else -(truth in lost)

    def counts(self, rule):
        scores = [self.score(rule, p) for p in range(len(self.places)) if self.applies(rule, p)]
        return scores.count(1), scores.count(-1)

    def apply(self, rule, order):
        """Apply the rule, and return the sum of its scores at the tokens that it changed."""
        everywhere = range(len(self.places))
        visits = {
            "delayed": [p for p in everywhere if self.applies(rule, p)],
            "left-to-right": everywhere,
            "right-to-left": reversed(everywhere),
            "stored": list(self.stored),
        }[order]
        gain = 0
        for position in visits:
            if order == "delayed" or self.applies(rule, position):
                gain += self.score(rule, position)
                tags = sorted(after(rule, self.tag_set(position)))
                self.token(position)["tag"] = tags[0] if len(tags) == 1 else tuple(tags)
                self.stored.remove(position)
                self.stored.append(position)
        return gain

    def gain(self, rule, order):
        """Return what applying the rule gains, or 0 if the faults do not fall. Change nothing."""
        tags, stored, before = self.tags(), list(self.stored), self.faults()
        gain = self.apply(rule, order) * (self.faults() < before)
        self.stored = stored
        for position, tag in enumerate(tags):
            self.token(position)["tag"] = tag
        return gain

    def every_value(self, test):
        """Return the values of a feature in the whole text. Those of the tag are the true ones."""
        if isinstance(test, Comparison):
            return self.cuts[test.feature]
        true = Text(
            [[{**self.token(p), "tag": self.token(p)["truth"]} for p in self.stored]], False
        )
        return {v for p in self.stored for v in true.values(test.feature, p, 0)} | {
            *[None] * self.edges
        }

    def instances(self, template, position):
        """Return the arguments of each of a template's rules that corrects the token."""
        truth = self.token(position)["truth"]
        choices = [(template.source, self.tag_set(position)), (template.target, [truth])]
        checked = {each: list(only_checked(each)) for each in template.conditions}
        for condition in sorted(checked, key=lambda each: bool(checked[each])):
            if checked[condition]:  # each variable that is still free takes every value
                pairs = (pair for each in checked.values() for pair in each)
                choices += [(term, self.every_value(test)) for test, term in pairs]
            for test in condition.tests:
                offsets = self.offsets(condition, position)
                near = {v for o in offsets for v in self.values(test.feature, position, o)}
                values = self.cuts[test.feature] if isinstance(test, Comparison) else near
                choices += [(term, values) for term in test.terms]
        bindings = [{}]
        for term, values in choices:
            if isinstance(term, Var) and bindings and term not in bindings[0]:
                bindings = [{**binding, term: v} for binding in bindings for v in values]
        found = {tuple(binding[v] for v in template.variables) for binding in bindings}
        rules = (template.rule(args) for args in found)
        return {r.args for r in rules if self.score(r, position) == 1 and self.applies(r, position)}


def candidates(text, templates, threshold, order, min_accuracy=0):
    """Yield the rules that are good enough, the best first, by a count of every rule."""
    ranking = []
    for number, template in enumerate(templates):
        found = {a for p in range(len(text.places)) for a in text.instances(template, p)}
        for args in found:
            pos, neg = text.counts(template.rule(args))
            if pos - neg >= threshold and Fraction(pos, pos + neg) >= Fraction(str(min_accuracy)):
                spelling = [(value is not None, value) for value in args]
                ranking.append(((neg - pos, neg, number, spelling), template.rule(args, pos, neg)))
    ranking.sort(key=lambda entry: entry[0])
    return (rule for _, rule in ranking if text.gain(rule, order) >= threshold)


def learn(text, templates, threshold, order, min_accuracy=0):
    """Yield the best rule, apply it, and go round again."""
    while best := next(candidates(text, templates, threshold, order, min_accuracy), None):
        text.apply(best, order)
        yield best
