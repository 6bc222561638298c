"""Text as a Prolog atom and back. Rules and Prolog goals quote in the same way."""

import re

_ESCAPES = {"\\": "\\\\", "'": "\\'", "\n": "\\n", "\t": "\\t", "\r": "\\r"}
_MEANINGS = {"''": "'", '\\"': '"', **{escape: char for char, escape in _ESCAPES.items()}}
_ESCAPE = re.compile(r"''|\\x([0-9a-fA-F]+)\\|\\.")
_PLAIN = re.compile(r"[a-z][a-zA-Z0-9_]*")


def quote(text: str) -> str:
    """Return `text` as an atom: bare if it is a plain lower-case word, else in quotes."""
    if _PLAIN.fullmatch(text):
        return text
    if text.isprintable():
        return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'"
    return "'" + "".join(map(_escaped, text)) + "'"


def unquote(atom: str) -> str:
    """Return the text of an atom in quotes. Raise ValueError for a bad escape."""
    return _ESCAPE.sub(_meaning, atom[1:-1])


def _escaped(char: str) -> str:
    """SWI-Prolog takes some escapes above U+FFFF for surrogates, so those stay as they are."""
    plain = char.isprintable() or ord(char) > 0xFFFF
    return _ESCAPES.get(char) or (char if plain else f"\\x{ord(char):x}\\")


def _meaning(escape: re.Match[str]) -> str:
    if escape[1] and int(escape[1], 16) <= 0x10FFFF:
        return chr(int(escape[1], 16))
    if escape[0] in _MEANINGS:
        return _MEANINGS[escape[0]]
    raise ValueError(f"{escape[0][:12]} is no escape; write a backslash as \\\\")
