"""How a dictionary bears on a guess. It says which tags a word may have, but not how often.

A saved model depends on every number here.
"""

from collections import Counter
from collections.abc import Collection, Mapping
from itertools import chain
from math import fsum

from mutbl.lexicon.vocabulary import Tags

Dictionary = Mapping[str, Tags]

_LISTED = 0.1  # is added to the probability of a listed tag, which the guess may have ruled out
_UNLISTED = 0.01  # of its probability is left to any other, as no dictionary is complete
_MOST_EXAMPLES = 20_000
_ALIKE = 0.78  # the share that two distributions of tags must have in common


def favoured(guess: Mapping[str, float], listed: Collection[str]) -> dict[str, float]:
    """Return a guess as probabilities, of which nearly all goes to the `listed` tags."""
    total = fsum(guess.values())
    scores = {tag: _UNLISTED * score / total for tag, score in guess.items()}
    scores |= {tag: _LISTED + guess.get(tag, 0) / total for tag in listed}
    total = fsum(scores.values())
    return {tag: score / total for tag, score in scores.items()}


def merged(dictionary: Dictionary, other: Dictionary) -> Dictionary:
    """Return the words of both, each with the tags of both."""
    shared = {
        word: tuple(dict.fromkeys((*dictionary[word], *other[word])))
        for word in dictionary.keys() & other.keys()
    }
    return {**dictionary, **other, **shared} if dictionary else other


def examples_in(dictionary: Dictionary, seen: Mapping[str, Mapping[str, int]]) -> Dictionary:
    """Return words of the dictionary that may teach a guesser how the words of each tag are spelt.

    There are none unless its tags are spread much like those of the words that are `seen` in the
    text. A list of nouns would teach that every new word is a noun.
    """
    words = sorted(word for word in dictionary if word not in seen)
    examples = {word: dictionary[word] for word in words[:: len(words) // _MOST_EXAMPLES + 1]}
    if not examples:
        return {}
    listed, own = (Counter(chain(*tags.values())) for tags in (examples, seen))
    shared = fsum(min(listed[tag] / listed.total(), own[tag] / own.total()) for tag in own)
    return examples if shared >= _ALIKE else {}
