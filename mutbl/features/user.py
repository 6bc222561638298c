"""Features that the user has written in Prolog (see prolog/user_features.pl)."""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from mutbl.corpus.data import Cell
from mutbl.corpus.positions import token_positions
from mutbl.errors import InputError, PrologError, error_at
from mutbl.files import StrPath, read_text
from mutbl.language.limits import MAX_OFFSET
from mutbl.language.quoting import quote

if TYPE_CHECKING:
    from mutbl.engine.prolog import Session


@dataclass(frozen=True)
class PrologFeatures:
    """A user's program, and the names of the predicates of arity 2 that it defines.

    `has_objective` tells whether it defines objective/3, by which the lite learner then scores.
    """

    source: str
    program: str
    names: frozenset[str]
    has_objective: bool = False

    @classmethod
    def read(cls, path: StrPath) -> "PrologFeatures":
        """Load the file, which runs its code."""
        source, program = os.path.abspath(path), read_text(path)
        if re.search(r"(?m)^\s*:-\s*module\(", program):
            raise error_at(source, None, "a module cannot see the corpus; leave out :- module(...)")
        with _session() as session:
            defined = session.ask(f"user_features:defined({quote(source)},{quote(program)})")
        names = frozenset(name for name, arity in defined if arity == 2)
        return cls(source, program, names, ["objective", 3] in defined)

    def columns(
        self,
        names: Sequence[str],
        columns: Mapping[str, Sequence[str]],
        lengths: Sequence[int],
        edges: bool,
    ) -> dict[str, Sequence[Cell]]:
        """Return the values of the features `names` at each token."""
        # With edges, no offset within the limit leads from one sentence into the next.
        positions = token_positions(lengths, MAX_OFFSET if edges else 0, first=1)
        facts = ",".join(
            f"({quote(name)})-[{','.join(map(quote, cells))}]"
            for name, cells in columns.items()
            if name not in self.names
        )
        wanted = ",".join(map(quote, names))
        with _session() as session:
            try:
                values = session.ask(
                    f"user_features:values({quote(self.source)},{quote(self.program)},"
                    f"[{wanted}],{positions},[{facts}])"
                )
            except PrologError as error:
                raise error_at(self.source, None, str(error)) from None
        return {name: list(map(tuple, cells)) for name, cells in zip(names, values, strict=True)}


def _session() -> "Session":
    from mutbl.engine.prolog import Session  # late, since most models need no Prolog

    return Session("user_features")


def defining(code: PrologFeatures | None, names: Sequence[str]) -> PrologFeatures:
    """Return the user's program, provided that it defines these features."""
    missing = ", ".join(name for name in names if code is None or name not in code.names)
    if code is None or missing:
        raise InputError(
            f"this model needs features written in Prolog ({missing}); give the file that "
            "defines them with --prolog FILE, or mutbl.load(path, prolog=FILE)"
        )
    return code
