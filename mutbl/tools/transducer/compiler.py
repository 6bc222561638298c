"""From a list of rules to the tables of its automaton."""

from mutbl.errors import InputError
from mutbl.language.conditions import rich_form
from mutbl.language.orders import seen_sides
from mutbl.language.terms import keeps_sets
from mutbl.model.listing import Listing
from mutbl.tools.transducer.alphabet import Alphabet
from mutbl.tools.transducer.bimachine import two_passes
from mutbl.tools.transducer.budget import MAX_CELLS, MAX_TESTS, Budget, TooLargeError, check_size
from mutbl.tools.transducer.floor import check_floor
from mutbl.tools.transducer.guards import ALWAYS, Guards
from mutbl.tools.transducer.numbering import Indices, Numbers
from mutbl.tools.transducer.recipe import Recipe
from mutbl.tools.transducer.rule_transducer import rule_transducer
from mutbl.tools.transducer.tables import Automaton
from mutbl.tools.transducer.transducer import Transducer, composed


def compiled(listing: Listing) -> Automaton:
    """Return the automaton of the rules, or raise an error that says why they have none."""
    _check(listing)
    recipe = Recipe(listing)
    try:
        check_size(len(recipe.tests), MAX_TESTS, "tests of words and other features")
        guards = Guards(recipe.tests.values(), recipe.single, Budget())
        if recipe.rules:
            check_floor(recipe, guards.budget)
        automaton = _tables(recipe, _transducer(recipe, guards, range(len(listing.rules))), guards)
        check_size(automaton.cells, MAX_CELLS, "cells of tables")
    except TooLargeError as error:
        other = "tags alone (--templates brill-tags), or " if recipe.tests else ""
        raise InputError(
            f"the automaton is too large: it takes {error}. Learn rules over {other}fewer rules "
            "(--max-rules); the model tags as well without an automaton"
        ) from None
    return automaton


def _check(listing: Listing) -> None:
    for number, rule in enumerate(listing.rules, 1):
        refusal = f"an automaton cannot hold rule {number}, {rule}"
        if keeps_sets([rule]):
            raise InputError(f"{refusal} It is for sets of tags")
        for form in filter(None, map(rich_form, rule.conditions)):
            raise InputError(f"{refusal} It has {form}")
        if listing.order == "stored" and seen_sides(rule, listing.order):
            raise InputError(
                f"{refusal} It sees its own changes, and the stored order is not one of the text; "
                "learn with --order left-to-right or delayed"
            )
    if listing.has_sets:
        raise InputError("an automaton holds one tag a token, and this model keeps sets of tags")


def _transducer(recipe: Recipe, guards: Guards, span: range) -> Transducer:
    """Compose by halves, so that few of the steps work on large transducers."""
    listing, half = recipe.listing, len(span) // 2
    if not span:
        fans = [((ALWAYS, tag, 0),) for tag in range(len(recipe.tags))]
        return Transducer([tuple(range(len(fans)))], fans, [True])
    parts = [_transducer(recipe, guards, part) for part in (span[:half], span[half:]) if half]
    try:
        if parts:
            return composed(parts[0], parts[1], guards)
        rule = recipe.rules[span.start]
        return rule_transducer(rule, recipe.tags, guards, listing.order, listing.edges)
    except TooLargeError as error:
        last = f"rule {span.stop} of {len(listing.rules)}, {listing.rules[span[-1]]}"
        raise TooLargeError(f"{error} as far as {last[:-1]}") from None


def _tables(recipe: Recipe, machine: Transducer, guards: Guards) -> Automaton:
    """Many letters have the same row in a table, which is then kept once."""
    alphabet = Alphabet(machine, guards)
    *tables, choices = two_passes(machine, alphabet.letters, guards.budget)
    distinct = Numbers[Indices](), Numbers[Indices](), Numbers[Indices]()
    letters = tuple(zip(*map(Numbers.of, distinct, tables), strict=True))
    left, right, output = (tuple(rows.met) for rows in distinct)
    tags = tuple(tag for tag in recipe.tags if tag is not None)
    finding = tuple(alphabet.roots), tuple(alphabet.questions), letters
    return Automaton(recipe.digest, tags, *finding, left, right, output, tuple(choices))
