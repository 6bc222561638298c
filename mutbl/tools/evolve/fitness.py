"""The fitness of a set of templates: learn on one slice of text, and score on another."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from math import ceil
from operator import ne
from random import Random

from mutbl.corpus import Corpus
from mutbl.corpus.convert import as_corpus
from mutbl.corpus.data import select, sentence_bounds
from mutbl.corpus.spans import are_spans
from mutbl.errors import InputError, warn
from mutbl.evaluation import score
from mutbl.language.parser import parse_templates
from mutbl.model.model import Sentences, stage_of
from mutbl.model.scores import truth_for
from mutbl.registry import service
from mutbl.training.jackknife import Jackknife
from mutbl.training.options import Options
from mutbl.training.problems import first_tags
from mutbl.training.run import Watchers, train
from mutbl.training.start import Start, start_of

_HELD_OUT_STRETCHES = 8
_VALIDATION_TOKENS = 30_000
# The time to learn on a slice grows with its tokens, and much faster with its errors.
_SLICE_COST, _ERROR_COST = 30_000, 14


@dataclass(frozen=True)
class Trial:
    """All that a fitness run needs but the templates. It is made once, and sent to the workers."""

    start: Start
    validation: Corpus
    truth: Sequence[str]

    @property
    def measure(self) -> str:
        return "F1" if are_spans(self.truth, self.start.stage.has_bare_spans) else "accuracy"

    def fitness(self, templates: str) -> float:
        """Return the span F1 of the rules that these templates give, or else their accuracy."""
        model = train(
            replace(self.start, templates=parse_templates(templates)),
            Watchers(),
            with_outcomes=False,
        )
        tags, bare = stage_of(model).tag(self.validation), self.start.stage.has_bare_spans
        scores = score(self.truth, tags, tags, self.validation.lengths, bare=bare)
        return scores.accuracy if scores.f1 is None else scores.f1


def trial_of(
    corpus: Corpus, validation: Sentences | None, slice_size: int | None, options: Options
) -> Trial:
    """Cut the slices. Without `validation`, a part of the corpus is held out for it.

    The initial state comes from all the training text, not from the slice alone. So the slice
    has the errors that the templates will meet in the end.
    """
    options = options.for_corpus(corpus)
    if options.preset.all_tags:
        raise InputError(f"evolve makes templates for one tag a token, not for {options.task}")
    if options.preset.format == "table":  # each row stands alone
        corpus = replace(corpus, lengths=[1] * sum(corpus.lengths))
    if validation is None:
        corpus, validation = _held_out(corpus)
    start = _start(corpus, options)
    corpus = start.text.corpus
    if slice_size and slice_size > len(corpus):
        raise InputError(
            f"{corpus.source} has {len(corpus):,} sentences to learn from, "
            f"too few for a slice of {slice_size:,}"
        )
    size = slice_size or _affordable_size(start)
    chosen = sorted(Random(options.seed).sample(range(len(corpus)), size))
    part = replace(start, text=_part_of(start.text, chosen))
    validation = start.stage.examples(as_corpus(validation, start.stage.layout))
    return Trial(part, validation, truth_for(start.stage, validation))


def _start(corpus: Corpus, options: Options) -> Start:
    start = start_of(corpus, options)
    if options.templates is not None and not options.has_templates:
        return start.prepared()
    is_plain_table = options.templates is None and options.preset.format == "table"
    if is_plain_table and (numeric := service("readings")(start.text.corpus).numeric):
        warn(
            f"{corpus.source}: the default terms take the numbers in {', '.join(numeric)} as text; "
            "give --templates tree, or terms that compare, as in --term 'age>=C@[0]'"
        )
    return start


def _held_out(corpus: Corpus) -> tuple[Corpus, Corpus]:
    """Return the text to learn from, and at most a third of the sentences to validate on.

    Those are a few long stretches, as a sentence's neighbours would tell the lexicon its names.
    """
    numbers = range(len(corpus))
    share = min(1 / 3, _VALIDATION_TOKENS / max(1, sum(corpus.lengths)))
    size = int(len(corpus) * share)
    if not size:
        raise InputError(
            f"{corpus.source} has too few sentences to hold some out for validation; "
            "give more text, or --validation"
        )
    count = min(size, _HELD_OUT_STRETCHES)
    firsts = (len(corpus) * stretch // count for stretch in range(count))
    held = {number for first in firsts for number in numbers[first : first + size // count]}
    return select(corpus, (n for n in numbers if n not in held)), select(corpus, sorted(held))


def _part_of(text: Jackknife, sentences: Sequence[int]) -> Jackknife:
    """Return some sentences of the text, each with the lexicon of the fold where it starts."""
    part, bounds = select(text.corpus, sentences), list(sentence_bounds(text.corpus.lengths))
    old_starts = [bounds[number][0] for number in sentences]
    new_starts = list(accumulate(part.lengths, initial=0))
    folds = {}
    for fold, lexicon in text.folds.items():
        first, last = (new_starts[bisect_left(old_starts, end)] for end in (fold.start, fold.stop))
        folds[range(first, last)] = lexicon
    return replace(text, corpus=part, folds=folds)


def _affordable_size(start: Start) -> int:
    """Return a number of sentences that takes about as long to learn on in any task."""
    errors = sum(map(ne, first_tags(start), start.text.truth))
    cost, sentences = len(start.text.truth) + _ERROR_COST * errors, len(start.text.corpus)
    return min(sentences, ceil(sentences * _SLICE_COST / cost))
