"""Features that the user has written in Prolog (see prolog/user_features.pl)."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass

from mutbl.errors import InputError, error_at
from mutbl.files import StrPath, read_text
from mutbl.language.quoting import quote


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
        from mutbl.engine.prolog import Session  # late, since most models need no Prolog

        with Session("user_features") as session:
            defined = session.ask(f"user_features:defined({quote(source)},{quote(program)})")
        names = frozenset(name for name, arity in defined if arity == 2)
        return cls(source, program, names, ["objective", 3] in defined)


def defining(code: PrologFeatures | None, names: Sequence[str]) -> PrologFeatures:
    """Return the user's program, provided that it defines these features."""
    missing = ", ".join(name for name in names if code is None or name not in code.names)
    if code is None or missing:
        raise InputError(
            f"this model needs features written in Prolog ({missing}); give the file that "
            "defines them with --prolog FILE, or mutbl.load(path, prolog=FILE)"
        )
    return code
