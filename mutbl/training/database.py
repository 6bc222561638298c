"""A learner's corpus as facts for the user's own Prolog (see prolog/database.pl)."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import chain, count
from typing import Any

from mutbl.corpus.data import TAG, Cell, each_value
from mutbl.engine.prolog import begin_goal
from mutbl.errors import InputError, PrologError, warn
from mutbl.features.text import Text
from mutbl.language.quoting import quote

_SENTENCE = "sentence"

_numbers = count(1)


class Database:
    """The facts stand in a module of their own, which is filled when it is first needed."""

    def __init__(self, text: Text) -> None:
        self.module, self._text = f"learner_{next(_numbers)}", text
        self._tags: Sequence[Cell] | None = None

    def set_tags(self, tags: Sequence[Cell]) -> None:
        """Make tag/2 and tag/3 speak of these tags."""
        if tags is self._tags:
            return
        if self._tags is None:
            for name, values in column_terms(self._text):
                used = _ask(f"set_column({self.module},{quote(name)},{values},Reply)")
                if used != name:
                    warn(f"{name}/2 belongs to Prolog, so that column is {used}/2")
        self._tags = ()  # until the new ones are in
        _ask(f"set_tags({self.module},{','.join(tag_terms(self._text, tags))},Reply)")
        self._tags = tags

    def consult(self, program: str, source: str) -> None:
        list(self._answers(f"consult({_text(source)},{_text(program)})"))

    def query(self, goal: str, owner: object) -> Iterator[dict[str, Any]]:
        """The goal runs at once, up to its first answer. Its `owner` lives as long as it does."""
        answers = self._answers(f"goal({_text(goal)})", owner)
        first = next(answers, None)
        return answers if first is None else chain([first], answers)

    def has_objective(self) -> bool:
        return self._tags is not None and _ask(f"has_objective({self.module},Reply)") == "true"

    def close(self) -> None:
        if self._tags is not None:
            begin_goal("database", f"close_database({self.module},Reply)")

    def _answers(self, task: str, _owner: object = None) -> Iterator[dict[str, Any]]:
        number = next(_numbers)
        try:
            _ask(f"open_query({self.module},{number},{task},Reply)")
            while True:
                for kind, content in _ask(f"messages({number},Reply)"):
                    if kind == "end":
                        return
                    if kind == "error":
                        raise PrologError(content)
                    if kind == "output":
                        print(content, end="")
                    else:
                        yield {name: _value(term) for name, term in content}
        finally:
            begin_goal("database", f"close_query({number},Reply)")


def column_terms(text: Text) -> Iterator[tuple[str, str]]:
    """Yield each predicate of arity 2 but tag/2, with a Prolog list of its values."""
    corpus, features, atom = text.corpus, text.features, cache(quote)
    names = [name for name in (*features.layout.inputs, *features.offered) if text.has(name)]
    if _SENTENCE not in names:
        yield _SENTENCE, str([n for n, size in enumerate(corpus.lengths, 1) for _ in range(size)])
    for name in (name for name in names if name != TAG):
        yield name, f"[{','.join(map(atom, corpus.columns[name]))}]"


def tag_terms(text: Text, tags: Sequence[Cell]) -> tuple[str, str]:
    """Return a Prolog list of each token's list of tags, and one of the true tags."""
    atom = cache(quote)
    listed = cache(lambda cell: f"[{','.join(map(atom, each_value(cell)))}]")
    return f"[{','.join(map(listed, tags))}]", f"[{','.join(map(atom, text.truth))}]"


def _ask(goal: str) -> Any:
    return begin_goal("database", goal).result()


def _text(text: object) -> str:
    if not isinstance(text, str):
        raise InputError(f"Prolog is given as text, not as {type(text).__name__}")
    return quote(text)


def _value(term: Any) -> Any:
    """Prolog sends atoms and small integers as they are, and any other term after its kind."""
    if not isinstance(term, list):
        return term
    kind, content = term
    if kind == "list":
        return list(map(_value, content))
    if kind == "unbound":
        return None
    return int(content) if kind == "integer" else float(content)
