"""Rules as a model file has them, both ways: a comment holds the counts and the template."""

import re
from collections.abc import Container

from mutbl.language.parser import numbered_rules, plain_rule
from mutbl.language.terms import Rule
from mutbl.model.listing import Listing
from mutbl.sections import Section, from_json, to_json

_RECORD = re.compile(r"\. +% \+([0-9]{1,12}) -([0-9]{1,12}) (\w+) (\[.*\]) *$")


def lines(listing: Listing) -> list[str]:
    return [
        f"{r}" if r.template is None else f"{r}  % +{r.pos} -{r.neg} {r.template} {to_json(r.args)}"
        for r in listing.rules
    ]


def read_rules(section: Section, features: Container[str]) -> tuple[Rule, ...]:
    """Only the grammar says where a rule goes wrong, as it does if it names other `features`."""
    plain = [plain_rule(line, features) for _, line in section.lines()]
    found = [each for each in plain if each and each[1][:3] in ("", "  %")]
    if len(found) == len(plain):
        return tuple(_with_record(rule, _RECORD.match(f".{rest}")) for rule, rest in found)
    texts, rules = section.text.split("\n"), []
    for number, rule in numbered_rules(section.text, section.source, section.line):
        line = texts[number - section.line]
        record = _RECORD.match(line, len(str(rule)) - 1) or _RECORD.search(line)
        rules.append(_with_record(rule, record))
    return tuple(rules)


def _with_record(rule: Rule, record: re.Match[str] | None) -> Rule:
    """Add what the comment says of a rule, unless an edit has made its arguments wrong."""
    args = from_json(record[4]) if record else None
    values = [rule.source, rule.target, *[v for c in rule.conditions for v in c.values]]
    if not (record and isinstance(args, list) and all(map(values.__contains__, args))):
        return rule
    learnt = record[3], tuple(args), int(record[1]), int(record[2])
    return Rule(rule.source, rule.target, rule.conditions, *learnt, rule.action)
