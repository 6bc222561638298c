"""Rules as a model file has them, both ways.

A comment after a learnt rule holds its counts and its template. Any other comment is the user's,
and stays with its rule. The sets that have names stand before the rules.
"""

import json
import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from mutbl.features.available import Features
from mutbl.language.conditions import ValueSet
from mutbl.language.named_sets import Sets, definition, sets_in, text_with
from mutbl.language.parser import numbered_rules, plain_rule
from mutbl.language.terms import TAG, Rule
from mutbl.model.listing import Listing
from mutbl.sections import Section, to_json

# The user's comments by their place, such as "above" or "beside" and the text of a rule or a set.
Comments = Mapping[tuple[str, str], Sequence[str]]

_RECORD = re.compile(r"% \+([0-9]{1,12}) -([0-9]{1,12}) (\w+) (?=\[)")
_COMMENT = re.compile(r"'(?:[^'\\\n]|\\x[0-9a-fA-F]+\\|\\.)*'|(%.*|/\*(?s:.*?)\*/)")


class Parsed(NamedTuple):
    """Rules, the line on which each starts, and the comments. `last` are those after the rules.

    The `sets` are those that the text names.
    """

    rules: tuple[Rule, ...]
    lines: Sequence[int]
    comments: Comments
    last: Sequence[str]
    sets: Sets


def lines(listing: Listing) -> list[str]:
    return standing_alone(listing.rules)


def standing_alone(rules: Sequence[Rule]) -> list[str]:
    """Return the lines of some rules, after those of the named sets that they use."""
    return list(commented(rules, {}, sets_in(rules)))


def commented(
    rules: Sequence[Rule], comments: Comments, sets: Sets, defined: Container[str] = ()
) -> Iterator[str]:
    """Yield the lines of the `sets`, unless they are `defined` already, and of the rules."""
    left = dict(comments)  # a rule may stand twice
    for text in (definition(values) for name, values in sets.items() if name not in defined):
        yield from left.pop(("above", text), ())
        yield "  ".join([text, *left.pop(("beside", text), ())])
    for rule in rules:
        text, record = str(rule), f"% +{rule.pos} -{rule.neg} {rule.template} {to_json(rule.args)}"
        yield from left.pop(("above", text), ())
        beside, written = left.pop(("beside", text), ()), text_with(rule, sets) if sets else text
        yield "  ".join([written, *[record] * (rule.template is not None), *beside])


def rules_for(features: Features, text: str, source: str = "rules") -> Parsed:
    """Read a user's rules for the stage that has these features. They may name its target."""
    return read_rules(Section(source, 1, text), features)


def read_rules(section: Section, features: Features) -> Parsed:
    numbered = _numbered(section, features)
    numbers, items = [number for number, _ in numbered], [item for _, item in numbered]
    comments, last = defaultdict[tuple[str, str], list[str]](list), []
    line, done = section.line, 0
    for found in filter(lambda found: found[1], _COMMENT.finditer(text := section.text)):
        line, done = line + text.count("\n", done, found.start()), found.start()
        begun, comment = bisect_right(numbers, line), found[1].rstrip()
        if begun and text[text.rfind("\n", 0, done) + 1 : done].strip():
            if isinstance(item := items[begun - 1], Rule):
                items[begun - 1], comment = _with_record(item, comment)
            if comment.startswith("/*") and "\n" in comment:  # it cannot follow the record's %
                comments["above", _text(item)].append(comment)
            elif comment:
                comments["beside", _text(item)].append(comment)
        elif begun < len(items):
            comments["above", _text(items[begun])].append(comment)
        else:
            last.append(comment)
    rules = tuple(item for item in items if isinstance(item, Rule))
    starts = [number for number, item in numbered if isinstance(item, Rule)]
    sets = {item.name: item for item in items if isinstance(item, ValueSet)}
    return Parsed(rules, starts, dict(comments), last, sets)


def _text(item: Rule | ValueSet) -> str:
    return str(item) if isinstance(item, Rule) else definition(item)


def _numbered(section: Section, features: Features) -> Sequence[tuple[int, Rule | ValueSet]]:
    """Only the grammar says where a rule goes wrong, as it does if it names other `features`."""
    found, known = [], {TAG, *features.names}
    for number, line in section.lines():
        plain = plain_rule(line, known)
        if not plain or plain[1][:3] not in ("", "  %"):
            return numbered_rules(section.text, section.source, section.line, features.scope)
        found.append((number, plain[0]))
    return found


def _with_record(rule: Rule, comment: str) -> tuple[Rule, str]:
    """Return a rule with what a comment records of it, and the rest of the comment.

    The record is dropped if an edit has made its arguments wrong.
    """
    if record := _RECORD.match(comment):
        with suppress(ValueError, RecursionError):
            args, end = json.JSONDecoder().raw_decode(comment, record.end())
            values = [rule.source, rule.target, *[v for c in rule.conditions for v in c.values]]
            if all(map(values.__contains__, args)):
                learnt = record[3], tuple(args), int(record[1]), int(record[2])
                rule = Rule(rule.source, rule.target, rule.conditions, *learnt, rule.action)
            rest = comment[end:].strip()
            return rule, f"% {rest}" if rest[:1] not in "%" else rest
    return rule, comment
