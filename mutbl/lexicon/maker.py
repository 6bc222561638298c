"""Making a lexicon from tagged text, and for each fold a lexicon from the rest of that text."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, cast

from mutbl import progress
from mutbl.caching import cached_property
from mutbl.corpus import Corpus
from mutbl.corpus.data import T
from mutbl.corpus.folds import folds_of
from mutbl.lexicon.counts import Counts, descending
from mutbl.lexicon.dictionary import Dictionary, examples_in
from mutbl.lexicon.lexicon import (
    EDITED,
    ENDINGS,
    LEARNT,
    Gazetteer,
    Guesser,
    Lexicon,
    LexiconSettings,
)
from mutbl.lexicon.vocabulary import RARE, Tags, ranked
from mutbl.registry import Registry, service

MAKERS = Registry[type["LexiconMaker"]]("lexicon makers")
FOLDS, NO_TOKENS = 10, range(0)

ByWord = Mapping[str, Mapping[str, int]]  # how often each word had each tag
LastFit = Callable[[], Mapping[str, Any]] | None


class Lexicons(NamedTuple):
    """The lexicon of the `whole` corpus, and the lexicon to use on each of its `folds`.

    Training reads only the latter. So some fields of the whole lexicon may be left to a `last_fit`,
    which is called when a core is idle and returns them by name.
    """

    whole: Lexicon
    folds: Mapping[range, Lexicon]
    last_fit: LastFit = None


def maker_for(corpus: Corpus, settings: LexiconSettings, dictionary: Dictionary) -> "LexiconMaker":
    if settings.unknown_words == ENDINGS:
        return cast(LexiconMaker, service("endings maker")(corpus, settings, dictionary))
    return MAKERS[LEARNT if settings.chained else settings.unknown_words](
        corpus, settings, dictionary
    )


@dataclass(frozen=True)
class LexiconMaker:
    """Counts a corpus once. A fold's lexicon is then made by taking the fold's counts away.

    The dictionary is no part of the corpus, so every fold has all of it.
    """

    corpus: Corpus
    settings: LexiconSettings
    dictionary: Dictionary = field(default_factory=dict)

    def lexicons(self, count: int, jobs: int, may_wait: bool) -> Lexicons:
        """Make `count` folds. One holds nothing out. A last fit is left if it `may_wait`."""
        folds = folds_of(len(self._words), count)
        if len(folds) == 1:
            return Lexicons(whole := self.lexicon(), {folds[0]: whole})
        parts = {fold: self.lexicon(without=fold) for fold in progress.steps(folds)}
        return Lexicons(self.lexicon(), parts)

    def lexicon(self, without: range = NO_TOKENS) -> Lexicon:
        """Return the lexicon of the corpus less some tokens."""
        return self._lexicon(without, self._left(without))

    def _lexicon(self, without: range, left: ByWord) -> Lexicon:
        commonest = ranked(self._totals - Counter(self._tags[without.start : without.stop]))[0]
        guessing = self.settings.unknown_words
        rare = _rare({**self._all, **left}) if guessing in ("clues", "rules") else {}
        return Lexicon(
            self.settings.column,
            updated(self._entries, left, ranked),
            _by_capital(rare, commonest) if guessing == "rules" else (commonest,) * 2,
            self._guesser(rare) if guessing == "clues" and rare else None,
            self.gazetteer(without) if self.settings.with_phrases else None,
            self.dictionary,
        )

    def _left(self, without: range) -> ByWord:
        """Return for each word among some tokens the counts that the other tokens leave it."""
        left: dict[str, dict[str, int]] = {}
        for (word, tag), count in self._counted(without).items():
            counts = left.get(word) or left.setdefault(word, dict(self._all[word]))
            counts[tag] -= count
            if not counts[tag]:
                del counts[tag]
        return left

    def _counted(self, tokens: range) -> Counter[tuple[str, str]]:
        part = slice(tokens.start, tokens.stop)
        return Counter(zip(self._words[part], self._tags[part], strict=True))

    @cached_property
    def _all(self) -> ByWord:
        by_word: dict[str, dict[str, int]] = {}
        for (word, tag), count in self._counted(range(len(self._words))).items():
            by_word.setdefault(word, {})[tag] = count
        return by_word

    @cached_property
    def _entries(self) -> Mapping[str, Tags]:
        return {word: ranked(tags) for word, tags in self._all.items()}

    @cached_property
    def _examples(self) -> Dictionary:
        """Words that only the dictionary has, for a guesser to learn from beside the rare ones."""
        return examples_in(self.dictionary, self._all)

    @cached_property
    def _counts(self) -> Mapping[str, Counts]:
        return {word: descending(tags) for word, tags in self._all.items()}

    def _guesser(self, rare: ByWord) -> Guesser | None:
        """Return what guesses from the rare words, in a subclass that knows how."""
        raise NotImplementedError

    @cached_property
    def gazetteer(self) -> Callable[[range], Gazetteer | None]:
        """The function that gives the gazetteer of the corpus less some tokens."""
        maker = service("gazetteers")(self._words, self._tags, self.corpus.lengths)
        return cast(Callable[[range], Gazetteer | None], maker.gazetteer)

    def edits_in(self, lexicon: Lexicon) -> dict[str, Tags] | None:
        """Return a lexicon's edited entries, or None if it was not made from this corpus."""
        made = self._entries
        if len(made.items() ^ lexicon.entries.items()) > EDITED * len(made):
            return None
        return dict(sorted(lexicon.entries.items() - made.items()))

    @property
    def _words(self) -> Sequence[str]:
        return self.corpus.columns[self.settings.column]

    @property
    def _tags(self) -> Sequence[str]:
        return self.corpus.columns[self.corpus.target or ""]

    @cached_property
    def _totals(self) -> Counter[str]:
        return Counter(self._tags)


def updated(
    table: Mapping[str, T], left: ByWord, value: Callable[[Mapping[str, int]], T]
) -> dict[str, T]:
    """Return a table with a new value for each word of `left`, or without it if it has no tags."""
    new = dict(table)
    for word, counts in left.items():
        if counts:
            new[word] = value(counts)
        else:
            del new[word]
    return new


def _rare(by_word: ByWord) -> ByWord:
    return {word: tags for word, tags in by_word.items() if 0 < sum(tags.values()) <= RARE}


def _by_capital(rare: ByWord, commonest: str) -> tuple[str, str]:
    """Brill's start, for any tag set: his proper noun and his common noun."""
    capital, other = (
        Counter(tag for word, tags in rare.items() if word[:1].isupper() == wanted for tag in tags)
        for wanted in (True, False)
    )
    return (*ranked(capital), commonest)[0], (*ranked(other), commonest)[0]
