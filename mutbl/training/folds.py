"""The training text as new text would look: each part seen through the other parts' lexicon.

A lexicon made from the very text that the rules are learnt on knows every word. The learner
would never meet an unknown word, or a known word with a new tag.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from mutbl.corpus import Corpus
from mutbl.corpus.features import Cell, Columns
from mutbl.language.terms import features_of
from mutbl.model.lexicon import LEXICON_FEATURES, Lexicon, build_lexicon
from mutbl.model.pipeline import Pipeline


@dataclass(frozen=True)
class Fold:
    """A stretch of the tokens, and the lexicon to use on it."""

    tokens: slice
    lexicon: Lexicon


def counted(corpus: Corpus, column: str, tokens: slice = slice(None)) -> Counter[tuple[str, str]]:
    """Count each value of a column with each tag."""
    assert corpus.target
    values, tags = corpus.columns[column], corpus.columns[corpus.target]
    return Counter(zip(values[tokens], tags[tokens], strict=True))


def held_out_folds(corpus: Corpus, column: str, unknown_words: str, count: int) -> Iterator[Fold]:
    """Cut the corpus into `count` equal stretches, each with the lexicon of all the others."""
    size, whole = sum(corpus.lengths), counted(corpus, column)
    count = min(count, size)
    for start, end in pairwise(size * part // count for part in range(count + 1)):
        others = whole - counted(corpus, column, slice(start, end)) if count > 1 else whole
        yield Fold(slice(start, end), build_lexicon(column, others, unknown_words))


@dataclass(frozen=True)
class View:
    """A corpus as a model sees it in training. It has folds if the model has a lexicon."""

    corpus: Corpus
    folds: Sequence[Fold]

    def first_tags(self, model: Pipeline) -> list[str]:
        """Return the tags that the rules start from."""
        names = features_of(model.unknown_word_rules)
        columns = model.columns(self.corpus, model.columns_for(names))
        if model.initial_kind(columns) != "lexicon":
            return model.first_tags(columns, self.corpus.lengths)
        tags = []
        for fold in self.folds:
            part = {name: cells[fold.tokens] for name, cells in columns.items()}
            tags += replace(model, lexicon=fold.lexicon).first_tags(part, ())
        return tags

    def features(
        self, model: Pipeline, names: Sequence[str], tokens: Sequence[int] | None = None
    ) -> Columns:
        """Return the value of each named feature at each token, or at the `tokens` given."""
        columns = model.columns(self.corpus, model.columns_for(names))
        features = {}
        for name in names:
            feature = model.features[name]
            cells = columns[feature.column]
            if name in LEXICON_FEATURES and feature.derive:
                features[name] = self._looked_up(model, name, cells, tokens)
            else:
                chosen = cells if tokens is None else [cells[token] for token in tokens]
                features[name] = feature.cells(chosen)
        return features

    def unknown_tokens(self) -> Iterator[int]:
        """Yield the tokens that their fold's lexicon lacks."""
        for fold in self.folds:
            words = self.corpus.columns[fold.lexicon.column]
            tokens = range(len(words))[fold.tokens]
            yield from (token for token in tokens if words[token] not in fold.lexicon.entries)

    def _looked_up(
        self, model: Pipeline, name: str, words: Sequence[Cell], tokens: Sequence[int] | None
    ) -> Sequence[Cell]:
        cells: list[Cell] = []
        for fold in self.folds:
            span = range(len(words))[fold.tokens]
            part = words[fold.tokens] if tokens is None else [words[t] for t in tokens if t in span]
            cells += replace(model, lexicon=fold.lexicon).features[name].cells(part)
        return cells
