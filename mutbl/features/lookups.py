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
    return tuple(x for x in suffixes(word) if word[: -len(x)] in known.lexicon.vocabulary.tags)


def _without_prefix(known: Knowledge, word: str) -> Cell:
    return tuple(x for x in prefixes(word) if word[len(x) :] in known.lexicon.vocabulary.tags)


def _tags(known: Knowledge, _: str) -> Cell:
    return tuple({*known.tags}.union(*set(known.lexicon.entries.values())))


def _set_of_tags(known: Knowledge, text: str) -> Cell:
    """A tag may hold a bar itself, and then the text cannot be taken apart."""
    has_bars = any("|" in tag for tag in known.tags)
    return text if has_bars else "|".join(sorted({*text.split("|")} & {*_tags(known, text)}))


_lookup = partial(Feature, LEXICON)
_tag_lookup = partial(_lookup, values_near=_tags)
_ending = partial(_lookup, values_near=lambda _, affix: suffixes(affix))
_beginning = partial(_lookup, values_near=lambda _, affix: prefixes(affix))
_IS_KNOWN = {"yes": "is in the lexicon", "no": "is not in the lexicon"}

FEATURES = {
    "known": _lookup(_IS_KNOWN, lambda k, w: yes_or_no(bool(k.lexicon.listed(w, ())))),
    "likeliest": _tag_lookup("has {} as its likeliest tag", of_choices=lambda c: c.likely[0]),
    "second": _tag_lookup("has {} as its second likeliest tag", of_choices=lambda c: c.likely[1:2]),
    "may_be": _tag_lookup("can be tagged {}", of_choices=lambda c: c.likely),
    "close": _tag_lookup("could well be {}", of_choices=lambda c: c.close),
    "rival": _tag_lookup("is about as likely to be {}", of_choices=lambda c: c.rivals),
    "plausible": _tag_lookup("could plausibly be {}", of_choices=lambda c: c.plausible),
    "possible": _tag_lookup("could just possibly be {}", of_choices=lambda c: c.possible),
    "tags": _lookup(
        "can have just the tags {}",
        of_choices=lambda c: "|".join(sorted(c.likely)),
        values_near=_set_of_tags,
    ),
    "allowed": _tag_lookup("may be given the tag {}", lambda k, w: k.lexicon.listed(w, k.tags)),
    "delete_suffix": _ending("is a known word without the ending {}", _without_suffix),
    "delete_prefix": _beginning("is a known word without the beginning {}", _without_prefix),
    "add_suffix": _ending(
        "is a known word with {} added at its end",
        lambda known, word: known.lexicon.vocabulary.suffixes_to_add(word),
    ),
    "add_prefix": _beginning(
        "is a known word with {} added at its start",
        lambda known, word: known.lexicon.vocabulary.prefixes_to_add(word),
    ),
}
