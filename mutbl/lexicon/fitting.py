"""Giving a lexicon its weights, and each of its folds weights that have not seen its text."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import compress, count, groupby

from mutbl import progress
from mutbl.corpus.data import UTTERANCE
from mutbl.jobs import side_by_side
from mutbl.lexicon.cases import PASSING, Cases, Pace
from mutbl.lexicon.lexicon import Lexicon
from mutbl.lexicon.making import Fold, LexiconMaker, stretch
from mutbl.lexicon.neighbours import Neighbours, is_uncommon
from mutbl.lexicon.vocabulary import RARE
from mutbl.lexicon.weighing import token_clues
from mutbl.lexicon.word_clues import WordClues
from mutbl.memo import Memo

_FEWEST, _MOST, _CASES = 2, 5, 60_000  # the folds share so many guessers, of about so many cases
_TIMES = 2
_MOST_RARE, _MOST_COMMONER = 60_000, 100_000  # cases
_FOR_WORDS = Pace(rate=0.14, passes=3, least=1)
_FOR_SENTENCES = Pace(rate=0.15, passes=6, least=0.7)
_FOR_DIALOGUES = Pace(rate=0.08, passes=4, least=0.7)


def with_weights(
    maker: LexiconMaker, folds: Sequence[Fold], held_out: bool, jobs: int
) -> tuple[Lexicon, list[Fold]]:
    """Return the lexicon of the whole corpus and the folds to train with, all with weights."""
    lexicon = maker.lexicon()
    cases = Cases(maker.corpus.columns[maker.corpus.target or ""], lexicon.fallback[1])
    progress.begin("Gathering clues")
    if maker.context is None:
        _add_rare_words(cases, maker, lexicon)
        pace = _FOR_WORDS
    else:
        _add_tokens(cases, maker, folds)
        pace = _FOR_DIALOGUES if maker.column == UTTERANCE else _FOR_SENTENCES
    guessers = min(max(_FEWEST, _CASES // (len(cases.tokens) + 1)), _MOST)
    numbers = range(len(folds) if len(folds) > 1 and held_out else 0)
    groups = [
        [folds[n] for n in g] for _, g in groupby(numbers, lambda n: n * guessers // len(folds))
    ]
    stretches = [range(group[0].tokens.start, group[-1].tokens.stop) for group in groups]
    progress.begin("Fitting the guesser")
    whole, *others = side_by_side(partial(cases.fitted, pace), [range(0), *stretches], jobs)
    lexicon, folds = replace(lexicon, weights=whole), []
    for group, weights in zip(groups, others, strict=True):
        guesses = replace(lexicon, weights=weights).sharing_guesses()
        folds += (Fold(t, replace(part, weights=weights, guesses=guesses)) for t, part in group)
    return lexicon, folds or [Fold(slice(None), lexicon)]


def _add_rare_words(cases: Cases, maker: LexiconMaker, lexicon: Lexicon) -> None:
    """Rare words stand in for unknown ones, each only a few times with any one tag.

    A commoner word with several tags teaches what neighbours say. Its entry stands in for its
    spelling, as its counts will when the weights are used.
    """
    words, seen = maker.corpus.columns[lexicon.column], dict[tuple[str, str], int]()
    truth = maker.corpus.columns[maker.corpus.target or ""]
    rare = {word for word in lexicon.entries if lexicon.times(word) <= RARE}
    several = (word for word, tags in lexicon.entries.items() if tags[1:] and word not in rare)
    commoner = {word for word in several if is_uncommon(lexicon, word)}

    def is_early(token: int) -> bool:
        pair = words[token], truth[token]
        seen[pair] = seen.get(pair, 0) + 1
        return seen[pair] <= _TIMES

    spelling = WordClues(lexicon.vocabulary, cases.numbered)

    def own(word: str) -> list[int]:
        return spelling.of(word) if word in rare else cases.numbered(_entry_clues(lexicon, word))

    of_rare, of_commoner = (compress(count(), map(w.__contains__, words)) for w in (rare, commoner))
    chosen = _thinned(list(filter(is_early, of_rare)), _MOST_RARE)
    chosen += _thinned(list(of_commoner), _MOST_COMMONER)
    wanted, numbers = bytearray(len(words)), Memo(own, len(lexicon.entries) + 1)
    for token in chosen:
        wanted[token] = True
    for token, clues in Neighbours(lexicon, cases.numbered).at(words, maker.corpus.lengths, wanted):
        cases.add(token, numbers[words[token]] + clues)
        if len(cases.tokens) % 1000 == 0:
            progress.reach(len(cases.tokens) / len(chosen))


def _thinned(tokens: list[int], most: int) -> list[int]:
    return [tokens[n * len(tokens) // most] for n in range(most)] if len(tokens) > most else tokens


def _entry_clues(lexicon: Lexicon, word: str) -> list[str]:
    total = lexicon.times(word)
    return [
        f"{PASSING}{tag} {(total // count).bit_length()}" for tag, count in lexicon.counted(word)
    ]


def _add_tokens(cases: Cases, maker: LexiconMaker, folds: Sequence[Fold]) -> None:
    """A token's clues come from a lexicon that has not seen it."""
    for tokens, lexicon in progress.steps(folds):
        for number, clues in token_clues(lexicon, stretch(maker.corpus, tokens)):
            cases.add((tokens.start or 0) + number, cases.numbered(clues))
