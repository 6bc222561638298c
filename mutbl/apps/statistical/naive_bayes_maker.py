"""Making lexicons whose guesser is naive Bayes."""

from collections import defaultdict

from mutbl.apps.statistical.naive_bayes import (
    ENDING,
    NaiveBayes,
    WordFeature,
    endings,
    other_features,
)
from mutbl.caching import cached_property
from mutbl.lexicon.maker import ByWord, LexiconMaker
from mutbl.lexicon.vocabulary import Vocabulary


class NaiveBayesMaker(LexiconMaker):
    def _guesser(self, rare: ByWord) -> NaiveBayes:
        """An ending that only one word has says too little to be worth keeping."""
        counts: defaultdict[WordFeature, dict[str, int]] = defaultdict(dict)
        for word, tags in rare.items():
            for feature in self._features[word]:
                seen = counts[feature]
                for tag in tags:
                    seen[tag] = seen.get(tag, 0) + 1
        kept = (c for c, seen in counts.items() if sum(seen.values()) > 1 or c[1:] == (ENDING, ""))
        return NaiveBayes({feature: counts[feature] for feature in kept})

    @cached_property
    def _features(self) -> dict[str, list[WordFeature]]:
        known = Vocabulary({**self.dictionary, **self._entries})
        shared: dict[WordFeature, WordFeature] = {}
        return {
            word: [shared.setdefault(c, c) for c in (*endings(word), *other_features(word, known))]
            for word in self._entries
        }
