r"""From text to the parser's rules, by recursive descent.

rule       attach:VALUES>PLACE [<- CONDITION & ...].  or  deprel:VALUES>LABEL [<- ...].
condition  [\+] TEST@PLACE  or  [\+] TEST@GROUP
values     a value, a set in braces, or _
"""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from mutbl.apps.parser.columns import DEPREL, FEATS, features_among
from mutbl.apps.parser.conditions import (
    MEASURES,
    RELATIONS,
    Condition,
    Has,
    Measure,
    Relation,
    Same,
    Test,
)
from mutbl.apps.parser.places import (
    FAMILIES,
    LINKS,
    MOST_SKIPPED,
    NAMES,
    OLD,
    Between,
    Children,
    Found,
    Group,
    Linked,
    Named,
    Place,
    Shifted,
)
from mutbl.apps.parser.rules import ATTACH, HeadRule, LabelRule, TreeRule, is_label
from mutbl.apps.parser.tokens import Tokens
from mutbl.apps.parser.values import ANY, Values
from mutbl.apps.parser.walks import WALKS
from mutbl.sections import Section

_RECORD = re.compile(r"% \+([0-9]{1,12}) -([0-9]{1,12})(?: +|$)")
_MOST_NESTED = 10


class Parsed(NamedTuple):
    """Rules, the line on which each starts, and the comments after the last."""

    rules: tuple[Any, ...]
    lines: Sequence[int]
    last: Sequence[str]


def read_rules(section: Section, kind: str, columns: Collection[str]) -> Parsed:
    """Read rules whose heads start with `kind`, and which may test these columns."""
    reader, rules, lines = _Reader(section, kind, columns), [], []
    while not reader.is_done:
        lines.append(reader.line)
        rule = reader.rule()
        rules.append(_commented(rule, *reader.comments()))
    return Parsed(tuple(rules), lines, reader.last_comments())


def _commented(rule: TreeRule, above: list[str], beside: list[str]) -> TreeRule:
    """A comment beside a rule may start with its counts."""
    if beside and (record := _RECORD.match(beside[0])):
        rest = beside[0][record.end() :]
        beside = [rest if rest.startswith("%") else f"% {rest}"] if rest else []
        rule = replace(rule, pos=int(record[1]), neg=int(record[2]))
    return replace(rule, above=tuple(above), beside=tuple(beside))


class _Reader(Tokens):
    def __init__(self, section: Section, kind: str, columns: Collection[str]) -> None:
        super().__init__(section)
        self._kind, self._features = kind, features_among(columns)

    def rule(self) -> TreeRule:
        self.expect(self._kind)
        self.expect(":")
        source = self._values_or_any()
        self.expect(">")
        if self._kind == ATTACH:
            target = self._place(has_new=False)
            return HeadRule(source=source, target=target, conditions=self._body())
        if not is_label(label := self.value()):
            raise self.error("a rule cannot give this label; the root alone has root", back=1)
        return LabelRule(source=source, target=label, conditions=self._body())

    def _body(self) -> tuple[Condition, ...]:
        conditions: list[Condition] = []
        while self.expect("&" if conditions else "<-", ".") != ".":
            is_negated, test = self.skip("\\+"), self._test()
            self.expect("@")
            conditions.append(Condition(test, self._place_or_group(), is_negated))
        return tuple(conditions)

    def _test(self) -> Test:
        if self.next in RELATIONS:
            return Relation(self.take())
        if self.next in MEASURES:
            return Measure(self.take(), self.expect("<", ">=") == "<", self.number(1, 9999))
        if self.skip("same"):
            self.expect("(")
            feature = self._feature()
            self.expect(")")
            return Same(feature)
        feature = self._feature()
        self.expect(":")
        return Has(feature, self._values())

    def _feature(self) -> str:
        if self.next not in self._features:
            listed = ", ".join([*self._features, "same(...)", *MEASURES, *RELATIONS])
            raise self.error(f"this stage cannot test that; it has {listed}")
        name = self.take()
        return (
            f"{name}.{self.value(may_be_capital=True)}"
            if name == FEATS and self.skip(".")
            else name
        )

    def _values_or_any(self) -> Values:
        return ANY if self.skip("_") else self._values(has_edge=False)

    def _values(self, has_edge: bool = True) -> tuple[str | None, ...]:
        def one() -> str | None:
            return None if has_edge and self.skip("[]") else self.value()

        if not self.skip("{"):
            return (one(),)
        values = [one()]
        while self.expect(",", "}") == ",":
            values.append(one())
        return tuple(dict.fromkeys(values))

    def _place_or_group(self) -> Place | Group:
        has_new = self._kind != DEPREL
        if self.skip("between"):
            return Between()
        if self.next in FAMILIES:
            return Children(self.take(), self._inner_place(has_new, 1))
        return self._place(has_new)

    def _inner_place(self, has_new: bool, depth: int) -> Place:
        self.expect("(")
        if depth > _MOST_NESTED:
            raise self.error(f"places are nested at most {_MOST_NESTED} deep")
        place = self._place(has_new, depth)
        self.expect(")")
        return place

    def _place(self, has_new: bool, depth: int = 0) -> Place:
        names = [name for name in NAMES if has_new or name != "new"]
        place: Place
        if self.next in names:
            place = Named(self.take())
        elif self.next in LINKS:
            link = self.take()
            is_bare = link == "head" and self.next != "("
            place = OLD if is_bare else Linked(link, self._inner_place(has_new, depth + 1))
        elif self.next in WALKS:
            place = self._found()
        else:
            listed = ", ".join([*names, "head", *(f"{name}(...)" for name in (*LINKS, *WALKS))])
            raise self.error(f"expected a place: {listed}")
        if self.next in ("+", "-"):
            return Shifted(place, (1 if self.take() == "+" else -1) * self.number(1, 99))
        return place

    def _found(self) -> Found:
        walk = self.take()
        self.expect("(")
        tags = self._values_or_any()
        nth = self.number(1, MOST_SKIPPED) if self.skip(",") else 1
        self.expect(")")
        return Found(walk, tags, nth)
