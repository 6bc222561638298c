"""A trigram model: how likely a tag is after two others, and what follows for a sentence.

A saved model holds the counts, and depends on every number here.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Self

from mutbl.caching import cached_property
from mutbl.corpus import Corpus
from mutbl.corpus.positions import padded
from mutbl.lexicon.probabilities import Probabilities, normalised
from mutbl.sections import Section, counts_line

EDGE = ""

_SMOOTHING = 8  # the weight of the shorter history, for each different tag seen after the longer
_BEAM = 0.001  # a pair of tags that is so far behind the best is followed no further
_MOST_PAIRS = 5000  # whose lifts are remembered; thousands of tags make millions of pairs

Pair = tuple[str, str]
Trigram = tuple[str, str, str]


def trigrams(corpus: Corpus) -> Counter[Trigram]:
    """Count each three tags in a row, with two edges before a sentence and one after it."""
    row = padded(corpus.columns[corpus.target or ""], filter(None, corpus.lengths), 2, EDGE)
    counts = Counter(zip(row, row[1:], row[2:], strict=False))
    return Counter({three: n for three, n in counts.items() if three[1:] != (EDGE, EDGE)})


@dataclass(frozen=True)
class TrigramModel:
    """How often each tag came after each two.

    The interpolation `weight` is the exponent of what the model says, beside a guess that has seen
    some context already. If it is `firm`, two tags that never stood in a row get the full verdict.
    """

    counts: Mapping[Trigram, int]
    weight: float = 1
    firm: bool = False
    _lifts: dict[Pair, "_Lifts"] = field(default_factory=dict, init=False, compare=False)

    @classmethod
    def read(cls, section: Section) -> Self | None:
        rows = section.counts(2, "two tags")
        counts = {(a, b, c): count for (a, b), row in rows for c, count in row.items()}
        return cls(counts) if counts else None

    def lines(self) -> Iterator[str]:
        pairs = sorted(history for history in self.followers if len(history) == 2)
        return (counts_line(*pair, counts=self.followers[pair]) for pair in pairs)

    @cached_property
    def followers(self) -> dict[tuple[str, ...], Counter[str]]:
        """The tags that came after each history of two tags, of one and of none."""
        followers: defaultdict[tuple[str, ...], Counter[str]] = defaultdict(Counter)
        for (first, second, tag), count in self.counts.items():
            for history in ((first, second), (second,), ()):
                followers[history][tag] += count
        return dict(followers)

    @cached_property
    def size(self) -> int:
        """The number of tokens and sentence ends that were counted."""
        return sum(self.counts.values())

    def posteriors(self, sentence: Sequence[Probabilities]) -> list[Probabilities]:
        """Return each token's probabilities in its sentence, by the forward-backward algorithm.

        Those given have the frequency of a tag in them already, so a step counts by its lift: how
        much likelier it makes a tag.
        """
        forward, steps = {(EDGE, EDGE): 1.0}, []
        for probabilities in (*sentence, {EDGE: 1.0}):
            steps.append((forward, arcs := self._arcs(forward, probabilities)))
            earlier, forward = forward, dict[Pair, float]()
            for pair, state, weight in arcs:
                forward[state] = forward.get(state, 0) + earlier[pair] * weight
        backward, found = dict.fromkeys(forward, 1.0), []
        for forward, arcs in reversed(steps[1:]):
            earlier = dict.fromkeys(forward, 0.0)
            for pair, state, weight in arcs:
                earlier[pair] += weight * backward[state]
            backward, scores = earlier, dict[str, float]()
            for pair, mass in forward.items():
                scores[pair[1]] = scores.get(pair[1], 0) + mass * backward[pair]
            found.append(normalised(scores))
        return found[::-1]

    def viterbi(self, sentence: Sequence[Probabilities]) -> list[str]:
        """Return the likeliest tags for the sentence as a whole, by Viterbi's algorithm."""
        best, steps = {(EDGE, EDGE): 1.0}, []
        for probabilities in (*sentence, {EDGE: 1.0}):
            earlier, best, came_from = best, dict[Pair, float](), dict[Pair, Pair]()
            for pair, state, weight in self._arcs(earlier, probabilities):
                if earlier[pair] * weight > best.get(state, 0):
                    best[state], came_from[state] = earlier[pair] * weight, pair
            steps.append(came_from)
        state, tags = max(best, key=best.__getitem__), []
        for came_from in reversed(steps[1:]):
            state = came_from[state]
            tags.append(state[1])
        return tags[::-1]

    def _arcs(
        self, masses: Mapping[Pair, float], probabilities: Probabilities
    ) -> list[tuple[Pair, Pair, float]]:
        """Return each step to the next token. Its weight is scaled, so that none underflows."""
        best, known = max(masses.values()), self._lifts
        if len(known) > _MOST_PAIRS:
            known.clear()
        return [
            (pair, (pair[1], tag), lifts[tag] * share / best)
            for pair, mass in masses.items()
            if mass > _BEAM * best
            for lifts in [known.get(pair) or known.setdefault(pair, _Lifts(self, pair))]
            for tag, share in probabilities.items()
        ]


class _Lifts(dict[str, float]):
    """p(tag | two tags) / p(tag), smoothed towards one tag and none (Witten and Bell)."""

    def __init__(self, model: TrigramModel, pair: Pair) -> None:
        self._weight, self._is_firm = model.weight, model.firm
        rows = (model.followers.get(history) for history in ((), pair[1:], pair))
        self._rows = [(row, row.total(), _SMOOTHING * len(row)) for row in rows if row]

    def __missing__(self, tag: str) -> float:
        (everywhere, size, _), *histories = self._rows
        usual = share = (everywhere[tag] + 0.5) / size
        for row, total, weight in histories:
            share = (row[tag] + weight * share) / (total + weight)
        is_barred = self._is_firm and histories and not histories[0][0][tag]
        self[tag] = (share / usual) ** (1 if is_barred else self._weight)
        return self[tag]
