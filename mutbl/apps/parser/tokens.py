"""The text of the parser's rules as a stream of tokens, with the comments among them."""

import re
from typing import NamedTuple

from mutbl.corpus.data import is_storable
from mutbl.corpus.unicode import composed
from mutbl.errors import InputError
from mutbl.language.conditions import Place
from mutbl.language.quoting import unquote
from mutbl.sections import Section

_TOKEN = re.compile(
    r"""(?P<comment> %.* | /\*(?s:.*?)(?:\*/|\Z) )
    | '(?:[^'\\\n]|''|\\x[0-9a-fA-F]+\\|\\[^x\n])*+' | \w+ | <- | >= | \\\+ | \[\] | \S""",
    re.VERBOSE,
)


class _Token(NamedTuple):
    text: str
    start: int
    line: int


class Tokens:
    """`next` is the text of the token that is due, which is empty at the end."""

    def __init__(self, section: Section) -> None:
        self._section, self._index = section, 0
        self._tokens: list[_Token] = []
        self._comments: list[_Token] = []
        line, done = section.line, 0
        for found in _TOKEN.finditer(section.text):
            line, done = line + section.text.count("\n", done, found.start()), found.start()
            token = _Token(found[0].rstrip(), done, line)
            if found[0].startswith("/*") and not found[0][2:].endswith("*/"):
                raise self._spot(token).error("this is never closed")
            (self._comments if found["comment"] else self._tokens).append(token)
        last = self._tokens[-1] if self._tokens else _Token("", 0, line)
        self._tokens.append(_Token("", last.start + len(last.text), last.line))
        self._comments.reverse()
        self.next = self._tokens[0].text

    @property
    def is_done(self) -> bool:
        return not self.next

    @property
    def line(self) -> int:
        return self._tokens[self._index].line

    def take(self) -> str:
        taken = self.next
        self._index += 1
        self.next = self._tokens[self._index].text
        return taken

    def skip(self, text: str) -> bool:
        """Take the next token if it is this one."""
        return self.next == text and bool(self.take())

    def expect(self, *texts: str) -> str:
        if self.next not in texts:
            raise self.error("syntax error: expected " + " or ".join(f'"{t}"' for t in texts))
        return self.take()

    def number(self, least: int, most: int) -> int:
        if not (re.fullmatch("[0-9]{1,9}", self.next) and least <= int(self.next) <= most):
            raise self.error(f"expected a number from {least} to {most}")
        return int(self.take())

    def value(self, may_be_capital: bool = False) -> str:
        text = self.next
        if text == "'":
            raise self.error("syntax error: this is never closed")
        if text.startswith("'"):
            try:
                text = unquote(text)
            except ValueError as error:
                raise self.error(str(error)) from None
        elif not re.match(r"\w", text):
            raise self.error("syntax error: expected a value, as in 'NOUN'")
        elif (text[0].isupper() or text[0] == "_") and not may_be_capital:
            raise self.error(f"a rule has no variables; write the value {text} as '{text}'")
        if not is_storable(text):
            raise self.error("a value cannot hold a NUL or a surrogate")
        self.take()
        return composed(text)

    def comments(self) -> tuple[list[str], list[str]]:
        """Return the comments up to the last token that was taken, and those beside that."""
        last, above, beside = self._tokens[self._index - 1], list[str](), list[str]()
        while self._comments and self._comments[-1].line <= last.line:
            if self.next and self._comments[-1].start > self._tokens[self._index].start:
                break  # it belongs to the next rule on this line
            comment = self._comments.pop()
            is_beside = comment.start > last.start and "\n" not in comment.text
            (beside if is_beside else above).append(comment.text)
        return above, beside

    def last_comments(self) -> list[str]:
        return [comment.text for comment in reversed(self._comments)]

    def error(self, message: str, back: int = 0) -> InputError:
        """Return an error with a caret under the next token, or one that many before it."""
        return self._spot(self._tokens[self._index - back]).error(message)

    def _spot(self, token: _Token) -> Place:
        text = self._section.text
        start = text.rfind("\n", 0, token.start) + 1
        line = text[start:].partition("\n")[0]
        return Place(self._section.source, token.line, token.start - start + 1, line)
