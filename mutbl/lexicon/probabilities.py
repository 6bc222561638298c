"""How likely each tag is at a token, and what a rule gets to see of that.

A saved model depends on every number here.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache, reduce
from operator import add

from mutbl.lexicon.vocabulary import Tags

# A probability for each of a token's likely tags, the likeliest first.
Probabilities = dict[str, float]

NEGLIGIBLE = 0.002  # of the best tag's probability
MOST = 8  # tags
MAY_BE = 0.02
CLOSE = 0.25  # of the best tag's probability


@dataclass(frozen=True, eq=False)
class Choices:
    """The tags that a token may have, the likeliest first, and those of them close to it.

    They are looked up for every token, so they compare by identity. `choices` shares equal ones.
    """

    likely: Tags
    close: Tags

    def __reduce__(self) -> tuple[object, ...]:
        return choices, (self.likely, self.close)


@lru_cache(100_000)
def choices(likely: Tags, close: Tags) -> Choices:
    return Choices(likely, close)


def ordered_sum(numbers: Iterable[float]) -> float:
    """Add from left to right. How `sum` rounds, and so breaks ties, depends on the Python."""
    return reduce(add, numbers, 0.0)


def normalised(scores: Mapping[str, float]) -> Probabilities:
    """Return the tags with the highest scores, each with its share of those scores."""
    if len(scores) == 1:
        return dict.fromkeys(scores, 1.0)
    best = sorted(sorted(scores), key=scores.__getitem__, reverse=True)[:MOST]  # a stable sort
    least = NEGLIGIBLE * scores[best[0]]
    while scores[best[-1]] < least:
        best.pop()
    total = ordered_sum(map(scores.__getitem__, best))
    return {tag: scores[tag] / total for tag in best}


def choices_of(probabilities: Probabilities) -> Choices:
    close = CLOSE * next(iter(probabilities.values()))
    likely = tuple([tag for tag, share in probabilities.items() if share > MAY_BE])
    return choices(likely, tuple([tag for tag in likely if probabilities[tag] >= close]))
