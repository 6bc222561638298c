"""Which tokens of a training text the logistic regression learns from, and their features."""

from collections.abc import Sequence
from functools import cache
from itertools import compress, count

from mutbl import progress
from mutbl.apps.statistical.cases import PASSING, CaseTable
from mutbl.apps.statistical.guess import context_features
from mutbl.apps.statistical.lexicon import StatisticalLexicon
from mutbl.apps.statistical.neighbour_features import neighbour_features
from mutbl.apps.statistical.word_features import word_features
from mutbl.corpus import Corpus
from mutbl.corpus.data import sentence_bounds
from mutbl.corpus.folds import inside
from mutbl.lexicon.dictionary import Dictionary
from mutbl.lexicon.vocabulary import RARE
from mutbl.parallel import parallel_map, shares

StatisticalFold = tuple[range, StatisticalLexicon]

_TIMES = 2  # that a rare word is a case with any one tag
_MOST_RARE, _MOST_COMMONER = 60_000, 100_000  # cases


def cases_of_words(corpus: Corpus, lexicon: StatisticalLexicon, jobs: int) -> CaseTable:
    """Rare words stand in for unknown ones.

    A commoner word with several tags teaches what neighbours say. Its entry stands in for its
    spelling, as its counts will when the weights are used.
    """
    words = corpus.columns[lexicon.column]
    rare = {word for word in lexicon.entries if lexicon.times(word) <= RARE}
    wanted = _chosen(corpus, lexicon, rare)

    def extracted(sentences: Sequence[tuple[int, int]]) -> CaseTable:
        @cache
        def own(word: str) -> list[int]:
            if word in rare:
                return cases.numbered(word_features(word, lexicon.vocabulary))
            return cases.numbered(_of_entry(lexicon, word))

        cases, start, end = CaseTable(), sentences[0][0], sentences[-1][1]
        text = words[start:end], [last - first for first, last in sentences], wanted[start:end]
        for token, features in neighbour_features(lexicon, *text):
            cases.add(start + token, own(words[start + token]) + cases.numbered(features))
            if len(cases.tokens) % 1000 == 0:
                progress.reach(token / (end - start))
        return cases

    parts = shares(list(sentence_bounds(corpus.lengths)), jobs)
    return CaseTable.joined(parallel_map(extracted, parts, jobs))


def add_listed_words(
    cases: CaseTable, examples: Dictionary, lexicon: StatisticalLexicon, size: int
) -> list[str]:
    """Add a case without neighbours for each tag of these words, and return those tags.

    They are numbered on from the `size` of the text, and so no fold leaves them out.
    """
    pairs = [(word, tag) for word, tags in examples.items() for tag in tags]
    for token, (word, _) in enumerate(pairs, size):
        cases.add(token, cases.numbered([*word_features(word, lexicon.vocabulary), PASSING]))
    return [tag for _, tag in pairs]


def cases_in_context(corpus: Corpus, folds: Sequence[StatisticalFold], jobs: int) -> CaseTable:
    """A token's features come from a lexicon that has not seen it."""

    def extracted(some: Sequence[StatisticalFold]) -> CaseTable:
        cases = CaseTable()
        for tokens, lexicon in progress.steps(some):
            for number, features in context_features(lexicon, inside(corpus, tokens)):
                cases.add(tokens.start + number, cases.numbered(features))
        return cases

    return CaseTable.joined(parallel_map(extracted, shares(folds, jobs), jobs))


def _chosen(corpus: Corpus, lexicon: StatisticalLexicon, rare: set[str]) -> bytearray:
    """Return for each token whether it is a case."""
    words, truth = corpus.columns[lexicon.column], corpus.columns[corpus.target or ""]
    several = (word for word, tags in lexicon.entries.items() if tags[1:] and word not in rare)
    commoner = {word for word in several if lexicon.is_uncommon(word)}
    seen: dict[tuple[str, str], int] = {}

    def is_early(token: int) -> bool:
        pair = words[token], truth[token]
        times = seen[pair] = seen.get(pair, 0) + 1
        return times <= _TIMES

    of_rare, of_commoner = (compress(count(), map(w.__contains__, words)) for w in (rare, commoner))
    chosen = _thinned(list(filter(is_early, of_rare)), _MOST_RARE)
    wanted = bytearray(len(words))
    for token in chosen + _thinned(list(of_commoner), _MOST_COMMONER):
        wanted[token] = True
    return wanted


def _thinned(tokens: list[int], most: int) -> list[int]:
    return [tokens[n * len(tokens) // most] for n in range(most)] if len(tokens) > most else tokens


def _of_entry(lexicon: StatisticalLexicon, word: str) -> list[str]:
    total = lexicon.times(word)
    return [
        f"{PASSING}{tag} {(total // count).bit_length()}" for tag, count in lexicon.counted(word)
    ]
