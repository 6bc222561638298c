"""Features of the word itself, and of the words that it has been seen beside."""

from mutbl.corpus.data import WORD
from mutbl.features.feature import Feature, part_of, yes_or_no
from mutbl.lexicon.vocabulary import prefixes, shape, suffixes


def _lower_slice(part: slice, english: str) -> Feature:
    return part_of(WORD, english, lambda word: word.lower()[part])


def _seen(step: int, english: str) -> Feature:
    return Feature(WORD, english, in_context=lambda known, *text: known.pairs.beside(step, *text))


OF_PAIRS = {
    "seen_after": _seen(-1, "has been seen just after {}"),
    "seen_before": _seen(1, "has been seen just before {}"),
}
FEATURES = {
    "lower": part_of(WORD, "is {} in any case", str.lower, is_word=True),
    "shape": part_of(WORD, "has the shape {}", shape),
    "capital": Feature(
        WORD,
        {"yes": "starts with a capital", "no": "does not start with a capital"},
        lambda _, word: yes_or_no(word[:1].isupper()),
    ),
    **{f"suffix{n}": _lower_slice(slice(-n, None), "ends with {}") for n in range(1, 5)},
    **{f"prefix{n}": _lower_slice(slice(n), "starts with {}") for n in range(1, 5)},
    "suffix": part_of(WORD, "ends with {}", suffixes),
    "prefix": part_of(WORD, "starts with {}", prefixes),
    "char": part_of(WORD, "contains {}", lambda word: tuple(dict.fromkeys(word))),
}
