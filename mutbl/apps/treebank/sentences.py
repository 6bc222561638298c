"""From pieces to tokens and sentences, in memory that does not grow with the text."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from mutbl.apps.treebank.pieces import (
    LINE,
    NOTHING,
    PARAGRAPH,
    SENTENCE,
    TOKEN,
    WIDE,
    Piece,
    corpus_of,
    pieces_of,
)
from mutbl.corpus import Corpus
from mutbl.corpus.data import WORD

MOST_TOKENS = 1000  # in a sentence
MOST_CHARACTERS = 2000  # in a token, give or take a piece

KEEP_LINES, KEEP_TOKENS = KEEPS = "lines", "tokens"  # the cuts that a text may bring along

_WINDOW, _MARGIN = 10_000, 200  # pieces

Breaks = Callable[[Corpus], Sequence[str]]  # says what ends after each piece


class Token(NamedTuple):
    """A stretch of the text. `parts` has the words of a multiword token.

    `before` and `after` have the gaps beside it, but only if those hold invisible characters.
    """

    form: str
    start: int
    space_after: bool
    parts: tuple[str, ...] = ()
    before: str = ""
    after: str = ""

    @property
    def end(self) -> int:
        return self.start + len(self.form)

    @property
    def words(self) -> tuple[str, ...]:
        return self.parts or (self.form,)


class Sentence(NamedTuple):
    tokens: Sequence[Token]
    starts_paragraph: bool

    @property
    def text(self) -> str:
        return "".join(token.form + " " * token.space_after for token in self.tokens).rstrip(" ")


def sentences_of(
    blocks: Iterable[str], tokeniser: Breaks, keep: str | None = None
) -> Iterator[Sentence]:
    """Yield the sentences of a text that comes in blocks."""
    pieces = pieces_of(blocks, LINE if keep else WIDE)
    if keep == KEEP_TOKENS:  # a no-break space holds a token together
        return assembled(
            (each, NOTHING if each.space in ("", "\xa0") else TOKEN) for each in pieces
        )
    tagged = _with_breaks(pieces, tokeniser)
    if keep == KEEP_LINES:
        tagged = ((piece, TOKEN if ends == SENTENCE else ends) for piece, ends in tagged)
    return assembled(tagged)


def _with_breaks(pieces: Iterator[Piece], tokeniser: Breaks) -> Iterator[tuple[Piece, str]]:
    """Tag a window at a time. Its margins are only there to be seen from within."""
    window, first = list[Piece](), 0
    while fresh := list(islice(pieces, _WINDOW)):
        window += fresh
        breaks = tokeniser(corpus_of(window))
        if len(fresh) < _WINDOW:
            break
        yield from zip(window[first:-_MARGIN], breaks[first:-_MARGIN], strict=True)
        window, breaks, first = window[-2 * _MARGIN :], breaks[-2 * _MARGIN :], _MARGIN
    if window:
        yield from zip(window[first:], breaks[first:], strict=True)


def assembled(tagged: Iterable[tuple[Piece, str]]) -> Iterator[Sentence]:
    """Whatever the tags say, no token holds a line end, and no sentence an empty line."""
    tokens: list[Token] = []
    form, start, starts_paragraph = "", 0, True
    for (text, offset, space), ends in tagged:
        start = start if form else offset
        form += text
        if ends == NOTHING and space not in (WIDE, LINE, PARAGRAPH) and len(form) < MOST_CHARACTERS:
            form += space
            continue
        tokens.append(Token(form, start, bool(space)))
        form = ""
        if ends == SENTENCE or space in (LINE, PARAGRAPH) or len(tokens) == MOST_TOKENS:
            yield Sentence(tokens, starts_paragraph)
            tokens, starts_paragraph = [], space == PARAGRAPH


def words_of(sentences: Sequence[Sentence]) -> Corpus:
    words = [[word for token in each.tokens for word in token.words] for each in sentences]
    return Corpus({WORD: [word for each in words for word in each]}, list(map(len, words)))
