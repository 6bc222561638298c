"""What the search may try in order to put heads right, and what each attempt would do."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from mutbl.apps.parser.arrays import Arrays, Numbers
from mutbl.apps.parser.candidates import NOMINAL, Candidates, Examples
from mutbl.apps.parser.choices import (
    HEAD_FEATURES,
    MOST_TAGS,
    agreeing,
    features_for,
    head_comparisons,
)
from mutbl.apps.parser.columns import UPOS
from mutbl.apps.parser.forest import NOWHERE
from mutbl.apps.parser.places import MAIN, ROOT, Found, Place
from mutbl.apps.parser.rules import HeadRule
from mutbl.apps.parser.search import Problem
from mutbl.apps.parser.stages import HeadStage, heads_of
from mutbl.apps.parser.values import ANY, Values
from mutbl.apps.parser.walks import WALKS
from mutbl.corpus import Corpus


class HeadProblem(Problem[HeadRule]):
    def __init__(self, stage: HeadStage, corpus: Corpus) -> None:
        features = features_for(HEAD_FEATURES, stage.layout, corpus)
        self._arrays = arrays = Arrays(list(stage.forests(corpus, also=features)))
        self._truth = arrays.numbered(heads_of(corpus))
        comparisons = head_comparisons(agreeing(stage.layout, corpus))
        self.candidates = Candidates(arrays, HEAD_FEATURES, comparisons)
        tags = Counter(arrays.column(UPOS)[1:])
        self._sources: list[Values] = [(tag,) for tag, _ in tags.most_common(MOST_TAGS)]
        self._sources += [NOMINAL] * (len(tags.keys() & NOMINAL) > 1)
        self._targets: list[Place] = [ROOT, MAIN]
        self._targets += [
            Found(walk, tags, nth)
            for nth in (1, 2)
            for walk in WALKS
            for tags in (*self._sources, ANY)
        ]

    def actions(self) -> Iterator[tuple[HeadRule, int]]:
        wrong = (self._arrays.heads != self._truth).nonzero()[0]
        for target in self._targets:
            words, _, gains = self._gains(target, wrong)
            positives = np.repeat(words, np.maximum(gains, 0))
            for source in self._sources if len(positives) else ():
                if count := np.count_nonzero(self._arrays.tagged(source)[positives]):
                    yield HeadRule(source=source, target=target), int(count)

    def examples(self, action: HeadRule) -> Examples:
        """A move that puts two heads right, or wrong, is two examples."""
        words, news, gains = self._gains(action.target, self._words(action))
        pos, neg = (
            np.repeat(np.arange(len(words)), np.maximum(sign * gains, 0)) for sign in (1, -1)
        )
        both = np.concatenate([pos, neg])
        return Examples(words[both], news[both], len(pos))

    def apply(self, rule: HeadRule, is_enough: Callable[[int, int], bool]) -> HeadRule | None:
        """Moves in one sentence can disturb each other, so the rule is counted as it turns out."""
        arrays, forests = self._arrays, self._arrays.forests
        was_right = arrays.heads == self._truth
        words = arrays.by_sentence(self._gains(rule.target, self._words(rule))[0])
        moves = {n: moved for n, own in words.items() if (moved := rule.apply(forests[n], own))}
        arrays.renew(moves)
        is_right = arrays.heads == self._truth
        pos, neg = int(np.sum(is_right & ~was_right)), int(np.sum(was_right & ~is_right))
        if is_enough(pos, neg):
            return replace(rule, pos=pos, neg=neg)
        for number, moved in moves.items():
            forests[number].undo(moved)
        arrays.renew(moves)
        return None

    def _words(self, rule: HeadRule) -> Numbers:
        return self._arrays.tagged(rule.source).nonzero()[0]

    def _gains(self, target: Place, words: Numbers) -> tuple[Numbers, Numbers, Numbers]:
        """Return the words that would move, their new heads, and what each move alone gains."""
        heads, truth = self._arrays.heads, self._truth
        news = self._arrays.at(target, words, words)
        moves = (news != words) & (news != heads[words]) & ((news != NOWHERE) | (target == ROOT))
        words, news = words[moves], news[moves]

        def gain(tokens: Numbers, to: Numbers) -> Numbers:
            is_right, was_right = truth[tokens] == to, truth[tokens] == heads[tokens]
            return np.where(is_right, 1, 0) - np.where(was_right, 1, 0)

        is_lifted = self._arrays.are_below(news, words)
        return words, news, gain(words, news) + is_lifted * gain(news, heads[words])
