"""A lexicon that keeps counts, a trigram model, and perhaps logistic regression's weights."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from typing import TYPE_CHECKING, cast

from mutbl.apps.statistical.trigrams import TrigramModel
from mutbl.caching import cached_property
from mutbl.corpus import Corpus
from mutbl.lexicon.lexicon import LEARNT, REMEMBERED, Guess, Lexicon, LexiconSettings
from mutbl.lexicon.probabilities import Choices, Probabilities, choices_of, normalised
from mutbl.lexicon.vocabulary import RARE, Tags, Vocabulary, ranked, shape
from mutbl.sections import Contents, Written, are_texts, cells_of, escaped, row_line

if TYPE_CHECKING:  # these bring numpy, which a model without weights does without
    from mutbl.apps.statistical.logistic import Weights
    from mutbl.apps.statistical.rescoring import Rescorer

Counts = tuple[int, ...]

GUESS = 1.5  # the weight of the guess beside a known word's counts
SURE = 250  # beside so many, the guess counts for nothing
_COMMON = 100  # a word that is one token in so many is left to the rules
_COUNTS = re.compile(r"=[1-9][0-9]{0,11}(,[1-9][0-9]{0,11})*")


@dataclass(frozen=True)
class StatisticalLexicon(Lexicon):
    """It has the `counts` of each entry that was not edited.

    `context` and `chained` are as in its settings. A fold's lexicon looks for the relatives of a
    word in the `whole_vocabulary`, as was done when its weights were fitted.
    """

    has_probabilities = True

    counts: Mapping[str, Counts] = field(default_factory=dict)
    trigram_model: TrigramModel = field(default_factory=lambda: TrigramModel({}))
    weights: "Weights | None" = None
    context: tuple[str, ...] | None = None
    chained: bool = False
    whole_vocabulary: Vocabulary | None = field(default=None, compare=False)

    @classmethod
    def load(cls, file: Contents, inputs: Sequence[str], chained: bool) -> Lexicon:
        trigram_model = TrigramModel.read(file.section("trigrams"))
        context = file.setting("context", lambda c: are_texts(c) and {*c} <= {*inputs}, None)
        has_weights = context is not None or file.section("weights").text.strip()
        lexicon = super().load(file, inputs, chained)
        if not isinstance(lexicon, cls):  # the settings name no lexicon
            return lexicon
        if not trigram_model:
            raise file.error("[weights] cannot do without [trigrams]")
        if has_weights:
            from mutbl.apps.statistical.logistic import Weights

            lexicon = replace(lexicon, weights=Weights.read(file.section("weights")))
        context = None if context is None else tuple(context)
        return replace(lexicon, trigram_model=trigram_model, context=context, chained=chained)

    def _with_entries(self, texts: Mapping[str, str]) -> Lexicon:
        """Counts that no longer fit their tags are dropped. Equal entries are read only once."""
        tags: dict[str, Tags] = {}
        counts: dict[str, Counts] = {}
        for text in set(texts.values()):
            cells = cells_of(text)
            has_counts = len(cells) > 1 and _COUNTS.fullmatch(cells[-1])
            numbers = tuple(map(int, cells.pop()[1:].split(","))) if has_counts else ()
            tags[text] = tuple(dict.fromkeys(cells))
            if len(numbers) == len(tags[text]):
                counts[text] = numbers
        entries = dict(zip(texts, map(tags.__getitem__, texts.values()), strict=True))
        counted = {word: counts[text] for word, text in texts.items() if text in counts}
        return replace(self, entries=entries, counts=counted)

    def save(self) -> Written:
        return {
            **super().save(),
            **({} if self.context is None else {"context": self.context}),
            "[trigrams]": self.trigram_model.lines(),
            "[weights]": self.weights.lines() if self.weights else (),
        }

    def _entry_lines(self) -> Iterator[str]:
        @cache  # many entries are equal
        def written(tags: Tags, counts: Counts | None) -> str:
            return row_line(*tags) + (f"\t={','.join(map(str, counts))}" if counts else "")

        words = sorted(self.entries)
        for word, key in zip(words, escaped(words), strict=True):
            yield f"{key}\t{written(self.entries[word], self.counts.get(word))}"

    @property
    def settings(self) -> LexiconSettings:
        settings = super().settings._replace(context=self.context, chained=self.chained)
        return settings._replace(unknown_words=LEARNT) if self.weights else settings

    @property
    def columns(self) -> list[str]:
        return [self.column, *(self.context or ())]

    @property
    def weighs_context(self) -> bool:
        return self.chained or self.weights is not None

    def guess(self, corpus: Corpus) -> Guess:
        return _guess_class()(self, corpus)

    @cached_property
    def rescorer(self) -> "Rescorer | None":
        if self.weights is None or self.context is not None:
            return None
        from mutbl.apps.statistical.rescoring import Rescorer

        return Rescorer(self, self.weights)

    @cached_property
    def interpolated(self) -> TrigramModel:
        """The trigram model, with the less weight the more context the guess has seen."""
        if self.context is not None:
            return replace(self.trigram_model, weight=0.3, firm=True)
        return replace(self.trigram_model, weight=0.5 if self.weights else 1)

    def edited(self, entries: Mapping[str, Tags]) -> Lexicon:
        counts = {word: counts for word, counts in self.counts.items() if word not in entries}
        return replace(self, entries={**self.entries, **entries}, counts=counts)

    def edits_beside(self, other: Lexicon) -> dict[str, Tags]:
        """Here an edited entry shows by its lack of counts."""
        entries, counted = self.entries.items(), self.counts.keys() & other.entries.keys()
        return {word: tags for word, tags in entries if word not in counted}

    def is_within(self, other: Lexicon) -> bool:
        size = other.trigram_model.size if isinstance(other, StatisticalLexicon) else 0
        return self.trigram_model.size <= size and super().is_within(other)

    def joined(self, other: Lexicon) -> Lexicon:
        """Add the counts, and mix the weights by the sizes of the texts. An edited entry stays."""
        if not isinstance(other, StatisticalLexicon):  # the settings were edited to need no counts
            return self.edited(
                {w: tags for w, tags in other.entries.items() if w not in self.entries}
            )
        entries, counts, weights = dict(self.entries), dict(self.counts), self.weights
        for word in other.entries:
            if word in self.counts or word not in self.entries:
                seen = Counter(dict(self.counted(word))) + Counter(dict(other.counted(word)))
                entries[word] = ranked(seen)
                counts[word] = tuple(seen[tag] for tag in entries[word])
        trigrams = TrigramModel(
            Counter(self.trigram_model.counts) + Counter(other.trigram_model.counts)
        )
        if weights and other.weights:
            weights = weights.mixed(other.weights, 100 * other.trigram_model.size // trigrams.size)
        joined = cast(StatisticalLexicon, super().joined(other))
        return replace(
            joined, entries=entries, counts=counts, trigram_model=trigrams, weights=weights
        )

    def _choices(self, word: str) -> Choices:
        return choices_of(self.probabilities(word))

    @cached_property
    def probabilities(self) -> Callable[[str], Probabilities]:
        """The function from a word to its probabilities, without the weights."""
        return lru_cache(REMEMBERED)(self._probabilities)

    def _probabilities(self, word: str) -> Probabilities:
        if word in self.entries:
            return normalised(dict(self.counted(word)))
        guess = normalised({tag: 1 / n for n, tag in enumerate(self.guessed_tags(word), 1)})
        return normalised({tag: GUESS * share for tag, share in guess.items()})

    def is_sure(self, word: str, settled: int) -> bool:
        """Tell whether a word needs no guess. With a single tag, `settled` times are enough."""
        return self.times(word) >= (SURE if self.entries.get(word, ())[1:] else settled)

    def is_uncommon(self, word: str) -> bool:
        return self.times(word) <= max(RARE, self.trigram_model.size // _COMMON)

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
        return range(SURE * len(self.entries.get(word, ())), 0, -SURE)


@cache
def _guess_class() -> type[Guess]:
    """Its module imports this one, and an import is too slow to repeat for each sentence."""
    from mutbl.apps.statistical.guess import StatisticalGuess

    return StatisticalGuess
