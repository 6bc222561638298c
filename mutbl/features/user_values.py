"""The values of the user's features in one text (see prolog/user_values.pl)."""

import weakref
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from functools import cache, partial

from mutbl.corpus.data import Cell, each_value, sentence_bounds
from mutbl.corpus.live import LiveColumn, changed_cells
from mutbl.corpus.positions import token_positions
from mutbl.engine.prolog import Session
from mutbl.errors import PrologError, error_at
from mutbl.features.user import PrologFeatures
from mutbl.language.limits import MAX_OFFSET
from mutbl.language.quoting import quote


@dataclass
class _Known:
    """A feature's `cells` under some `tags`.

    `reads` has, for each sentence that asked about any tags, their first and last position.
    """

    tags: Sequence[Cell]
    cells: list[Cell]
    reads: dict[int, Sequence[int]] = field(default_factory=dict)


class UserValues:
    """A program and a text in one session, which is kept only for features that read the tags.

    It ends with `close`, with an error, or when the last of its columns is dropped. A later
    question starts another, so nothing but time is lost.
    """

    def __init__(
        self,
        code: PrologFeatures,
        columns: Mapping[str, Sequence[str]],
        lengths: Sequence[int],
        edges: bool,
    ) -> None:
        self._code, self._columns = code, columns
        # With edges, no offset within the limit leads from one sentence into the next.
        self._positions = token_positions(lengths, MAX_OFFSET if edges else 0, first=1)
        self._sentences = [range(*ends) for ends in sentence_bounds(lengths) if ends[0] < ends[1]]
        self._session: Session | None = None
        self._tags: Sequence[Cell] = ()  # as Prolog has them
        self._known: dict[str, _Known] = {}
        self._open = ExitStack()
        weakref.finalize(self, self._open.close).atexit = False  # the system frees it all

    def columns(self, names: Sequence[str]) -> dict[str, Sequence[Cell]]:
        """Return the values of some features. One that asks for any tag is a `LiveColumn`."""
        with self._running() as session:
            found = {
                name: session.ask(f"user_values:fixed_values({quote(name)})") for name in names
            }
        if "live" not in found.values():
            self.close()
        return {
            name: LiveColumn(name, partial(self._cells_at, name), self.close)
            if cells == "live"
            else list(map(tuple, cells))
            for name, cells in found.items()
        }

    def close(self) -> None:
        self._session, self._tags, self._known = None, (), {}
        self._open.close()

    def _cells_at(self, name: str, tags: Sequence[Cell]) -> Sequence[Cell]:
        """Work a feature out again, but only in the sentences that read a tag that has changed."""
        with self._running() as session:
            known = self._known.setdefault(name, _Known((), [()] * len(tags)))
            if stale := self._stale(known, tags):
                self._send_tags(session, tags)
                self._renew(session, name, stale)
            known.tags = list(tags)
        return list(known.cells)

    def _stale(self, known: _Known, tags: Sequence[Cell]) -> Sequence[int]:
        if not known.tags:
            return range(len(self._sentences))
        changed = [self._positions[token] for token in changed_cells(known.tags, tags)]
        return [
            sentence
            for sentence, (first, last) in known.reads.items()
            if bisect_left(changed, first) < bisect_left(changed, last + 1)
        ]

    def _send_tags(self, session: Session, tags: Sequence[Cell]) -> None:
        listed = cache(lambda cell: ",".join(map(quote, sorted({*each_value(cell)}))))
        tokens = changed_cells(self._tags, tags) if self._tags else range(len(tags))
        pairs = ",".join(f"{self._positions[token]}-[{listed(tags[token])}]" for token in tokens)
        session.ask(f"user_values:set_tags([{pairs}])")
        self._tags = list(tags)

    def _renew(self, session: Session, name: str, sentences: Sequence[int]) -> None:
        known, positions = self._known[name], self._positions
        stretches = (self._sentences[each] for each in sentences)
        pairs = ",".join(f"{positions[each[0]]}-{positions[each[-1]]}" for each in stretches)
        answer = session.ask(f"user_values:changed_values({quote(name)},[{pairs}])")
        for sentence, (read, changes) in zip(sentences, answer, strict=True):
            if read:
                known.reads[sentence] = read
            for place, *values in changes:
                known.cells[self._sentences[sentence][place]] = tuple(values)

    @contextmanager
    def _running(self) -> Iterator[Session]:
        """Yield the session, which is started if there is none."""
        try:
            yield self._session or self._start()
        except BaseException as error:
            self._open.__exit__(type(error), error, None)  # which does not wait after Ctrl-C
            self.close()
            if isinstance(error, PrologError):
                raise error_at(self._code.source, None, str(error)) from None
            raise

    def _start(self) -> Session:
        self._session = session = self._open.enter_context(Session("user_values"))
        facts = ",".join(
            f"({quote(name)})-[{','.join(map(quote, cells))}]"
            for name, cells in self._columns.items()
            if name not in self._code.names
        )
        file = f"{quote(self._code.source)},{quote(self._code.program)}"
        session.ask("user_values:new_module")
        session.ask(f"user_values:load({file},{self._positions},[{facts}])")
        return session
