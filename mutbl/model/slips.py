"""Slips in rules that were written by hand: a value that no token can have, or a misspelt tag."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from mutbl.corpus.data import TAG
from mutbl.features.available import Features
from mutbl.language.conditions import (
    Equals,
    is_plain,
    term_text,
    text_sought,
)
from mutbl.language.terms import Rule

Seen = Mapping[str, Collection[str]]

_NEVER = "so the rule never applies"


def slips(
    rules: Sequence[Rule], features: Features, seen: Seen, edges: bool, sets: bool
) -> Iterator[tuple[int, str]]:
    """Yield the index of each hand-written rule that has a slip, and what that is.

    `seen` has the first tags, and the values of some columns in training. A token may also have a
    tag that an earlier rule gives.
    """
    tags = set(seen[TAG])
    for index, rule in enumerate(rules):
        if rule.template is None:
            found = [*_of_values(rule, features, tags), *_of_places(rule, features, edges, sets)]
            found += _of_columns(rule, seen)
            if found or (found := list(_of_target(rule, tags, rules[index + 1 :]))):
                yield index, found[0]
        tags.add(rule.target)


def _of_values(rule: Rule, features: Features, tags: Collection[str]) -> Iterator[str]:
    own = [] if rule.source is None else [Equals(TAG, rule.source)]
    for test in (*own, *(test for condition in rule.conditions for test in condition.tests)):
        if (value := text_sought(test)) is not None:
            values = tags if test.feature == TAG else features.values_near(test.feature, value)
            if values is not None and value not in values:
                hint = _hint(value, values, cutoff=0.5 if test.feature == TAG else 0)
                yield f"no token can have {test}, {_NEVER}{hint}"


def _of_columns(rule: Rule, seen: Seen) -> Iterator[str]:
    for test in (test for condition in rule.conditions for test in condition.tests):
        values, value = seen.get(test.feature), text_sought(test)
        if test.feature != TAG and values and value is not None and value not in values:
            hint = _hint(value, values, cutoff=0.5)
            yield f"no row had {test} in training, so the rule may never apply{hint}"


def _of_places(rule: Rule, features: Features, edges: bool, sets: bool) -> Iterator[str]:
    """A token has just one value in a column, and one tag unless it keeps a set of them."""
    single = {*features.layout.inputs, *[TAG] * (not sets)}
    asked = {} if rule.source is None else {(TAG, 0): rule.source}
    for each in rule.conditions:
        if each.test.value is None and not (edges and any(each.offsets)):
            reason = "a token is never the edge" if edges else "the model has no edges"
            yield f"{each} cannot hold, as {reason}, {_NEVER}"
        value, name = text_sought(each.test), each.test.feature
        if value is not None and name in single and is_plain(each) and len(each.offsets) == 1:
            other = asked.setdefault((name, each.offsets[0]), value)
            if other != value:
                yield f"{each} contradicts {Equals(name, other)}, {_NEVER}"


def _of_target(rule: Rule, tags: Collection[str], later: Sequence[Rule]) -> Iterator[str]:
    """A new tag may be meant, unless it is much like an old one and no later rule reads it."""
    if rule.target not in tags and (hint := _hint(rule.target, tags, cutoff=0.7)):
        read = (value for each in later for c in each.conditions for value in c.values)
        if rule.target not in {*read, *(each.source for each in later)}:
            yield f"{term_text(rule.target)} is not among the model's tags{hint}"


def _hint(value: str, values: Collection[str], cutoff: float) -> str:
    from difflib import get_close_matches

    folded = {each.casefold(): each for each in sorted(values)}
    nearest = get_close_matches(value.casefold(), folded, n=1, cutoff=cutoff)
    return f"; did you mean {term_text(folded[nearest[0]])}?" if nearest else ""
