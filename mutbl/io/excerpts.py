"""Writing some of a file's sentences as a file of the same format."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator

from mutbl.io.batches import Batch
from mutbl.io.reading import joined

_LINE_END = re.compile(r"\r\n|\r|\n")


class Excerpts:
    """A file that was read in batches of one token, and so of at most one sentence."""

    def __init__(self, batches: Iterable[Batch]) -> None:
        self._batches = list(batches)
        for batch in (each for each in self._batches if len(each.corpus) > 1):
            message = "these sentences cannot be printed one by one; give them in another format"
            raise batch.reader.request.error(message, batch.line)
        self._filled = [n for n, batch in enumerate(self._batches) if len(batch.corpus)]
        self.corpus = joined(batch.corpus for batch in self._batches)

    def text(self, sentences: Collection[int], render: Callable[[Batch], str]) -> Iterator[str]:
        """Yield any header, and the sentences with these numbers in the order of the file.

        A sentence takes along the markup that opens it, such as <s>.
        """
        if not self._filled:
            return
        top = self._batches[: self._filled[0] + 1]
        header_lines = top[0].reader.header_lines("".join(batch.text for batch in top))
        wanted = {self._filled[number] for number in sentences}
        wanted |= {n - 1 for n in wanted if n and not len(self._batches[n - 1].corpus)}
        for number in sorted({*range(len(top)), *wanted}):
            batch = self._batches[number]
            text = render(batch)
            yield text if number in wanted else _first_lines(text, header_lines - batch.line + 1)


def _first_lines(text: str, count: int) -> str:
    ends = [found.end() for found in _LINE_END.finditer(text)][: max(count, 0)]
    return text[: max(ends, default=0)]
