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

_NEGLIGIBLE = 0.002  # of the best tag's probability
MOST = 8  # tags
MAY_BE = 0.02
_CLOSE = 0.25  # of the best tag's probability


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
    least = _NEGLIGIBLE * max(scores.values())
    best = sorted([(-score, tag) for tag, score in scores.items() if score >= least])[:MOST]
    total = sum([score for score, _ in best])
    return {tag: score / total for score, tag in best}


def choices_of(odds: Probabilities) -> Choices:
    close = _CLOSE * next(iter(odds.values()))
    likely = tuple([tag for tag, share in odds.items() if share > MAY_BE])
    return choices(likely, tuple([tag for tag in likely if odds[tag] >= close]))


def choices_by(scores: list[tuple[float, str]]) -> Choices:
    """Return the choices among a few tags with their scores, without making odds of those.

    Of two equal scores the later tag in the alphabet comes first, and in `normalised` the earlier.
    """
    scores.sort(reverse=True)
    total, likely, rivals = 0.0, [], 0
    for score, _ in scores:
        total += score
    close, least = _CLOSE * scores[0][0], MAY_BE * total
    for score, tag in scores:
        if score <= least:
            break
        likely.append(tag)
        rivals += score >= close
    return ranked_choices(rivals, *likely)


@lru_cache(100_000)
def ranked_choices(close: int, *likely: str) -> Choices:
    """Return the choices among these tags, of which the first so many are `close`."""
    return choices(likely, likely[:close])
