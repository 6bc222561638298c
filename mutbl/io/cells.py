"""Split lines into cells, one by one or at one go, and put a tag into a cell."""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import accumulate

BLANKS = " \t"  # other white space, such as a no-break space, is text
QUOTED = r'"[^"]*+(?:""[^"]*+)*"'


class Dialect:
    """How cells are separated and quoted. A space as separator stands for any run of blanks.

    A cell is the raw text, with its padding and its quotes; a value is what the cell means.
    """

    def __init__(self, separator: str, quoted: bool = False) -> None:
        self.separator, self.quoted = separator, quoted
        # A quote that does not enclose a whole cell is text, so that " can be a word.
        if separator == " ":
            quoted_cell = rf"{QUOTED}(?![^ \t])|" if quoted else ""
            self._cell = re.compile(rf"[ \t]*(?:{quoted_cell}[^ \t]+)[ \t]*")
        else:
            mark = re.escape(separator)
            self._cell = re.compile(rf"{mark}( *+{QUOTED} *+(?={mark}|\Z)|[^{mark}]*)")

    def split(self, line: str) -> list[str]:
        """Return the cells of a line."""
        if self.separator == " ":
            return self._cell.findall(line) if line.strip(BLANKS) else [line]
        if self.quoted and '"' in line:
            return self._cell.findall(self.separator + line)
        return line.split(self.separator)

    def join(self, cells: Iterable[str]) -> str:
        """Return the line that `split` took apart."""
        return ("" if self.separator == " " else self.separator).join(cells)

    def value(self, cell: str) -> str:
        """Return a cell without its padding and its quotes."""
        text = cell.strip(BLANKS)
        if self.quoted and is_quoted(text):
            return text[1:-1].replace('""', '"').strip(BLANKS)
        return text

    def values(self, line: str) -> list[str]:
        """Return the values of the cells of a line."""
        return [self.value(cell) for cell in self.split(line)]

    def replace(self, cell: str, value: str) -> str:
        """Return the cell with another value, padded and quoted as it was."""
        old = cell.strip(BLANKS)
        new = self._quote(value, always=is_quoted(old))
        return cell.replace(old, new, 1) if old else cell + new

    def insert(self, cells: list[str], index: int, value: str) -> None:
        """Add a cell before the one at the index, or after the last."""
        new = self._quote(value, always=all(is_quoted(cell.strip(BLANKS)) for cell in cells))
        if self.separator != " ":
            cells.insert(index, new)
        elif index < len(cells):
            cells.insert(index, new + " ")
        else:
            cells.append(new if cells[-1].endswith(tuple(BLANKS)) else " " + new)

    def extended(self, line: str, values: Iterable[str]) -> str:
        """Return the line with further cells at its end."""
        cells = self.split(line)
        for value in values:
            self.insert(cells, len(cells), value)
        return self.join(cells)

    def _quote(self, value: str, always: bool) -> str:
        if self.quoted and (always or self.needs_quotes(value)):
            return '"' + value.replace('"', '""') + '"'
        return value

    def needs_quotes(self, value: str) -> bool:
        """Tell whether the value, written bare, would be read as something else."""
        return self.separator in value or "\n" in value or (self.quoted and '"' in value)


def is_quoted(text: str) -> bool:
    """Tell whether the text is in double quotes, with any quote inside it doubled."""
    return text.startswith('"') and re.fullmatch(QUOTED, text) is not None


def split_regular(text: str, mark: str, width: int) -> tuple[list[list[str]], list[int]] | None:
    """Return the columns and the lengths of the sentences, several times as fast as a loop.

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
    if mark != " " and " " in flat and (f" {mark}" in flat + mark or f"{mark} " in mark + flat):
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


def length_of(tokens: int, text: str, ends: str) -> int:
    """Guess from the start of a text how long so many tokens are, if these characters end them."""
    start = text[:2000]
    return tokens * (len(start) // (sum(map(start.count, ends)) + 1) + 1)
