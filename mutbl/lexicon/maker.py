"""Making a lexicon from tagged text, and the folds that show that text as new text would look.

A lexicon made from the very text that the rules are learnt on knows every word. The learner
would never meet an unknown word, or a known word with a new tag.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import compress, pairwise, starmap
from typing import NamedTuple

from mutbl import progress
from mutbl.apps.statistical.trigrams import Trigram, TrigramModel, trigrams
from mutbl.caching import cached_property
from mutbl.corpus import Corpus
from mutbl.corpus.data import sentence_bounds
from mutbl.corpus.spans import OUTSIDE, are_spans, find_spans
from mutbl.lexicon.gazetteer import Gazetteer, Words, plain
from mutbl.lexicon.lexicon import Counts, Lexicon
from mutbl.lexicon.naive_bayes import ENDING, Clue, NaiveBayes, endings, other_clues
from mutbl.lexicon.vocabulary import RARE, Tags, Vocabulary, ranked

_LONGEST_PHRASE = 30
_EDITED = 0.05  # the share of a lexicon that may differ from what its text gives

_ByWord = Mapping[str, Mapping[str, int]]
_NO_TOKENS = slice(0)


class Fold(NamedTuple):
    """A stretch of the tokens, and the lexicon to use on it."""

    tokens: slice
    lexicon: Lexicon


@dataclass(frozen=True)
class LexiconMaker:
    """Makes lexicons for one column. `unknown_words` is the option of that name.

    A lexicon has counts and a chain if it is `with_odds`. `context` is as in a `Lexicon`.
    Text is held out of the chain only if the first tags are `chained`.
    """

    corpus: Corpus
    column: str
    unknown_words: str = "commonest"
    with_phrases: bool = False
    with_odds: bool = False
    context: tuple[str, ...] | None = None
    chained: bool = True

    def lexicon(self, without: slice = _NO_TOKENS) -> Lexicon:
        """Return the lexicon of the corpus less the tokens `without`, but for its weights."""
        totals = self._totals - Counter(self._tags[without])
        commonest, guessing = ranked(totals)[0], self.unknown_words
        rare = _rare(self._by_word(without)) if guessing in ("clues", "rules") else {}
        entries, counts = self._listed(without)
        return Lexicon(
            self.column,
            entries,
            _by_capital(rare, commonest) if guessing == "rules" else (commonest,) * 2,
            self._guesser(rare) if guessing == "clues" and rare else None,
            self.phrases(without) if self.with_phrases else Gazetteer({}),
            counts if self.with_odds else {},
            self._chain(without if self.chained else _NO_TOKENS) if self.with_odds else None,
            context=self.context,
        )

    def folds(self, count: int) -> list[Fold]:
        """Cut the corpus into `count` equal stretches, each with the lexicon of all the others."""
        size = len(self._words)
        count = min(count, size)
        if count == 1:
            return [Fold(slice(None), self.lexicon())]
        stretches = list(starmap(slice, pairwise(size * n // count for n in range(count + 1))))
        return [Fold(tokens, self.lexicon(without=tokens)) for tokens in progress.steps(stretches)]

    def edits_in(self, lexicon: Lexicon) -> dict[str, Tags] | None:
        """Return a lexicon's edited entries, or None if it was not made from this corpus."""
        made = self._entries
        if len(made.items() ^ lexicon.entries.items()) > _EDITED * len(made):
            return None
        return dict(sorted(lexicon.entries.items() - made.items()))

    @cached_property
    def vocabulary(self) -> Vocabulary:
        return Vocabulary(self._entries)

    @property
    def _words(self) -> Sequence[str]:
        return self.corpus.columns[self.column]

    @property
    def _tags(self) -> Sequence[str]:
        return self.corpus.columns[self.corpus.target or ""]

    @cached_property
    def _totals(self) -> Counter[str]:
        return Counter(self._tags)

    @cached_property
    def _entries(self) -> Mapping[str, Tags]:
        return {word: ranked(tags) for word, tags in self._all.items()}

    @cached_property
    def _counts(self) -> Mapping[str, Counts]:
        return {word: _descending(tags) for word, tags in self._all.items()}

    @cached_property
    def _all(self) -> _ByWord:
        return self._counted(slice(None))

    def _counted(self, tokens: slice) -> _ByWord:
        by_word: dict[str, dict[str, int]] = {}
        pairs = zip(self._words[tokens], self._tags[tokens], strict=True)
        for (word, tag), count in Counter(pairs).items():
            by_word.setdefault(word, {})[tag] = count
        return by_word

    def _listed(self, without: slice) -> tuple[dict[str, Tags], dict[str, Counts]]:
        """Return the entries and their counts. Most words have one tag, and need no ranking."""
        entries, counts = dict(self._entries), dict(self._counts)
        words, tags = self._words[without], self._tags[without]
        lost = Counter(compress(zip(words, tags, strict=True), map(self._varied.get, words)))
        for word, times in Counter(words).items():
            if word in self._varied:
                left = {
                    t: m for t, n in self._all[word].items() if (m := n - lost.get((word, t), 0))
                }
                entries[word], counts[word] = ranked(left), _descending(left)
            else:
                counts[word] = (counts[word][0] - times,)
            if not any(counts[word]):
                del entries[word], counts[word]
        return entries, counts

    @cached_property
    def _varied(self) -> _ByWord:
        return {word: tags for word, tags in self._all.items() if len(tags) > 1}

    def _by_word(self, without: slice) -> _ByWord:
        by_word = dict(self._all)
        for word, lost in self._counted(without).items():
            if (had := by_word.pop(word)) != lost:
                by_word[word] = {t: n - lost.get(t, 0) for t, n in had.items() if n != lost.get(t)}
        return by_word

    def _chain(self, without: slice) -> TrigramModel:
        lost = trigrams(stretch(self.corpus, without))
        return TrigramModel((lost and self._trigrams - lost) or self._trigrams)

    @cached_property
    def _trigrams(self) -> Counter[Trigram]:
        return trigrams(self.corpus)

    def _guesser(self, rare: _ByWord) -> NaiveBayes:
        """An ending that only one word has says too little to be worth keeping."""
        counts: defaultdict[Clue, dict[str, int]] = defaultdict(dict)
        for word, tags in rare.items():
            for clue in self._clues[word]:
                seen = counts[clue]
                for tag in tags:
                    seen[tag] = seen.get(tag, 0) + 1
        kept = (c for c, seen in counts.items() if sum(seen.values()) > 1 or c[1:] == (ENDING, ""))
        return NaiveBayes({clue: counts[clue] for clue in kept})

    @cached_property
    def _clues(self) -> dict[str, list[Clue]]:
        known, shared = self.vocabulary, dict[Clue, Clue]()
        return {
            word: [shared.setdefault(c, c) for c in (*endings(word), *other_clues(word, known))]
            for word in known.tags
        }

    def phrases(self, without: slice = _NO_TOKENS) -> Gazetteer:
        """Keep the phrases that are a span at least half of the times that they are found."""
        held_out = range(len(self._plain))[without]
        spans = Counter(span for start, span in self._spans if start not in held_out)
        found = Counter(phrase for start, phrase in self._sightings if start not in held_out)
        ranking = sorted(spans, key=lambda span: (spans[span], span))
        return Gazetteer({p: tags for p, tags in ranking if 2 * spans[p, tags] >= found[p]})

    @cached_property
    def _plain(self) -> Words:
        return plain(self._words)

    @cached_property
    def _spans(self) -> list[tuple[int, tuple[Words, Tags]]]:
        tags = tuple(self._tags)
        bare = OUTSIDE in self._totals and not are_spans(tags)
        return [
            (start, (self._plain[start:end], tags[start:end]))
            for _, start, end in find_spans(tags, self.corpus.lengths, bare)
            if end - start <= _LONGEST_PHRASE
        ]

    @cached_property
    def _sightings(self) -> list[tuple[int, Words]]:
        every = Gazetteer(dict(span for _, span in self._spans))
        return list(every.found(self._plain, self.corpus.lengths))


def stretch(corpus: Corpus, tokens: slice) -> Corpus:
    """Return some tokens in a row. The first and the last sentence may be cut short."""
    first, last, _ = tokens.indices(sum(corpus.lengths))
    bounds = sentence_bounds(corpus.lengths)
    lengths = [min(e, last) - max(s, first) for s, e in bounds if first < e and s < last]
    columns = {name: cells[tokens] for name, cells in corpus.columns.items()}
    return replace(corpus, columns=columns, lengths=lengths)


def _descending(counts: Mapping[str, int]) -> Counts:
    return tuple(sorted(counts.values(), reverse=True) if len(counts) > 1 else counts.values())


def _rare(by_word: _ByWord) -> _ByWord:
    return {word: tags for word, tags in by_word.items() if sum(tags.values()) <= RARE}


def _by_capital(rare: _ByWord, commonest: str) -> tuple[str, str]:
    """Brill's start, for any tag set: his proper noun and his common noun."""
    capital, other = (
        Counter(tag for word, tags in rare.items() if word[:1].isupper() == wanted for tag in tags)
        for wanted in (True, False)
    )
    return (*ranked(capital), commonest)[0], (*ranked(other), commonest)[0]
