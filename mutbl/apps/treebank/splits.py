"""How known tokens split into words, and how new ones would by their endings and beginnings."""

from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise, takewhile
from typing import NamedTuple

from mutbl.apps.treebank.multiwords import CLASS, MULTIWORDS, PARTS, TOKENS, WHOLE, WORDS
from mutbl.apps.treebank.pieces import plain
from mutbl.caching import cached_property
from mutbl.corpus import Corpus
from mutbl.corpus.data import WORD
from mutbl.lexicon.vocabulary import ranked
from mutbl.sections import Section, row_line

_REST = "*"  # in a pattern, the rest of the token
_LONGEST_AFFIX = 8
_LEAST = 2  # the different tokens that make a pattern


class Split(NamedTuple):
    """The usual way of a token, the class of its first word, and its parts if it ever splits."""

    way: str
    word_class: str
    parts: tuple[str, ...] = ()


_UNKNOWN = Split(WHOLE, "_")


@dataclass(frozen=True)
class Splits:
    """An entry for each token, in lower case. The patterns, such as *n't, follow from them."""

    entries: Mapping[str, Split]

    @classmethod
    def of(cls, corpus: Corpus) -> "Splits":
        columns = (corpus.columns[name] for name in (WORD, MULTIWORDS, CLASS, PARTS))
        seen = defaultdict[str, list[tuple[str, str, str, int]]](list)
        for (token, way, word_class, parts), count in Counter(zip(*columns, strict=True)).items():
            seen[_key(token)].append((way, word_class, parts, count))
        return cls({token: _usual(rows) for token, rows in seen.items()})

    @classmethod
    def read(cls, section: Section) -> "Splits":
        def is_valid(row: list[str]) -> bool:
            if len(row) < 3 or not all(map(str.strip, row)):
                return False
            return row[1] in (WHOLE, WORDS, TOKENS) if row[4:] else (row[1], row[3:]) == (WHOLE, [])

        form = f"a token, {WHOLE} or {WORDS} or {TOKENS}, a class, and any two or more parts"
        rows = section.rows(is_valid, form)
        return cls({_key(row[0]): Split(row[1], row[2], tuple(row[3:])) for row in rows})

    def lines(self) -> Iterator[str]:
        for token, (way, word_class, parts) in sorted(self.entries.items()):
            yield row_line(token, way, word_class, *parts)

    def knows(self, token: str) -> bool:
        return _key(token) in self.entries

    def split(self, token: str) -> Split:
        """Return a token's entry, or else that of a pattern, with a star in its parts."""
        return self.entries.get(key := _key(token)) or self._by_pattern(key)[0]

    def parts(self, token: str) -> tuple[str, ...]:
        """Return the parts that a token has if it splits, spelt as in the token where they can."""
        key = _key(token)
        if key in self.entries:
            parts = self.entries[key].parts
        else:
            split, rest = self._by_pattern(key)
            parts = tuple(part.replace(_REST, rest, 1) for part in split.parts)
        if "".join(parts) == key and len(key) == len(plain(token)):
            cuts = (_place(token, cut) for cut in accumulate(map(len, parts), initial=0))
            return tuple(token[start:end] for start, end in pairwise(cuts))
        if token.isupper() and len(plain(token)) > 1:
            return tuple(map(str.upper, parts))
        return (parts[0].capitalize(), *parts[1:]) if parts and token[0].isupper() else parts

    def _by_pattern(self, key: str) -> tuple[Split, str]:
        """Take the longest pattern that mostly splits, or else the longest. Add the rest."""
        found = [(self._patterns[p], rest) for p, rest in _matches(key) if p in self._patterns]
        return min(found, key=lambda each: each[0].way == WHOLE, default=(_UNKNOWN, ""))

    @cached_property
    def _patterns(self) -> dict[str, Split]:
        seen = defaultdict[str, Counter[Split]](Counter)
        for token, split in self.entries.items():
            for pattern, parts in _generalised(token, split.parts):
                seen[pattern][Split(split.way, _UNKNOWN.word_class, parts)] += 1
        matching = Counter(p for token in self.entries for p, _ in _matches(token) if p in seen)
        patterns = {}
        for pattern, splits in seen.items():
            best = min(splits, key=lambda split: (-splits[split], split))
            if splits[best] >= _LEAST:
                is_usual = 2 * splits[best] > matching[pattern]
                patterns[pattern] = best if is_usual else best._replace(way=WHOLE)
        return patterns


def _key(token: str) -> str:
    return plain(token).lower()


def _place(token: str, size: int) -> int:
    """Return where the first `size` characters of a token end, each with its accents."""
    return bisect(range(1, len(token) + 1), size, key=lambda end: len(plain(token[:end])))


def _usual(rows: Sequence[tuple[str, str, str, int]]) -> Split:
    if len(rows) == 1 and rows[0][0] == WHOLE:
        return Split(*rows[0][:2])
    ways, classes, cuts = Counter[str](), Counter[str](), Counter[str]()
    for way, word_class, cut, count in rows:
        ways[way] += count
        classes[word_class] += count
        if way != WHOLE:
            cuts[_key(cut)] += count
    parts = tuple(ranked(cuts)[0].split("\t")) if cuts else ()
    return Split(ranked(ways)[0], ranked(classes)[0], parts)


def _matches(token: str) -> Iterator[tuple[str, str]]:
    """Yield the patterns that a token fits, the longest first, each with the rest of it."""
    for size in range(min(len(token) - 2, _LONGEST_AFFIX), 0, -1):
        yield _REST + token[-size:], token[:-size]
        yield token[:size] + _REST, token[size:]


def _generalised(token: str, parts: tuple[str, ...]) -> Iterator[tuple[str, tuple[str, ...]]]:
    """Yield "*n't" with ("*", "n't") for "isn't", and the like for a beginning."""
    if not parts or _REST in token:
        return
    if (size := _shared(token, parts[0])) > 1:
        yield _REST + token[size:], (_REST + parts[0][size:], *parts[1:])
    if (size := _shared(token[::-1], parts[-1][::-1])) > 1:
        yield token[:-size] + _REST, (*parts[:-1], parts[-1][:-size] + _REST)


def _shared(one: str, other: str) -> int:
    return sum(takewhile(bool, map(str.__eq__, one, other)))
