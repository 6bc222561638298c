"""Guesses for columns that a text to tag lacks.

A task that `learn` chose by itself may read further columns, which its user never meant to give
again. Such a model still tags plain words.
"""

import warnings
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from mutbl.corpus import Corpus
from mutbl.corpus.data import WORD
from mutbl.errors import MutblWarning
from mutbl.lexicon.vocabulary import ranked
from mutbl.sections import Section, row_line

# For each column, the commonest value of each word. That of the empty word is for any other.
Fillers = Mapping[str, Mapping[str, str]]


def fillers_of(corpus: Corpus, names: Iterable[str]) -> Fillers:
    fillers = {}
    for name in names:
        pairs = Counter(zip(corpus.columns[WORD], corpus.columns[name], strict=True))
        values = {word: value for (word, value), _ in reversed(pairs.most_common())}
        other = ranked(Counter(values.values()))[0]
        fillers[name] = {w: value for w, value in values.items() if value != other} | {"": other}
    return fillers


def filled_in(corpus: Corpus, fillers: Fillers, needed: Iterable[str]) -> Corpus:
    """Return the corpus with a guess for each `needed` column that it lacks, and say so."""
    lacking = [name for name in needed if name in fillers and name not in corpus.columns]
    if not lacking or WORD not in corpus.columns:
        return corpus
    warnings.warn(
        f"{corpus.source}: guessed {', '.join(lacking)} from the words; the model does better with "
        "the columns that it was trained on",
        MutblWarning,
        stacklevel=5,
    )
    guessed = {
        name: [fillers[name].get(word, fillers[name].get("", "")) for word in corpus.columns[WORD]]
        for name in lacking
    }
    return replace(corpus, columns={**corpus.columns, **guessed})


def filler_lines(fillers: Fillers) -> Iterator[str]:
    return (row_line(name, *pair) for name in fillers for pair in sorted(fillers[name].items()))


def read_fillers(section: Section) -> Fillers:
    fillers: dict[str, dict[str, str]] = {}
    for name, word, value in section.rows(lambda row: len(row) == 3, "a column, a word, a value"):
        fillers.setdefault(name, {})[word] = value
    return fillers
