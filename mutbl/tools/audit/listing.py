"""The result of an audit, as data, as lines of text and as an HTML page."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from mutbl.corpus import Corpus
from mutbl.corpus.data import HEAD
from mutbl.corpus.layout import has_words
from mutbl.model.explanation import html_table
from mutbl.tools.audit.tag_features import has_arcs
from mutbl.tools.places import Place, Places
from mutbl.tools.report.document import document
from mutbl.tools.report.markup import Html, counted, element, note
from mutbl.tools.report.tables import long_table

_IN_A_NOTEBOOK, _IN_A_PAGE, _KINDS = 100, 500, 100
_REACH = 60  # words on each side, beyond which a sentence is cut


class Suspect(NamedTuple):
    """The `tag` that a token has in a `column`, and the one that is `suggested`.

    The first fields are those of its `Place`. The `score` is the common logarithm of how many
    times likelier the suggestion seems.
    """

    sentence: int
    token: int
    file: str | None
    line: int | None
    sent_id: str | None
    context: str
    column: str
    tag: str
    suggested: str
    score: float
    reason: str


class Suspects(list[Suspect]):
    """A list that prints as a line for each suspect. A notebook shows it as a table."""

    def __init__(self, suspects: Iterable[Suspect], corpus: Corpus) -> None:
        super().__init__(suspects)
        self._corpus = corpus

    def __str__(self) -> str:
        return "\n".join("  ".join(filter(None, _cells(each))) for each in self)

    def _repr_html_(self) -> str:
        headings = "Place", "sent_id", "Score", "Change", "Context", "Reason"
        rest = f"<p>and {len(self) - _IN_A_NOTEBOOK} more</p>" * (len(self) > _IN_A_NOTEBOOK)
        return html_table(headings, list(map(_cells, self[:_IN_A_NOTEBOOK]))) + rest

    def html(self, *, title: str = "Audit") -> str:
        """Return a page that stands alone, with the first suspects in their whole sentences."""
        corpus, tokens = self._corpus, counted(sum(self._corpus.lengths), "token")
        summary = f"{counted(len(self), 'suspect')} among the {tokens} of "
        header = element(
            "header", element("h1", title), note(summary, element("bdi", corpus.source))
        )
        sections = {"Changes": self._changes(), "Suspects": self._entries()} if self else {}
        parts = (
            element("section", element("h2", n), *p, id=n.lower()) for n, p in sections.items()
        )
        return document(title, header, element("main", *parts))

    def _changes(self) -> Iterator[Html]:
        kinds = Counter(f"another {HEAD}" if e.column == HEAD else _change(e) for e in self)
        rows = [(element("code", kind), count) for kind, count in kinds.most_common(_KINDS)]
        yield from long_table(("Suggested change", "Tokens"), rows)

    def _entries(self) -> Iterator[Html]:
        cut = f" These are the first {_IN_A_PAGE}." * (len(self) > _IN_A_PAGE)
        yield note(f"The likeliest error comes first.{cut}")
        corpus, columns = self._corpus, {each.column for each in self}
        places = {name: Places(corpus, name) for name in columns}
        for number, each in enumerate(self[:_IN_A_PAGE], 1):
            place, sent_id, score, *_ = _cells(each)
            facts = (element("bdi", fact) for fact in (f"{number}.", place, sent_id, score) if fact)
            heading = element("p", *facts, element("code", each.column), css="facts")
            sentence = element("p", *_tokens(each, places[each.column]), css="words", dir="auto")
            yield element("div", heading, sentence, note(each.reason), css="suspect")


def _cells(suspect: Suspect) -> list[str]:
    place, score = Place.of(suspect), f"{suspect.score:.1f}"
    cells = place.name, place.sent_id or "", score, _change(suspect), place.context
    return [" ".join(cell.splitlines()) for cell in (*cells, f"({suspect.reason})")]


def _change(suspect: Suspect) -> str:
    return f"{suspect.column}:{suspect.tag}>{suspect.suggested}"


def _tokens(suspect: Suspect, places: Places) -> Iterator[Html]:
    """Yield the words with their values. Where heads are in doubt, each has its number instead."""
    corpus, sentence = places.corpus, places.sentence(suspect.sentence)
    here, reach = sentence[suspect.token - 1], _REACH if has_words(corpus.format) else 0
    is_head = suspect.column == HEAD and has_arcs(corpus, HEAD)
    for token in range(max(sentence.start, here - reach), min(sentence.stop, here + reach + 1)):
        word, number = places.words[token], str(token - sentence.start + 1)
        if token == here:
            change = element("del", suspect.tag), " ", element("ins", suspect.suggested)
            yield element("span", element("mark", word), element("i", *change))
        else:
            is_marked = is_head and number in (suspect.tag, suspect.suggested)
            value = number if is_head else corpus.columns[suspect.column][token]
            yield element("span", element("b" if is_marked else "span", word), element("i", value))
