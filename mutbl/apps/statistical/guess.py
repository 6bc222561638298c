"""The probabilities of a text's tokens: by the word, by its context, and by the trigram model."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial

from mutbl.apps.statistical.lexicon import StatisticalLexicon
from mutbl.apps.statistical.reasons import of_a_word
from mutbl.apps.statistical.sentence_features import sentence_features
from mutbl.apps.statistical.word_features import word_features
from mutbl.caching import cached_property
from mutbl.corpus import Corpus
from mutbl.corpus.data import UTTERANCE, sentence_bounds
from mutbl.lexicon.lexicon import Guess
from mutbl.lexicon.probabilities import Choices, Probabilities, choices, choices_of
from mutbl.lexicon.vocabulary import SETTLED
from mutbl.registry import Registry

# For a column that does not hold words, what takes the place of `sentence_features`.
CONTEXT_FEATURES = Registry[Callable[..., Iterator[list[str]]]]("context features")


class StatisticalGuess(Guess):
    lexicon: StatisticalLexicon

    def choices(self) -> list[Choices]:
        if self.lexicon.chained:
            return self._chained_choices()
        return self._unchained_choices()

    def probabilities(self) -> list[Probabilities]:
        return self._posteriors

    def origins(self) -> list[str]:
        origins = self._unchained_origins()
        for token, each in enumerate(self._chained_choices() if self.lexicon.chained else ()):
            if (own := next(iter(self._alone[token]))) != each.likely[0]:
                origins[token] = (
                    f"the likeliest among the tags around it; {own} is {origins[token]}"
                )
        return origins

    @cached_property
    def _alone(self) -> list[Probabilities]:
        """The probabilities of each token, without regard to its neighbours' tags."""
        lexicon = self.lexicon
        if lexicon.rescorer:
            return lexicon.rescorer.probabilities(self.words, self.corpus.lengths)
        found = list(map(lexicon.probabilities, self.words))
        if lexicon.weights:
            for token, own in lexicon.weights.probabilities(context_features(lexicon, self.corpus)):
                found[token] = own
        return found

    @cached_property
    def _posteriors(self) -> list[Probabilities]:
        """The probabilities of each token, given its whole sentence."""
        found: list[Probabilities] = []
        for start, end in sentence_bounds(self.corpus.lengths):
            alone = self._alone[start:end]
            found += self.lexicon.interpolated.posteriors(alone) if _in_doubt(alone) else alone
        return found

    def _unchained_choices(self) -> list[Choices]:
        if self.lexicon.rescorer:
            return self.lexicon.rescorer.choices(self.words, self.corpus.lengths)
        return list(map(choices_of, self._alone))

    def _chained_choices(self) -> list[Choices]:
        """Spans need tags that fit together, so in context the Viterbi path's tags come first."""
        lexicon, found = self.lexicon, list(map(choices_of, self._posteriors))
        for start, end in () if lexicon.context is None else sentence_bounds(self.corpus.lengths):
            if _in_doubt(sentence := self._alone[start:end]):
                path = lexicon.interpolated.viterbi(sentence)
                for token, tag in enumerate(path, start):
                    if (own := found[token]).likely[0] != tag:
                        lists = (tuple(dict.fromkeys((tag, *t))) for t in (own.likely, own.close))
                        found[token] = choices(*lists)
        return found

    def _unchained_origins(self) -> list[str]:
        lexicon, corpus, words, origins = self.lexicon, self.corpus, self.words, super().origins()
        if not (weights := lexicon.weights):
            return origins
        tags = [each.likely[0] for each in self._unchained_choices()]
        if lexicon.context is not None:
            for token, features in context_features(lexicon, corpus):
                origins[token] = f"guessed mostly from {weights.weightiest(features, tags[token])}"
            return origins
        # This brings numpy, which a model without weights does without.
        from mutbl.apps.statistical.neighbour_features import neighbour_features

        wanted = list(map(lexicon.is_uncommon, words))
        for token, features in neighbour_features(lexicon, words, corpus.lengths, wanted):
            usual = lexicon.entries.get(word := words[token], ())[:1]
            if not usual and lexicon.dictionary.get(word) == (tags[token],):
                origins[token] = f"the dictionary's only tag for {word!r}"
            elif usual != (tags[token],):
                spelling = word_features(word, lexicon.vocabulary)
                named = weights.weightiest(spelling + features, tags[token], of_a_word)
                listed = f"more often {usual[0]}" if usual else "not in the lexicon"
                if not usual and word in lexicon.dictionary:
                    listed = f"{' or '.join(lexicon.dictionary[word])} in the dictionary"
                origins[token] = f"{listed}; guessed mostly from {named}"
        return origins


def _in_doubt(sentence: Sequence[Probabilities]) -> bool:
    return sum(map(len, sentence)) > len(sentence)


def context_features(
    lexicon: StatisticalLexicon, corpus: Corpus
) -> Iterator[tuple[int, list[str]]]:
    """Yield each token whose tag the lexicon leaves in doubt, with its features in context."""
    words, listed = corpus.columns[lexicon.column], cache(partial(_listed, lexicon))
    others = {name: corpus.columns[name] for name in lexicon.context or ()}
    if lexicon.gazetteer and lexicon.column != UTTERANCE:
        others["known phrase"] = lexicon.gazetteer.column(words, corpus.lengths)
    features_of = CONTEXT_FEATURES.get(lexicon.column, sentence_features)
    for start, end in sentence_bounds(corpus.lengths):
        sentence = words[start:end]
        wanted = [index for index, word in enumerate(sentence) if listed(word)[-7:] != " always"]
        columns = {name: values[start:end] for name, values in others.items()}
        features = features_of(sentence, wanted, listed, columns)
        yield from zip((start + index for index in wanted), features, strict=True)


def _listed(lexicon: StatisticalLexicon, word: str) -> str:
    """Sum up a word's entry: its likeliest tag, and how sure that is."""
    counted = list(lexicon.counted(word))
    if not counted:
        return f"{' or '.join(tags)} listed" if (tags := lexicon.dictionary.get(word)) else ""
    (tag, count), total = counted[0], sum(count for _, count in counted)
    if count == total:
        return f"{tag} {'always' if count >= SETTLED else 'often' if count > 2 else 'rarely'}"
    return f"{tag} mostly" if count > 0.9 * total else f"{tag} or {counted[1][0]}"
