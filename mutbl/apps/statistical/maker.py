"""Giving a lexicon its weights, and each of its folds weights that have not seen its text."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby
from typing import NamedTuple

from mutbl import progress
from mutbl.apps.statistical.cases import Pace
from mutbl.apps.statistical.extraction import cases_in_context, cases_of_words
from mutbl.apps.statistical.logistic import Weights
from mutbl.corpus.data import UTTERANCE
from mutbl.lexicon.lexicon import Lexicon
from mutbl.lexicon.maker import Fold, LexiconMaker
from mutbl.parallel import parallel_map

_FEWEST, _MOST, _CASES = 2, 5, 60_000  # the folds share so many guessers, of about so many cases
_MANY = 50_000  # cases, of whose weights more can be spared
_FOR_WORDS = Pace(rate=0.14, passes=4, least=1)
_FOR_MANY_WORDS = _FOR_WORDS._replace(least=1.5)
_FOR_SENTENCES = Pace(rate=0.15, passes=6, least=0.7)
_FOR_DIALOGUES = Pace(rate=0.08, passes=4, least=0.7)


LastFit = Callable[[], Weights] | None


class Lexicons(NamedTuple):
    """The lexicon of the `whole` corpus, and the `folds` to train with.

    Training reads only the folds' weights. So the whole one's may be left to a `last_fit`, for the
    time when a core is idle. Until then it has those of a fold.
    """

    whole: Lexicon
    folds: list[Fold]
    last_fit: LastFit = None


def with_weights(
    maker: LexiconMaker, folds: Sequence[Fold], held_out: bool, jobs: int, may_wait: bool
) -> Lexicons:
    """Leave the last fit undone if it `may_wait`, and there are folds that do without it."""
    lexicon = maker.lexicon()
    corpus, fallback = maker.corpus, lexicon.fallback[1]
    progress.begin("Gathering clues")
    if maker.context is None:
        cases = cases_of_words(corpus, lexicon, jobs)
        pace = _FOR_MANY_WORDS if len(cases.tokens) > _MANY else _FOR_WORDS
    else:
        cases = cases_in_context(corpus, folds, jobs)
        pace = _FOR_DIALOGUES if maker.column == UTTERANCE else _FOR_SENTENCES
    guessers = min(max(_FEWEST, _CASES // (len(cases.tokens) + 1)), _MOST)
    numbers = range(len(folds) if len(folds) > 1 and held_out else 0)
    groups = [
        [folds[n] for n in g] for _, g in groupby(numbers, lambda n: n * guessers // len(folds))
    ]
    stretches = [range(group[0].tokens.start, group[-1].tokens.stop) for group in groups]
    progress.begin("Fitting the guesser")
    fitted = partial(cases.fitted, corpus.columns[corpus.target or ""], fallback, pace)
    can_wait = bool(groups) and may_wait
    found = parallel_map(fitted, stretches if can_wait else [*stretches, range(0)], jobs)
    lexicon, folds = replace(lexicon, weights=found[-1]), []
    for group, weights in zip(groups, found, strict=False):
        guesses = replace(lexicon, weights=weights).sharing_guesses()
        folds += (Fold(t, replace(part, weights=weights, guesses=guesses)) for t, part in group)
    return Lexicons(lexicon, folds or [Fold(slice(None), lexicon)], fitted if can_wait else None)
