"""A lexicon that keeps counts, a trigram model, and perhaps logistic regression's weights."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from typing import TYPE_CHECKING, cast

from mutbl.apps.statistical.trigrams import TrigramModel
from mutbl.caching import cached_property
from mutbl.corpus import Corpus
from mutbl.lexicon.counts import SURE, CountedLexicon
from mutbl.lexicon.dictionary import favoured
from mutbl.lexicon.lexicon import LEARNT, REMEMBERED, Guess, Lexicon, LexiconSettings
from mutbl.lexicon.probabilities import Choices, Probabilities, choices_of, normalised
from mutbl.lexicon.vocabulary import RARE, Vocabulary, shape
from mutbl.sections import Contents, Written, are_texts

if TYPE_CHECKING:  # these bring numpy, which a model without weights does without
    from mutbl.apps.statistical.logistic import Weights
    from mutbl.apps.statistical.rescoring import Rescorer

GUESS = 1.5  # the weight of the guess beside a known word's counts
_COMMON = 100  # a word that is one token in so many is left to the rules


@dataclass(frozen=True)
class StatisticalLexicon(CountedLexicon):
    """`context` and `chained` are as in its settings.

    A fold's lexicon looks for the relatives of a word in the `whole_vocabulary`, as was done when
    its weights were fitted.
    """

    has_probabilities = True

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

    def save(self) -> Written:
        return {
            **super().save(),
            **({} if self.context is None else {"context": self.context}),
            "[trigrams]": self.trigram_model.lines(),
            "[weights]": self.weights.lines() if self.weights else (),
        }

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

    def is_within(self, other: Lexicon) -> bool:
        size = other.trigram_model.size if isinstance(other, StatisticalLexicon) else 0
        return self.trigram_model.size <= size and super().is_within(other)

    def joined(self, other: Lexicon) -> Lexicon:
        """Add the counts, and mix the weights by the sizes of the texts."""
        joined, weights = cast(StatisticalLexicon, super().joined(other)), self.weights
        if not isinstance(other, StatisticalLexicon):
            return joined
        trigrams = TrigramModel(
            Counter(self.trigram_model.counts) + Counter(other.trigram_model.counts)
        )
        if weights and other.weights:
            weights = weights.mixed(other.weights, 100 * other.trigram_model.size // trigrams.size)
        return replace(joined, trigram_model=trigrams, weights=weights)

    def _choices(self, word: str) -> Choices:
        return choices_of(self.probabilities(word))

    @cached_property
    def probabilities(self) -> Callable[[str], Probabilities]:
        """The function from a word to its probabilities, without the weights."""
        return lru_cache(REMEMBERED)(self._probabilities)

    def _probabilities(self, word: str) -> Probabilities:
        if word in self.entries and word not in self.dictionary:
            return normalised(dict(self.counted(word)))
        guess = normalised({tag: 1 / n for n, tag in enumerate(self.guessed_tags(word), 1)})
        return self.smoothed(word, guess)

    def smoothed(self, word: str, guess: Mapping[str, float]) -> Probabilities:
        """Return a word's probabilities by its counts, a guess, and the dictionary."""
        if guess and word in self.dictionary:
            guess = favoured(guess, self.listed(word, ()))
        masses = {tag: GUESS * share for tag, share in guess.items()}
        for tag, times in self.counted(word):
            masses[tag] = masses.get(tag, 0) + times
        return normalised(masses)

    def is_sure(self, word: str, settled: int) -> bool:
        """Tell whether a word needs no guess. With a single tag, `settled` times are enough."""
        return self.times(word) >= (SURE if self.entries.get(word, ())[1:] else settled)

    def is_uncommon(self, word: str) -> bool:
        return self.times(word) <= max(RARE, self.trigram_model.size // _COMMON)

    def usual(self, word: str) -> str:
        """Name a word's commonest tags, unless it is too rare to have any."""
        tags, counts = self.entries.get(word), self.counts.get(word) or self._edited_counts(word)
        if not tags or counts[0] == 1:
            if word in self.dictionary:
                return " ".join(self.listed(word, ())[:2])
            return f"?{word.lower()[-1:]}" if word[:1].islower() else f"?{shape(word)[:2]}"
        return f"{tags[0]} {tags[1]}" if tags[1:] and 8 * counts[1] > counts[0] else tags[0]


@cache
def _guess_class() -> type[Guess]:
    """Its module imports this one, and an import is too slow to repeat for each sentence."""
    from mutbl.apps.statistical.guess import StatisticalGuess

    return StatisticalGuess
