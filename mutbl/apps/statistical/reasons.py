"""The features of the logistic regression in plain words, for `explain`."""

import re

from mutbl.apps.statistical.naive_bayes import KINDS

_OF_ONE_KIND = re.compile(f"^(?:{'|'.join(KINDS)}) ")
# `lower after=DT` is a lower-case word after a DT, so it speaks of the word before.
_SIDES = {"after": "usual tags before", "before": "usual tags after"}
_PHRASES = {
    "word before": "the previous word {}",
    "word after": "the next word {}",
    "usual tags before": "the previous word's usual tag {}",
    "usual tags after": "the next word's usual tag {}",
    "usual tags around": "the usual tags {} on its two sides",
    "two usual tags before": "the previous two words' usual tags {}",
    "two usual tags after": "the next two words' usual tags {}",
    "word and usual tag before": "this word with the usual tag before it",
    "word and usual tag after": "this word with the usual tag after it",
    "between": "the kinds of word {} on its two sides",
    "other case": "the same word in another case, {}",
    "stem": "a known stem and an ending, {}",
    "stem's tag": "a known stem that is {}",
    "longer form": "a known longer form, {}",
    "last part": "a known last part, {}",
}
_RARE_WORD = re.compile(r"\?[^ ]+")  # stands for the usual tag of a word that has none


def as_it_stands(feature: str) -> str:
    """Return a feature's name and value. That a value is missing is no reason to give."""
    name, _, value = feature.partition("=")
    return value.strip() and f"{name} {value!r}"


def of_a_word(feature: str) -> str:
    """Do the same for a feature of a word or its neighbours. Those that say the same agree."""
    name, _, value = _OF_ONE_KIND.sub("", feature).partition("=")
    name = _SIDES.get(name, name)
    if not value.strip() and name.endswith(("before", "after")):
        return f"the {'start' if name.endswith('before') else 'end'} of the sentence"
    if "usual tags" in name:
        value = " ".join(_RARE_WORD.sub("(rare)", tag) or "(edge)" for tag in value.split(" "))
    return value.strip() and _PHRASES.get(name, f"the {name} {{}}").format(repr(value))
