"""The tokens of a training text, and what they say of the places between new pieces."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import inf, log

from mutbl.apps.treebank.pieces import CHARACTERS, NOTHING, SENTENCE, SPACE, TOKENS, pieces_of, sign
from mutbl.caching import cached_property
from mutbl.corpus import Corpus
from mutbl.sections import Section, row_line

_MOST_PIECES = 8  # in a token that is looked for
_ENOUGH = 200  # different tokens; among fewer, even a common word may be missing
_SMOOTHING = 30  # the weight, in sightings, of a piece's share regardless of its place


@dataclass(frozen=True)
class KnownTokens:
    """How often each token was seen, and how often it was the first of a sentence."""

    counts: Mapping[str, tuple[int, int]]

    @classmethod
    def of(cls, corpus: Corpus) -> "KnownTokens":
        seen, first = Counter[str](), Counter[str]()
        token, is_first = "", True
        columns = (corpus.columns[name] for name in (CHARACTERS, SPACE, TOKENS))
        for piece, space, ends in zip(*columns, strict=True):
            token += piece
            if ends != NOTHING:
                seen[token] += 1
                if is_first:
                    first[token] += 1
                token, is_first = "", ends == SENTENCE
            elif space == "yes":
                token += " "
        return cls({token: (count, first[token]) for token, count in seen.items()})

    @classmethod
    def read(cls, section: Section) -> "KnownTokens":
        def is_valid(row: list[str]) -> bool:
            return len(row) == 3 and all(n.isdecimal() and len(n) < 13 for n in row[1:])

        rows = section.rows(is_valid, "a token, its count, and its count at a sentence's start")
        return cls({token: (int(count), int(first)) for token, count, first in rows})

    def lines(self) -> Iterator[str]:
        return (row_line(token, *map(str, seen)) for token, seen in sorted(self.counts.items()))

    def spans(self, pieces: Sequence[str], spaces: Sequence[str]) -> Iterator[tuple[int, int]]:
        """Yield the start and the end of each known token among pieces in lower case."""
        known, beginnings = self._lower, self._beginnings
        for start, token in enumerate(pieces):
            end = start + 1
            while True:
                if token in known:
                    yield start, end
                token += spaces[end - 1]
                if end == len(pieces) or token not in beginnings or end - start == _MOST_PIECES:
                    break
                token += pieces[end]
                end += 1

    def opener(self, piece: str) -> str:
        """Say how a piece has stood at the start of sentences."""
        count, first = self.counts.get(piece, (0, 0))
        small = self.counts.get(piece.lower(), (0, 0))[0] if piece != piece.lower() else 0
        if first > 1 and first > 2 * (count - first):
            return "often"
        if small > count - first:
            return "small"
        return "unknown" if not count else "sometimes" if 5 * first > count else "seldom"

    def is_rare(self, piece: str) -> bool:
        """Tell whether a piece has at most once been a token by itself, in any case."""
        return self._lower[piece.lower()] <= 1 and len(self.counts) >= _ENOUGH

    def begins_longer(self, piece: str) -> bool:
        """Tell whether a known token starts with a piece, and has over three letters more."""
        return piece.lower() in self._stems

    @cached_property
    def keep_stops(self) -> bool:
        """Whether the full stop of an abbreviation is part of its token."""
        return sum(token[-1] == "." and token[:-1].isalpha() for token in self.counts) > 1

    def likeliest_ends(self, pieces: Sequence[str]) -> set[int]:
        """Return where tokens end in the likeliest cutting of pieces into known and new ones."""
        signs = "".join(sign(piece[0]) for piece in pieces)
        costs, starts = [0.0] + [inf] * len(pieces), [0] * (len(pieces) + 1)
        known, (shapes, places, floor) = self._costs, self._spelling
        for start in range(len(pieces)):
            token, spelt = "", 0.0
            for end in range(start + 1, min(start + _MOST_PIECES, len(pieces)) + 1):
                piece = pieces[end - 1]
                token += piece
                first, middle, last = places.get(piece) or places.get(signs[end - 1] + " ", floor)
                new = shapes.get(signs[start:end], 12.0 + 2 * (end - start))
                new += spelt + (last if spelt else first)
                spelt += middle if spelt else first
                cost = costs[start] + min(known.get(token, inf), new)
                if cost < costs[end]:
                    costs[end], starts[end] = cost, start
        ends, end = set(), len(pieces)
        while end:
            ends.add(end)
            end = starts[end]
        return ends

    @cached_property
    def _lower(self) -> Counter[str]:
        counts = Counter[str]()
        for token, (count, _) in self.counts.items():
            counts[token.lower()] += count
        return +counts

    @cached_property
    def _cut_up(self) -> dict[str, list[str]]:
        """The pieces of each token. Most tokens are plainly one."""
        return {
            token: [token] if token.isascii() and token.isalpha() else _texts(token)
            for token in self._lower
        }

    @cached_property
    def _beginnings(self) -> set[str]:
        longer = (token for token, pieces in self._cut_up.items() if len(pieces) > 1)
        return {token[:size] for token in longer for size in range(1, min(len(token), 100))}

    @cached_property
    def _stems(self) -> set[str]:
        words = filter(str.isalpha, self._lower)
        return {word[:size] for word in words for size in range(1, len(word) - 3)}

    @cached_property
    def _costs(self) -> dict[str, float]:
        total = self._lower.total() + len(self._lower)
        return {token: log(total / count) for token, count in self._lower.items()}

    @cached_property
    def _spelling(self) -> tuple[dict[str, float], dict[str, list[float]], list[float]]:
        """The costs of a new token: of its signs, and of each piece first, within and last."""
        shapes, overall = Counter[str](), Counter[str]()
        placed, of_sign = Counter[tuple[str, int]](), Counter[tuple[str, int]]()
        for pieces in self._cut_up.values():
            signs = "".join(sign(piece[0]) for piece in pieces)
            shapes[signs] += 1
            overall.update(pieces)
            for n, piece in enumerate(pieces):
                place = 0 if n == 0 else 2 if n == len(pieces) - 1 else 1
                placed[piece, place] += 1
                of_sign[signs[n], place] += 1
        kinds = Counter(sign(piece[0]) for piece in overall)

        def costs(piece: str, kind: str) -> list[float]:
            totals = [of_sign[kind, place] for place in range(3)]
            share = (overall[piece] + 0.5) / (sum(totals) + kinds[kind])
            weight = _SMOOTHING + kinds[kind]
            return [
                1e-9 + log((total + weight) / (placed[piece, place] + weight * share))
                for place, total in enumerate(totals)
            ]

        places = {piece: costs(piece, sign(piece[0])) for piece in overall}
        places |= {f"{kind} ": costs("", kind) for kind in kinds}
        total = self._lower.total() + len(self._lower)
        return {shape: log(total / count) for shape, count in shapes.items()}, places, [5.0] * 3


def _texts(token: str) -> list[str]:
    return [piece.text for piece in pieces_of([token])]
