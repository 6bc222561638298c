"""Guessing a word's tags from how it is spelt, by tables that count the tags of rare words.

There are three tables. One counts by the word's ending, as in Brants's TnT, and one by its
beginning. The third counts by analogy with the known word that has the longest stem in common: if
"walked" is a verb, what are the words that have -ing where a known verb has -ed? A row is smoothed
with the wider one above it, and the three opinions are multiplied, as in naive Bayes.

Each table is kept apart by the kind of word. A saved model depends on every number here.
"""

from bisect import bisect_left
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import sqrt
from typing import NamedTuple, Self

from mutbl.caching import Memo, cached_property
from mutbl.errors import error_at
from mutbl.lexicon.lexicon import ENDINGS
from mutbl.lexicon.vocabulary import Tags
from mutbl.sections import Contents, Written, counts_line

# A row is named by its table, by a kind of word, and by what the words that it counts share.
Row = tuple[str, ...]
BEGINNINGS, STEMS = "beginnings", "stems"
_CELLS = {
    ENDINGS: (2, "a kind of word, an ending"),
    BEGINNINGS: (2, "a kind of word, a beginning"),
    STEMS: (4, "a kind of word, a tag, a distance, a change"),
}
_FORMS = {
    ENDINGS: "x, Xx, XX, 9 or . and then up to six small letters, as in x -ing",
    BEGINNINGS: "x, Xx, XX, 9 or . and then up to three small letters, as in x un-",
    STEMS: "x, Xx, XX, 9 or . and a tag, then near, far or case, as in x VERB near -ed>-ing",
}
_ANY = "-"
ALL_WORDS = ENDINGS, "*", _ANY

_LONGEST_ENDING, _LONGEST_BEGINNING, _SHORTEST_STEM = 6, 3, 4
_SMOOTHING = 4  # a wider row counts as so many words
_NEGLIGIBLE = 0.004


class Stems:
    """Finds the known word that starts most like a given one."""

    def __init__(self, entries: Mapping[str, Tags]) -> None:
        self._words = {word.lower(): word for word in sorted(entries)}
        self._sorted, self.entries = sorted(self._words), entries

    def in_another_case(self, word: str) -> str | None:
        """Return the known word that differs from this one only in its capitals, if any."""
        for other in (word.lower(), word.capitalize(), word.upper()):
            if other != word and other in self.entries:
                return other
        return None

    def nearest(self, lower: str) -> tuple[str, int]:
        """Return that word and the length of the stem, which is 0 if there is none."""
        place, best, longest = bisect_left(self._sorted, lower), "", _SHORTEST_STEM - 1
        for other in self._sorted[place and place - 1 : place + 2]:
            if other[:longest] == lower[:longest] and other != lower:
                size = longest
                while other[size : size + 1] == lower[size : size + 1]:
                    size += 1
                if size > longest or (best and len(other) <= len(best)):
                    best, longest = other, size
        return (self._words[best], longest) if best else ("", 0)


def narrowest_rows(word: str, stems: Stems) -> tuple[Row, Row, Row]:
    """Return the row of each table that would say most about a word."""
    kind, lower = _kind_of(word), word.lower()
    by_stem = STEMS, kind, _ANY, "none", _ANY
    if other := stems.in_another_case(word):
        tags = stems.entries[other]
        by_stem = STEMS, kind, tags[0], "case", ":".join([_kind_of(other), *tags[1:2]])
    elif (found := stems.nearest(lower))[1]:
        known, size = found
        old, new = known.lower()[size:], lower[size:]
        distance = "far" if len(old) > size or len(new) > size else "near"
        by_stem = STEMS, kind, stems.entries[known][0], distance, f"-{old}>-{new}"
    ending, beginning = f"-{lower[-_LONGEST_ENDING:]}", f"{lower[:_LONGEST_BEGINNING]}-"
    return (ENDINGS, kind, ending), (BEGINNINGS, kind, beginning), by_stem


def wider(row: Row) -> Row | None:
    """Return the row above one in its table, unless that counts all the words of a kind."""
    if row[0] == STEMS:
        return None if row[4] == _ANY else (*row[:4], _ANY)
    table, kind, affix = row
    if len(affix) <= 2:
        return None
    return table, kind, "-" + affix[2:] if table == ENDINGS else affix[:-2] + "-"


def rows_of(word: str, stems: Stems) -> list[Row]:
    """Return all the rows that count a word."""
    rows: list[Row] = [ALL_WORDS, (ENDINGS, _kind_of(word), _ANY)]
    row: Row | None
    for row in narrowest_rows(word, stems) if word else ():
        while row:
            rows.append(row)
            row = wider(row)
    return rows


def _kind_of(word: str) -> str:
    """It is small, capitalised or all capitals, or has a digit, or has no letter."""
    if not word.isalpha():
        if any(map(str.isdigit, word)):
            return "9"
        if not any(map(str.isalpha, word)):
            return "."
    return "x" if not word[0].isupper() else "XX" if word[1:].isupper() else "Xx"


def _is_possible(row: Row) -> bool:
    """Tell whether a row, which may have been edited, could ever be looked up."""
    table, kind, affix = row[:3]
    if kind not in ("x", "Xx", "XX", "9", "."):
        return row == ALL_WORDS
    if table == STEMS:
        return row[3] in ("near", "far", "case", "none")
    dash, longest = (
        (affix[:1], _LONGEST_ENDING) if table == ENDINGS else (affix[-1:], _LONGEST_BEGINNING)
    )
    return dash == "-" and len(affix) <= 1 + longest and affix == affix.lower()


class _Opinion(NamedTuple):
    """How many times likelier each tag is in a row than for its kind of word.

    Tags that are unlikely in the row are left out. Their `absence` says the more, the more words
    the row has and the commoner the tag is.
    """

    factors: Mapping[str, float]
    absence: float


@dataclass(frozen=True)
class Affixes:
    """For each row, the number of rare words that had each tag."""

    counts: Mapping[Row, Mapping[str, int]]

    @classmethod
    def read(cls, file: Contents) -> Self:
        counts = {}
        for table, (width, form) in _CELLS.items():
            section = file.section(table)
            for (line, _), (key, seen) in zip(
                section.lines(), section.counts(width, form), strict=True
            ):
                if not _is_possible(row := (table, *key)):
                    raise error_at(
                        section.source, line, f"no word can have this; write {_FORMS[table]}"
                    )
                counts[row] = seen
        return cls(counts)

    def save(self) -> Written:
        return {f"[{name}]": self._lines(name) for name in _CELLS}

    def _lines(self, table: str) -> Iterator[str]:
        """Endings stand in the order of a rhyming dictionary."""
        rows = [row for row in self.counts if row[0] == table]
        rows.sort(key=lambda row: (row[1], row[2][:0:-1]) if table == ENDINGS else row)
        return (counts_line(*row[1:], counts=self.counts[row]) for row in rows)

    def joined(self, other: "Affixes") -> "Affixes":
        counts = {row: dict(seen) for row, seen in self.counts.items()}
        for row, seen in other.counts.items():
            own = counts.setdefault(row, {})
            own |= {tag: own.get(tag, 0) + count for tag, count in seen.items()}
        return Affixes(counts)

    def found(self, row: Row | None) -> Row | None:
        """Return the row, or else the first wider one that the tables have."""
        while row and row not in self.counts:
            row = wider(row)
        return row

    def scores(self, word: str, stems: Stems) -> dict[str, float]:
        """Return a score for each likely tag of a word. There is none if the tables are empty."""
        ending, beginning, stem = narrowest_rows(word, stems)
        kind, opinions, found = ending[1], self._opinions, self.found
        by_ending, ending_absence = opinions[kind, found(ending)]
        by_beginning, beginning_absence = opinions[kind, found(beginning)]
        by_stem, stem_absence = opinions[kind, found(stem)]
        priors, scores = self._priors[kind], {}
        for tag in {**by_ending, **by_stem}:
            prior = priors[tag]
            scores[tag] = (
                prior
                * (by_ending.get(tag) or 1 / (1 + prior * ending_absence))
                * (by_stem.get(tag) or 1 / (1 + prior * stem_absence))
                * sqrt(by_beginning.get(tag) or 1 / (1 + prior * beginning_absence))  # it says less
            )
        return scores

    @cached_property
    def _priors(self) -> Mapping[str, Mapping[str, float]]:
        return Memo(self._prior, 100)

    def _prior(self, kind: str) -> dict[str, float]:
        """Return the probability of every tag in the tables, for one kind of word."""
        overall, own = (self.counts.get(row, {}) for row in (ALL_WORDS, (ENDINGS, kind, _ANY)))
        weight, total = _SMOOTHING / max(1, sum(overall.values())), sum(own.values()) + _SMOOTHING
        return {tag: (own.get(tag, 0) + weight * overall.get(tag, 1)) / total for tag in self.tags}

    @cached_property
    def tags(self) -> set[str]:
        return set().union(*self.counts.values())

    @cached_property
    def _opinions(self) -> Mapping[tuple[str, Row | None], _Opinion]:
        return Memo(self._opinion, 100_000)

    def _opinion(self, key: tuple[str, Row | None]) -> _Opinion:
        kind, row = key
        priors = self._priors[kind]
        if row is None:
            least = _NEGLIGIBLE * max(priors.values(), default=0)
            return _Opinion({tag: 1.0 for tag in priors if priors[tag] >= least}, 0)
        counts, (above, absence) = self.counts[row], self._opinions[kind, self.found(wider(row))]
        total = sum(counts.values()) + _SMOOTHING
        kept = _SMOOTHING / total
        factors = {tag: f for tag in above if (f := above[tag] * kept) * priors[tag] > _NEGLIGIBLE}
        for tag, count in counts.items():
            before = above.get(tag) or 1 / (1 + priors[tag] * absence)
            factors[tag] = count / total / priors[tag] + before * kept
        return _Opinion(factors, (absence + _SMOOTHING) / kept - _SMOOTHING)

    def __getstate__(self) -> dict[str, object]:
        return {"counts": self.counts}
