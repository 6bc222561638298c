"""Learning a parser's stages from trees."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from itertools import islice
from math import sqrt

from mutbl.apps.parser.columns import ABSENT, DEPREL, GIVEN, HEAD, UPOS, values_of
from mutbl.apps.parser.head_problem import HeadProblem
from mutbl.apps.parser.label_problem import LabelProblem
from mutbl.apps.parser.labels import LabelTable
from mutbl.apps.parser.rules import is_label
from mutbl.apps.parser.search import AnyRule, Problem, learnt_rules
from mutbl.apps.parser.stages import HeadStage, LabelStage
from mutbl.corpus import Corpus, Layout
from mutbl.corpus.data import WORD
from mutbl.corpus.layout import CONLLU
from mutbl.training.options import Options

_LEAST_THRESHOLD = 2
_USUAL_SIZE = 10_000  # words; the threshold grows with the root of the text's size in this unit


def learn_heads(
    corpus: Corpus, options: Options, earlier: HeadStage | None = None
) -> Iterator[HeadStage]:
    """Yield the stage as it starts, and then again with each further rule.

    The corpus has sound trees. Of the options, threshold, min_accuracy and max_rules count.
    """
    stage = earlier or HeadStage(_layout(corpus, HEAD))
    yield (stage := replace(stage, tags=_tags(stage.tags, corpus)))
    if options.max_rules != 0:
        for rule in _rules(HeadProblem(stage, corpus), corpus, options):
            yield (stage := stage.with_rules([*stage.rules, rule]))


def learn_labels(
    corpus: Corpus, options: Options, heads: HeadStage, earlier: LabelStage | None = None
) -> Iterator[LabelStage]:
    """Do the same for labels: the table from the true trees, and rules for those of `heads`."""
    stage = earlier or LabelStage(_layout(corpus, HEAD, DEPREL))
    if not earlier:
        words = ((forest, w) for forest in stage.first_forests(corpus, ()) for w in forest.words)
        pairs = zip(words, values_of(DEPREL, corpus), strict=True)
        table = LabelTable.of((*word, label) for word, label in pairs if is_label(label))
        stage = replace(stage, table=table)
    yield (stage := replace(stage, tags=_tags(stage.tags, corpus)))
    if options.max_rules != 0:
        for rule in _rules(LabelProblem(stage, _as_parsed(corpus, heads)), corpus, options):
            yield (stage := stage.with_rules([*stage.rules, rule]))


def _as_parsed(corpus: Corpus, stage: HeadStage) -> Corpus:
    """Return the corpus with a stage's heads. Where those are wrong, no label is right."""
    rows = zip(
        heads := stage.tag(corpus), corpus.columns[HEAD], corpus.columns[DEPREL], strict=True
    )
    labels = [label if head == true else ABSENT for head, true, label in rows]
    return replace(corpus, columns={**corpus.columns, HEAD: heads, DEPREL: labels})


def _rules(problem: Problem[AnyRule], corpus: Corpus, options: Options) -> Iterator[AnyRule]:
    usual = max(_LEAST_THRESHOLD, round(sqrt(sum(corpus.lengths) / _USUAL_SIZE)))
    with closing(
        learnt_rules(problem, options.threshold or usual, options.min_accuracy or 0)
    ) as rules:
        yield from islice(rules, options.max_rules)


def _layout(corpus: Corpus, *last: str) -> Layout:
    filled = (name for name in GIVEN if set(corpus.columns.get(name, ())) - {ABSENT})
    wanted = {WORD, UPOS, *filled}
    given = [name for name in GIVEN if name in wanted]
    return Layout(CONLLU, (*given, *last), last[-1], corpus.markers)


def _tags(earlier: Sequence[str], corpus: Corpus) -> tuple[str, ...]:
    return tuple(sorted({*earlier, *values_of(UPOS, corpus)}))
