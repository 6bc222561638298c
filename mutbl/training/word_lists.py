"""Reading the word list of --dictionary, and checking it against the corpus."""

import os
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

from mutbl import progress
from mutbl.corpus import Corpus
from mutbl.corpus.data import BLANKS, WORD, is_storable
from mutbl.corpus.unicode import Spellings, composed
from mutbl.errors import InputError, error_at, excerpt, warn
from mutbl.files import StrPath, name_of, read_text
from mutbl.lexicon.dictionary import Dictionary

_HEADINGS = {"word", "wd", "form", "tag", "tags", "pos", "upos", "xpos", "feats", "lemma"}
_FORMS = {None: "a word and its tags", 1: "word, lemma and tag", 2: "word, tag and lemma"}
_CONLLU_FIELDS = 10
_SHOWN = 5  # tags in a warning
_ENOUGH, _MANY_MISSES = 20, 0.3  # words that are in the corpus too, and the share that disagree


@dataclass(frozen=True)
class WordList:
    """The `tags` of each word, which are values of `column`. Rows may also give `lemmas`."""

    column: str
    tags: Dictionary
    lemmas: Sequence[tuple[str, str, str]]  # word, tag and lemma


GivenWords = StrPath | Mapping[str, Iterable[str]] | Iterable[Sequence[str]] | WordList


class _Row(NamedTuple):
    line: int
    cells: Sequence[str]


def word_list(given: GivenWords, corpus: Corpus, columns: Sequence[str]) -> WordList:
    """Read a list for a corpus. It is for that one of the `columns` which has most of its tags."""
    if isinstance(given, WordList):
        return given
    if WORD not in corpus.columns:
        raise InputError(f"--dictionary lists words, but {corpus.source} has no column {WORD}")
    tag_sets = {name: {*corpus.columns[name]} for name in columns} or {"": set()}
    known = set[str]().union(*tag_sets.values())
    is_file = isinstance(given, str | os.PathLike)
    source = name_of(given) if isinstance(given, str | os.PathLike) else "the dictionary"
    if not (rows := list(_file_rows(given, known) if is_file else _python_rows(given))):
        raise InputError(f"{source} lists no words")
    place = None if isinstance(given, Mapping) else _lemma_place(rows, known)
    entries = [entry for row in rows for entry in _entries(row, place, known, source)]
    counts = Counter(tag for _, tag, _ in entries)
    column = max(tag_sets, key=lambda name: sum(map(counts.__getitem__, tag_sets[name])))
    found = _listed(column, entries, corpus)
    size = f"{len(found.tags):,} word{'s' * (len(found.tags) > 1)}"
    use = f", for {column}" * bool(column)
    progress.note(f"Dictionary: {size}{use}, read as {_FORMS[place]}")
    for message in _doubts(found, counts, corpus) if column else ():
        warn(f"{source}: {message}")
    return found


def _file_rows(path: Any, known: Collection[str]) -> Iterator[_Row]:
    """In a line with tabs a word may have spaces. # starts a comment, unless a tag follows."""
    for number, line in enumerate(read_text(path).split("\n"), 1):
        cells = [cell.strip() for cell in line.split("\t" if "\t" in line.strip() else None)]
        if not (cells := list(filter(None, cells))):
            continue
        if len(cells) == _CONLLU_FIELDS and cells[0] == "1" and "_" in cells:
            message = "this is a treebank, not a word list; learn from it, or give it as --lexicon"
            raise error_at(name_of(path), number, message)
        is_comment = line.startswith("#") and not any(cell in known for cell in cells[1:3])
        is_heading = number == 1 and cells[1:] and {*map(str.lower, cells)} <= _HEADINGS
        if not (is_comment or (is_heading and cells[-1] not in known)):
            yield _Row(number, cells)


def _python_rows(given: Any) -> Iterator[_Row]:
    form = "dictionary takes a path, a dict from words to their tags, or rows of texts"
    if not isinstance(given, Iterable):
        raise InputError(f"{form}, not {given!r}")
    for number, row in enumerate(given.items() if isinstance(given, Mapping) else given, 1):
        if isinstance(given, Mapping) and not isinstance(row[1], str):
            word, tags = row
            row = (word, *(sorted(tags, key=str) if isinstance(tags, Iterable) else [tags]))
        is_row = isinstance(row, tuple | list)
        if not (is_row and all(isinstance(c, str) and c and is_storable(c) for c in row)):
            raise InputError(f"{form}, not {row!r}")
        yield _Row(number, row)


def _lemma_place(rows: Sequence[_Row], known: Collection[str]) -> int | None:
    """Return the place of the lemmas, if a second or a third field is mostly no tag."""
    triples = [cells for _, cells in rows if len(cells) == 3]
    if len(triples) <= sum(len(cells) > 3 for _, cells in rows):
        return None
    tags = {place: sum(_is_tag(c[place], c[0], known) for c in triples) for place in (2, 1)}
    place = min(tags, key=tags.__getitem__)
    return place if 2 * tags[place] < len(triples) else None


def _is_tag(cell: str, word: str, known: Collection[str]) -> bool:
    """A tag that the corpus lacks shows by its capitals."""
    return cell.split(" ")[0] in known or (cell.isupper() and cell[0] != word[0].upper())


def _entries(
    row: _Row, place: int | None, known: Collection[str], source: str
) -> Iterator[tuple[str, str, str]]:
    """Yield a row's word with each of its tags, and with its lemma or an empty text."""
    cells, error = list(row.cells), partial(error_at, source, row.line)
    if len(cells) < 2:
        line = " ".join(cells)
        remedy = "; put tabs or spaces between them" * any(mark in line[1:] for mark in ",;|/")
        raise error(f"expected a word and at least one tag, not {excerpt(line)}{remedy}")
    if place and len(cells) > 3:
        raise error(f"most lines have {_FORMS[place]}, but this one has {len(cells)} fields")
    lemma = cells.pop(place) if place and len(cells) == 3 else ""
    for cell in cells[1:]:
        for tag in [cell] if cell in known else cell.split():
            yield cells[0], tag, "" if lemma in BLANKS else composed(lemma)


def _listed(column: str, entries: Sequence[tuple[str, str, str]], corpus: Corpus) -> WordList:
    """Spell the accents as the corpus does. The order of the lines has no bearing."""
    words = Spellings.of(corpus).respelt(Corpus({WORD: [word for word, _, _ in entries]}, []))
    rows = sorted({(w, *entry[1:]) for w, entry in zip(words.columns[WORD], entries, strict=True)})
    tags: dict[str, tuple[str, ...]] = {}
    for word, tag, _ in rows:
        tags[word] = tuple(dict.fromkeys((*tags.get(word, ()), tag)))
    return WordList(column, tags, [row for row in rows if row[2]])


def _doubts(found: WordList, counts: Counter[str], corpus: Corpus) -> Iterator[str]:
    words, truth = corpus.columns[WORD], corpus.columns[found.column]
    known = set(truth)
    if strange := [(tag, count) for tag, count in counts.most_common() if tag not in known]:
        shown = ", ".join(f"{excerpt(tag)} ({count:,})" for tag, count in strange[:_SHOWN])
        more = f" and {len(strange) - _SHOWN:,} more" * (len(strange) > _SHOWN)
        yield f"the corpus lacks these tags, which the model may now give: {shown}{more}"
    pairs = sorted({pair for pair in zip(words, truth, strict=True) if pair[0] in found.tags})
    misses = [(word, tag) for word, tag in pairs if tag not in found.tags[word]]
    if len(pairs) >= _ENOUGH and len(misses) > _MANY_MISSES * len(pairs):
        yield (
            f"it lacks {len(misses) / len(pairs):.0%} of the tags that its words have in the "
            f"corpus, such as {misses[0][1]!r} for {misses[0][0]!r}; list all the tags of a word"
        )
