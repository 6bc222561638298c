"""Scores from raw text, as the CoNLL 2018 shared task defined them and `udeval` counts them.

Both sides cut the same characters, spaces apart. A token or a sentence is right if it has the
same span of them. Words are paired, and a tag is right if its word has a partner with that tag.
"""

import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mutbl.apps.treebank.output import Annotated
from mutbl.apps.treebank.sentences import words_of
from mutbl.corpus import Corpus
from mutbl.corpus.data import DEPREL, HEAD
from mutbl.corpus.unicode import composed
from mutbl.evaluation import Scores, precision_recall_f1
from mutbl.registry import service

# The features that are compared. The rest count as particular to a language.
_UNIVERSAL = {
    *("Abbr", "Animacy", "Aspect", "Case", "Definite", "Degree", "Evident", "Foreign", "Gender"),
    *("Mood", "NumType", "Number", "Person", "Polarity", "Polite", "Poss", "PronType", "Reflex"),
    *("Tense", "VerbForm", "Voice"),
}

_Span = tuple[int, int]


class _Word(NamedTuple):
    """A word, with the span of its token."""

    start: int
    end: int
    form: str
    is_part: bool


class _Side(NamedTuple):
    tokens: list[_Span]
    sentences: list[_Span]
    words: list[_Word]


def raw_scores(truth: Annotated, guess: Annotated, has_trees: bool = False) -> dict[str, Scores]:
    """Score the tokens, sentences and words of a guess, and each target that both sides have.

    If the guess `has_trees`, UAS and LAS take the place of its heads and labels.
    """
    true, guessed = _side(truth), _side(guess)
    pairs = list(_pairs(true.words, guessed.words))
    sizes = len(true.words), len(guessed.words)
    scores = {
        "tokens": _span_scores(true.tokens, guessed.tokens),
        "sentences": _span_scores(true.sentences, guessed.sentences),
        "words": precision_recall_f1(*sizes, len(pairs)),
    }
    for name in filter(truth.values.__contains__, guess.values):
        if has_trees and name in (HEAD, DEPREL):
            continue
        wanted, given = truth.values[name], guess.values[name]
        scores[name] = precision_recall_f1(
            *sizes, sum(_agree(name, wanted[t], given[g]) for t, g in pairs)
        )
    if has_trees:
        scores |= service("attachment scores")(_corpus(truth), _corpus(guess), pairs)
    return scores


def _corpus(annotated: Annotated) -> Corpus:
    return Corpus(annotated.values, words_of(annotated.sentences).lengths)


def _agree(target: str, truth: str, guess: str) -> bool:
    if truth != guess and target == "feats":
        return _universal(truth) == _universal(guess)
    return truth == guess or (target == "lemma" and composed(truth) in (guess, "_"))


def _universal(feats: str) -> list[str]:
    return sorted(each for each in feats.split("|") if each.partition("=")[0] in _UNIVERSAL)


def _span_scores(truth: Sequence[_Span], guess: Sequence[_Span]) -> Scores:
    return precision_recall_f1(len(truth), len(guess), len(set(truth) & set(guess)))


def _side(annotated: Annotated) -> _Side:
    side, end = _Side([], [], []), 0
    for sentence in annotated.sentences:
        first = end
        for token in sentence.tokens:
            start, end = end, end + sum(map(_shows, token.form))
            side.tokens.append((start, end))
            forms = token.parts or ["".join(filter(_is_no_space, token.form))]
            side.words.extend(
                _Word(start, end, composed(form).lower(), bool(token.parts)) for form in forms
            )
        side.sentences.append((first, end))
    return side


def _shows(char: str) -> bool:
    return not char.isspace() and unicodedata.category(char) != "Cf"


def _is_no_space(char: str) -> bool:
    return unicodedata.category(char) != "Zs"


def _pairs(truth: Sequence[_Word], guess: Sequence[_Word]) -> Iterator[tuple[int, int]]:
    """Pair words by their spans, and by their forms wherever a multiword token is involved."""
    t = g = 0
    while t < len(truth) and g < len(guess):
        if truth[t].is_part or guess[g].is_part:
            ts, gs = _tangle(truth, guess, t, g)
            shared = _in_common([truth[n].form for n in ts], [guess[n].form for n in gs])
            yield from ((ts[left], gs[right]) for left, right in shared)
            t, g = ts.stop, gs.stop
        elif truth[t][:2] == guess[g][:2]:
            yield t, g
            t, g = t + 1, g + 1
        elif truth[t].start <= guess[g].start:
            t += 1
        else:
            g += 1


def _tangle(truth: Sequence[_Word], guess: Sequence[_Word], t: int, g: int) -> tuple[range, range]:
    """Return the words of each side in the stretch that overlapping multiword tokens cover."""
    opener = truth[t] if truth[t].is_part else guess[g]
    t += not truth[t].is_part and truth[t].start < opener.start
    g += not guess[g].is_part and guess[g].start < opener.start
    first_t, first_g, end = t, g, opener.end

    def is_within(words: Sequence[_Word], n: int) -> bool:
        return n < len(words) and (
            words[n].start < end if words[n].is_part else words[n].end <= end
        )

    while is_within(truth, t) or is_within(guess, g):
        if g == len(guess) or (t < len(truth) and truth[t].start <= guess[g].start):
            taken, t = truth[t], t + 1
        else:
            taken, g = guess[g], g + 1
        end = max(end, taken.end) if taken.is_part else end
    return range(first_t, t), range(first_g, g)


def _in_common(left: Sequence[str], right: Sequence[str]) -> Iterator[tuple[int, int]]:
    """Yield the places of a longest common subsequence. In a tie, pass over a left word."""
    most = [[0] * (len(right) + 1) for _ in range(len(left) + 1)]  # from each two places on
    for i in reversed(range(len(left))):
        for j in reversed(range(len(right))):
            paired = most[i + 1][j + 1] + (left[i] == right[j])
            most[i][j] = max(paired, most[i + 1][j], most[i][j + 1])
    i = j = 0
    while i < len(left) and j < len(right):
        if left[i] == right[j]:
            yield i, j
            i, j = i + 1, j + 1
        elif most[i][j] == most[i + 1][j]:
            i += 1
        else:
            j += 1
