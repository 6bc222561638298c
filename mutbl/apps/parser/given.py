"""What a text to parse brings along: its tags, its columns, and perhaps part of a tree."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from mutbl.apps.parser.columns import UPOS, source_of
from mutbl.apps.parser.rules import ROOT_LABEL
from mutbl.apps.parser.stages import ParserStage
from mutbl.apps.parser.trees import check_lengths, completed, is_misnumbered
from mutbl.corpus import Corpus
from mutbl.corpus.data import BLANKS, DEPREL, DEPS, HEAD, WORD, sentence_bounds
from mutbl.corpus.layout import CONLLU
from mutbl.errors import InputError, warn

_TELLING = 100  # words: in fewer, a column may well be blank


def with_columns(
    stages: Sequence[ParserStage[Any]], names: Sequence[str], corpus: Corpus
) -> Corpus:
    """Return a corpus with the columns that a parser alone reads. Only UPOS must be given.

    If no column has that name, as in word/TAG, it is the first that has the parser's tags.
    """
    size = sum(corpus.lengths)

    def has_tags(values: Sequence[str]) -> bool:
        return 2 * sum(value in stages[0].tags for value in values) >= size

    if UPOS not in corpus.columns:
        others = (values for name, values in corpus.columns.items() if name != WORD)
        tags = next(filter(has_tags, others), ["_"] * size)
        corpus = replace(corpus, columns={**corpus.columns, UPOS: tags})
    if size and not corpus.has_values(UPOS):
        raise InputError(
            f"{corpus.source} has no {UPOS}, which this parser reads; tag it first, or learn a "
            "model with --task parse"
        )
    if stages[0].tags and not has_tags(corpus.columns[UPOS]):
        warn(f"{corpus.source}: most values of {UPOS} are not among the parser's tags")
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
        is_text = corpus.format == "text"
        remedy = "--raw --keep tokens" if is_text else "CoNLL-U with HEAD and DEPREL"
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
        old = corpus.columns.get(HEAD, earlier[HEAD])
        rows = zip(map(_still_fits, given, old, earlier[HEAD]), given, guesses, strict=True)
        return [own if fits else guess for fits, own, guess in rows]
    bounds = sentence_bounds(corpus.lengths)
    heads = [head for a, b in bounds for head in completed(given[a:b], guesses[a:b])]
    if any(own not in (head, *BLANKS) for own, head in zip(given, heads, strict=True)):
        warn(f"{corpus.source}: some of the given heads make no tree, so they are not kept")
    return heads


def _still_fits(label: str, given_head: str, head: str) -> bool:
    """Tell whether a given label can stay. One that came without a head must suit the new one."""
    if given_head in BLANKS:
        return label not in BLANKS and (label == ROOT_LABEL) == (head == "0")
    return label not in BLANKS and given_head == head
