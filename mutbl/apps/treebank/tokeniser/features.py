"""What a tokeniser's rules can test: the characters round the place after each piece."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from mutbl.apps.treebank.pieces import CHARACTERS, SPACE, UNSPACED, sign
from mutbl.apps.treebank.tokeniser.known_tokens import KnownTokens
from mutbl.corpus import Corpus
from mutbl.corpus.data import Cell, sentence_bounds

_LONGEST = 12  # characters of text
_LONGEST_SHAPE = 6
_KNOWN = ("no", "1", "2", "more")  # by the pieces of the longest token


def _known_token(verb: str) -> dict[str, str]:
    sizes = {"1": "one piece", "2": "two pieces", "more": "three or more pieces"}
    phrases = {key: f"a known token of {size} {verb}" for key, size in sizes.items()}
    return {"no": f"no known token {verb}"} | phrases


# Of a piece, these say what it is. The rest speak of the place after a piece.
OF_PIECE: dict[str, str | dict[str, str]] = {
    "piece": "is {}",
    "kind": "looks like {}",
    "size": {"1": "has one character", "more": "has five or more characters"}
    | {size: f"has {size} characters" for size in "234"},
    "opener": {
        "often": "mostly opens a sentence",
        "sometimes": "sometimes opens a sentence",
        "seldom": "seldom opens a sentence",
        "small": "is usually written in lower case",
        "unknown": "is no known token",
    },
}
ENGLISH: dict[str, str | dict[str, str]] = OF_PIECE | {
    "gap": "the characters on either side look like {}",
    "before": "the text since the last space is {}",
    "after": "the text up to the next space is {}",
    "shape_before": "the text since the last space looks like {}",
    "shape_after": "the text up to the next space looks like {}",
    "around": "the text between the nearest spaces holds {}",
    "cut": {
        "yes": "the likeliest cutting into words has a cut",
        "no": "the likeliest cutting into words has no cut",
    },
    "known_before": _known_token("ends"),
    "known_after": _known_token("starts"),
    "known_across": _known_token("runs across"),
}


def gaps(corpus: Corpus) -> list[str]:
    """Return for each place the sign before it, any space, and the sign after it: ". A"."""
    pieces, spaces = corpus.columns[CHARACTERS], corpus.columns[SPACE]
    kinds = list(map(kind, pieces))
    cells = [
        f"{left[-1]} {right[0]}" if space == "yes" else left[-1] + right[0]
        for left, space, right in zip(kinds, spaces, [*kinds[1:], " "], strict=False)
    ]
    for _, end in sentence_bounds(corpus.lengths):
        cells[end - 1] = kinds[end - 1][-1]
    return cells


@lru_cache(maxsize=30_000)
def kind(piece: str) -> str:
    """Return the signs of a piece: a, Aa, A, AA, 9, or the character itself."""
    first = sign(piece[0])
    if first != "A" or len(piece) == 1:
        return first
    return "AA" if piece.isupper() else "Aa"


def piece_columns(corpus: Corpus, known: KnownTokens) -> dict[str, Sequence[Cell]]:
    written = corpus.columns[CHARACTERS]
    pieces, kinds = [piece.lower() for piece in written], list(map(kind, written))
    spaces = [" " * (space == "yes") for space in corpus.columns[SPACE]]
    ends = [n for n, space in enumerate(spaces, 1) if space or n == len(spaces)]
    chunks = list(pairwise([0, *ends]))
    openers = {piece: known.opener(piece) for piece in set(written)}
    before, after = _sides(pieces, spaces, _LONGEST)
    shape_before, shape_after = _sides(kinds, spaces, _LONGEST_SHAPE)
    return {
        "piece": pieces,
        "kind": kinds,
        "size": [str(len(piece)) if len(piece) < 5 else "more" for piece in pieces],
        "opener": list(map(openers.__getitem__, written)),
        "gap": gaps(corpus),
        "before": before,
        "after": after,
        "shape_before": shape_before,
        "shape_after": shape_after,
        "around": [cell for start, end in chunks for cell in _marks(kinds[start:end])],
        "cut": [cell for start, end in chunks for cell in _cuts(pieces[start:end], known)],
        **_known(pieces, spaces, known),
    }


def _sides(texts: Sequence[str], spaces: Sequence[str], most: int) -> tuple[list[str], list[str]]:
    """Return the text back to the last space, and the text that follows up to the next one."""
    before, after, text = [], [""], ""
    for piece, space in zip(texts, spaces, strict=True):
        before.append(text := (text + piece)[-most:])
        text = "" if space else text
    for n in range(len(texts) - 1, 0, -1):
        after.append((texts[n] if spaces[n] else texts[n] + after[-1])[:most])
    return before, after[: len(texts)][::-1]


def _marks(kinds: Sequence[str]) -> list[Cell]:
    """Return for each piece between two spaces the punctuation there, if there is much of it."""
    if len(kinds) == 1 or not UNSPACED.isdisjoint(kinds):
        return [()] * len(kinds)
    return [tuple(dict.fromkeys(re.sub(r"[^\W_]", "", "".join(kinds))))[:8]] * len(kinds)


def _cuts(pieces: Sequence[str], known: KnownTokens) -> list[str]:
    if len(pieces) == 1:
        return ["yes"]
    ends = known.likeliest_ends(pieces)
    return ["yes" if n in ends else "no" for n in range(1, len(pieces) + 1)]


def _known(
    pieces: Sequence[str], spaces: Sequence[str], known: KnownTokens
) -> dict[str, list[str]]:
    ending, starting, across = ([0] * len(pieces) for _ in range(3))
    for start, end in known.spans(pieces, spaces):
        size = min(end - start, len(_KNOWN) - 1)
        ending[end - 1] = max(ending[end - 1], size)
        if start:
            starting[start - 1] = size
        for place in range(start, end - 1):
            across[place] = max(across[place], size)
    sizes = {"known_before": ending, "known_after": starting, "known_across": across}
    return {name: list(map(_KNOWN.__getitem__, cells)) for name, cells in sizes.items()}
