"""What a run knows at its end of how much the rules add to the first guess."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf
from operator import eq
from typing import cast

from mutbl.corpus.data import Cell, each_value
from mutbl.corpus.spans import find_spans
from mutbl.evaluation import precision_recall_f1
from mutbl.language.terms import tag_set
from mutbl.training.problems import TrainingSet, first_tags
from mutbl.training.pruning import Pruning
from mutbl.training.search import Taken
from mutbl.training.start import Start


@dataclass(frozen=True)
class Verdict:
    """The `measure` of so many `tokens`, `before` the rules and `after` them.

    Attributes:
        rules_held_out: The rules are those of the trials, on the folds that those left out.
            Otherwise they are the model's own, on the text that they were learnt from.
        guess_held_out: The first guess is known to be made without the text that it tags.
        least: The least score that pruning allows. If that is infinite, so that no rule is
            learnt, `after` is what the rules would score at the run's `threshold`.
    """

    stage: str
    measure: str
    tokens: int
    before: float
    after: float
    rules_held_out: bool
    guess_held_out: bool
    least: float
    threshold: int


def verdict_of(examples: TrainingSet, taken: Sequence[Taken], pruning: Pruning) -> Verdict:
    start, text = examples.start, examples.start.text
    is_tried = bool(pruning.trials) and not start.stage.rules  # the trials lack the earlier rules
    if is_tried:
        least = -inf if pruning.least == inf else pruning.least
        folds = [trial.fold for trial in pruning.trials]
        first: Sequence[Cell] = [tag for fold in folds for tag in fold.tags]
        last = [tag for trial in pruning.trials for tag in trial.tags(least)]
        truth: Sequence[str] = [tag for fold in folds for tag in fold.truth]
        lengths: Sequence[int] = [length for fold in folds for length in fold.lengths]
    else:
        has_unknown_word_rules = start.learns_unknown_words or start.stage.unknown_word_rules
        first = first_tags(start) if has_unknown_word_rules else examples.tags
        last, truth, lengths = examples.replay(taken)[0], text.truth, text.corpus.lengths
    if start.options.preset.spans and not start.stage.all_tags:
        measure, scores = "span F1", _span_f1(start, truth, lengths, first, last)
    else:
        measure, scores = "accuracy", [_accuracy(truth, tags) for tags in (first, last)]
    before, after = scores
    limits = pruning.least, start.options.search.threshold
    held_out = is_tried, _is_guess_held_out(start)
    return Verdict(start.stage.name, measure, len(truth), before, after, *held_out, *limits)


def _accuracy(truth: Sequence[str], tags: Sequence[Cell]) -> float:
    """A set of tags is right if the true tag is its only one."""
    plain = {cell: tag_set(each_value(cell)) for cell in set(tags)}
    return sum(map(eq, truth, map(plain.__getitem__, tags))) / len(truth)


def _span_f1(
    start: Start, truth: Sequence[str], lengths: Sequence[int], *guesses: Sequence[Cell]
) -> list[float]:
    bare = start.stage.has_bare_spans
    true, *found = (set(find_spans(cast(list[str], t), lengths, bare)) for t in (truth, *guesses))
    return [precision_recall_f1(len(true), len(each), len(true & each)).f1 for each in found]


def _is_guess_held_out(start: Start) -> bool:
    initial, options = start.stage.initial, start.options
    if options.start_from or start.stage.corrects:
        return False
    return len(start.text.folds) > 1 or (initial.remembers and options.folds != 1)
