"""Tokens that hold more than one word, as examples to learn from and as a stage's result.

A multiword token splits into words ("du": de, le). Some treebanks also end a token within a run
of letters ("do", "n't"), where no piece ends. Such a stretch splits into tokens.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate, islice

from mutbl.apps.treebank.pieces import pieces_of
from mutbl.apps.treebank.sentences import Sentence, Token
from mutbl.corpus import Corpus, Layout
from mutbl.corpus.data import WORD

MULTIWORDS, PARTS, CLASS = "multiwords", "parts", "class"
LAYOUT = Layout("conllu", (WORD, MULTIWORDS), MULTIWORDS)

WHOLE, WORDS, TOKENS = "whole", "words", "tokens"  # what a token splits into


def tokens_of(sentences: Sequence[Sentence]) -> Corpus:
    forms = [token.form for sentence in sentences for token in sentence.tokens]
    return Corpus({WORD: forms}, [len(each.tokens) for each in sentences], None, LAYOUT.format)


def tagged_tokens(sentences: Sequence[Sentence], classes: Iterable[str]) -> Corpus:
    """Return the tokens that a tokeniser could find, with how each splits and into what.

    Each word has one of the `classes`, and a token takes that of its first word.
    """
    remaining = iter(classes)
    rows = [list(_rows(sentence.tokens, remaining)) for sentence in sentences]
    names = WORD, PARTS, CLASS, MULTIWORDS
    columns = {name: [row[n] for each in rows for row in each] for n, name in enumerate(names)}
    return Corpus(columns, list(map(len, rows)), MULTIWORDS, LAYOUT.format)


def _rows(tokens: Sequence[Token], classes: Iterator[str]) -> Iterator[tuple[str, ...]]:
    groups = [[tokens[0]]]
    for token in tokens[1:]:
        if _share_a_piece(groups[-1][-1], token):
            groups[-1].append(token)
        else:
            groups.append([token])
    for group in groups:
        words = [word for token in group for word in token.words]
        way = WORDS if any(token.parts for token in group) else TOKENS if group[1:] else WHOLE
        first_class, *_ = islice(classes, len(words))
        yield "".join(token.form for token in group), "\t".join(words), first_class, way


def _share_a_piece(left: Token, right: Token) -> bool:
    if left.space_after:
        return False
    return all(piece.start != len(left.form) for piece in pieces_of([left.form + right.form]))


def split_sentence(
    sentence: Sentence, ways: Iterator[str], parts: Callable[[str], Sequence[str]]
) -> Sentence:
    """Split each token in the next of the `ways`."""
    tokens: list[Token] = []
    for token, way in zip(sentence.tokens, ways, strict=False):
        tokens += [token] if way == WHOLE else split_token(token, way, parts(token.form))
    return sentence._replace(tokens=tokens)


def split_token(token: Token, way: str, parts: Sequence[str]) -> list[Token]:
    """Return the token or tokens that come of splitting one, if it can be split that way."""
    if way not in (WORDS, TOKENS) or len(parts) < 2 or len(token.form.split()) > 1:
        return [token]
    if way == WORDS or "".join(parts) != token.form:
        return [token._replace(parts=tuple(parts))]
    starts = accumulate(map(len, parts), initial=token.start)
    *others, last = (Token(part, start, False) for part, start in zip(parts, starts, strict=False))
    return [*others, last._replace(space_after=token.space_after)]
