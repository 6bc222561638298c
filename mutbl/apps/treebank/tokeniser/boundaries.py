"""A first guess at what ends after each piece of text, by the characters on either side."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress, count
from typing import Self, cast

from mutbl.apps.statistical.logistic import Weights
from mutbl.apps.treebank.pieces import (
    BREAKS,
    CHARACTERS,
    LAYOUT,
    SENTENCE,
    SIGNS,
    SPACE,
    TOKEN,
    TOKENS,
)
from mutbl.apps.treebank.tokeniser.end_classifier import EndLesson, overruled, weighed
from mutbl.apps.treebank.tokeniser.features import ENGLISH, gaps, piece_columns
from mutbl.apps.treebank.tokeniser.known_tokens import KnownTokens
from mutbl.corpus import Corpus
from mutbl.corpus.data import Cell, Columns
from mutbl.features.available import Features
from mutbl.features.text import Text
from mutbl.initial.tabled import FIRST, Tabled
from mutbl.lexicon.vocabulary import ranked
from mutbl.sections import Contents, Written, row_line

_FOLDS = 5  # for the weights to learn from
_LEAST = 3  # the sightings that a key needs
_ITEM = "1. _"  # the full stop after the number of an item, as in "...: 2.1. Next"
_NUMBERED = re.compile(r"(^|/([.:;] 9|.))(/9\./\.9)*/9\.$")  # the gaps before it
_BEFORE_A_WORD = {f". {sign}" for sign in "aAx9"}


@dataclass(frozen=True)
class Boundaries(Tabled):
    """`usual` has what mostly ends at each gap, at the vaguer `_keys`, and after abbreviations.

    Where that is a token or a sentence, the `weights` have the last word on which.
    """

    name, origin = "boundaries", "what usually ends between such characters"
    offers, layout, sections = ENGLISH, LAYOUT, ("gaps", "tokens", "ends")

    usual: Mapping[str, str] = field(default_factory=dict)
    known: KnownTokens = field(default_factory=lambda: KnownTokens({}))
    weights: Weights | None = None

    @classmethod
    def learn(cls, text: Text, argument: str, seed: int) -> Self:
        tables = super().learn(text, argument, seed)
        seen = tables.seen_in_folds(text.corpus, _FOLDS)
        return replace(tables, weights=EndLesson(seen, seen.columns[FIRST]).weights())

    def relearnt(self, corpus: Corpus) -> Self:
        counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
        pairs = Counter(zip(found := gaps(corpus), corpus.columns[TOKENS], strict=True))
        for (gap, ends), times in pairs.items():
            for key in _keys(gap):
                counts[key][ends] += times
        usual = {key: ranked(seen)[0] for key, seen in counts.items() if seen.total() >= _LEAST}
        stops: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for piece, key in _full_stops(corpus, found):
            stops[key][corpus.columns[TOKENS][piece]] += 1
        usual |= {
            key: ends
            for key, seen in stops.items()
            if (ends := ranked(seen)[0]) != SENTENCE or key == _ITEM
        }
        return replace(self, usual=usual, known=KnownTokens.of(corpus))

    @classmethod
    def read(cls, file: Contents) -> Self:
        form = f"a gap, and one of {', '.join(BREAKS)}"
        rows = file.sections["gaps"].rows(lambda row: len(row) == 2 and row[1] in BREAKS, form)
        usual = {row[0]: row[1] for row in rows}
        ends = file.sections["ends"]
        weights = Weights.read(ends) if ends.text.strip() else None
        if weights and not {*weights.tags} <= {TOKEN, SENTENCE}:
            raise ends.error(f"the tags of this section are {TOKEN} and {SENTENCE}")
        return cls(usual=usual, known=KnownTokens.read(file.sections["tokens"]), weights=weights)

    def written(self) -> Written:
        rows = (row_line(*row) for row in sorted(self.usual.items()))
        ends = self.weights.lines() if self.weights else ()
        return {"[gaps]": rows, "[tokens]": self.known.lines(), "[ends]": ends}

    def reads(self, features: Features) -> list[str]:
        return [CHARACTERS, SPACE]

    def columns(self, corpus: Corpus) -> Columns:
        columns = piece_columns(corpus, self.known)
        first = {gap: self._first(str(gap)) for gap in set(columns["gap"])}
        tags = list(map(first.__getitem__, columns["gap"]))
        for piece, key in _full_stops(corpus, columns["gap"]):
            tags[piece] = self.usual.get(key, TOKEN if key == _ITEM else tags[piece])
        return columns | {FIRST: tags}

    def seen(self, corpus: Corpus) -> Corpus:
        seen = super().seen(corpus)
        if FIRST in corpus.columns or not self.weights:
            return seen
        return _with_first(seen, weighed(self.weights, seen, seen.columns[FIRST]))

    def origins(self, text: Text) -> list[str]:
        found = super().origins(text)
        if self.weights:
            usual = cast(list[str], self.columns(text.corpus)[FIRST])
            for piece, origin in overruled(self.weights, text.corpus, usual):
                found[piece] = origin
        return found

    def _held_out(self, corpus: Corpus, folds: int, jobs: int) -> Corpus:
        seen = super()._held_out(corpus, folds, jobs)
        if not self.weights:
            return seen
        return _with_first(seen, EndLesson(seen, seen.columns[FIRST]).held_out())

    def _first(self, gap: str) -> str:
        if len(gap) == 1:
            return SENTENCE
        return next((self.usual[key] for key in _keys(gap) if key in self.usual), TOKEN)


def _with_first(seen: Corpus, first: Sequence[str]) -> Corpus:
    return replace(seen, columns={**seen.columns, FIRST: first})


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
