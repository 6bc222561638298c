"""A token's odds: those of its word, revised by the neighbours. A saved model depends on them."""

from collections.abc import Mapping, Sequence
from itertools import count
from math import exp, log
from operator import attrgetter

from mutbl.apps.statistical.lanes import Lanes
from mutbl.apps.statistical.lexicon import StatisticalLexicon
from mutbl.apps.statistical.logistic import UNIT, Weights
from mutbl.apps.statistical.neighbour_features import Neighbours, is_uncommon
from mutbl.caching import Memo
from mutbl.lexicon.probabilities import (
    MAY_BE,
    Choices,
    Probabilities,
    choices,
    choices_by,
    normalised,
    ranked_choices,
)
from mutbl.lexicon.vocabulary import SETTLED

_EXP = Memo[int, float](lambda tenths: exp(tenths / UNIT))
_UNREVISED, _RIVALS = attrgetter("unrevised"), attrgetter("rivals")


class _Word:
    """A word's choices are `unrevised` unless one of its `rivals` gains enough on the `first` tag.

    A tag is known by its lane. Each rival has the margin that it must gain, and `shares` has the
    odds of every tag.
    """

    __slots__ = "first", "rivals", "shares", "unrevised"
    first: int
    shares: list[tuple[int, float, str]]

    def __init__(self, unrevised: Choices) -> None:
        self.unrevised = unrevised
        self.rivals: Sequence[tuple[int, float]] = ()

    @classmethod
    def in_doubt(cls, odds: Probabilities, lanes: Mapping[str, int]) -> "_Word":
        word = cls(ranked_choices(1, next(iter(odds))))
        word.shares = [(lanes[tag], share, tag) for tag, share in odds.items()]
        (word.first, best, _), *others = word.shares
        word.rivals = [(lane, UNIT * log(MAY_BE * best / share)) for lane, share, _ in others]
        return word

    def scores(self, gains: Sequence[int]) -> list[tuple[float, str]]:
        """Return each tag with a number in proportion to its revised odds."""
        best, found = 0, []
        for lane, _, _ in self.shares:
            if gains[lane] > best:
                best = gains[lane]
        for lane, share, tag in self.shares:
            found.append((share * _EXP[gains[lane] - best], tag))
        return found


class Rescorer:
    """Revises the odds of a lexicon's uncommon words by its weights for their neighbours."""

    def __init__(self, lexicon: StatisticalLexicon, weights: Weights) -> None:
        def weighed(word: str) -> _Word:
            odds = lexicon.odds(word)
            if len(odds) > 1 and is_uncommon(lexicon, word):
                return _Word.in_doubt(odds, lanes)
            return _Word(lexicon.choices(word))

        def unless_settled(word: str) -> _Word:
            counts = lexicon.counts.get(word, ())
            if len(counts) == 1 and counts[0] >= SETTLED:
                return _Word(choices(lexicon.entries[word], lexicon.entries[word]))
            return weighed(word)

        lanes = Memo[str, int](lambda _: len(weights.tags))  # a tag without weights reads 0 there
        lanes.update(zip(weights.tags, count()))
        self._lexicon, self._weighed, self._words = lexicon, Memo(weighed), Memo(unless_settled)
        self._neighbours = Neighbours(lexicon, weights.total)
        self._lanes = Lanes(len(weights.tags) + 1)

    def odds(self, words: Sequence[str], lengths: Sequence[int]) -> list[Probabilities]:
        found = list(map(self._lexicon.odds, words))
        known = list(map(self._weighed.__getitem__, words))
        for token, total in self._neighbours.at(words, lengths, list(map(_RIVALS, known))):
            scores = known[token].scores(self._lanes.raised(total))
            found[token] = normalised({tag: score for score, tag in scores})
        return found

    def choices(self, words: Sequence[str], lengths: Sequence[int]) -> list[Choices]:
        """Return the choices that those odds give, but for ties. Most tokens need no odds."""
        known, raised = list(map(self._words.__getitem__, words)), self._lanes.raised
        found = list(map(_UNREVISED, known))
        for token, total in self._neighbours.at(words, lengths, list(map(_RIVALS, known))):
            gains, word = raised(total), known[token]
            own = gains[word.first]
            for lane, margin in word.rivals:
                if gains[lane] - own > margin:
                    found[token] = choices_by(word.scores(gains))
                    break
        return found
