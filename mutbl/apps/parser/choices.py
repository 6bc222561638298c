"""What the learner may test, and where. A hand-written rule can test more."""

from collections import Counter
from collections.abc import Mapping, Sequence

from mutbl.apps.parser.candidates import Comparison
from mutbl.apps.parser.columns import DEPREL, FEATS, LEMMA, UPOS, attributes, source_of, values_of
from mutbl.apps.parser.conditions import Measure, Relation, Same
from mutbl.apps.parser.places import (
    NEW,
    OLD,
    SELF,
    Between,
    Children,
    Group,
    Linked,
    Place,
    Shifted,
)
from mutbl.corpus import Corpus, Layout

Features = Mapping[Place | Group, Sequence[str]]

MOST_TAGS = 30  # only the commonest tags get actions, whose number grows with the square of this
_MOST_AGREEING = 6

_TAG, _WORD, _ALL = (UPOS,), (UPOS, "lower"), (UPOS, "lower", LEMMA, FEATS, "suffix2")
_FIRST, _LAST = Linked("first", SELF), Linked("last", SELF)

HEAD_FEATURES: Features = {
    SELF: _ALL,
    NEW: _ALL,
    OLD: (UPOS, LEMMA, FEATS),
    Between(): _WORD,
    Children("child", SELF): _WORD,
    Children("child", NEW): _WORD,
    Children("child", OLD): _TAG,
    Shifted(SELF, -1): _WORD,
    Shifted(SELF, 1): _WORD,
    Shifted(NEW, -1): _WORD,
    Shifted(NEW, 1): _WORD,
    _FIRST: _WORD,
    _LAST: _TAG,
    Shifted(_FIRST, -1): _WORD,
    Shifted(_LAST, 1): _WORD,
    Linked("head", NEW): _TAG,
    Linked("head", OLD): _TAG,
}

LABEL_FEATURES: Features = {
    SELF: _ALL,
    OLD: (*_ALL, DEPREL),
    Children("child", SELF): (*_WORD, DEPREL, FEATS),
    Children("child", OLD): (*_WORD, DEPREL),
    Between(): (*_TAG, DEPREL),
    Shifted(SELF, -1): _WORD,
    Shifted(SELF, 1): _WORD,
    _FIRST: _WORD,
    Shifted(_FIRST, -1): _TAG,
    Shifted(_LAST, 1): _TAG,
    Linked("head", OLD): _TAG,
}


def head_comparisons(agreeing: Sequence[str]) -> list[Comparison]:
    above = Linked("head", NEW)
    return [
        *_under("distance", NEW, 2, 3, 4, 6, 10),
        *_under("distance", OLD, 2, 4, 8),
        *_under("size", SELF, 2, 3, 5, 10),
        *_under("size", NEW, 2, 5),
        *((Relation(side), place) for place in (NEW, OLD, above) for side in ("left", "right")),
        *((Relation("crossing"), place) for place in (NEW, OLD)),
        (Relation("below"), NEW),
        *((Same(feature), place) for feature in agreeing for place in (NEW, OLD)),
    ]


def label_comparisons(agreeing: Sequence[str]) -> list[Comparison]:
    return [
        *((Relation(side), OLD) for side in ("left", "right")),
        *_under("distance", OLD, 2, 3, 4, 6, 10),
        *_under("size", SELF, 2, 3, 5, 10),
        *((Same(feature), OLD) for feature in agreeing),
    ]


def _under(name: str, place: Place, *bounds: int) -> list[Comparison]:
    return [(Measure(name, True, bound), place) for bound in bounds]


def agreeing(layout: Layout, corpus: Corpus) -> list[str]:
    """Return the features in which two words may agree: the tag and the commonest attributes."""
    counts = Counter[str]()
    for feats, count in Counter(values_of(FEATS, corpus) if FEATS in layout.inputs else ()).items():
        counts.update(dict.fromkeys(attributes(feats), count))
    return [UPOS, *(f"{FEATS}.{name}" for name, _ in counts.most_common(_MOST_AGREEING))]


def features_for(features: Features, layout: Layout, corpus: Corpus) -> list[str]:
    """Return all that the conditions may read from the corpus."""
    names = [name for listed in features.values() for name in listed]
    names = [name for name in names if source_of(name) in layout.inputs]
    if FEATS in names:
        cells = set(values_of(FEATS, corpus))
        names += sorted({f"{FEATS}.{name}" for cell in cells for name in attributes(cell)})
    return names
