"""Another tool's output for a corpus, kept beside the corpus's own columns."""

from dataclasses import replace

from mutbl.corpus.data import WORD, Corpus, sentence_bounds
from mutbl.corpus.unicode import composed
from mutbl.errors import InputError, excerpt

_PREFIX = " output "  # no corpus has a column with such a name


def output_column(name: str) -> str:
    """Name the column that has the tool's values for the column `name`."""
    return _PREFIX + name


def is_output(name: str) -> bool:
    return name.startswith(_PREFIX)


def has_output(corpus: Corpus) -> bool:
    return any(map(is_output, corpus.columns))


def with_output(corpus: Corpus, system: Corpus) -> Corpus:
    """Add the columns that a tool has filled for the same words. Its sentences may differ."""
    if (token := first_difference(corpus, system)) is not None:
        raise InputError(
            "the tool's output must have the same words as the corpus, but here they differ:\n"
            f"    {_place(corpus, token)}\n    {_place(system, token)}"
        )
    filled = {name: values for name, values in system.columns.items() if system.has_values(name)}
    if corpus.target and corpus.target not in system.columns and system.target in filled:
        filled[corpus.target] = filled[system.target]
    names = [name for name in corpus.columns if name in filled and name != _word_column(corpus)]
    if not names:
        raise InputError(f"{system.source} has no tags to correct; give the other tool's output")
    added = {output_column(name): filled[name] for name in names}
    return replace(corpus, columns={**corpus.columns, **added})


def first_difference(corpus: Corpus, system: Corpus) -> int | None:
    """Return the first token where the words differ, or where one text has ended."""
    words, others = (each.columns[_word_column(each)] for each in (corpus, system))
    for token, (word, other) in enumerate(zip(words, others, strict=False)):
        if word != other and composed(word) != composed(other):
            return token
    return None if len(words) == len(others) else min(len(words), len(others))


def _place(corpus: Corpus, token: int) -> str:
    """Say where a token stands, by its line if that is known, and what word it is."""
    words = corpus.columns[_word_column(corpus)]
    for number, (start, end) in enumerate(sentence_bounds(corpus.lengths), 1):
        if token < end:
            line = f":{corpus.lines[token]}" if corpus.lines and corpus.lines[token] else ""
            where = f"sentence {number}, token {token - start + 1}"
            return f"{corpus.source}{line}: {where} is {excerpt(words[token])}"
    return f"{corpus.source}: it ends after {token:,} tokens"


def _word_column(corpus: Corpus) -> str:
    others = (name for name in corpus.columns if name != corpus.target)
    return WORD if WORD in corpus.columns else next(others, corpus.target or "")
