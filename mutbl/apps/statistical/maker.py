"""Making statistical lexicons. Each fold gets weights that have not seen its text."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from itertools import groupby
from typing import cast

from mutbl import progress
from mutbl.apps.statistical.cases import Pace
from mutbl.apps.statistical.extraction import add_listed_words, cases_in_context, cases_of_words
from mutbl.apps.statistical.lexicon import StatisticalLexicon
from mutbl.apps.statistical.logistic import Weights
from mutbl.apps.statistical.naive_bayes_maker import NaiveBayesMaker
from mutbl.apps.statistical.trigrams import Trigram, TrigramModel, trigrams
from mutbl.caching import cached_property
from mutbl.corpus.data import UTTERANCE
from mutbl.corpus.folds import inside
from mutbl.lexicon.counts import descending
from mutbl.lexicon.lexicon import LEARNT, Lexicon
from mutbl.lexicon.maker import FOLDS, NO_TOKENS, Lexicons, updated
from mutbl.parallel import parallel_map

_FEWEST, _MOST, _CASES = 2, 5, 60_000  # the folds share so many guessers, of about so many cases
_MANY = 50_000  # cases, of whose weights more can be spared
_FOR_WORDS = Pace(rate=0.14, passes=4, least=1)
_FOR_MANY_WORDS = _FOR_WORDS._replace(least=1.5)
_FOR_SENTENCES = Pace(rate=0.15, passes=6, least=0.7)
_FOR_DIALOGUES = Pace(rate=0.08, passes=4, least=0.7)


class StatisticalMaker(NaiveBayesMaker):
    def lexicons(self, count: int, jobs: int, may_wait: bool) -> Lexicons:
        settings = self.settings
        if settings.unknown_words != LEARNT:
            return super().lexicons(count, jobs, may_wait)
        # Features in context come from the lexicon, so they are held out even with one fold.
        needs_folds = count == 1 and settings.context is not None
        made = super().lexicons(FOLDS if needs_folds else count, jobs, may_wait)
        whole = cast(StatisticalLexicon, made.whole)
        folds = list(cast(Mapping[range, StatisticalLexicon], made.folds).items())
        progress.begin("Extracting features")
        truth = list(self._tags)
        if settings.context is None:
            cases = cases_of_words(self.corpus, whole, jobs)
            truth += add_listed_words(cases, self._examples, whole, len(truth))
            pace = _FOR_MANY_WORDS if len(cases.tokens) > _MANY else _FOR_WORDS
        else:
            cases = cases_in_context(self.corpus, folds, jobs)
            pace = _FOR_DIALOGUES if settings.column == UTTERANCE else _FOR_SENTENCES
        guessers = min(max(_FEWEST, _CASES // (len(cases.tokens) + 1)), _MOST)
        numbers = range(len(folds) if len(folds) > 1 and count > 1 else 0)
        groups = [
            [folds[n] for n in g] for _, g in groupby(numbers, lambda n: n * guessers // len(folds))
        ]
        stretches = [range(group[0][0].start, group[-1][0].stop) for group in groups]
        progress.begin("Fitting the regression")
        fitted = partial(cases.fitted, truth, whole.fallback[1], pace)
        can_wait = bool(groups) and may_wait
        found = parallel_map(fitted, stretches if can_wait else [*stretches, NO_TOKENS], jobs)
        whole, parts = replace(whole, weights=found[-1]), dict[range, Lexicon]()
        for group, weights in zip(groups, found, strict=False):
            for fold, each in group:
                parts[fold] = replace(each, weights=weights, whole_vocabulary=whole.vocabulary)
        last_fit = partial(_by_name, fitted) if can_wait else None
        return Lexicons(whole, parts or {range(len(self._tags)): whole}, last_fit)

    def _lexicon(self, without: range, left: Mapping[str, Mapping[str, int]]) -> Lexicon:
        """Text is held out of the trigram model only if that has a say in the first tags."""
        lost = trigrams(inside(self.corpus, without if self.settings.chained else NO_TOKENS))
        return StatisticalLexicon(
            **super()._lexicon(without, left).__getstate__(),
            counts=updated(self._counts, left, descending),
            trigram_model=TrigramModel((lost and self._trigrams - lost) or self._trigrams),
            context=self.settings.context,
            chained=self.settings.chained,
        )

    @cached_property
    def _trigrams(self) -> Counter[Trigram]:
        return trigrams(self.corpus)


def _by_name(fitted: Callable[[], Weights]) -> dict[str, Weights]:
    return {"weights": fitted()}
