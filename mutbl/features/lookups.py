"""Features that look a word up in the lexicon."""

from dataclasses import replace
from functools import partial
from typing import TypeVar

from mutbl.corpus.data import Cell
from mutbl.features.feature import LEXICON, Feature, Knowledge, yes_or_no
from mutbl.language.conditions import At, Equals
from mutbl.language.terms import DELETE, REDUCE, Rule, Template
from mutbl.lexicon.vocabulary import prefixes, suffixes

Statement = TypeVar("Statement", Rule, Template)


def restricted(rule: Statement) -> Statement:
    """Add the condition that keeps a rule from giving a known word an unlisted tag."""
    if rule.action in (DELETE, REDUCE):
        return rule
    allowed = At(Equals("allowed", rule.target), (0,))
    return replace(rule, conditions=(*rule.conditions, allowed))


def _without_suffix(known: Knowledge, word: str) -> Cell:
    return tuple(x for x in suffixes(word) if word[: -len(x)] in known.lexicon.entries)


def _without_prefix(known: Knowledge, word: str) -> Cell:
    return tuple(x for x in prefixes(word) if word[len(x) :] in known.lexicon.entries)


_lookup = partial(Feature, LEXICON)
_IS_KNOWN = {"yes": "is in the lexicon", "no": "is not in the lexicon"}

FEATURES = {
    "known": _lookup(_IS_KNOWN, lambda k, w: yes_or_no(w in k.lexicon.entries)),
    "likeliest": _lookup("is most often tagged {}", of_choices=lambda c: c.likely[0]),
    "second": _lookup("is second most often tagged {}", of_choices=lambda c: c.likely[1:2]),
    "may_be": _lookup("can be tagged {}", of_choices=lambda c: c.likely),
    "close": _lookup("could well be {}", of_choices=lambda c: c.close),
    "tags": _lookup("can have just the tags {}", of_choices=lambda c: "|".join(sorted(c.likely))),
    "allowed": _lookup("may be given the tag {}", lambda k, w: k.lexicon.entries.get(w, k.tags)),
    "delete_suffix": _lookup("is a known word without the ending {}", _without_suffix),
    "delete_prefix": _lookup("is a known word without the beginning {}", _without_prefix),
    "add_suffix": _lookup(
        "is a known word with {} added at its end",
        lambda known, word: known.lexicon.vocabulary.suffixes_to_add(word),
    ),
    "add_prefix": _lookup(
        "is a known word with {} added at its start",
        lambda known, word: known.lexicon.vocabulary.prefixes_to_add(word),
    ),
}
