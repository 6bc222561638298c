"""Where a token stands, said so that a person can find it."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from typing import Any, NamedTuple, Self

from mutbl.corpus import Corpus
from mutbl.corpus.data import UTTERANCE, WORD
from mutbl.corpus.layout import TABLE, has_words

_CONTEXT = 4  # words on each side


class Place(NamedTuple):
    """`sentence` and `token` count from 1. The `context` has the token's own word in brackets."""

    sentence: int
    token: int
    file: str | None
    line: int | None
    sent_id: str | None
    context: str

    @classmethod
    def of(cls, longer: Sequence[Any]) -> Self:
        """Return the place that a longer tuple starts with."""
        return cls._make(longer[: len(cls._fields)])

    @property
    def name(self) -> str:
        return f"{self.file}:{self.line}" if self.line else f"sentence {self.sentence}"


def words_of(corpus: Corpus, name: str) -> Sequence[str]:
    """Return what stands for each token: its word, its utterance, or all the rest of its row."""
    for column in (WORD, UTTERANCE):
        if column in corpus.columns and column != name and corpus.format != TABLE:
            return corpus.columns[column]
    others = (corpus.columns[n] for n in corpus.without_first_guess(corpus.columns) if n != name)
    return list(map(",".join, zip(*others, strict=True)))


class Places:
    """The places of a corpus, for speaking of one of its columns."""

    def __init__(self, corpus: Corpus, column: str) -> None:
        self.corpus, self.words = corpus, words_of(corpus, column)
        self._starts = [0, *accumulate(corpus.lengths)]

    def sentence(self, number: int) -> range:
        """Return the tokens of a sentence, whose number counts from 1."""
        return range(*self._starts[number - 1 : number + 1])

    def of(self, token: int, heads: Sequence[str] = ()) -> Place:
        """The context shows any `heads` too, each with its number."""
        corpus, number = self.corpus, bisect_right(self._starts, token)
        sentence, file, line = self.sentence(number), None, None
        if len(corpus.lines) == len(self.words) and (line := corpus.lines[token] or None):
            has_places = len(corpus.places) == len(corpus)
            file = corpus.places[number - 1].rpartition(":")[0] if has_places else corpus.source
        context, sent_id = self._context(token, sentence, heads), corpus.sent_id(number - 1)
        return Place(number, token - sentence.start + 1, file, line, sent_id, context)

    def _context(self, token: int, sentence: range, heads: Sequence[str]) -> str:
        reach = _CONTEXT if has_words(self.corpus.format) else 0
        numbered = {sentence.start + int(n) - 1: n for n in heads if n.isdecimal()}
        marked = {n: f"{self.words[n]}/{head}" for n, head in numbered.items() if n in sentence}
        marked[token] = f"[{self.words[token]}]"
        shown = {n for n in range(token - reach, token + reach + 1) if n in sentence} | {*marked}
        return " ".join(
            "... " * (n > min(shown) and n - 1 not in shown) + marked.get(n, self.words[n])
            for n in sorted(shown)
        )
