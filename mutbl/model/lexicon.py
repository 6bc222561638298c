"""The lexicon: the tags of known words, guesses for the others, and features that use it."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from mutbl.corpus.features import LONGEST_AFFIX, Cell, Feature, prefixes, suffixes, yes_or_no

Tags = tuple[str, ...]
Counts = Mapping[tuple[str, str], int]

ALLOWED = "allowed"
ANY_WORD = "any"

_RARE = 4  # words seen at most this often stand in for unknown ones
_LONGEST_ENDING = 6
_SMOOTHING = 2.0  # the weight, in words, of the next shorter ending
_LIKELY = 0.15  # a guess lists the tags that have this share or more


@dataclass(frozen=True)
class Lexicon:
    """The tags of each value of `column`, the likeliest first.

    For any other value, `guesses` has tags by kind of word and ending; ("any", "") is always
    there. With `fold_case`, a word in lower case or capitalised is tried before that.
    """

    column: str
    entries: Mapping[str, Tags]
    guesses: Mapping[tuple[str, str], Tags]
    fold_case: bool = False

    def tags(self, word: str) -> Tags:
        return self.entries.get(word) or self._guess(word)[0]

    def origin(self, word: str) -> str:
        """Say in words where `tags` finds its answer."""
        if word in self.entries:
            return f"the lexicon's likeliest tag for {word!r}"
        found = self._guess(word)[1]
        if isinstance(found, str):
            return f"not in the lexicon; the likeliest tag for {found!r}"
        kind, ending = found
        words = "unknown words" if kind == ANY_WORD else f"unknown words of the kind {kind!r}"
        return f"the guess for {words}" + (f" that end in {ending!r}" if ending else "")

    def features(self, all_tags: Tags) -> dict[str, Feature]:
        """Return the features that look words up. An unknown word is allowed `all_tags`."""
        known = self.entries
        derived: dict[str, Callable[[str], Cell]] = {
            "known": lambda word: yes_or_no(word in known),
            "likeliest": lambda word: self.tags(word)[0],
            "may_be": self.tags,
            "tags": lambda word: "|".join(sorted(self.tags(word))),
            ALLOWED: lambda word: known.get(word, all_tags),
            "delete_suffix": lambda w: tuple(x for x in suffixes(w) if w[: -len(x)] in known),
            "delete_prefix": lambda w: tuple(x for x in prefixes(w) if w[len(x) :] in known),
            "add_suffix": lambda w: tuple(_continuations(self._forwards, w)),
            "add_prefix": lambda w: tuple(
                x[::-1] for x in _continuations(self._backwards, w[::-1])
            ),
        }
        return {name: Feature(self.column, derive) for name, derive in derived.items()}

    def _guess(self, word: str) -> tuple[Tags, str | tuple[str, str]]:
        lower = word.lower()
        for other in (lower, word.capitalize()) if self.fold_case else ():
            if other in self.entries:
                return self.entries[other], other
        for key in reversed(list(_endings(kind_of(word), lower))):
            if key in self.guesses:
                return self.guesses[key], key
        key = ("capital" if word[:1].isupper() else "lower", "")
        key = key if key in self.guesses else (ANY_WORD, "")
        return self.guesses[key], key

    @cached_property
    def _forwards(self) -> list[str]:
        return sorted(self.entries)

    @cached_property
    def _backwards(self) -> list[str]:
        return sorted(word[::-1] for word in self.entries)


LEXICON_FEATURES = frozenset(Lexicon("", {}, {}).features(()))


def kind_of(word: str) -> str:
    """Return the kind of a word, as far as the guesses tell kinds apart."""
    if word.isalpha():
        return "capital" if word[0].isupper() else "lower"
    if any(map(str.isdigit, word)):
        return "mixed" if any(map(str.isalpha, word)) else "number"
    if not any(map(str.isalpha, word)):
        return "symbol"
    return "capital" if word[0].isupper() else "compound"


def build_lexicon(column: str, counts: Counts, unknown: str) -> Lexicon:
    """Return the lexicon of counted (word, tag) pairs, which guesses in the way `unknown` names."""
    by_word: defaultdict[str, dict[str, int]] = defaultdict(dict)
    totals: Counter[str] = Counter()
    for (word, tag), count in counts.items():
        by_word[word][tag] = count
        totals[tag] += count
    entries = {word: ranked(tags) for word, tags in by_word.items()}
    guesses = {(ANY_WORD, ""): ranked(totals)[:1]}
    if unknown != "commonest":
        rare = {word: tags for word, tags in by_word.items() if sum(tags.values()) <= _RARE}
        guesses |= _guesses_by_ending(rare) if unknown == "endings" else _guesses_by_capital(rare)
    return Lexicon(column, entries, guesses, fold_case=unknown == "endings")


def ranked(counts: Mapping[str, float]) -> Tags:
    """Return the tags, the commonest first, and otherwise by their text."""
    if len(counts) == 1:
        return tuple(counts)
    return tuple(sorted(counts, key=lambda tag: (-counts[tag], tag)))


def _guesses_by_capital(rare: Mapping[str, Iterable[str]]) -> dict[tuple[str, str], Tags]:
    """Brill's start, for any tag set: his proper noun and his common noun."""
    counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for word, tags in rare.items():
        counts["capital" if word[:1].isupper() else "lower"].update(list(tags))
    return {(kind, ""): ranked(tags)[:1] for kind, tags in counts.items()}


def _guesses_by_ending(rare: Mapping[str, Iterable[str]]) -> dict[tuple[str, str], Tags]:
    """Estimate the tags for each ending, leaning on the next shorter one where words are few.

    Only the endings that say something else than the shorter one are kept.
    """
    counts: defaultdict[tuple[str, str], dict[str, int]] = defaultdict(dict)
    for word, tags in rare.items():
        for key in _endings(kind_of(word), word.lower()):
            seen = counts[key]
            for tag in tags:
                seen[tag] = seen.get(tag, 0) + 1
    estimates: dict[tuple[str, str], tuple[dict[str, float], Tags]] = {}
    guesses = {}
    for (kind, ending), seen in counts.items():  # a shorter ending always comes first
        total = sum(seen.values())
        if ending and total < 2:
            continue
        prior, shorter = estimates[kind, ending[1:]] if ending else ({}, ())
        whole = total + (_SMOOTHING if ending else 0)
        shares = {tag: share * _SMOOTHING / whole for tag, share in prior.items() if share > 0.01}
        for tag, count in seen.items():
            shares[tag] = shares.get(tag, 0) + count / whole
        order = ranked(shares)
        likely = order[:1] + tuple(tag for tag in order[1:] if shares[tag] >= _LIKELY)
        estimates[kind, ending] = shares, likely
        if likely != shorter:
            guesses[kind, ending] = likely
    return guesses


def _endings(kind: str, word: str) -> Iterator[tuple[str, str]]:
    size = len(word)
    return ((kind, word[size - n :]) for n in range(min(size, _LONGEST_ENDING) + 1))


def _continuations(words: Sequence[str], start: str) -> Iterator[str]:
    """Yield the affixes that make `start` into one of the sorted `words`."""
    for index in range(bisect_left(words, start), len(words)):
        if not words[index].startswith(start):
            return
        if 0 < len(words[index]) - len(start) <= LONGEST_AFFIX:
            yield words[index][len(start) :]
