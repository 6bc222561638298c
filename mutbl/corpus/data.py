"""A corpus in memory: a list of values for each column, cut into sentences."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, pairwise
from typing import NamedTuple, TypeVar

from mutbl.caching import cached_property
from mutbl.corpus.tag_sets import split_tags

T = TypeVar("T")

WORD = "wd"
INIT = "init"
TAG = "tag"
SPEAKER = "speaker"
UTTERANCE = "utterance"
HEAD, DEPREL = "head", "deprel"  # the columns of a dependency tree
DEPS = "deps"  # that of an enhanced graph
BLANKS = ("_", "")  # the values that stand for none

# A token's value for one feature: one text, or any number of them.
Cell = str | tuple[str, ...]
Columns = Mapping[str, Sequence[Cell]]


class Markers(NamedTuple):
    """The options --skip and --sentence-end, and whether the latter is a token and not a line."""

    skip: tuple[str, ...] = ()
    sentence_end: str | None = None
    end_is_token: bool = False


NO_MARKERS = Markers()


@dataclass(frozen=True)
class Corpus:
    """Tokens, column by column.

    `columns` maps each column's name to its value at every token, in the file's order of
    columns. `lengths` holds the number of tokens in each sentence. `target` names the column
    to learn, and is None for untagged text. `format` and `source` say where it came from.
    A table from a file also knows the `lines` of its rows, and whether it `has_semicolons`.
    For each sentence of a treebank, `asides` has its lines for ranges and new paragraphs.
    If there is a column head, `places` has the file and the line where each sentence starts.
    If any sentence has a comment that gives its sent_id, `sent_ids` has each one's, or "".
    It was read with the `markers`. If it `declares_init`, an option or the format says that the
    column init is a first guess. The `nominal` columns are declared to hold no numbers.
    """

    columns: Mapping[str, Sequence[str]]
    lengths: Sequence[int]
    target: str | None = None
    format: str = field(default="columns", compare=False)
    source: str = field(default="the corpus", compare=False)
    asides: Sequence[tuple[str, ...]] = field(default=(), compare=False)
    lines: Sequence[int] = field(default=(), compare=False)
    has_semicolons: bool = field(default=False, compare=False)
    markers: Markers = field(default=NO_MARKERS, compare=False)
    declares_init: bool = field(default=False, compare=False)
    nominal: Sequence[str] = field(default=(), compare=False)
    places: Sequence[str] = field(default=(), compare=False)
    sent_ids: Sequence[str] = field(default=(), compare=False)

    @cached_property
    def has_first_guess(self) -> bool:
        """Whether the column init holds tags to start from, or else is a column like any other."""
        if INIT not in self.columns or self.target == INIT:
            return False
        if self.declares_init or self.target is None or WORD in self.columns:
            return True  # beside words it may be a dummy, or another tagger's set of tags
        cells, tags = self.columns[INIT], set(self.columns[self.target])
        values = set(cells)
        fitting = {value for value in values if not tags.isdisjoint((value, *split_tags(value)))}
        count = sum(map(fitting.__contains__, cells))
        return 2 * len(fitting) >= len(values) or len(values) == 1 or 2 * count >= len(cells)

    def has_values(self, name: str) -> bool:
        """Tell whether there is such a column, with more than blanks in it."""
        return any(value not in BLANKS for value in self.columns.get(name, ()))

    def sent_id(self, sentence: int) -> str | None:
        return (self.sent_ids[sentence] or None) if len(self.sent_ids) == len(self) else None

    def without_first_guess(self, names: Iterable[str]) -> list[str]:
        return [name for name in names if name != INIT or not self.has_first_guess]

    def __len__(self) -> int:
        """Return the number of sentences."""
        return len(self.lengths)

    def __iter__(self) -> Iterator[list[tuple[str, ...]]]:
        """Yield each sentence as a list of tuples, one for each token."""
        return split(list(zip(*self.columns.values(), strict=True)), self.lengths)

    def __getitem__(self, sentences: slice) -> "Corpus":
        """Return the corpus of a slice of the sentences."""
        if not isinstance(sentences, slice):
            raise TypeError("a Corpus takes a slice, such as corpus[:100]")
        return select(self, range(len(self))[sentences])

    def __repr__(self) -> str:
        names = ",".join(self.columns)
        return f"<Corpus of {len(self)} sentences, {sum(self.lengths)} tokens: {names}>"


def each_value(cell: Cell) -> tuple[str, ...]:
    return (cell,) if isinstance(cell, str) else cell


def sentence_bounds(lengths: Iterable[int]) -> Iterator[tuple[int, int]]:
    """Yield the start and the end of each sentence."""
    return pairwise(accumulate(lengths, initial=0))


def split(values: list[T], lengths: Iterable[int]) -> Iterator[list[T]]:
    """Cut a value for each token into a list for each sentence."""
    return (values[start:end] for start, end in sentence_bounds(lengths))


def select(corpus: Corpus, numbers: Iterable[int]) -> Corpus:
    """Return the corpus of the sentences with these numbers, in this order."""
    bounds = list(sentence_bounds(corpus.lengths))
    numbers = list(numbers)
    chosen = [bounds[number] for number in numbers]
    asides = corpus.asides and [corpus.asides[number] for number in numbers]
    places = [corpus.places[n] for n in numbers] if len(corpus.places) == len(corpus) else ()
    columns = {
        name: [value for start, end in chosen for value in values[start:end]]
        for name, values in corpus.columns.items()
    }
    lengths = [end - start for start, end in chosen]
    lines = [line for start, end in chosen for line in corpus.lines[start:end]]
    chosen_only = replace(corpus, columns=columns, lengths=lengths, lines=lines)
    sent_ids = [corpus.sent_ids[n] for n in numbers] if len(corpus.sent_ids) == len(corpus) else ()
    return replace(chosen_only, asides=asides, places=places, sent_ids=sent_ids)


def is_storable(text: str) -> bool:
    """Tell whether Prolog and UTF-8 can hold `text`: it has no NUL and no lone surrogate."""
    try:
        return b"\0" not in text.encode()
    except UnicodeEncodeError:
        return False
