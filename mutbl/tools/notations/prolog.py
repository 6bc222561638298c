"""Rules as a Prolog program: a fact for each rule, and the clauses of prolog/tagger.pl."""

from mutbl.corpus.data import WORD
from mutbl.engine.sources import definitions, operand, operator_directives
from mutbl.errors import InputError
from mutbl.language.conditions import (
    ENDS,
    At,
    Attribute,
    Condition,
    Equals,
    Matches,
    Nearest,
    Not,
    OneOf,
    Same,
    Scan,
    Test,
    is_of_tag,
)
from mutbl.language.quoting import quote
from mutbl.language.terms import TAG, Rule, features_of
from mutbl.model.listing import Listing
from mutbl.tools.notations.omissions import CannotHoldError, translated
from mutbl.tools.notations.word_patterns import text_of, word_pattern

_HEADING = """\
:- encoding(utf8).

/*  The rules of a model, as a program. Written by mutbl.

    ?- tagged([[wd:the, tag:'DT'], [wd:can, tag:'MD']], Tags).

    Give it {}, with the first tag and the columns of each token.
*/
"""


def lines(listing: Listing) -> list[str]:
    if listing.has_sets:
        raise InputError("the Prolog program keeps one tag a token; for sets of tags use cg3")
    rules = translated(listing, "Prolog", lambda rule: [_fact(rule, listing)], is_rich=True)
    held = [rule for rule, (_, facts) in zip(listing.applied, rules, strict=True) if facts]
    columns = dict.fromkeys([TAG, *map(listing.features.needs, features_of(held))])
    return [
        _HEADING.format("one sentence" if listing.edges else "the whole text as one list"),
        operator_directives(),
        definitions("tagger.pl"),
        "%%% The rules\n",
        f"order({quote(listing.order)}).",
        *["edge([])."] * listing.edges,
        *(f"reads({operand(name)})." for name in columns),
        *(line for comment, facts in rules for line in ("", f"% {comment}", *facts)),
    ]


def _fact(rule: Rule, listing: Listing) -> str:
    head = f"{TAG}:{'_' if rule.source is None else operand(rule.source)}>{operand(rule.target)}"
    body = " & ".join(_condition(each, listing) for each in rule.conditions)
    return f"rule({head} <- {body})." if body else f"rule({head})."


def _condition(condition: Condition, listing: Listing) -> str:
    if isinstance(condition, Not):
        return f"(\\+ {_condition(condition.condition, listing)})"
    offsets = condition.offsets if isinstance(condition, At) else condition.nearest_first
    span = ",".join(map(str, offsets)) + (f"..{ENDS[condition.step]}" if condition.step else "")
    text = f"{_test(condition.test, listing)}@[{span}]"
    if isinstance(condition, Nearest | Scan) and condition.where:
        text += f" where {_test(condition.where, listing)}"
    if isinstance(condition, Scan) and condition.until:
        text += f" until {_test(condition.until, listing)}"
    return text


def _test(test: Test, listing: Listing) -> str:
    """A feature that comes from the word's letters becomes a pattern of them."""
    name, inputs = test.feature, listing.features.layout.inputs
    column = operand(name) if name in (TAG, *inputs) else None
    if isinstance(name, Attribute) and (is_of_tag(name) or not column):
        column = f"({operand(name.column)}/{operand(name.key)})"
    if isinstance(test, OneOf):
        return f"any_of([{','.join(_test(Equals(name, v), listing) for v in test.terms)}])"
    if isinstance(test, Matches):
        raise CannotHoldError("a regular expression")
    if isinstance(test, Same):
        if not column:
            raise CannotHoldError(f"{test}, whose feature is no column")
        return f"same({column})"
    text = text_of(test)
    if column:
        return f"{column}:{'[]' if test.value is None else operand(text)}"
    pattern = word_pattern(test, listing.features)
    if test.value is None:
        return f"{WORD}:[]"
    if pattern is None:
        return "false"
    parts = [*["[]"] * pattern.more_before, *map(quote, pattern.places)]
    return f"spelt([{','.join(parts + ['[]'] * pattern.more_after)}])"
