"""The features of a word that the parser's rules can test."""

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cache, partial

from mutbl.corpus import Corpus
from mutbl.corpus.data import WORD, sentence_bounds
from mutbl.corpus.unicode import composed
from mutbl.errors import InputError, error_at

UPOS, FEATS, LEMMA, HEAD, DEPREL = "upos", "feats", "lemma", "head", "deprel"
GIVEN = (WORD, LEMMA, UPOS, FEATS)  # the columns that the learner reads
ABSENT = "_"
MOST_WORDS = 2000  # in a sentence, since the time grows with the square of its length

Column = list[str | None]

_OF_THE_WORD: dict[str, Callable[[str], str]] = {
    "lower": str.lower,
    "suffix1": lambda word: word.lower()[-1:],
    "suffix2": lambda word: word.lower()[-2:],
    "suffix3": lambda word: word.lower()[-3:],
    "suffix4": lambda word: word.lower()[-4:],
}


def source_of(feature: str) -> str:
    """Return the column of the corpus that a feature comes from."""
    if feature.startswith(f"{FEATS}."):
        return FEATS
    return WORD if feature in _OF_THE_WORD else feature


def features_among(columns: Collection[str]) -> list[str]:
    """Return the features of these columns, apart from each attribute of the feats."""
    return [name for name in (*columns, *_OF_THE_WORD) if name != HEAD]


def values_of(feature: str, corpus: Corpus) -> list[str]:
    """Return a feature's value at each token, with its accents composed."""
    if (source := source_of(feature)) not in corpus.columns:
        raise InputError(f"{corpus.source}: the parser reads the column {source}, which is missing")
    derive = _OF_THE_WORD.get(feature, str)
    if source == FEATS != feature:
        derive = partial(_attribute, feature.removeprefix(f"{FEATS}."))
    return list(map(cache(lambda cell: composed(derive(composed(cell)))), corpus.columns[source]))


def each_value(feature: str, cell: str) -> list[str]:
    """An attribute may have several values, as in Case=Acc,Nom."""
    return cell.split(",") if feature.startswith(f"{FEATS}.") else [cell]


def attributes(feats: str) -> dict[str, str]:
    pairs = (pair.partition("=") for pair in feats.split("|"))
    return {name: value for name, _, value in pairs if name and value}


def _attribute(name: str, feats: str) -> str:
    return attributes(feats).get(name, ABSENT)


def sentence_columns(features: Sequence[str], corpus: Corpus) -> Iterator[dict[str, Column]]:
    """Yield the columns of each sentence, as a `Forest` takes them."""
    whole = {name: values_of(name, corpus) for name in dict.fromkeys([UPOS, *features])}
    for start, end in sentence_bounds(corpus.lengths):
        if end - start > MOST_WORDS:
            raise error_at(
                corpus.source,
                corpus.lines[start] if corpus.lines else None,
                f"a sentence has {end - start:,} words, and the parser takes at most "
                f"{MOST_WORDS:,}; split it",
            )
        yield {name: [None, *values[start:end]] for name, values in whole.items()}
