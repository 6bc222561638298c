"""What every feature is, and what it may draw on."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from mutbl.corpus import Layout
from mutbl.corpus.data import Cell
from mutbl.features.pairs import WordPairs
from mutbl.lexicon.lexicon import NO_LEXICON, Lexicon
from mutbl.lexicon.probabilities import Choices
from mutbl.lexicon.vocabulary import Tags

LEXICON = ""  # as a need: a lexicon, and the column that it looks up


@dataclass(frozen=True)
class Knowledge:
    """What training left behind: the layout and the tags of its text, and what it says of words."""

    layout: Layout
    tags: Tags = ()
    lexicon: Lexicon = NO_LEXICON
    pairs: WordPairs = field(default_factory=WordPairs)


@dataclass(frozen=True)
class Feature:
    """A feature of a token, which comes from the column that it `needs`.

    One function gives its values: `of_value` from the token's own value in that column,
    `in_context` from the whole column and the lengths of the sentences, or `of_choices` from the
    tags that the first guess chose among. `english` says what a value means, with {} for the
    value, or has a phrase for each. `is_word` marks a stand-in for the word. `values_near` returns
    the values that it can have, or at least the given one if that is among them.
    """

    needs: str
    english: str | Mapping[str, str]
    of_value: Callable[[Knowledge, str], Cell] | None = None
    in_context: Callable[[Knowledge, Sequence[str], Sequence[int]], Sequence[Cell]] | None = None
    of_choices: Callable[[Choices], Cell] | None = None
    is_word: bool = False
    values_near: Callable[[Knowledge, str], Cell] | None = None


class Source(NamedTuple):
    """Where a feature is found in a text: a column as it stands, or a function of its values."""

    column: str
    derive: Callable[[Any], Cell] | None = None
    is_word: bool = False

    def cell(self, value: Cell) -> Cell:
        return self.derive(value) if self.derive else value

    def cells(self, values: Sequence[Cell]) -> Sequence[Cell]:
        """Return the feature at each token, given the column's value there."""
        if self.derive is None:
            return values
        table = {value: self.cell(value) for value in set(values)}
        return list(map(table.__getitem__, values))


def part_of(
    column: str, english: str, part: Callable[[str], Cell], is_word: bool = False
) -> Feature:
    """Return a feature that is a part or a form of a token's text, and so of itself too."""

    def of_value(_: Knowledge, text: str) -> Cell:
        return part(text)

    return Feature(column, english, of_value, is_word=is_word, values_near=of_value)


def yes_or_no(truth: bool) -> str:
    return "yes" if truth else "no"
