"""The section of whole sentences. They go into the page as data, which `search.js` shows."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from mutbl.corpus import Corpus
from mutbl.corpus.data import sentence_bounds
from mutbl.corpus.layout import has_words
from mutbl.tools.places import words_of
from mutbl.tools.report.markup import Html, counted, element, note, void
from mutbl.tools.report.replay import Effect

_MOST_TOKENS = 100_000  # which take a megabyte or two
_FIELDS = {
    "word": ("Word", "can, or un*"),
    "tag": ("Tag", "true or guessed"),
    "rule": ("Rule", "number or text"),
    "sentence": ("Sentence", "sent_id or number"),
}


class Column(NamedTuple):
    """One stage's true values and its own, and what its rules did."""

    truth: Sequence[str]
    guess: Sequence[str]
    effects: Sequence[Effect]
    are_heads: bool = False


def sentence_section(corpus: Corpus, columns: Sequence[Column]) -> tuple[list[Html], object]:
    """Return the section's markup, and the data for its script."""
    sentences = [range(*ends) for ends in sentence_bounds(corpus.lengths)]
    kept = _kept(sentences, columns)
    tokens = [token for number in kept for token in sentences[number]]
    places, texts = {token: place for place, token in enumerate(tokens)}, dict[str, int]()

    def code(text: str) -> int:
        return texts.setdefault(text, len(texts))

    def as_data(column: Column) -> dict[str, Any]:
        truth, guess, effects, are_heads = column
        changed = ({places[c.token] for c in each.changes if c.token in places} for each in effects)
        return {
            "truth": [code(truth[token]) for token in tokens],
            "wrong": {places[n]: code(guess[n]) for n in tokens if guess[n] != truth[n]},
            "rules": [[e.anchor, sorted(own)] for e, own in zip(effects, changed, strict=True)],
            "areHeads": are_heads,
        }

    words = words_of(corpus, corpus.target or "")
    data = {
        "layout": "words" if has_words(corpus.format) else "lines",
        "sentences": [[n + 1, corpus.sent_id(n) or "", len(sentences[n])] for n in kept],
        "words": [code(words[token]) for token in tokens],
        "columns": list(map(as_data, columns)),
        "texts": list(texts),
    }
    return [*_markup(len(kept), len(sentences))], data


def _kept(sentences: Sequence[range], columns: Sequence[Column]) -> list[int]:
    """Return the numbers of the sentences that there is room for. Those with errors go first."""

    def is_right(number: int) -> bool:
        return all(each.truth[n] == each.guess[n] for each in columns for n in sentences[number])

    kept, room = [], _MOST_TOKENS
    for number in sorted(range(len(sentences)), key=is_right):
        if len(sentences[number]) <= room:
            kept.append(number)
            room -= len(sentences[number])
    return sorted(kept)


def _markup(kept: int, total: int) -> Iterator[Html]:
    yield note(
        "The fields of the search describe one token. A wrong value is struck out beside the true "
        "one. Point at an underlined word for the rules that changed it."
    )
    if kept < total:
        share = f"{kept:,} of the {counted(total, 'sentence')}"
        yield note(f"To stay small, the page has {share}, those with errors first.")
    fields = [
        element("label", label, void("input", type="search", name=name, placeholder=hint))
        for name, (label, hint) in _FIELDS.items()
    ]
    errors = element("label", void("input", type="checkbox", name="errors"), " Only errors")
    yield element("noscript", note("The sentences need JavaScript."))
    yield element("form", *fields, errors, element("output", name="count"), id="search", hidden="")
    yield element("div", id="found")
