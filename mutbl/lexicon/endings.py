"""The first guess of --no-weights, which looks at the word alone: a lexicon and tables of affixes.

A saved model depends on every number here.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from math import fsum

from mutbl.caching import cached_property
from mutbl.lexicon.affixes import Affixes, Stems, narrowest_rows
from mutbl.lexicon.counts import CountedLexicon
from mutbl.lexicon.dictionary import favoured
from mutbl.lexicon.lexicon import ENDINGS, Lexicon, LexiconSettings
from mutbl.lexicon.probabilities import Choices, graded
from mutbl.lexicon.vocabulary import Tags
from mutbl.sections import Contents, Written

_FEW = 4  # a word that was seen more often needs no guess
# Beside the counts of a rare word, the guess counts as so many tokens. It loses a tie.
_GUESS = 0.99
_GUESS_FOR_CASE = 3  # beside the counts of an unknown word in another case


@dataclass(frozen=True)
class EndingsLexicon(CountedLexicon):
    affixes: Affixes = field(default_factory=lambda: Affixes({}))

    @classmethod
    def load(cls, file: Contents, inputs: Sequence[str], chained: bool) -> Lexicon:
        lexicon, affixes = super().load(file, inputs, chained), Affixes.read(file)
        return replace(lexicon, affixes=affixes) if isinstance(lexicon, cls) else lexicon

    def save(self) -> Written:
        return super().save() | self.affixes.save()

    @property
    def guesses_slowly(self) -> bool:
        return True

    @property
    def settings(self) -> LexiconSettings:
        return super().settings._replace(unknown_words=ENDINGS)

    @property
    def tags(self) -> set[str]:
        return super().tags | self.affixes.tags

    @cached_property
    def stems(self) -> Stems:
        return Stems(self.vocabulary.tags)

    def _choices(self, word: str) -> Choices:
        scores: dict[str, float] = dict(self.counted(word)) if word in self.entries else {}
        if sum(scores.values()) <= _FEW or word in self.dictionary:
            guess, weight = self.affixes.scores(word, self.stems) or {self.fallback[1]: 1.0}, _GUESS
            if word in self.dictionary:
                guess = favoured(guess, self.listed(word, ()))
            elif not scores and (other := self.stems.in_another_case(word)):
                scores = dict(self.counted(other)) or dict.fromkeys(self.dictionary[other], 1)
                weight = _GUESS_FOR_CASE
            weight /= fsum(guess.values())
            for tag, score in guess.items():
                scores[tag] = scores.get(tag, 0) + weight * score
        return graded(scores)

    def guessed_tags(self, word: str) -> Tags:
        return self.choices(word).likely

    def origin(self, word: str) -> str:
        if self.listed(word, ()):
            return super().origin(word)
        if other := self.stems.in_another_case(word):
            return f"not in the lexicon; guessed from {other!r}"
        ending, beginning, _ = map(self.affixes.found, narrowest_rows(word, self.stems))
        known, _ = self.stems.nearest(word.lower())
        signs = [f"its ending {ending[-1]}"] if ending else []
        signs += [f"its beginning {beginning[-1]}"] if beginning else []
        signs += [f"the known word {known!r}"] * bool(known)
        return f"not in the lexicon; guessed from {' and '.join(signs) or 'its kind of letters'}"

    def joined(self, other: Lexicon) -> Lexicon:
        joined = super().joined(other)
        if isinstance(joined, EndingsLexicon) and isinstance(other, EndingsLexicon):
            return replace(joined, affixes=self.affixes.joined(other.affixes))
        return joined
