"""The odds of each token of a text: by the word alone, by its context, and by the Markov chain."""

from collections.abc import Iterator, Sequence
from functools import cache, partial

from mutbl.apps.statistical.neighbour_features import Neighbours, is_uncommon
from mutbl.apps.statistical.reasons import of_a_word
from mutbl.apps.statistical.rescoring import Rescorer
from mutbl.apps.statistical.sentence_features import dialogue_clues, sentence_clues
from mutbl.apps.statistical.trigrams import FULL, Trust
from mutbl.apps.statistical.word_features import WordClues
from mutbl.corpus import Corpus
from mutbl.corpus.data import UTTERANCE, sentence_bounds
from mutbl.lexicon.lexicon import Lexicon
from mutbl.lexicon.probabilities import Choices, Probabilities, choices, choices_of
from mutbl.lexicon.vocabulary import SETTLED

_TRUST_BESIDE_WEIGHTS, _TRUST_IN_CONTEXT = Trust(0.5), Trust(0.3, firm=True)


class Weigher:
    """Gives the odds of a text's tokens, without regard to their neighbours' tags."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon, weights = lexicon, lexicon.weights
        self._reviser = Rescorer(lexicon, weights) if weights and lexicon.context is None else None

    def odds(self, corpus: Corpus) -> list[Probabilities]:
        lexicon = self._lexicon
        words = corpus.columns[lexicon.column]
        if self._reviser:
            return self._reviser.odds(words, corpus.lengths)
        found = list(map(lexicon.odds, words))
        if lexicon.weights:
            for token, clues in token_clues(lexicon, corpus):
                found[token] = lexicon.weights.odds(clues)
        return found

    def choices(self, corpus: Corpus) -> list[Choices]:
        if self._reviser:
            return self._reviser.choices(corpus.columns[self._lexicon.column], corpus.lengths)
        return list(map(choices_of, self.odds(corpus)))

    def origins(self, corpus: Corpus) -> list[str]:
        """Say for each token why its likeliest tag is that."""
        lexicon = self._lexicon
        origins = list(map(lexicon.origin, corpus.columns[lexicon.column]))
        if not (weights := lexicon.weights):
            return origins
        tags = [each.likely[0] for each in self.choices(corpus)]
        if lexicon.context is not None:
            for token, clues in token_clues(lexicon, corpus):
                origins[token] = f"guessed mostly from {weights.weightiest(clues, tags[token])}"
            return origins
        words = corpus.columns[lexicon.column]
        spelling = WordClues[list[str]](lexicon.vocabulary, list)
        wanted = [is_uncommon(lexicon, word) for word in words]
        for token, clues in Neighbours[list[str]](lexicon, list).at(words, corpus.lengths, wanted):
            usual = lexicon.entries.get(word := words[token], ())[:1]
            if usual != (tags[token],):
                named = weights.weightiest(spelling.of(word) + clues, tags[token], of_a_word)
                listed = f"more often {usual[0]}" if usual else "not in the lexicon"
                origins[token] = f"{listed}; guessed mostly from {named}"
        return origins


def posteriors(
    lexicon: Lexicon, odds: Sequence[Probabilities], lengths: Sequence[int]
) -> list[Probabilities]:
    """Return the odds of each token, given those of its whole sentence."""
    assert lexicon.chain
    trust = _TRUST_BESIDE_WEIGHTS if lexicon.weights else FULL
    trust = trust if lexicon.context is None else _TRUST_IN_CONTEXT
    found: list[Probabilities] = []
    for start, end in sentence_bounds(lengths):
        sentence = odds[start:end]
        found += lexicon.chain.posteriors(sentence, trust) if _in_doubt(sentence) else sentence
    return found


def chained_choices(
    lexicon: Lexicon,
    odds: Sequence[Probabilities],
    weighed: Sequence[Probabilities],
    lengths: Sequence[int],
) -> list[Choices]:
    """Return the choices by the posteriors, which are `weighed`.

    Spans need tags that fit together, so in context the tags of the best path come first.
    """
    found = list(map(choices_of, weighed))
    for start, end in sentence_bounds(lengths) if lexicon.context is not None else ():
        if lexicon.chain and _in_doubt(odds[start:end]):
            path = lexicon.chain.viterbi(odds[start:end], _TRUST_IN_CONTEXT)
            for token, tag in enumerate(path, start):
                if (own := found[token]).likely[0] != tag:
                    lists = (tuple(dict.fromkeys((tag, *tags))) for tags in (own.likely, own.close))
                    found[token] = choices(*lists)
    return found


def _in_doubt(sentence: Sequence[Probabilities]) -> bool:
    return sum(map(len, sentence)) > len(sentence)


def token_clues(lexicon: Lexicon, corpus: Corpus) -> Iterator[tuple[int, list[str]]]:
    """Yield each token whose tag the lexicon leaves in doubt, with its clues in context."""
    words, listed = corpus.columns[lexicon.column], cache(partial(_listed, lexicon))
    others = {name: corpus.columns[name] for name in lexicon.context or ()}
    if lexicon.phrases.tags and lexicon.column != UTTERANCE:
        others["known phrase"] = lexicon.phrases.column(words, corpus.lengths)
    clues_of = dialogue_clues if lexicon.column == UTTERANCE else sentence_clues
    for start, end in sentence_bounds(corpus.lengths):
        sentence = words[start:end]
        wanted = [index for index, word in enumerate(sentence) if listed(word)[-7:] != " always"]
        columns = {name: values[start:end] for name, values in others.items()}
        clues = clues_of(sentence, wanted, listed, columns)
        yield from zip((start + index for index in wanted), clues, strict=True)


def _listed(lexicon: Lexicon, word: str) -> str:
    """Sum up a word's entry: its likeliest tag, and how sure that is."""
    counted = list(lexicon.counted(word))
    if not counted:
        return ""
    (tag, count), total = counted[0], sum(count for _, count in counted)
    if count == total:
        return f"{tag} {'always' if count >= SETTLED else 'often' if count > 2 else 'rarely'}"
    return f"{tag} mostly" if count > 0.9 * total else f"{tag} or {counted[1][0]}"
