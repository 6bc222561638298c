"""The fitness of a set of templates: learn on one slice of text, and score on another."""

from bisect import bisect_left
from dataclasses import dataclass, replace
from itertools import accumulate
from random import Random

from mutbl.corpus import Corpus
from mutbl.corpus.data import select, split
from mutbl.errors import InputError
from mutbl.evaluation import are_spans, score
from mutbl.language.parser import parse_templates
from mutbl.model.model import Sentences, pipeline_of, with_truth
from mutbl.training.folds import View
from mutbl.training.options import Options
from mutbl.training.run import Watchers, train
from mutbl.training.start import Start, start_of

_BLOCKS = 100
_VALIDATION_TOKENS = 36_000
# The time to learn on a slice grows with its tokens, and much faster with its errors.
_SLICE_COST, _ERROR_COST = 30_000, 15


@dataclass(frozen=True)
class Trial:
    """All that a fitness run needs but the templates. It is made once, and sent to the workers."""

    start: Start
    validation: Corpus

    @property
    def measure(self) -> str:
        return "F1" if are_spans(self._truth) else "accuracy"

    def fitness(self, templates: str) -> float:
        """Return the span F1 of the rules that these templates give, or else their accuracy."""
        model = train(replace(self.start, templates=parse_templates(templates)), Watchers())
        tags = pipeline_of(model).tag(self.validation)
        scores = score(self._truth, tags, tags, self.validation.lengths)
        return scores.accuracy if scores.f1 is None else scores.f1

    @property
    def _truth(self) -> list[str]:
        return list(self.validation.columns[self.validation.target or ""])


def trial_of(
    corpus: Corpus, validation: Sentences | None, slice_size: int | None, options: Options
) -> Trial:
    """Cut the slices. Without `validation`, a part of the corpus is held out for it.

    The initial state comes from all the training text, not from the slice alone. So the slice
    has the errors that the templates will meet in the end.
    """
    if options.preset.format == "table":  # each row stands alone
        corpus = replace(corpus, lengths=[1] * sum(corpus.lengths))
    training = _shuffled(corpus, Random(options.seed))
    if validation is None:
        training, validation = _held_out(training)
    start = start_of(training, options)
    size = slice_size or _affordable_size(start)
    if size > len(training):
        raise InputError(
            f"{corpus.source} has {len(training):,} sentences to learn from, "
            f"too few for a slice of {size:,}"
        )
    part = training[:size]
    folds = [fold for fold in start.view.folds if (fold.tokens.start or 0) < sum(part.lengths)]
    return Trial(replace(start, view=View(part, folds)), with_truth(start.model, validation)[0])


def _shuffled(corpus: Corpus, random: Random) -> Corpus:
    """Shuffle in blocks: a sentence's neighbours would tell the lexicon its rare words."""
    numbers, size = range(len(corpus)), max(1, len(corpus) // _BLOCKS)
    blocks = [numbers[first : first + size] for first in numbers[::size]]
    random.shuffle(blocks)
    return select(corpus, (number for block in blocks for number in block))


def _held_out(corpus: Corpus) -> tuple[Corpus, Corpus]:
    """Return the text to learn from, and at most a third of the sentences to validate on."""
    if len(corpus) < 3:
        raise InputError(
            f"{corpus.source} has too few sentences to hold some out for validation; "
            "give more text, or --validation"
        )
    size = min(len(corpus) // 3, _sentences_within(list(corpus.lengths), _VALIDATION_TOKENS))
    return corpus[size:], corpus[:size]


def _affordable_size(start: Start) -> int:
    """Return a number of sentences that takes about as long to learn on in any task."""
    pairs = zip(start.view.first_tags(start.model), start.truth, strict=True)
    costs = [1 if tag == truth else _ERROR_COST for tag, truth in pairs]
    return _sentences_within(list(map(sum, split(costs, start.view.corpus.lengths))), _SLICE_COST)


def _sentences_within(costs: list[int], budget: int) -> int:
    """Return how many sentences it takes to use up the budget, given the cost of each."""
    return min(len(costs), bisect_left(list(accumulate(costs)), budget) + 1)
