"""How likely each tag is at a token, and what a rule gets to see of that.

A saved model depends on every number here.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache, reduce
from math import fsum
from operator import add

from mutbl.lexicon.vocabulary import Tags

# A probability for each of a token's likely tags, the likeliest first.
Probabilities = dict[str, float]

NEGLIGIBLE = 0.002  # of the best tag's probability
MOST = 8  # tags
MAY_BE = 0.02
RIVAL, CLOSE, PLAUSIBLE, POSSIBLE = 0.55, 0.25, 0.08, 0.004  # of the best tag's probability


@dataclass(frozen=True, eq=False)
class Choices:
    """The tags that a token may have, the likeliest first, and those of them close to it.

    Only the first guess of --no-weights grades them more finely. For any other, the `rivals` are
    the close tags, and the `plausible` and the `possible` ones are the likely tags.

    They are looked up for every token, so they compare by identity. `choices` shares equal ones.
    """

    likely: Tags
    close: Tags
    rivals: Tags
    plausible: Tags
    possible: Tags

    def __reduce__(self) -> tuple[object, ...]:
        return _shared, (self.likely, self.close, self.rivals, self.plausible, self.possible)


@lru_cache(100_000)
def _shared(*grades: Tags) -> Choices:
    return Choices(*grades)


@lru_cache(100_000)
def choices(likely: Tags, close: Tags) -> Choices:
    return _shared(likely, close, close, likely, likely)


def graded(scores: Mapping[str, float]) -> Choices:
    """Return the choices among tags whose probabilities are in proportion to their scores."""
    if len(scores) == 1:
        return choices(tags := tuple(scores), tags)
    tags = tuple(sorted(sorted(scores), key=scores.__getitem__, reverse=True)[:MOST])
    rising = [-scores[tag] for tag in tags]
    best = rising[0]
    return _shared(
        tags[: bisect_left(rising, -MAY_BE * fsum(scores.values())) or 1],
        tags[: bisect_right(rising, CLOSE * best)],
        tags[: bisect_right(rising, RIVAL * best)],
        tags[: bisect_right(rising, PLAUSIBLE * best)],
        tags[: bisect_right(rising, POSSIBLE * best)],
    )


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
