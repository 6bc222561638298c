"""A first guess at what ends after each piece of text, by the characters on either side."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress, count
from typing import TYPE_CHECKING, Self

from mutbl.apps.treebank.pieces import (
    BREAKS,
    CHARACTERS,
    SENTENCE,
    SIGNS,
    SPACE,
    TOKEN,
    TOKENS,
)
from mutbl.apps.treebank.tokeniser.end_classifier import EndExamples, overruled, weighed
from mutbl.apps.treebank.tokeniser.features import ENGLISH, gaps, piece_columns
from mutbl.apps.treebank.tokeniser.known_tokens import KnownTokens
from mutbl.corpus import Corpus
from mutbl.corpus.data import Cell, Columns
from mutbl.errors import InputError
from mutbl.features.available import Features
from mutbl.features.text import Text
from mutbl.initial.annotator import FIRST, Annotator
from mutbl.lexicon.vocabulary import ranked
from mutbl.sections import Contents, Written, row_line

if TYPE_CHECKING:
    from mutbl.apps.statistical.logistic import Weights

_FOLDS = 5  # for the weights to learn from
_TABLES_ALONE = "tables"
_LEAST = 3  # the sightings that a key needs
_ITEM = "1. _"  # the full stop after the number of an item, as in "...: 2.1. Next"
_NUMBERED = re.compile(r"(^|/([.:;] 9|.))(/9\./\.9)*/9\.$")  # the gaps before it
_BEFORE_A_WORD = {f". {sign}" for sign in "aAx9"}


@dataclass(frozen=True)
class UsualEnds(Annotator):
    """`usual` has what mostly ends at each gap, at the vaguer `_keys`, and after abbreviations."""

    origin, offers = "what usually ends between such characters", ENGLISH

    usual: Mapping[str, str] = field(default_factory=dict)
    known: KnownTokens = field(default_factory=lambda: KnownTokens({}))

    @classmethod
    def fit(cls, text: Text, argument: str, seed: int) -> Self:
        if (corpus := text.corpus).target != TOKENS:
            raise InputError(f"{TOKENS} is a stage of the task treebank")
        counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
        pairs = Counter(zip(found := gaps(corpus), text.truth, strict=True))
        for (gap, ends), times in pairs.items():
            for key in _keys(gap):
                counts[key][ends] += times
        usual = {key: ranked(seen)[0] for key, seen in counts.items() if seen.total() >= _LEAST}
        stops: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for piece, key in _full_stops(corpus, found):
            stops[key][text.truth[piece]] += 1
        usual |= {
            key: ends
            for key, seen in stops.items()
            if (ends := ranked(seen)[0]) != SENTENCE or key == _ITEM
        }
        return cls(usual=usual, known=KnownTokens.of(corpus))

    def reads(self, features: Features) -> list[str]:
        return [CHARACTERS, SPACE]

    def features(self, text: Text) -> Columns:
        return piece_columns(text.corpus, self.known)

    def predict(self, text: Text) -> list[str]:
        found = text.column("gap")
        tags = list(map({gap: self._at(gap) for gap in set(found)}.__getitem__, found))
        for piece, key in _full_stops(text.corpus, found):
            tags[piece] = self.usual.get(key, TOKEN if key == _ITEM else tags[piece])
        return tags

    def _at(self, gap: str) -> str:
        if len(gap) == 1:
            return SENTENCE
        return next((self.usual[key] for key in _keys(gap) if key in self.usual), TOKEN)


@dataclass(frozen=True)
class Boundaries(UsualEnds):
    """Where a token or a sentence usually ends, the `weights` have the last word on which."""

    name = "boundaries"

    weights: "Weights | None" = None

    @classmethod
    def fit(cls, text: Text, argument: str, seed: int) -> Self:
        tables = super().fit(text, argument, seed)
        if argument == _TABLES_ALONE:
            return tables
        examples = EndExamples(text.with_columns(UsualEnds().held_out(text, _FOLDS, 1)).corpus)
        return replace(tables, weights=examples.weights())

    @property
    def argument(self) -> str:
        return "" if self.weights else _TABLES_ALONE

    def predict(self, text: Text) -> list[str]:
        usual = super().predict(text)
        return weighed(self.weights, text.corpus, usual) if self.weights else usual

    def held_out(self, text: Text, folds: int, jobs: int) -> Columns:
        columns = UsualEnds().held_out(text, folds, jobs)
        if not self.weights:
            return columns
        return {**columns, FIRST: EndExamples(text.with_columns(columns).corpus).held_out()}

    def origins(self, text: Text) -> list[str]:
        found = super().origins(text)
        if self.weights:
            for piece, origin in overruled(self.weights, text.corpus, super().predict(text)):
                found[piece] = origin
        return found

    def save(self) -> Written:
        rows = (row_line(*row) for row in sorted(self.usual.items()))
        ends = self.weights.lines() if self.weights else ()
        return {"[gaps]": rows, "[tokens]": self.known.lines(), "[ends]": ends}

    @classmethod
    def load(cls, file: Contents) -> Self:
        form = f"a gap, and one of {', '.join(BREAKS)}"
        rows = file.section("gaps").rows(lambda row: len(row) == 2 and row[1] in BREAKS, form)
        usual, ends = {row[0]: row[1] for row in rows}, file.section("ends")
        weights = None
        if ends.text.strip():
            from mutbl.apps.statistical.logistic import Weights  # late, as it brings numpy

            weights = Weights.read(ends)
            if not {*weights.tags} <= {TOKEN, SENTENCE}:
                raise ends.error(f"the tags of this section are {TOKEN} and {SENTENCE}")
        return cls(usual=usual, known=KnownTokens.read(file.section("tokens")), weights=weights)


def _keys(gap: str) -> list[str]:
    """Return the gap, then with "o" for punctuation after it, then with "*" for anything."""
    if len(gap) == 1:
        return []
    vaguer = [] if gap[-1] in SIGNS else [f"{gap[:-1]}o"]
    return [gap, *vaguer, *([] if gap[0] in SIGNS else [f"{gap[:-1]}*"])]


def _full_stops(corpus: Corpus, gaps: Sequence[Cell]) -> Iterator[tuple[int, str]]:
    """Yield each full stop between a word and a space before another, with a key for that word."""
    pieces = corpus.columns[CHARACTERS]
    for piece in compress(count(), map(_BEFORE_A_WORD.__contains__, gaps)):
        if piece and gaps[piece - 1] in ("a.", "A.", "x."):
            yield piece, f"{pieces[piece - 1]}. _"
        elif piece and _NUMBERED.search(
            "/".join(map(str, ["", *gaps[max(piece - 12, 0) : piece]]))
        ):
            yield piece, _ITEM
