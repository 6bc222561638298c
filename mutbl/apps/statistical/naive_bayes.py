"""`--unknown-words clues`: guessing a word's tags by naive Bayes, from features of the word itself.

Unknown words behave like rare ones, so each feature has the tags of the rare words that showed it.
The word's ending gives a first estimate, and each other feature then multiplies it by how much
likelier it makes a tag. Features overlap, so each is damped by a weight.

A saved model holds the counts, and depends on every number and definition here.
"""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from itertools import takewhile
from typing import NamedTuple

from mutbl.lexicon.probabilities import ordered_sum
from mutbl.lexicon.vocabulary import NINES, Tags, Vocabulary, ranked, shape
from mutbl.sections import Section, counts_line

KINDS = "lower", "capital", "compound", "mixed", "number", "symbol"  # of word
ENDING = "ending"
WEIGHTS = {
    "case": 0.8,
    "stem": 0.5,
    "longer": 0.6,
    "tail": 0.3,
    "start": 0.3,
    "shape": 0.4,
    "length": 0.2,
}

_LONGEST_ENDING = 6
_SMOOTHING = 5  # the weight, in words, of the estimate that a count refines
_LIKELY = 0.1  # a guess lists the tags that have this share or more
_COUNT = re.compile("[1-9][0-9]{0,11}")


class WordFeature(NamedTuple):
    """Something about a word of one kind: ("lower", "ending", "ing")."""

    kind: str
    name: str
    value: str


@dataclass(frozen=True)
class NaiveBayes:
    """For each feature, how many rare words had each tag."""

    counts: Mapping[WordFeature, Mapping[str, int]]
    _usual_by_kind: dict[str, dict[str, float]] = field(default_factory=dict, compare=False)
    _by_feature: dict[WordFeature, list[tuple[str, float]]] = field(
        default_factory=dict, compare=False
    )

    @classmethod
    def read(cls, section: Section) -> "NaiveBayes | None":
        rows = section.rows(
            _is_row, "a kind of word, a feature, its value, and tags with their counts"
        )
        counts = {
            WordFeature(*r[:3]): dict(zip(r[3::2], map(int, r[4::2]), strict=True)) for r in rows
        }
        if counts and not any(feature[1:] == (ENDING, "") for feature in counts):
            raise section.error("[clues] lacks the lines for the empty ending")
        return cls(counts) if counts else None

    def joined(self, other: "NaiveBayes") -> "NaiveBayes":
        counts = dict(self.counts)
        for feature, tags in other.counts.items():
            counts[feature] = Counter(counts.get(feature)) + Counter(tags)
        return NaiveBayes(counts)

    def lines(self) -> Iterator[str]:
        for feature, seen in sorted(self.counts.items()):
            yield counts_line(*feature, counts=seen)

    def guess(self, word: str, known: Vocabulary) -> Tags:
        """Return the likely tags of a word, the likeliest first.

        Only the ratios of the scores matter, so a feature touches just the tags seen with it.
        """
        scores, total = dict(self._usual(kind_of(word))), 1.0
        for feature in self.known_endings(word):
            seen, unit = self.counts[feature], total / _SMOOTHING
            for tag, count in seen.items():
                scores[tag] = scores.get(tag, 0) + count * unit
            total += sum(seen.values()) * unit
        for feature in other_features(word, known):
            for tag, factor in self._factors(feature):
                scores[tag] *= factor
        least = min(max(scores.values()), _LIKELY * ordered_sum(scores.values()))
        return ranked({tag: scores[tag] for tag in scores if scores[tag] >= least})

    def origin(self, word: str) -> str:
        known = self.known_endings(word)
        named = f"its ending {known[-1].value!r}, its shape" if known else "its shape"
        return f"guessed from {named} and the known words like it"

    def known_endings(self, word: str) -> list[WordFeature]:
        """Return the endings of a word that rare words have too, the shortest first."""
        return list(takewhile(self.counts.__contains__, endings(word)[1:]))

    def _usual(self, kind: str) -> dict[str, float]:
        """Return the share of each tag among the rare words of a kind."""
        if kind not in self._usual_by_kind:
            rows = [row for feature, row in self.counts.items() if feature[1:] == (ENDING, "")]
            overall = sum(map(Counter, rows), Counter[str]())
            seen = self.counts.get(WordFeature(kind, ENDING, ""), {})
            weight, total = _SMOOTHING / overall.total(), sum(seen.values()) + _SMOOTHING
            self._usual_by_kind[kind] = {
                tag: (seen.get(tag, 0) + weight * overall[tag]) / total for tag in sorted(overall)
            }
        return self._usual_by_kind[kind]

    def _factors(self, feature: WordFeature) -> list[tuple[str, float]]:
        if feature in self.counts and feature not in self._by_feature:
            usual = self._usual(feature.kind)
            self._by_feature[feature] = [
                (tag, (1 + count / (_SMOOTHING * usual[tag])) ** WEIGHTS[feature.name])
                for tag, count in self.counts[feature].items()
                if tag in usual
            ]
        return self._by_feature.get(feature, [])


def _is_row(row: list[str]) -> bool:
    shaped = len(row) > 4 and len(row) % 2 == 1 and (row[1] == ENDING or row[1] in WEIGHTS)
    return shaped and all(map(_COUNT.fullmatch, row[4::2]))


def kind_of(word: str) -> str:
    if word.isalpha():
        return "capital" if word[0].isupper() else "lower"
    if any(map(str.isdigit, word)):
        return "mixed" if any(map(str.isalpha, word)) else "number"
    if not any(map(str.isalpha, word)):
        return "symbol"
    return "capital" if word[0].isupper() else "compound"


def endings(word: str) -> list[WordFeature]:
    """Return the word's endings, from the empty one up, in lower case and with 9 for a digit."""
    kind, tail = kind_of(word), word.lower()[-_LONGEST_ENDING:].translate(NINES)
    return [WordFeature(kind, ENDING, tail[start:]) for start in range(len(tail), -1, -1)]


def other_features(word: str, known: Vocabulary) -> list[WordFeature]:
    values = *relatives(word, known), word.lower()[:2], shape(word), str(min(len(word), 10))
    return list(map(partial(WordFeature, kind_of(word)), WEIGHTS, values))


def relatives(word: str, known: Vocabulary) -> tuple[str, str, str, str]:
    """Name the known word in another case, its stem, a longer form and its last part, if any."""
    lower, tags = word.lower(), known.tags
    case = _in_another_case(word, tags) + "!" * word.isupper()
    return case, _stem(lower, tags), _longer(lower, known), _tail(lower, tags)


def _in_another_case(word: str, tags: Mapping[str, Tags]) -> str:
    """Return "lower:VB" for "Rust", if "rust" is a verb."""
    forms = ("lower", word.lower()), ("capital", word.capitalize()), ("upper", word.upper())
    for name, form in forms:
        if form != word and form in tags:
            return f"{name}:{tags[form][0]}"
    return ""


def _stem(word: str, tags: Mapping[str, Tags]) -> str:
    """Return "VB+ed" for "rusted". A stem may have lost a last vowel, as "bake" in "baking"."""
    for cut in range(len(word) - 1, max(len(word) - 5, 2), -1):
        start = word[:cut]
        for stem in (start, start + "e", start + "a", start + "o"):
            if stem in tags and stem != word:
                return f"{tags[stem][0]}+{word[cut:]}"
    return ""


def _longer(word: str, known: Vocabulary) -> str:
    """Return "VBZ-s" for "rust", if "rusts" is known."""
    suffixes = known.suffixes_to_add(word) if len(word) > 2 else ()
    return f"{known.tags[word + (s := min(suffixes, key=len))][0]}-{s}" if suffixes else ""


def _tail(word: str, tags: Mapping[str, Tags]) -> str:
    """Return "JJ" for "rustproof", if "proof" is an adjective."""
    for start in range(max(1, len(word) - 30), len(word) - 3):
        if word[start:] in tags:
            return tags[word[start:]][0]
    return ""
