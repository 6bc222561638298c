"""Split a line into cells, and put a tag into one without touching the rest."""

import re
from collections.abc import Iterable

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
