"""Format characters that show nothing, such as a zero-width space or a mark of direction.

They are taken out of raw text before any stage sees it, and put back into the finished tokens.
"""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from mutbl.apps.treebank.sentences import Sentence, Token

_INVISIBLE = "\xad\u061c\u200b\u200e\u200f\u202a-\u202e\u2060-\u2064\u2066-\u206f\ufeff"
_JOINERS = "\u200c\u200d"
_JOINING = "\u0590-\u1cff\u2190-\ufefe\U00010000-\U0010ffff"  # here a joiner is part of spelling
_RUN = re.compile(f"(?:[{_INVISIBLE}]|[{_JOINERS}](?<![{_JOINING}].))[{_INVISIBLE}{_JOINERS}]*")


def visible(text: str) -> str:
    return text if text.isascii() else _RUN.sub("", text)


class _Run(NamedTuple):
    """Some invisible characters. Both offsets count in the text that is left without them."""

    text: str
    start: int
    last_end: int  # of what comes before them, spaces apart


class Invisibles:
    """Those of one text, between being taken out and being put back."""

    def __init__(self) -> None:
        self._runs = deque[_Run]()
        self._restored = 0  # characters

    def taken_from(self, blocks: Iterable[str]) -> Iterator[str]:
        """Yield what is left of the text."""
        offset, last_end, previous = 0, 0, " "
        for block in blocks:
            text, done = previous + block, 1  # a joiner depends on the character before it
            runs = [] if block.isascii() else [run.span() for run in _RUN.finditer(text, 1)]
            for start, end in [*runs, (len(text), len(text))]:
                part = text[done:start]
                last_end = offset + len(part.rstrip()) if part.strip() else last_end
                offset, done = offset + len(part), end
                if start < end:
                    self._runs.append(_Run(text[start:end], offset, last_end))
                yield part
            previous = text[-1]

    def restored(self, sentence: Sentence) -> Sentence:
        """Return the next sentence, with the characters and the offsets of the whole text."""
        if not self._runs and not self._restored:
            return sentence
        return sentence._replace(tokens=list(map(self._token, sentence.tokens)))

    def _token(self, token: Token) -> Token:
        before = "".join(run.text for run in self._up_to(token.start))
        start, form = token.start + self._restored, token.form
        for run in reversed(self._up_to(token.end - 1)):
            at = run.start - token.start
            form = form[:at] + run.text + form[at:]
        after = ""
        if runs := self._up_to(token.end):
            after = "".join(run.text for run in runs if run.start == token.end)
            after += " " * token.space_after
            after += "".join(run.text for run in runs if run.start > token.end)
        return token._replace(form=form, start=start, before=before, after=after)

    def _up_to(self, last_end: int) -> list[_Run]:
        runs = []
        while self._runs and self._runs[0].last_end <= last_end:
            runs.append(self._runs.popleft())
            self._restored += len(runs[-1].text)
        return runs
