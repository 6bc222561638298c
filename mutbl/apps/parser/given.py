"""What a text to parse brings along: its tags, its columns, and perhaps part of a tree."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from mutbl.apps.parser.columns import UPOS, source_of
from mutbl.apps.parser.stages import ParserStage
from mutbl.apps.parser.trees import check_lengths, completed, is_misnumbered
from mutbl.corpus import Corpus
from mutbl.corpus.data import BLANKS, DEPREL, DEPS, HEAD, TAG, sentence_bounds
from mutbl.corpus.layout import CONLLU
from mutbl.errors import InputError, excerpt, warn

_TELLING = 100  # words: in fewer, a column may well be blank


def with_columns(
    stages: Sequence[ParserStage[Any]], names: Sequence[str], corpus: Corpus
) -> Corpus:
    """Return a corpus with the columns that a parser alone reads. Only UPOS must be given.

    In pairs of a word and a tag, that tag is the UPOS.
    """
    size = sum(corpus.lengths)
    if UPOS not in corpus.columns and TAG in corpus.columns:
        corpus = replace(corpus, columns={**corpus.columns, UPOS: corpus.columns[TAG]})
    if size and not corpus.has_values(UPOS):
        raise InputError(
            f"{corpus.source} has no {UPOS}, which this parser reads; tag it first, or learn a "
            "model with --task parse"
        )
    strange = [tag for tag in corpus.columns.get(UPOS, ()) if tag not in stages[0].tags]
    if stages[0].tags and 2 * len(strange) > size:
        warn(f"{corpus.source}: most tags, such as {excerpt(strange[0])}, are new to the parser")
    read = {source_of(feature) for stage in stages for feature in stage.features}
    lacking = [name for name in names if name in read and not corpus.has_values(name)]
    if lacking := [name for name in lacking if size >= _TELLING or name not in corpus.columns]:
        warn(f"{corpus.source} has no {' or '.join(lacking)}, so the parser will do less well")
    blanks = {name: ["_"] * size for name in names if name not in corpus.columns}
    return replace(corpus, columns={**corpus.columns, **blanks})


def check_room(corpus: Corpus, first: str, keep: bool) -> None:
    """Warn if a file that is parsed cannot hold the trees, or if it loses something by them."""
    check_lengths(corpus)
    if corpus.format != CONLLU or not {HEAD, DEPREL} <= corpus.columns.keys():
        remedy = "--raw --keep tokens" if corpus.format == "text" else "CoNLL-U"
        warn(f"{corpus.source} has no room for trees, so it gets {first}; for trees give {remedy}")
    elif not keep and corpus.has_values(DEPS):
        warn(f"{corpus.source}: DEPS and any empty nodes are left out, as the trees are new")
    if any(is_misnumbered(corpus, *bounds) for bounds in sentence_bounds(corpus.lengths)):
        warn(f"{corpus.source}: heads count the words of a sentence from 1, but the IDs do not")


def kept(
    name: str, corpus: Corpus, earlier: Mapping[str, Sequence[str]], guesses: Sequence[str]
) -> list[str]:
    """Return a file's own heads or labels, with guesses in the blanks and where no tree results.

    `earlier` has what the stages before made of the corpus.
    """
    given = corpus.columns[name]
    if name == DEPREL:
        rows = zip(
            corpus.columns.get(HEAD, earlier[HEAD]), earlier[HEAD], given, guesses, strict=True
        )
        return [
            own if own not in BLANKS and old in (head, *BLANKS) else guess
            for old, head, own, guess in rows
        ]
    bounds = sentence_bounds(corpus.lengths)
    heads = [head for a, b in bounds for head in completed(given[a:b], guesses[a:b])]
    if any(own not in (head, *BLANKS) for own, head in zip(given, heads, strict=True)):
        warn(f"{corpus.source}: some of the given heads make no tree, so they are not kept")
    return heads
