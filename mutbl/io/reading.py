"""Read corpus files: whole for learning and scoring, or in batches for tagging."""

import os
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any

from mutbl.corpus.checks import Doubt, length_doubts, tag_doubts, word_doubts
from mutbl.corpus.data import Corpus
from mutbl.corpus.layout import Layout
from mutbl.corpus.names import UNNAMED
from mutbl.errors import InputError, excerpt
from mutbl.files import Decoding, StrPath, name_of
from mutbl.io.batches import Stretch, TagLines, read_stretches, with_line_ends
from mutbl.io.detection import choose_reader
from mutbl.io.formats import FORMATS
from mutbl.io.formats.conllu import CHOICES
from mutbl.io.reader import Reader, Request
from mutbl.io.targets import refuse_empty_target, with_varied_target, without_untagged
from mutbl.io.top_tags import Choices, as_field

Names = Sequence[str] | str | None

_STRETCH = 800  # tokens, whose cells fit into the processor's cache


class Batch:
    """Some whole sentences of a file to tag."""

    def __init__(self, stretch: Stretch) -> None:
        part, self._stretch = stretch.part, stretch
        self.corpus = _corpus(stretch.reader, _columns(stretch), part.lengths, part.lines)

    def render(
        self,
        tags: Sequence[str] | Mapping[str, Sequence[str]],
        choices: Sequence[Choices] | None = None,
        top: int | None = None,
    ) -> str:
        """Return the text with these tags. In CoNLL-U they may be given for several columns.

        `choices` has for each token its likeliest tags with their probabilities. `top` is the
        most that any token has in any batch, so that all rows get equally many columns.
        """
        reader, text, line, line_ends, part = self._stretch
        columns = list(tags.values()) if isinstance(tags, Mapping) else [tags]
        for values in columns if choices is None else [*columns, choices]:
            if len(values) != sum(part.lengths):
                raise InputError(f"{len(values)} tags cannot go to {sum(part.lengths)} tokens")
        for tag in sorted(set().union(*columns)):
            if not reader.can_write(tag):
                reader.request.warn(f"the tag {excerpt(tag)} is not one field in this format")
        if isinstance(tags, Mapping):
            fields = {} if choices is None else {CHOICES: list(map(as_field, choices))}
            text = reader.with_columns(text, line, {**tags, **fields})
        elif choices is None:
            text = part.render(tags)
        else:
            top = max([top or 0, *map(len, choices)])
            text = reader.with_choices(text, line, tags, choices, top)
        return with_line_ends(text, line_ends)


def read_corpus(
    *paths: StrPath,
    format: str | None = None,
    encoding: str | None = None,
    columns: Names = None,
    target: str | None = None,
    skip: Names = None,
    sentence_end: str | None = None,
) -> Corpus:
    """Read one or more files with the same columns as one corpus. "-" is standard input.

    The format and the encoding are detected if they are left out. `columns` names the columns,
    as a list or as "wd,init,tag", and `target` the one to learn: by default the last, and upos
    in CoNLL-U. Lines that start with `skip` are passed over, and `sentence_end` is a line or a
    field that ends a sentence. A file that cannot be read raises InputError, which names it and
    the line. One that may have been misread gets a MutblWarning.
    """
    request = _request(None, columns, skip, sentence_end, format=format, encoding=encoding)
    return _read_all(paths, request._replace(target=target))


def read_like(layout: Layout, *paths: StrPath, **options: Any) -> Corpus:
    """Do as `read_corpus`, with the training file's names for the columns where they fit."""
    return _read_all(paths, _request(layout, **options))


def read_treebank(*paths: StrPath, **options: Any) -> Corpus:
    """Do as `read_corpus` for the sake of all its columns, any of which may be empty."""
    return _read_all(paths, _request(None, **options), needs_tags=False)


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
    request = _request(layout, **options, tagging=True, tags=frozenset(tags))
    request = request._replace(source=name_of(path))
    for stretch in read_stretches(path, request, choose_reader, size, Decoding()):
        batch = Batch(stretch)
        for doubt in _text_doubts(batch.corpus) if stretch.line == 1 else ():
            request.warn(f"{doubt.sign}; {doubt.option}")
        yield batch


def _request(
    layout: Layout | None,
    columns: Names = None,
    skip: Names = None,
    sentence_end: str | None = None,
    **options: Any,
) -> Request:
    """Check the options."""
    trained_on = FORMATS[layout.format] if layout else None
    request = Request("", layout=layout, trained_on=trained_on, **options)
    if request.format not in (None, *FORMATS):
        raise InputError(f"unknown format {request.format!r}; --format takes {', '.join(FORMATS)}")
    starts = (skip,) if isinstance(skip, str) else tuple(skip or ())
    if not all(isinstance(start, str) and start for start in starts):
        raise InputError(f"--skip needs the text that the lines start with, not {skip!r}")
    if sentence_end is not None and not (isinstance(sentence_end, str) and sentence_end.strip()):
        raise InputError(f"--sentence-end needs a line or a word, as EOS, not {sentence_end!r}")
    request = request._replace(skip=starts, sentence_end=sentence_end)
    if columns is None:
        return request
    names = list(columns.split(",") if isinstance(columns, str) else columns)
    if not names or not all(isinstance(name, str) and name.strip() for name in names):
        raise InputError(f"--columns needs a name for each column, as in wd,tag, not {columns!r}")
    names = [name.strip() for name in names]
    is_ragged = names[1:][-1:] == ["..."]
    return request._replace(columns=tuple(names[: len(names) - is_ragged]), is_ragged=is_ragged)


def _read_all(paths: Sequence[StrPath], request: Request, needs_tags: bool = True) -> Corpus:
    if not paths or not all(isinstance(path, str | os.PathLike) for path in paths):
        raise InputError("give the path of each corpus file, as in read_corpus('a.tsv', 'b.tsv')")
    corpora = [_read_one(path, request, Decoding(), needs_tags) for path in paths]
    first = corpora[0]
    for other in corpora[1:]:
        if (other.columns.keys(), other.target) != (first.columns.keys(), first.target):
            raise InputError(
                f"{other.source}: its columns ({','.join(other.columns)}) are not those of "
                f"{first.source} ({','.join(first.columns)}); name them with --columns"
            )
    if len(corpora) == 1:
        return first
    columns = {n: list(chain(*(part.columns[n] for part in corpora))) for n in first.columns}
    lengths = [length for part in corpora for length in part.lengths]
    source = ", ".join(part.source for part in corpora)
    asides = [lines for part in corpora for lines in part.asides or [()] * len(part)]
    semicolons = all(part.has_semicolons for part in corpora)
    return Corpus(columns, lengths, first.target, first.format, source, asides, (), semicolons)


def _read_one(
    path: StrPath, request: Request, decoding: Decoding, needs_tags: bool = True
) -> Corpus:
    request = request._replace(source=name_of(path))
    columns: dict[str, list[str]] = {}
    lengths, rows = list[int](), list[int]()
    asides: list[tuple[str, ...]] = []
    shared: dict[str, str] = {}  # one string for each value, however often it occurs
    lines, idle = TagLines(), _idle_options(request)
    for stretch in read_stretches(path, request, choose_reader, _STRETCH, decoding):
        for name, values in _columns(stretch).items():
            columns.setdefault(name, []).extend(map(shared.setdefault, values, values))
        lengths += stretch.part.lengths
        rows += stretch.part.lines
        asides += stretch.reader.asides(stretch.text, stretch.line, stretch.part.lengths)
        lines.note(stretch)
        idle = {option: sign for option, sign in idle.items() if not sign(stretch)}
    if not lengths:
        raise request.error("the corpus is empty: it has no tokens")
    for option in idle:
        request.warn(f"{option} has no effect: nothing in the file matches it")
    reader = stretch.reader
    corpus = replace(_corpus(reader, columns, lengths, rows), asides=asides)
    if not needs_tags and set(columns.get(corpus.target or "", ())) <= {"_"}:
        return corpus
    refuse_empty_target(corpus, request)
    is_sure = bool(request.target or request.layout)
    mended = corpus if is_sure or request.columns else with_varied_target(corpus, request)
    for doubt in chain(_text_doubts(mended), tag_doubts(mended, is_sure)):
        line = None if doubt.token is None or mended is not corpus else lines.line_of(doubt.token)
        request.warn(f"{doubt.sign}; {doubt.option}", line)
    return without_untagged(mended, request) if reader.has_fixed_columns else mended


def _text_doubts(corpus: Corpus) -> Iterator[Doubt]:
    """Yield the signs of a misreading that hold for a text to tag too."""
    yield from word_doubts(corpus)
    for doubt in length_doubts(corpus):
        if FORMATS[corpus.format].has_sentence_lines:
            doubt = doubt._replace(option="put each sentence on a line of its own")
        yield doubt


def _corpus(
    reader: Reader, columns: Mapping[str, Sequence[str]], lengths: list[int], lines: Sequence[int]
) -> Corpus:
    target, source = reader.shown.target, reader.request.source
    return Corpus(columns, lengths, target, reader.format, source, (), lines, reader.has_semicolons)


def _columns(stretch: Stretch) -> dict[str, Sequence[str]]:
    """Every column of a table is a feature, so there those that --columns calls _ are left out."""
    reader = stretch.reader
    columns = dict(zip(reader.shown.names, stretch.part.columns, strict=True))
    if reader.has_free_columns:
        for name, given in zip(reader.shown.names, reader.request.columns or (), strict=False):
            if given == UNNAMED and name != reader.shown.target:
                del columns[name]
    return columns


def _idle_options(request: Request) -> dict[str, Callable[[Stretch], object]]:
    """Return for each option that should match something a test of whether it has."""

    def skips(start: str, stretch: Stretch) -> bool:
        return f"\n{start}" in f"\n{stretch.text}"

    def ends(stretch: Stretch) -> bool:
        is_field = any(request.sentence_end in values for values in stretch.part.columns)
        is_line = any(map(request.is_end_line, stretch.text.split("\n")))
        return is_line or (is_field and not stretch.reader.has_sentence_lines)

    tests: dict[str, Callable[[Stretch], object]] = {
        f"--skip {start!r}": partial(skips, start) for start in request.skip
    }
    if request.sentence_end:
        tests[f"--sentence-end {request.sentence_end!r}"] = ends
    return tests
