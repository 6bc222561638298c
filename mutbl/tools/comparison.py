"""Whether one model is really better than another, by a paired bootstrap over sentences."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, NamedTuple

import numpy as np

from mutbl.corpus import Corpus
from mutbl.corpus.convert import as_corpus
from mutbl.corpus.data import DEPREL, HEAD, split
from mutbl.corpus.spans import are_spans, find_spans
from mutbl.corpus.tag_sets import join_tags
from mutbl.errors import InputError, warn
from mutbl.model.model import Model, Sentences, any_stage_of, beside_output, stages_of
from mutbl.model.rule_stage import RuleStage
from mutbl.model.scores import truth_for
from mutbl.model.stages import (
    correcting,
    filled,
    given_columns,
    is_staged,
    outer_layout,
    with_given_columns,
)
from mutbl.tools.places import Places

_SAMPLES, _TAILS = 2000, (2.5, 97.5)
_FEW = 20  # sentences, below which the interval is too narrow


class Win(NamedTuple):
    """A token, or the first of a span, that one model gets right while the other says `wrong`.

    The first fields are those of its `Place`.
    """

    sentence: int
    token: int
    file: str | None
    line: int | None
    sent_id: str | None
    context: str
    truth: str
    wrong: str


@dataclass(frozen=True)
class Comparison:
    """Two models' scores by one measure. The difference has a 95% interval, `low` to `high`."""

    first: float
    second: float
    difference: float
    low: float
    high: float
    only_first: Sequence[Win] = field(repr=False)
    only_second: Sequence[Win] = field(repr=False)

    def as_dict(self) -> dict[str, Any]:
        values = {item.name: getattr(self, item.name) for item in fields(self)}
        wins = ("only_first", "only_second")
        return values | {name: [each._asdict() for each in values[name]] for name in wins}


class _Answers(NamedTuple):
    """What a model says of each token for one measure. An empty text stands for no span."""

    places: Places
    truth: Sequence[str]
    guess: Sequence[str]
    right: Sequence[bool]
    are_spans: bool = False

    def counts(self) -> list[tuple[int, int]]:
        """Return each sentence's share in the score's numerator and denominator."""
        lengths = self.places.corpus.lengths
        right = list(map(sum, split(list(self.right), lengths)))
        if not self.are_spans:
            return list(zip(right, lengths, strict=True))
        spans = [bool(t) + bool(g) for t, g in zip(self.truth, self.guess, strict=True)]
        return [(2 * n, sum(own)) for n, own in zip(right, split(spans, lengths), strict=True)]


def compare(
    model: Model, other: Model, test: Sentences, *, correct: Sentences | None = None
) -> dict[str, Comparison]:
    """Compare two models on a tagged corpus, by each measure that they share.

    The keys are the names of the stages for their accuracy, and f1, uas and las. `correct` is the
    output of another tool, for a model that corrects it.
    """
    if not (isinstance(model, Model) and isinstance(other, Model)):
        raise InputError("compare takes two models and a tagged corpus: use mutbl.load(path)")
    data = list(test) if isinstance(test, Iterator) else test
    corpora = []
    for each in (model, other):
        corpus = as_corpus(data, outer_layout(stages_of(each), any_stage_of(each)))
        if correct is not None and takes_output(each, [model, other]):
            corpus = beside_output(each, corpus, correct)
        corpora.append(corpus)
    return comparisons([model, other], corpora)


def takes_output(model: Model, both: Sequence[Model]) -> bool:
    """If neither model corrects a tool, its output goes to them all the same, to be refused."""
    return bool(correcting(stages_of(model))) or not any(correcting(stages_of(m)) for m in both)


def comparisons(
    models: Sequence[Model], corpora: Sequence[Corpus], names: Collection[str] = ()
) -> dict[str, Comparison]:
    """Each model has the corpus as it was read for it. Any `names` choose among their stages."""
    first, second = (dict(_answers(*each, names)) for each in zip(models, corpora, strict=True))
    if first and second and not all(is_staged(stages_of(each)) for each in models):
        own, other = next(iter(first)), next(iter(second))
        if own not in second and other not in first and "uas" not in (own, other):
            second[own] = second.pop(other)  # one column may go by two names
    if not (shared := [name for name in first if name in second]):
        own, other = (", ".join(each) or "nothing" for each in (first, second))
        raise InputError(
            f"{corpora[0].source} has no true values that both models can be scored by; "
            f"it can score the first by {own}, and the second by {other}"
        )
    given = [given_columns(stages_of(each)) for each in models]
    if bool(given[0]) != bool(given[1]):
        which, columns = "first" if given[0] else "second", ", ".join(given[0] or given[1])
        warn(f"only the {which} model reads the true {columns}, which favours it")
    for name in (name for name in shared if list(first[name].truth) != list(second[name].truth)):
        raise InputError(
            f"{corpora[0].source}: the two models are scored by different tokens or columns for "
            f"{name}; --target gives them the same column"
        )
    if (size := len(first[shared[0]].places.corpus)) < _FEW:
        warn(
            f"{corpora[0].source}: the interval is not to be trusted with so few sentences ({size})"
        )
    return {name: _comparison(first[name], second[name]) for name in shared}


def _answers(
    model: Model, corpus: Corpus, names: Collection[str]
) -> Iterator[tuple[str, _Answers]]:
    """Yield each measure that the corpus has the truth for."""
    stages = stages_of(model)
    has_stages = is_staged(stages)
    values = filled(stages, with_given_columns(stages, corpus)) if has_stages else {}
    for stage in (each for each in stages if not each.cuts):
        name = stage.name
        if has_stages and not (corpus.has_values(name) and (name in names or not names)):
            continue
        if isinstance(stage, RuleStage):
            gold = stage.examples(replace(corpus, target=name) if has_stages else corpus)
            yield from _of_tags(stage, gold, values[name] if has_stages else stage.tag(gold))
        elif corpus.has_values(HEAD):
            columns = [HEAD, DEPREL] if name == DEPREL else [HEAD]
            truth, guess = (_arcs([each[n] for n in columns]) for each in (corpus.columns, values))
            yield "las" if name == DEPREL else "uas", _judged(Places(corpus, name), truth, guess)


def _of_tags(
    stage: RuleStage, gold: Corpus, guess: Sequence[str]
) -> Iterator[tuple[str, _Answers]]:
    truth, places = truth_for(stage, gold), Places(gold, gold.target or "")
    wanted = [join_tags([tag]) for tag in truth] if stage.has_sets else truth
    yield stage.name, _judged(places, wanted, guess)._replace(truth=truth)
    if not stage.has_sets and are_spans(truth, stage.has_bare_spans):
        true, found = (_spans(each, gold.lengths, stage.has_bare_spans) for each in (truth, guess))
        right = [bool(own) and own == other for own, other in zip(true, found, strict=True)]
        yield "f1", _Answers(places, true, found, right, are_spans=True)


def _judged(places: Places, truth: Sequence[str], guess: Sequence[str]) -> _Answers:
    return _Answers(places, truth, guess, [t == g for t, g in zip(truth, guess, strict=True)])


def _arcs(columns: Sequence[Sequence[str]]) -> list[str]:
    """Return each head, with any label less its subtype."""
    return [" ".join(cell.partition(":")[0] for cell in row) for row in zip(*columns, strict=True)]


def _spans(tags: Sequence[str], lengths: Sequence[int], bare: bool) -> list[str]:
    """Return for each token the type and the length of the span that it starts."""
    starts = {s.start: f"{s.kind}/{s.end - s.start}" for s in find_spans(tags, lengths, bare)}
    return [starts.get(token, "") for token in range(len(tags))]


def _comparison(first: _Answers, second: _Answers) -> Comparison:
    counts, random = np.hstack([first.counts(), second.counts()]), np.random.RandomState(0)
    samples = (counts[random.randint(len(counts), size=len(counts))] for _ in range(_SAMPLES))
    totals = np.array([counts.sum(axis=0), *(each.sum(axis=0) for each in samples)])
    scores = totals[:, 0::2] / np.maximum(totals[:, 1::2], 1)
    low, high = np.percentile(scores[1:, 0] - scores[1:, 1], _TAILS).tolist()
    own, other = scores[0].tolist()
    return Comparison(
        own, other, own - other, low, high, _wins(first, second), _wins(second, first)
    )


def _wins(winner: _Answers, loser: _Answers) -> list[Win]:
    return [
        Win(*winner.places.of(token), winner.truth[token], loser.guess[token] or "no span")
        for token, (wins, draws) in enumerate(zip(winner.right, loser.right, strict=True))
        if wins and not draws
    ]
