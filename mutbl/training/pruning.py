"""Pruning: finding out on held-out text where the list of rules should end.

A rule with a low score may fit mere chance, and then it breaks more tags in new text than it fixes.
A trial shows whether that is so. It searches the text without one fold, and applies the rules that
it finds to that fold. The trials settle the least score that a rule must have, and the real search
then has the whole text. So no text is lost to it, and it never has to take a rule back.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain, takewhile
from math import inf, sqrt
from typing import NamedTuple, Self

from mutbl import progress
from mutbl.applying.matcher import Change, Matcher
from mutbl.applying.tagged_text import Outline
from mutbl.corpus import Corpus
from mutbl.corpus.data import Cell
from mutbl.corpus.folds import folds_of, inside
from mutbl.engine.problem import Problem
from mutbl.features.feature import Source
from mutbl.language.terms import Rule
from mutbl.training.problems import TrainingSet
from mutbl.training.search import RuleSearch, score_of
from mutbl.training.start import Start

_FOLDS = 5
_FEWEST_TOKENS = 200  # a shorter text is a toy, whose folds can show nothing
_MOST_TOKENS = 75_000  # in a longer text a trial is slow, and the task's threshold serves
_ENOUGH = 4000  # held-out tokens, after which the trials end unless they call for a cut
_TOLERANCE = 0.0015  # of all the tokens
_FOR_CORRECTIONS = 2  # times what luck gives, since a tool that works must not be made worse


@dataclass(frozen=True)
class Trial:
    """The `rules` that were learnt without a `fold`, and the `changes` that they make in it."""

    fold: Problem
    rules: Sequence[Rule]
    changes: Sequence[Change]

    @classmethod
    def of(cls, rest: Problem, fold: Problem) -> Self:
        with progress.watched(None), RuleSearch(lambda _: rest, None) as search:
            while search.step():
                pass
        matcher = Matcher(search.rules, Source, fold.search.order, fold.search.edges)
        matcher.apply_to_sets(fold.features, fold.tags, fold.lengths, changes := Outline())
        return cls(fold, search.rules, changes)

    def effects(self, least: float) -> list[int]:
        """Return 1 for each change that fixes a tag, -1 for each that breaks one, and else 0."""
        truth, changes = self.fold.truth, self._changes(least)
        return [(c.new == truth[c.token]) - (c.old == truth[c.token]) for c in changes]

    def tags(self, least: float) -> list[Cell]:
        """Return the fold's tags after the rules."""
        tags = list(self.fold.tags)
        for change in self._changes(least):
            tags[change.token] = change.new
        return tags

    def _changes(self, least: float) -> list[Change]:
        """The list ends before the first rule that scores under `least`, as a search would."""
        kept = len(list(takewhile(lambda rule: score_of(rule) >= least, self.rules)))
        return [change for change in self.changes if change.rule < kept]


class Pruning(NamedTuple):
    """The trials, and the `least` score that they allow. If no rule helps, that is infinite."""

    trials: Sequence[Trial] = ()
    least: float = -inf


def is_pruned(start: Start) -> bool:
    """Another tool's errors may be so few that chance rules the scores in a text of any size."""
    options, size = start.options, len(start.text.truth)
    if start.stage.corrects:
        return options.may_prune and size >= _FEWEST_TOKENS
    return options.may_prune and options.preset.pruned and _FEWEST_TOKENS <= size <= _MOST_TOKENS


def pruning_of(examples: TrainingSet) -> Pruning:
    """Run the trials. They start from the first guess, since earlier rules may know the text."""
    if not is_pruned(examples.start):
        return Pruning()
    whole = replace(examples.problem(), tags=examples.tags, changed=())
    corpus, size, threshold = examples.start.text.corpus, len(whole.tags), whole.search.threshold
    margin = _FOR_CORRECTIONS if examples.start.stage.corrects else 1
    trials: list[Trial] = []
    progress.begin("Trying rules on held-out text")
    for fold in progress.steps(folds_of(size, _FOLDS)):
        rest = _part(whole, corpus, range(fold.start), range(fold.stop, size))
        trials.append(Trial.of(rest, _part(whole, corpus, fold)))
        least = least_score(trials, threshold, _TOLERANCE * size, margin)
        if least == threshold and fold.stop >= _ENOUGH:
            break
    return Pruning(trials, least)


def least_score(
    trials: Sequence[Trial], threshold: int, tolerance: float, margin: float = 1
) -> float:
    """Return the lowest cut whose gain is `margin` times luck, and within `tolerance` of the best.

    If n changes were right or wrong by the toss of a coin, the gain would be off zero by about the
    root of n. The cut with the very best gain is often a lucky one, and would lose rules that help.
    """
    scores = {score_of(rule) for trial in trials for rule in trial.rules}
    gains = {}
    for cut in sorted({threshold, *(score + 1 for score in scores)}):
        effects = [effect for trial in trials for effect in trial.effects(cut) if effect]
        if sum(effects) > margin * sqrt(len(effects)):
            gains[cut] = sum(effects)
    return next((cut for cut in gains if gains[cut] >= max(gains.values()) - tolerance), inf)


def _part(problem: Problem, corpus: Corpus, *stretches: range) -> Problem:
    """Return the problem on some stretches of its corpus."""
    tokens = list(chain(*stretches))
    return replace(
        problem,
        tags=[problem.tags[token] for token in tokens],
        truth=[problem.truth[token] for token in tokens],
        features={name: [cells[t] for t in tokens] for name, cells in problem.features.items()},
        lengths=inside(corpus, *stretches).lengths,
    )
