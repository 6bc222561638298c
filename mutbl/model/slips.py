"""Slips in rules that were written by hand: a value that no token can have, or a misspelt tag."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import assert_never

from mutbl.corpus.data import TAG
from mutbl.features.available import Features
from mutbl.language.conditions import (
    ENDS,
    At,
    Attribute,
    Condition,
    Equals,
    Nearest,
    Not,
    Pattern,
    Scan,
    Term,
    Test,
    ValueSet,
    is_about_set,
    is_comparison,
    is_of_tag,
    is_plain,
    term_text,
)
from mutbl.language.terms import Rule
from mutbl.language.values import keys_in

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
    for test, is_needed in _tests(rule):
        name, never = test.feature, _NEVER if is_needed else "so the rule tests for it in vain"
        of_tags = _values_of(name, tags) if is_of_tag(name) else None
        if isinstance(name, Attribute) and of_tags == set():
            hint = _hint(name.key, keys_in(tags), cutoff=0.5)
            yield f"no tag has the attribute {name.key}, {never}{hint}"
        if isinstance(test.value, Pattern) and of_tags and not any(map(test.value.is_in, of_tags)):
            yield f"no token can have {test}, {never}"
        for value in _texts(test):
            values = features.values_near(name, value) if of_tags is None else of_tags
            if values is not None and value not in values:
                hint = _hint(value, values, cutoff=0 if of_tags is None else 0.5)
                asked = Equals(name, value) if isinstance(test.value, ValueSet) else test
                yield f"no token can have {asked}, {never}{hint}"


def _of_columns(rule: Rule, seen: Seen) -> Iterator[str]:
    for test, is_needed in _tests(rule):
        values = () if test.feature == TAG else seen.get(test.feature, ())
        for value in (value for value in _texts(test) if values and value not in values):
            never = ", so the rule may never apply" * is_needed
            hint = _hint(value, values, cutoff=0.5)
            yield f"no row had {Equals(test.feature, value)} in training{never}{hint}"


def _tests(rule: Rule) -> Iterator[tuple[Test, bool]]:
    """Yield each test, and whether the rule needs a token with each value that the test names."""
    for each in _with_head(rule):
        needed = _needed(each)
        yield from ((test, test in needed and not test.terms[1:]) for test in each.tests)


def _needed(condition: Condition) -> tuple[Test, ...]:
    """Return the tests that some token must pass for a condition to hold."""
    match condition:
        case At() | Nearest():
            return condition.tests
        case Scan():
            return condition.test, condition.where or condition.test
        case Not():
            return ()
        case _:
            assert_never(condition)


def _texts(test: Test) -> list[str]:
    return [term for term in test.terms if isinstance(term, str)]


def _values_of(name: str, tags: Collection[str]) -> set[str]:
    return set(name.values_in(tuple(tags)) if isinstance(name, Attribute) else tags)


def _of_places(rule: Rule, features: Features, edges: bool, sets: bool) -> Iterator[str]:
    """A token has just one value in a column, and one tag unless it keeps a set of them."""
    single = {*features.layout.inputs, *[TAG] * (not sets)}
    conditions = _with_head(rule)
    for number, each in enumerate(conditions):
        if each.test.value is None and not _denied(each):
            if not (edges and any(each.offsets)):
                reason = "a token is never the edge" if edges else "the model has no edges"
                yield f"{each} cannot hold, as {reason}, {_NEVER}"
            elif each.step:
                yield f"{each} cannot hold, as an open range has only tokens, {_NEVER}"
        for other in conditions[:number]:
            if _excludes(each, other) or _excludes(other, each):
                yield f"{each} contradicts {other}, {_NEVER}"
            if each.test.feature in single and _differ(each, other):
                yield f"{each} contradicts {other.test}, {_NEVER}"
        if each.step and not edges:
            end = ENDS[each.step]
            yield f"the model has no edges, so {each} looks to the {end} of the whole text"


def _with_head(rule: Rule) -> list[Condition]:
    own = [] if rule.source is None else [At(Equals(TAG, rule.source), (0,))]
    return [*own, *rule.conditions]


def _denied(condition: Condition) -> Condition | None:
    """Return the condition that a negation denies."""
    match condition:
        case Not():
            return condition.condition
        case At() | Nearest() | Scan():
            return None
        case _:
            assert_never(condition)


def _excludes(negation: Condition, other: Condition) -> bool:
    """Tell whether one condition denies all that could make the other hold."""
    denied = _denied(negation)
    if not (denied and is_plain(denied) and is_plain(other)):
        return denied == other
    asked, barred = _choices(other), set() if is_about_set(denied.test) else _choices(denied)
    is_within = other.test == denied.test or (
        other.features == denied.features and set() < asked <= barred
    )
    return is_within and {*other.offsets} <= {*denied.offsets}


def _differ(one: Condition, other: Condition) -> bool:
    """Tell whether two conditions ask one token for values that have nothing in common."""
    is_same_place = (
        one.features == other.features and one.offsets == other.offsets[:1] == other.offsets
    )
    first, second = _choices(one), _choices(other)
    return is_same_place and bool(first and second) and first.isdisjoint(second)


def _choices(condition: Condition) -> set[Term]:
    """Return the values of which any makes a plain condition hold, if it names them."""
    names_them = is_plain(condition) and not is_comparison(condition.test)
    return set(condition.values) if names_them else set()


def _of_target(rule: Rule, tags: Collection[str], later: Sequence[Rule]) -> Iterator[str]:
    """A new tag may be meant, unless it is much like an old one and no later rule reads it."""
    if rule.target not in tags and (hint := _hint(rule.target, tags, cutoff=0.7)):
        read = (value for each in later for c in each.conditions for value in c.values)
        if rule.target not in {*read, *(each.source for each in later)}:
            yield f"{term_text(rule.target)} is not among the model's tags{hint}"


def slip_in_tag(tag: str, tags: Collection[str]) -> str | None:
    """Say what seems wrong with a tag that a table gives a word, and that the model lacks."""
    hint = "; counts go at the end, as in =3,1" if tag.isdigit() else _hint(tag, tags, cutoff=0.7)
    return f"{term_text(tag)} is not among the model's tags{hint}" if hint else None


def _hint(value: str, values: Collection[str], cutoff: float) -> str:
    from difflib import get_close_matches

    folded = {each.casefold(): each for each in sorted(values)}
    nearest = get_close_matches(value.casefold(), folded, n=1, cutoff=cutoff)
    return f"; did you mean {term_text(folded[nearest[0]])}?" if nearest else ""
