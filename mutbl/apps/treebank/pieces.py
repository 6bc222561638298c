"""Running text as pieces: a run of letters, a run of digits, or any other character.

In a script that is written without spaces each letter is a piece. A character keeps its
combining marks, and an emoji its modifiers and joined parts. A saved tokeniser depends on every
definition here.
"""

import re
import unicodedata
from collections.abc import Container, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from mutbl.corpus import Corpus, Layout
from mutbl.io.punctuation import closes

CHARACTERS, SPACE, TOKENS = "characters", "space", "tokens"
LAYOUT = Layout("conllu", (CHARACTERS, SPACE, TOKENS), TOKENS)

NOTHING, TOKEN, SENTENCE = BREAKS = "nothing", "token", "sentence"  # what ends after a piece
WIDE, LINE, PARAGRAPH = "\n", "\r", "\n\n"

# The signs that stand for a kind of character. Any other character is its own sign.
SIGNS = {
    "a": "a small letter",
    "A": "a capital",
    "x": "a letter",
    "9": "a digit",
    "字": "a Han character",
    "あ": "a hiragana",
    "ア": "a katakana",
    "ก": "a letter of an unspaced script",
}
UNSPACED = frozenset("字あアก")

_SCRIPTS = {"CJK": "字", "IDEOGRAPHIC": "字", "HIRAGANA": "あ", "KATAKANA": "ア"}
_SCRIPTS |= dict.fromkeys(["THAI", "LAO", "KHMER", "MYANMAR", "YI", "JAVANESE", "BALINESE"], "ก")
_STRAIGHT = str.maketrans("‘’“”„", '\'\'"""')
# For each Unicode class of brackets and quotation marks, its common members.
_COMMON = {"Ps": "(（[「", "Pe": ")）]」", "Pi": '"«「', "Pf": '"»」'}

# In roles: letter, digit, mark, joiner, half a flag, other, and space. No piece is endless.
_PIECE = re.compile(r"l[lmj]{0,200}|d[dmj]{0,200}|(?:ff|[^ ])(?:j[of]|[mj]){0,100}")
_LINE_ENDS = "\n\r\v\x85\u2028"
_LINE_END = re.compile(f"\r\n|[{_LINE_ENDS}]")
_LONG_GAP = 16


class Piece(NamedTuple):
    """`space` is what follows: "", one space as it stood, WIDE for more, LINE or PARAGRAPH."""

    text: str
    start: int
    space: str


class _Roles(dict[int, str]):
    """A table for `str.translate`, filled as characters are met."""

    def __missing__(self, code: int) -> str:
        char, category = chr(code), unicodedata.category(chr(code))
        if char.isspace():
            role = " "
        elif char == "\u200d":
            role = "j"
        elif category[0] == "M" or category == "Cf" or 0x1F3FB <= code <= 0x1F3FF:
            role = "m"
        elif 0x1F1E6 <= code <= 0x1F1FF:
            role = "f"
        else:
            role = {"a": "l", "A": "l", "x": "l", "9": "d"}.get(sign(char), "o")
        return self.setdefault(code, role)


_ROLES = _Roles()


@lru_cache(maxsize=20_000)
def sign(char: str) -> str:
    if char.isdecimal():
        return "9"
    if not char.isalpha():
        return char
    script = re.split("[ -]", unicodedata.name(char, "").removeprefix("HALFWIDTH "))[0]
    return _SCRIPTS.get(script) or ("A" if char.isupper() else "a" if char.islower() else "x")


def plain(text: str) -> str:
    """Return text with its accents composed and its quotation marks straight."""
    return text if text.isascii() else unicodedata.normalize("NFC", text).translate(_STRAIGHT)


def stand_in(text: str, known: Container[str]) -> str:
    """Return a known bracket or quotation mark for a new one of its class. All else stays."""
    if len(text) != 1 or text in known or not (common := _COMMON.get(unicodedata.category(text))):
        return text
    if re.search("QUOTATION|CORNER", unicodedata.name(text)):  # which Unicode may call brackets
        common = _COMMON["Pf" if closes(text) else "Pi"] + common
    return next(filter(known.__contains__, common), text)


def pieces_of(blocks: Iterable[str], line_end: str = WIDE) -> Iterator[Piece]:
    """Yield the pieces of a text, which may come cut anywhere.

    An empty line ends a paragraph, and any other line end counts as `line_end`.
    """
    last, start, gap = "", 0, ""  # the piece whose space is not yet known, and that space so far
    rest, offset = "", 0
    for block in chain(blocks, [None]):
        text, done = rest + (block or ""), 0
        rest = ""
        for found in _PIECE.finditer(text.translate(_ROLES)):
            first, end = found.span()
            if end == len(text) and block is not None:  # the next block may go on with it
                rest = text[first:]
                break
            if last:
                gap += text[done:first]
                yield Piece(last, start, gap if gap in ("", " ") else _space(gap, line_end))
            last, start, gap, done = text[first:end], offset + first, "", end
        gap += text[done : len(text) - len(rest)]
        if len(gap) > _LONG_GAP:
            gap = re.sub(f"[^{_LINE_ENDS}]+", "  ", gap.replace("\u2029", PARAGRAPH))[:_LONG_GAP]
        offset += len(text) - len(rest)
    if last:
        yield Piece(last, start, PARAGRAPH)


def _space(gap: str, line_end: str) -> str:
    if len(gap) == 1 and unicodedata.category(gap) == "Zs":
        return gap
    line_ends = len(_LINE_END.findall(gap))
    return PARAGRAPH if "\u2029" in gap or line_ends > 1 else line_end if line_ends else WIDE


def corpus_of(pieces: Sequence[Piece], breaks: Sequence[str] | None = None) -> Corpus:
    """Return pieces as a tokeniser's stage sees them: a paragraph takes a sentence's place."""
    numbered = enumerate(pieces, 1)
    ends = [n for n, piece in numbered if piece.space in (LINE, PARAGRAPH) or n == len(pieces)]
    columns: dict[str, Sequence[str]] = {
        CHARACTERS: [plain(piece.text) for piece in pieces],
        SPACE: ["yes" if piece.space else "no" for piece in pieces],
    }
    lengths = [end - start for start, end in zip([0, *ends], ends, strict=False)]
    if breaks is None:
        return Corpus(columns, lengths, None, LAYOUT.format)
    return Corpus(columns | {TOKENS: breaks}, lengths, TOKENS, LAYOUT.format)
