"""A treebank as running text again, and as examples of where tokens and sentences end."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import repeat

from mutbl.apps.treebank.pieces import NOTHING, PARAGRAPH, SENTENCE, TOKEN, corpus_of, pieces_of
from mutbl.apps.treebank.sentences import Sentence, Token
from mutbl.corpus import Corpus
from mutbl.corpus.data import WORD, sentence_bounds
from mutbl.errors import InputError
from mutbl.io.punctuation import MARKS

NO_SPACE = "SpaceAfter=No"

_RANGE = re.compile(r" *([0-9]{1,9})-([0-9]{1,9})\s")
_NEW_PARAGRAPH = re.compile(r"\ufeff?# *new(par|doc)\b")


def sentences_in(corpus: Corpus, *, paragraphs: bool = True) -> list[Sentence]:
    """Return a treebank's sentences, with offsets into their `text_of`."""
    if WORD not in corpus.columns:
        raise InputError(f"{corpus.source} has no column {WORD} with the words")
    forms = corpus.columns[WORD]
    miscs = corpus.columns.get("misc") or ["_"] * len(forms)
    sentences, offset = list[Sentence](), 0
    asides = corpus.asides or repeat(())
    for (first, last), lines in zip(sentence_bounds(corpus.lengths), asides, strict=False):
        is_new = paragraphs and any(map(_NEW_PARAGRAPH.match, lines))
        offset += len(PARAGRAPH) * (is_new and bool(sentences))
        tokens = []
        for form, misc, parts in _tokens(forms[first:last], miscs[first:last], lines):
            tokens.append(Token(form, offset, NO_SPACE not in misc.split("|"), parts))
            offset += len(form) + tokens[-1].space_after
        if tokens:
            sentences.append(Sentence(tokens, is_new or not sentences))
    return sentences


def _tokens(
    forms: Sequence[str], miscs: Sequence[str], lines: Sequence[str]
) -> Iterator[tuple[str, str, tuple[str, ...]]]:
    """Yield the form, the MISC and the parts of each token in a sentence."""
    ranges = {}
    for line in lines:
        cells = line.split("\t") if "\t" in line else line.split()
        if (found := _RANGE.match(line)) and cells[1:]:
            ranges[int(found[1]) - 1] = int(found[2]), cells[1], "".join(cells[9:10]).strip()
    index = 0
    while index < len(forms):
        end, form, misc = ranges.get(index, (0, "", ""))
        if form and index + 1 < end <= len(forms):
            yield form, misc, tuple(forms[index:end])
        else:
            end = index + 1
            yield forms[index], miscs[index], ()
        index = end


def text_of(sentences: Sequence[Sentence]) -> str:
    parts: list[str] = []
    for sentence in sentences:
        parts += [PARAGRAPH] * (sentence.starts_paragraph and bool(parts))
        parts += (token.form + " " * token.space_after for token in sentence.tokens)
    return "".join(parts)


def check_conllu(corpus: Corpus, stage: str) -> None:
    if "misc" not in corpus.columns:
        message = f"the stage {stage} needs a treebank in CoNLL-U; --target chooses another"
        raise InputError(f"{corpus.source}: {message}")


def training_sentences(corpus: Corpus) -> list[Sentence]:
    """Where most sentences are paragraphs, they are run together, or none would be seen to end."""
    if not has_spacing(corpus):
        corpus = _with_usual_spacing(corpus)
    sentences = sentences_in(corpus)
    if 2 * sum(sentence.starts_paragraph for sentence in sentences) > len(sentences):
        return sentences_in(corpus, paragraphs=False)
    return sentences


def has_spacing(corpus: Corpus) -> bool:
    """Tell whether a treebank says where no space follows a token."""
    ranges = (line for lines in corpus.asides for line in lines)
    return any(NO_SPACE in text for text in (*set(corpus.columns.get("misc", ())), *ranges))


def _with_usual_spacing(corpus: Corpus) -> Corpus:
    """Join punctuation to its word in every other sentence, so that both habits are learnt."""
    words, miscs = corpus.columns[WORD], ["_"] * sum(corpus.lengths)
    for start, end in list(sentence_bounds(corpus.lengths))[::2]:
        is_quoted = False
        for n in range(start, end):
            word = words[n]
            category = unicodedata.category(word) if len(word) == 1 else ""
            if word == '"':
                is_quoted = not is_quoted
                category = "Pi" if is_quoted else "Pf"
            if category in ("Ps", "Pi") and n < end - 1:
                miscs[n] = NO_SPACE
            elif n > start and (category in ("Pe", "Pf") or not word.strip(MARKS + ",:;")):
                miscs[n - 1] = NO_SPACE
    return replace(corpus, columns={**corpus.columns, "misc": miscs})


def tagged_pieces(sentences: Sequence[Sentence]) -> Corpus:
    """Return the pieces of the sentences' text, each with what ends after it."""
    ends = {token.end: TOKEN for sentence in sentences for token in sentence.tokens}
    ends |= {sentence.tokens[-1].end: SENTENCE for sentence in sentences}
    pieces = list(pieces_of([text_of(sentences)]))
    return corpus_of(pieces, [ends.get(piece.start + len(piece.text), NOTHING) for piece in pieces])
