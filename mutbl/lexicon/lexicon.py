"""The lexicon: the tags of known words, and a guess for the others."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Self

from mutbl.apps.statistical.logistic import Weights
from mutbl.apps.statistical.trigrams import TrigramModel
from mutbl.apps.statistical.word_features import WordClues
from mutbl.caching import Memo, cached_property
from mutbl.lexicon.gazetteer import Gazetteer
from mutbl.lexicon.naive_bayes import NaiveBayes
from mutbl.lexicon.probabilities import Choices, Probabilities, choices, choices_of, normalised
from mutbl.lexicon.vocabulary import Tags, Vocabulary, shape
from mutbl.sections import Contents, Section, Written, are_texts, cells_of, escaped, row_line

Counts = tuple[int, ...]

_REMEMBERED = 50_000  # words
_GUESS = 1.5  # the weight of the guess beside a known word's counts
_SURE = 250  # beside so many, the guess counts for nothing
_COUNTS = re.compile(r"=[1-9][0-9]{0,11}(,[1-9][0-9]{0,11})*")


@dataclass(frozen=True)
class Lexicon:
    """The tags of each value of `column`, the likeliest first.

    The `guesser` or the `weights` guess for any other value. Without either, `fallback` has the
    tag for a value that starts with a capital, and the tag for the rest. If the weights read a
    token's `context`, that names the further columns that they read.

    A lexicon with a `chain` gives odds. It has the `counts` of each entry that was not edited.
    Those folds of a run that share their weights also share their `guesses`.
    """

    column: str
    entries: Mapping[str, Tags]
    fallback: tuple[str, str]
    guesser: NaiveBayes | None = None
    phrases: Gazetteer = field(default_factory=lambda: Gazetteer({}))
    counts: Mapping[str, Counts] = field(default_factory=dict)
    chain: TrigramModel | None = None
    weights: Weights | None = None
    context: tuple[str, ...] | None = None
    guesses: Mapping[str, Probabilities] | None = field(default=None, compare=False)
    _choices: dict[str, Choices] = field(default_factory=dict, init=False, compare=False)
    _odds: dict[str, Probabilities] = field(default_factory=dict, init=False, compare=False)

    @classmethod
    def read(cls, file: Contents, inputs: Sequence[str]) -> Self:
        column = file.setting("lexicon", lambda name: name is None or (name and name in inputs))
        tags = file.setting("unknown tags", lambda t: are_texts(t) and (len(t) == 2 or not column))
        if column is None:
            return cls("", {}, ("", ""))
        sections, chain = file.sections, TrigramModel.read(file.sections["trigrams"])
        entries, counts = _read_entries(sections["lexicon"], counted=chain is not None)
        if not entries:
            raise file.error("the settings name a lexicon, but [lexicon] is missing or empty")
        context = file.setting("context", lambda c: are_texts(c) and {*c} <= {*inputs}, None)
        has_weights = context is not None or sections["weights"].text.strip()
        if has_weights and not chain:
            raise file.error("[weights] cannot do without [trigrams]")
        return cls(
            column,
            entries,
            tuple(tags),
            NaiveBayes.read(sections["clues"]),
            Gazetteer.read(sections["phrases"]),
            counts,
            chain,
            Weights.read(sections["weights"]) if has_weights else None,
            None if context is None else tuple(context),
        )

    def written(self) -> Written:
        return {
            "lexicon": self.column or None,
            "unknown tags": self.fallback if self.column else [],
            **({} if self.context is None else {"context": self.context}),
            "[lexicon]": self._entry_lines(),
            "[phrases]": self.phrases.lines(),
            "[clues]": self.guesser.lines() if self.guesser else (),
            "[trigrams]": self.chain.lines() if self.chain else (),
            "[weights]": self.weights.lines() if self.weights else (),
        }

    def choices(self, word: str) -> Choices:
        """Return the tags that a word may have, whatever its context."""
        if (found := self._choices.get(word)) is None:
            if self.chain:
                found = choices_of(self.odds(word))
            else:
                found = choices(tags := self.entries.get(word) or self._guess(word), tags)
            if len(self._choices) > _REMEMBERED:
                self._choices.clear()
            self._choices[word] = found
        return found

    def odds(self, word: str) -> Probabilities:
        """Return a word's counts, smoothed with the guess, whatever its context."""
        if (found := self._odds.get(word)) is None:
            scores: dict[str, float] = dict(self.counted(word))
            if not scores or (self.weights and self.context is None and self.times(word) < _SURE):
                for tag, share in self._guessed_odds(word).items():
                    scores[tag] = scores.get(tag, 0) + _GUESS * share
            if len(self._odds) > _REMEMBERED:
                self._odds.clear()
            found = self._odds[word] = normalised(scores)
        return found

    def times(self, word: str) -> int:
        """Return how often a word was seen."""
        return sum(self.counts.get(word) or self._edited_counts(word))

    def usual(self, word: str) -> str:
        """Name a word's commonest tags, unless it is too rare to have any."""
        tags, counts = self.entries.get(word), self.counts.get(word) or self._edited_counts(word)
        if not tags or counts[0] == 1:
            return f"?{word.lower()[-1:]}" if word[:1].islower() else f"?{shape(word)[:2]}"
        return f"{tags[0]} {tags[1]}" if tags[1:] and 8 * counts[1] > counts[0] else tags[0]

    def counted(self, word: str) -> Iterator[tuple[str, int]]:
        """Yield a word's tags with their counts."""
        counts = self.counts.get(word) or self._edited_counts(word)
        return zip(self.entries.get(word, ()), counts, strict=True)

    def _edited_counts(self, word: str) -> Sequence[int]:
        """An entry made by hand counts as certain."""
        return range(_SURE * len(self.entries.get(word, ())), 0, -_SURE)

    def origin(self, word: str) -> str:
        """Say in words where a first tag comes from, unless the weights chose it."""
        if word in self.entries:
            return f"the lexicon's likeliest tag for {word!r}"
        if self.guesser:
            endings = self.guesser.known_endings(word)
            named = f"its ending {endings[-1].value!r}, its shape" if endings else "its shape"
            return f"not in the lexicon; guessed from {named} and the known words like it"
        if self.fallback[0] == self.fallback[1]:
            return "not in the lexicon; the tag for anything unknown"
        having = "with" if word[:1].isupper() else "without"
        return f"not in the lexicon; the tag for an unknown word {having} a capital"

    @property
    def columns(self) -> list[str]:
        """The columns that it reads."""
        return [self.column, *(self.context or ())]

    @cached_property
    def vocabulary(self) -> Vocabulary:
        return Vocabulary(self.entries)

    @cached_property
    def _word_clues(self) -> WordClues[int]:
        assert self.weights
        return WordClues(self.vocabulary, self.weights.total)

    def sharing_guesses(self) -> Mapping[str, Probabilities]:
        """Return the guess for any word, by the weights and the vocabulary of this lexicon."""
        return Memo(self._guessed_odds)

    def _guess(self, word: str) -> Tags:
        if self.guesser:
            return self.guesser.guess(word, self.vocabulary)
        return (self.fallback[0 if word[:1].isupper() else 1],)

    def _guessed_odds(self, word: str) -> Probabilities:
        if self.guesses is not None:
            return self.guesses[word]
        if self.weights:
            return self.weights.odds_at(self._word_clues.of(word))
        return normalised({tag: 1 / place for place, tag in enumerate(self._guess(word), 1)})

    def _entry_lines(self) -> Iterator[str]:
        def written(entry: tuple[Tags, Counts | None]) -> str:
            tags, counts = entry
            return row_line(*tags) + (f"\t={','.join(map(str, counts))}" if counts else "")

        words, texts = sorted(self.entries), Memo(written)  # many entries are equal
        for word, key in zip(words, escaped(words), strict=True):
            yield f"{key}\t{texts[self.entries[word], self.counts.get(word)]}"


NO_LEXICON = Lexicon("", {}, ("", ""))


def _read_entries(section: Section, counted: bool) -> tuple[dict[str, Tags], dict[str, Counts]]:
    """Counts that no longer fit their tags are dropped. Equal entries are read only once."""
    texts = section.keyed("a word and its tags, on one line for each word")
    tags: dict[str, Tags] = {}
    counts: dict[str, Counts] = {}
    for text in set(texts.values()):
        cells = cells_of(text)
        has_counts = counted and len(cells) > 1 and _COUNTS.fullmatch(cells[-1])
        numbers = tuple(map(int, cells.pop()[1:].split(","))) if has_counts else ()
        tags[text] = tuple(dict.fromkeys(cells))
        if len(numbers) == len(tags[text]):
            counts[text] = numbers
    entries = dict(zip(texts, map(tags.__getitem__, texts.values()), strict=True))
    return entries, {word: counts[text] for word, text in texts.items() if text in counts}
