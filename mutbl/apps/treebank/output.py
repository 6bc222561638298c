"""Annotated sentences, as CoNLL-U and as Python data."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import accumulate, count, pairwise, repeat
from typing import Any, NamedTuple

from mutbl.apps.treebank.running_text import NO_SPACE
from mutbl.apps.treebank.sentences import Sentence, Token

FIELDS = ("lemma", "upos", "xpos", "feats", "head", "deprel", "deps")

_UNFIT_FOR_MISC = str.maketrans({"|": "%7C", "=": "%3D"})
_SPACE = str.maketrans({" ": r"\s"})


class Annotated(NamedTuple):
    """Some sentences, and for each target a value for each of their words."""

    sentences: Sequence[Sentence]
    values: Mapping[str, Sequence[str]]


class Word(dict[str, Any]):
    """The `form`, `start` and `end` of a word, and each target: as keys, and as attributes."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(f"a word has {', '.join(self)}, but no {name}")
        return self[name]


class Annotation(list[list[Word]]):
    """Sentences of words. It prints as CoNLL-U."""

    _offsets = False  # in a pickle of an earlier release

    def __init__(
        self, batches: Sequence[Annotated], fields: Mapping[str, str], offsets: bool
    ) -> None:
        super().__init__(words for batch in batches for words in _as_words(batch))
        self._batches, self._fields, self._offsets = batches, fields, offsets

    def __str__(self) -> str:
        return "".join(as_conllu(self._batches, self._fields, self._offsets))


def _as_words(batch: Annotated) -> Iterator[list[Word]]:
    rows = zip(*batch.values.values(), strict=True) if batch.values else repeat(())
    keys = "form", "start", "end", *batch.values
    for sentence in batch.sentences:
        yield [
            Word(zip(keys, (form, start, end, *next(rows)), strict=True))
            for token in sentence.tokens
            for form, (start, end) in zip(token.words, _spans(token), strict=False)
        ]


def _spans(token: Token) -> Iterator[tuple[int, int]]:
    """Words that do not spell their token each have the whole of it."""
    if "".join(token.words) != token.form:
        return repeat((token.start, token.end))
    return pairwise(accumulate(map(len, token.words), initial=token.start))


def as_conllu(
    batches: Iterable[Annotated], fields: Mapping[str, str], offsets: bool
) -> Iterator[str]:
    """Yield the text of each batch. A target that has no field goes into MISC, under its name."""
    numbers = count(1)
    for batch in batches:
        rows, numbered = _rows(batch, fields), zip(batch.sentences, numbers, strict=False)
        yield "".join(line for each, n in numbered for line in _lines(each, n, rows, offsets))


def _rows(batch: Annotated, fields: Mapping[str, str]) -> Iterator[tuple[str, ...]]:
    """Yield for each word its fields between FORM and MISC, and then its items for MISC."""
    size = sum(len(token.words) for sentence in batch.sentences for token in sentence.tokens)
    cells = dict.fromkeys(FIELDS, ["_"] * size)
    notes = []
    for target, values in batch.values.items():
        if (field := fields.get(target)) is None:
            home, _, key = target.rpartition(":")
            items = {v: "" if v == "_" else f"{_in_misc(key)}={_in_misc(v)}" for v in set(values)}
            if home == "feats":
                cells[home] = [items[value] or "_" for value in values]
            else:
                notes.append([items[value] for value in values])
        else:
            fit = {v: (" " if field == "lemma" else "_").join(v.split()) for v in set(values)}
            cells[field] = [fit[value] or "_" for value in values]
    middles = map("\t".join, zip(*cells.values(), strict=True))
    return zip(middles, *notes, strict=True)


def _in_misc(text: str) -> str:
    return "_".join(text.translate(_UNFIT_FOR_MISC).split()) or "_"


def _lines(
    sentence: Sentence, number: int, rows: Iterator[tuple[str, ...]], offsets: bool
) -> Iterator[str]:
    yield "# newpar\n" * sentence.starts_paragraph
    yield f"# sent_id = {number}\n# text = {sentence.text}\n"
    last = 0
    for token in sentence.tokens:
        spacing = _spacing(token, offsets)
        if token.parts:
            blanks, misc = "_\t" * len(FIELDS), "|".join(spacing) or "_"
            yield f"{last + 1}-{last + len(token.parts)}\t{token.form}\t{blanks}{misc}\n"
            spacing = []
        for word in token.words:
            last += 1
            middle, *notes = next(rows)
            yield f"{last}\t{word}\t{middle}\t{'|'.join(filter(None, notes + spacing)) or '_'}\n"
    yield "\n"


def _spacing(token: Token, offsets: bool) -> list[str]:
    """Return the items for MISC that say how a token stood in the text."""
    items = [] if token.space_after else [NO_SPACE]
    if token.after:
        items.append(f"SpacesAfter={token.after.translate(_SPACE)}")
    if token.before:
        items.append(f"SpacesBefore={token.before}")
    if offsets:
        items.append(f"TokenRange={token.start}:{token.end}")
    return items
