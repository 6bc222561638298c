"""Read and write regular rows at one go, several times as fast as a loop over the lines.

`RowReader.parse` defines what rows mean. These functions agree with it where they apply.
"""

from collections.abc import Sequence
from functools import cache
from itertools import accumulate


def split_regular(text: str, mark: str, width: int) -> tuple[list[list[str]], list[int]] | None:
    """Return the columns and the lengths of the sentences.

    Return None unless each line has `width` bare values, or is one empty line between sentences.
    """
    body = text.strip("\n")
    row = mark * (width - 1) + "\n"
    sentences = body.split("\n\n")
    lines = "\n".join(sentences)
    lengths = [sentence.count("\n") + 1 for sentence in sentences]
    if only(mark + "\t\n", lines) + "\n" != row * sum(lengths):
        return None
    flat = lines.replace("\n", mark)
    if mark != " " and " " in flat and _has_padding(mark + flat + mark, mark):
        return None
    cells = flat.split(mark)
    return ([cells[index::width] for index in range(width)], lengths) if all(cells) else None


def join_regular(columns: Sequence[Sequence[str]], lengths: Sequence[int], mark: str) -> str:
    """Undo `split_regular`, but for the line ends before the first row and after the last."""
    step = 2 * len(columns)  # each value is followed by a mark or a line end
    pieces = ([mark] * (step - 1) + ["\n"]) * sum(lengths)
    for index, values in enumerate(columns):
        pieces[2 * index :: step] = values
    for end in accumulate(lengths):
        pieces[end * step - 1] = "\n\n"
    pieces[-1] = ""
    return "".join(pieces)


def only(characters: str, text: str) -> str:
    """Return the text with all but these ASCII characters left out."""
    return text.encode().translate(None, _all_but(characters)).decode()


@cache
def _all_but(characters: str) -> bytes:
    return bytes(set(range(256)) - set(characters.encode()))


def _has_padding(text: str, mark: str) -> bool:
    return " " + mark in text or mark + " " in text
