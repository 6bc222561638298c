"""Learning a parser's stages from trees."""

from collections.abc import Iterator
from dataclasses import replace

from mutbl.apps.parser.columns import ABSENT, DEPREL, GIVEN, HEAD, UPOS, values_of
from mutbl.apps.parser.labels import LabelTable
from mutbl.apps.parser.rules import is_label
from mutbl.apps.parser.stages import HeadStage, LabelStage
from mutbl.corpus import Corpus, Layout
from mutbl.corpus.data import WORD
from mutbl.corpus.layout import CONLLU
from mutbl.training.options import Options

_FIRST_RULES = r"""
attach:{'DET','ADJ','ADP','NUM'}>right('NOUN') <- \+ upos:'VERB'@between.
attach:{'NOUN','PRON','PROPN','AUX'}>right('VERB').
attach:{'NOUN','PRON','PROPN','ADV'}>left('VERB') <- upos:[]@head.
"""


def learn_heads(
    corpus: Corpus, options: Options, earlier: HeadStage | None = None
) -> Iterator[HeadStage]:
    """Yield the stage as it starts, and then again with each further rule.

    The corpus has sound trees. Of the options, threshold, min_accuracy and max_rules count.
    """
    stage = earlier or HeadStage(_layout(corpus, HEAD), tags=_tags(corpus))
    yield stage
    for rule in replace(stage, tags=()).read_rules(_FIRST_RULES)[: options.max_rules]:
        yield (stage := replace(stage, rules=(*stage.rules, replace(rule, pos=0, neg=0))))


def learn_labels(
    corpus: Corpus, options: Options, heads: HeadStage, earlier: LabelStage | None = None
) -> Iterator[LabelStage]:
    """Do the same for the labels of the arcs that `heads` makes."""
    stage = earlier or LabelStage(_layout(corpus, HEAD, DEPREL), tags=_tags(corpus))
    if not earlier:
        words = ((f, word) for f in stage.first_forests(corpus, ()) for word in f.words)
        pairs = zip(words, corpus.columns[DEPREL], strict=True)
        table = LabelTable.of((*word, label) for word, label in pairs if is_label(label))
        stage = replace(stage, table=table)
    yield stage


def _layout(corpus: Corpus, *last: str) -> Layout:
    filled = (name for name in GIVEN if set(corpus.columns.get(name, ())) - {ABSENT})
    wanted = {WORD, UPOS, *filled}
    given = [name for name in GIVEN if name in wanted]
    return Layout(CONLLU, (*given, *last), last[-1], corpus.markers)


def _tags(corpus: Corpus) -> tuple[str, ...]:
    return tuple(sorted(set(values_of(UPOS, corpus))))
