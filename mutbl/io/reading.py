"""Read corpus files: whole for learning and scoring, or in batches for tagging."""

import os
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

from mutbl.corpus.data import HEAD, NO_MARKERS, Corpus, Markers
from mutbl.corpus.layout import CONLLU, TABLE, Layout
from mutbl.errors import InputError
from mutbl.files import StrPath, name_of
from mutbl.io.batches import Batch, batches_of
from mutbl.io.checks import name_doubts, tag_doubts
from mutbl.io.decoding import Decoding
from mutbl.io.formats import FORMATS
from mutbl.io.line_reader import LineReader
from mutbl.io.reader import Reader, Request
from mutbl.io.targets import (
    refuse_empty_target,
    with_varied_target,
    without_untagged,
    without_withheld,
)
from mutbl.io.word_checks import Doubt, length_doubts, sentence_doubts, word_doubts

Names = Sequence[str] | str | None

_BATCH = 800  # tokens, whose cells fit into the processor's cache


def read_corpus(
    *paths: StrPath,
    format: str | None = None,
    encoding: str | None = None,
    columns: Names = None,
    target: str | None = None,
    skip: Names = None,
    skip_ragged: bool = False,
    sentence_end: str | None = None,
) -> Corpus:
    """Read one or more files with the same columns as one corpus. "-" is standard input.

    The format and the encoding are detected if they are left out. `columns` names the columns,
    as a list or as "wd,init,tag", and `target` the one to learn: by default the last, and upos
    in CoNLL-U. Lines that start with `skip` are passed over, and with `skip_ragged` so are rows
    with too many or too few fields. `sentence_end` is a line or a field that ends a sentence.
    A file that cannot be read raises InputError, which names it and the line. One that may have
    been misread gets a MutblWarning.
    """
    request = _request(None, format, columns, skip, sentence_end, encoding=encoding, target=target)
    return _read_all(paths, request._replace(skip_ragged=skip_ragged))


def read_any(*paths: StrPath, **options: Any) -> Corpus:
    """Do as `read_corpus`, with any of the options that a `Request` has."""
    return _read_all(paths, _request(None, **options))


def read_like(layout: Layout, *paths: StrPath, **options: Any) -> Corpus:
    """Do as `read_corpus`, with the training file's markers and its names for the columns."""
    return _read_all(paths, _request(layout, **options, markers=layout.markers), layout.markers)


def read_treebank(*paths: StrPath, like: Layout | None = None, **options: Any) -> Corpus:
    """Do as `read_corpus` for the sake of all its columns, any of which may be empty."""
    markers = like.markers if like else NO_MARKERS
    return _read_all(paths, _request(None, **options, markers=markers), markers, needs_tags=False)


def read_with_encoding(path: StrPath, **options: Any) -> tuple[Corpus, str]:
    """Do as `read_corpus` with one file, and return the name of its encoding too."""
    decoding = Decoding()
    return _read_one(path, _request(None, **options), decoding), decoding.encoding


def read_batches(
    layout: Layout,
    path: StrPath,
    *,
    tags: Collection[str] = (),
    size: int | None = 3000,
    **options: Any,
) -> Iterator[Batch]:
    """Yield a file to tag in batches of about `size` tokens, or as one if that is None.

    `tags` are the model's. A column that no header or option names is overwritten only if it
    holds them.
    """
    request = _request(
        layout, **options, markers=layout.markers, tagging=True, tags=frozenset(tags)
    )
    request = request._replace(source=name_of(path))
    unasked = [] if options.get("skip") else list(request.skip)
    for batch in batches_of(path, request, size, Decoding()):
        if batch.corpus.format != layout.format and any(_has_start(batch, s) for s in unasked):
            starts = " or ".join(map(repr, unasked))
            request.warn(
                f"lines that start with {starts} are skipped, as in training; --skip '' tags them"
            )
            unasked.clear()
        for doubt in _text_doubts(batch.corpus) if batch.line == 1 else ():
            request.warn(f"{doubt.sign}; {doubt.option}")
        yield batch


def _request(
    layout: Layout | None,
    format: str | None = None,
    columns: Names = None,
    skip: Names = None,
    sentence_end: str | None = None,
    markers: Markers = NO_MARKERS,
    **options: Any,
) -> Request:
    """Check the options. A model's `markers` stand for those left out, but not for empty ones."""
    if format not in (None, *FORMATS):
        raise InputError(f"unknown format {format!r}; --format takes {', '.join(FORMATS)}")
    starts = (skip,) if isinstance(skip, str) else tuple(skip or ())
    if markers.skip and starts in ((), ("",)):
        starts = () if starts else markers.skip
    if markers.sentence_end and sentence_end in (None, "", markers.sentence_end):
        sentence_end = None if sentence_end == "" else markers.sentence_end
        options["end_is_token"] = markers.end_is_token
    if not all(isinstance(start, str) and start for start in starts):
        raise InputError(f"--skip needs the text that the lines start with, not {skip!r}")
    if sentence_end is not None and not (isinstance(sentence_end, str) and sentence_end.strip()):
        raise InputError(f"--sentence-end needs a line or a word, as EOS, not {sentence_end!r}")
    options |= {"layout": layout, "skip": starts, "sentence_end": sentence_end}
    request = Request("", format or "", **options)
    if columns is None:
        return request
    names = list(columns.split(",") if isinstance(columns, str) else columns)
    if not names or not all(isinstance(name, str) and name.strip() for name in names):
        raise InputError(f"--columns needs a name for each column, as in wd,tag, not {columns!r}")
    names = [name.strip() for name in names]
    is_ragged = names[1:][-1:] == ["..."]
    return request._replace(columns=tuple(names[: len(names) - is_ragged]), is_ragged=is_ragged)


def _read_all(
    paths: Sequence[StrPath], request: Request, known: Markers = NO_MARKERS, needs_tags: bool = True
) -> Corpus:
    if not paths or not all(isinstance(path, str | os.PathLike) for path in paths):
        raise InputError("give the path of each corpus file, as in read_corpus('a.tsv', 'b.tsv')")
    corpora = [_read_one(path, request, Decoding(), known, needs_tags) for path in paths]
    first = corpora[0]
    for other in corpora[1:]:
        if (other.columns.keys(), other.target) != (first.columns.keys(), first.target):
            raise InputError(
                f"{other.source}: its columns ({','.join(other.columns)}) are not those of "
                f"{first.source} ({','.join(first.columns)}); name them with --columns"
            )
    if len(corpora) == 1:
        return first
    source = ", ".join(corpus.source for corpus in corpora)
    semicolons = all(corpus.has_semicolons for corpus in corpora)
    skips, ends, are_tokens = zip(*(corpus.markers for corpus in corpora), strict=True)
    markers = Markers(tuple(dict.fromkeys(chain(*skips))), max(ends, key=bool), any(are_tokens))
    whole = replace(joined(corpora), markers=markers)
    whole = whole if request.with_lines else replace(whole, lines=())
    return replace(whole, format=first.format, source=source, has_semicolons=semicolons)


def _read_one(
    path: StrPath,
    request: Request,
    decoding: Decoding,
    known: Markers = NO_MARKERS,
    needs_tags: bool = True,
) -> Corpus:
    """The markers that are `known` from a model are kept even if this file has none of them."""
    request = request._replace(source=name_of(path))
    starts, end = set(known.skip), request.sentence_end  # the starts that have an effect
    is_token = known.end_is_token if end and end == known.sentence_end else None
    places: dict[str, tuple[Reader, str, int]] = {}  # the text where each tag first occurs

    def parts() -> Iterator[Corpus]:
        nonlocal is_token
        for batch in batches_of(path, request, _BATCH, decoding):
            part, reader, text, line = batch.corpus, batch.reader, batch.text, batch.line
            new_tags = set(part.columns.get(part.target or "", ())).difference(places)
            places.update(dict.fromkeys(new_tags, (reader, text, line)))
            starts.update(start for start in request.skip if _has_start(batch, start))
            if end and is_token is None:
                is_token = _end_is_token(batch, end)
            if request.with_lines:
                part = replace(part, lines=part.lines or batch.token_lines())
            if request.with_lines or (HEAD in part.columns and part.format != TABLE):
                part = replace(part, places=batch.sentence_places())
            asides = reader.asides(text, line, part.lengths)
            yield replace(part, asides=asides, sent_ids=batch.sent_ids())

    corpus = joined(parts())
    if not corpus.lengths:
        raise request.error("the corpus is empty: it has no tokens")
    idle = [f"--skip {start!r}" for start in dict.fromkeys(request.skip) if start not in starts]
    for option in idle + [f"--sentence-end {end!r}"] * bool(end and is_token is None):
        request.warn(f"{option} has no effect: nothing in the file matches it")
    skip = tuple(start for start in dict.fromkeys(request.skip) if start in starts)
    markers = Markers(skip, None if is_token is None else end, bool(is_token))
    corpus = without_withheld(replace(corpus, markers=markers), request)
    if not needs_tags and places.keys() <= {"_"}:
        return corpus
    refuse_empty_target(corpus, request)
    is_sure = bool(request.target or request.layout)
    mended = corpus if is_sure or request.columns else with_varied_target(corpus, request)
    of_names = () if is_sure or request.columns else name_doubts(mended)
    of_text = list(_text_doubts(mended)) or (() if request.layout else sentence_doubts(mended))
    for sign, option, _, tag in chain(of_text, of_names, tag_doubts(mended, is_sure)):
        line = Batch(*places[tag]).line_of(tag) if tag and mended is corpus else None
        request.warn(f"{sign}; {option}", line)
    return without_untagged(mended, request) if corpus.format == CONLLU else mended


def _text_doubts(corpus: Corpus) -> Iterator[Doubt]:
    """Yield the signs of a misreading that hold for a text to tag too."""
    yield from word_doubts(corpus)
    for doubt in length_doubts(corpus):
        if issubclass(FORMATS[corpus.format], LineReader):
            doubt = doubt._replace(option="put each sentence on a line of its own")
        yield doubt


def _has_start(batch: Batch, start: str) -> bool:
    return f"\n{start}" in f"\n{batch.text}"


def _end_is_token(batch: Batch, end: str) -> bool | None:
    """Tell whether --sentence-end is a token or a line of a batch, or else return None."""
    if any(map(batch.reader.request.is_end_line, batch.text.split("\n"))):
        return False
    is_field = any(end in values for values in batch.corpus.columns.values())
    return (is_field and not isinstance(batch.reader, LineReader)) or None


def joined(parts: Iterable[Corpus]) -> Corpus:
    """Return one corpus, with one string for each value however often it occurs."""
    columns: dict[str, list[str]] = {}
    shared: dict[str, str] = {}
    lengths, lines, asides = list[int](), list[int](), list[tuple[str, ...]]()
    part, places, sent_ids = Corpus({}, []), list[str](), list[str]()
    for part in parts:
        for name, values in part.columns.items():
            columns.setdefault(name, []).extend(map(shared.setdefault, values, values))
        lengths += part.lengths
        asides += part.asides
        lines += part.lines
        places += part.places
        sent_ids += part.sent_ids or [""] * len(part)
    whole = replace(part, columns=columns, lengths=lengths, lines=lines)
    return replace(whole, asides=asides, places=places, sent_ids=sent_ids if any(sent_ids) else ())
