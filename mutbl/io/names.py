"""What columns are called, in files and in Python data alike."""

from collections.abc import Sequence

from mutbl.corpus.data import TAG, WORD
from mutbl.corpus.names import SENTENCE

UNNAMED = "_"  # in --columns
WORD_NAMES = (WORD, "word", "token", "form", "words", "tokens")
TEXT_NAMES = (*WORD_NAMES, "text", SENTENCE)  # of all the words of a sentence
LABEL_NAMES = {
    *("tag", "tags", "pos", "postag", "pos_tag", "pos tag", "part of speech", "upos", "xpos"),
    *("label", "labels", "class", "chunk", "ner", "ner_tag", "ner_tags", "entity", "iob", "bio"),
    *("init", "gold", "lemma"),
}


def default_names(width: int, leading: tuple[str, ...] = ()) -> tuple[str, ...]:
    """Return wd; wd,tag; wd,pos,tag; wd,pos,c3,tag; and so on, after the leading names."""
    inputs = [*leading, WORD, "pos", *(f"c{n}" for n in range(len(leading) + 3, width))]
    return (*leading, WORD) if width == len(leading) + 1 else (*inputs[: width - 1], TAG)


def word_key(keys: Sequence[str]) -> str | None:
    """Return which of a sentence's lists holds its words: one named so, or the first."""
    named = (key for name in TEXT_NAMES for key in keys if key.lower() == name)
    return next(named, None) or next((key for key in keys if key.lower() not in LABEL_NAMES), None)


def match(name: str, names: Sequence[str]) -> str | None:
    """Return the one of the names that is meant: the same, or else the same but for case."""
    if name in names:
        return name
    spellings = (name.lower(), WORD) if name.lower() in WORD_NAMES else (name.lower(),)
    return next((other for other in names if other.lower() in spellings), None)


def are_capitals(values: Sequence[str], share: float) -> bool:
    """Tell whether that share of the values with letters, and at least one, is in capitals."""
    lettered = [value for value in values if value.upper() != value.lower()]
    return sum(map(str.isupper, lettered)) >= max(share * len(lettered), 1)
