"""Columns of numbers as a model of format 2 reads them. Newer models have `Readings`."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

from mutbl.corpus import Corpus, Layout
from mutbl.errors import InputError, error_at, excerpt
from mutbl.language.numbers import number_in
from mutbl.model.extensions import Extension
from mutbl.sections import Contents, Written, are_texts

NO_NUMBER = "?"  # what a rule calls a missing value, however it was written

_MISSING = {"", NO_NUMBER, "na", "n/a", "#n/a", "nan"}
_TRUTHS = {"True": "1", "False": "0"}
_is_plain = re.compile(r"-?[0-9]{1,99}(\.[0-9]*)?").fullmatch
_may_be_thousands = re.compile(r"[-+−]?[1-9][0-9]{0,2},[0-9]{3}").fullmatch


@dataclass(frozen=True)
class NumericColumns(Extension):
    """The columns that a stage reads as numbers, each with its own marks of a missing value."""

    marks: Mapping[str, Sequence[str]]

    def prepare(self, corpus: Corpus, needed: Sequence[str]) -> Corpus:
        """Give all missing numbers one mark, and refuse any other word in such a column.

        That goes for a column that no rule reads too, as its row may be out of step.
        """
        names = (name for name in self.marks if name in corpus.columns and name != corpus.target)
        checked = {name: _checked(corpus, name, self.marks[name]) for name in names}
        return replace(corpus, columns={**corpus.columns, **checked})

    def save(self) -> Written:
        marks = {name: words for name, words in self.marks.items() if words}
        return {"numeric": [*self.marks]} | ({"missing": marks} if marks else {})

    @classmethod
    def load(cls, file: Contents, layout: Layout) -> Self:
        def are_marks(marks: object) -> bool:
            return isinstance(marks, dict) and all(
                n in names and are_texts(marks[n]) for n in marks
            )

        names = file.setting("numeric", lambda n: are_texts(n) and {*n} <= {*layout.inputs})
        marks = file.setting("missing", are_marks, {})
        return cls({name: tuple(marks.get(name, ())) for name in names})

    def __str__(self) -> str:
        return f"Numeric columns: {', '.join(self.marks)}"


def row_error(corpus: Corpus, row: int, message: str) -> InputError:
    """Return an error that points at a row, by its line if it came from a file."""
    if len(corpus.lines) == sum(corpus.lengths):
        return error_at(corpus.source, corpus.lines[row], message)
    return error_at(corpus.source, None, f"row {row + 1}: {message}")


def cell_error(corpus: Corpus, name: str, row: int, fault: str) -> InputError:
    cell = excerpt(corpus.columns[name][row])
    return row_error(corpus, row, f"{cell} in the column {name} {fault}")


def _checked(corpus: Corpus, name: str, marks: Collection[str]) -> Sequence[str]:
    values = corpus.columns[name]
    if not _TRUTHS.keys().isdisjoint(values):
        values = [_TRUTHS.get(value, value) for value in values]
    gaps, words = _gaps_and_words(corpus, values)
    if strays := words.difference(marks):
        advice = f"but the model reads numbers there; write a missing one as {NO_NUMBER} or NA"
        row = next(row for row, value in enumerate(values) if value in strays)
        fault = (
            "may have a comma for thousands" if _may_be_thousands(values[row]) else "is no number"
        )
        raise cell_error(corpus, name, row, f"{fault}, {advice}")
    gaps |= words
    return [NO_NUMBER if value in gaps else value for value in values] if gaps else values


def _gaps_and_words(corpus: Corpus, values: Iterable[str]) -> tuple[set[str], set[str]]:
    """Return the values that mark a missing number, and the others that are no numbers.

    1,234 is a number only in a file with semicolons, or beside one like 1,5.
    """
    odd = {value for value in values if not _is_plain(value)}
    gaps = {value for value in odd if value.strip().lower() in _MISSING}
    words = {value for value in odd - gaps if number_in(value) is None}
    commas = {value for value in odd - words if "," in value}
    is_doubtful = not corpus.has_semicolons and all(map(_may_be_thousands, commas))
    return gaps, words | commas if is_doubtful else words
