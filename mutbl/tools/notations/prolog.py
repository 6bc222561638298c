"""Rules as a Prolog program: a fact for each rule, and the clauses of prolog/tagger.pl."""

from mutbl.corpus.data import WORD
from mutbl.engine.sources import definitions, operand, operator_directives
from mutbl.errors import InputError
from mutbl.language.conditions import Condition, Nearest, Test
from mutbl.language.quoting import quote
from mutbl.language.terms import TAG, Rule, features_of
from mutbl.model.listing import Listing
from mutbl.tools.notations.omissions import translated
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
    rules = translated(listing, "Prolog", lambda rule: [_fact(rule, listing)])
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
    offsets = condition.nearest_first if isinstance(condition, Nearest) else condition.offsets
    tests = [_test(test, listing) for test in condition.tests]
    return " where ".join([f"{tests[0]}@[{','.join(map(str, offsets))}]", *tests[1:]])


def _test(test: Test, listing: Listing) -> str:
    """A feature that comes from the word's letters becomes a pattern of them."""
    text = text_of(test)
    if test.feature in (TAG, *listing.features.layout.inputs):
        return f"{operand(test.feature)}:{'[]' if test.value is None else operand(text)}"
    pattern = word_pattern(test, listing.features)
    if test.value is None:
        return f"{WORD}:[]"
    if pattern is None:
        return "false"
    parts = [*["[]"] * pattern.more_before, *map(quote, pattern.places)]
    return f"spelt([{','.join(parts + ['[]'] * pattern.more_after)}])"
