"""What the search may try in order to put labels right, and what each attempt would do."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from mutbl.apps.parser.arrays import Arrays, Flags
from mutbl.apps.parser.candidates import Candidates, Examples
from mutbl.apps.parser.choices import LABEL_FEATURES, agreeing, features_for, label_comparisons
from mutbl.apps.parser.columns import DEPREL, values_of
from mutbl.apps.parser.rules import LabelRule, is_label
from mutbl.apps.parser.search import Problem
from mutbl.apps.parser.stages import LabelStage
from mutbl.corpus import Corpus


class LabelProblem(Problem[LabelRule]):
    """A word without a true label is no example."""

    def __init__(self, stage: LabelStage, corpus: Corpus) -> None:
        features = features_for(LABEL_FEATURES, stage.layout, corpus)
        self._arrays = arrays = Arrays(list(stage.forests(corpus, also=features)))
        labels, truth = arrays.column(DEPREL), ["", *values_of(DEPREL, corpus)]
        self._names = sorted({*truth, *map(str, labels[1:])})
        self._codes = {name: code for code, name in enumerate(self._names)}
        self._labels = np.array([self._codes[label or ""] for label in labels])
        self._truth = np.array([self._codes[label] for label in truth])
        self._counts = np.array(list(map(is_label, truth))) & (arrays.heads > 0)
        comparisons = label_comparisons(agreeing(stage.layout, corpus))
        self.candidates = Candidates(arrays, LABEL_FEATURES, comparisons, self._names)

    def actions(self) -> Iterator[tuple[LabelRule, int]]:
        wrong = self._counts & (self._labels != self._truth)
        olds, news = self._labels[wrong].tolist(), self._truth[wrong].tolist()
        for (old, new), count in sorted(Counter(zip(olds, news, strict=True)).items()):
            yield LabelRule(source=(self._names[old],), target=self._names[new]), count

    def examples(self, action: LabelRule) -> Examples:
        positives, negatives = (flags.nonzero()[0] for flags in self._outcomes(action))
        words = np.concatenate([positives, negatives])
        return Examples(words, self._arrays.heads[words], len(positives))

    def apply(self, rule: LabelRule, is_enough: Callable[[int, int], bool]) -> LabelRule | None:
        """Labels do not disturb each other, so the search's counts are exact, and are enough."""
        arrays, (is_positive, is_negative) = self._arrays, self._outcomes(rule)
        changed = [
            arrays.starts[number] + word
            for number, words in arrays.by_sentence(self._changeable(rule).nonzero()[0]).items()
            for word, _, _ in rule.apply(arrays.forests[number], words)
        ]
        self._labels[changed] = self._codes[rule.target]
        self.candidates.relabel(np.array(changed), rule.target)
        pos, neg = int(is_positive[changed].sum()), int(is_negative[changed].sum())
        return replace(rule, pos=pos, neg=neg)

    def _changeable(self, rule: LabelRule) -> Flags:
        return np.isin(self._labels, [self._codes[str(label)] for label in rule.source or ()])

    def _outcomes(self, rule: LabelRule) -> tuple[Flags, Flags]:
        """Return where an action would put a label right, and where wrong."""
        counted, new = self._changeable(rule) & self._counts, self._codes[rule.target]
        return counted & (self._truth == new), counted & (self._truth == self._labels)
