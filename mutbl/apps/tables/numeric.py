"""Columns of numbers: finding them, their missing values, and words that have strayed in."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

from mutbl.corpus import Corpus, Layout
from mutbl.errors import InputError, error_at, excerpt, warn
from mutbl.language.numbers import number_in
from mutbl.model.extensions import Extension
from mutbl.sections import Contents, Written, are_texts

NO_NUMBER = "?"  # what a rule calls a missing value, however it was written

# Each numeric column, with the words that mark a missing value in it beside the usual ones.
Numeric = Mapping[str, Sequence[str]]

_MISSING = {"", NO_NUMBER, "na", "n/a", "#n/a", "nan"}
_TRUTHS = {"True": "1", "False": "0"}
_MOST_MARKS = 10
_is_plain = re.compile(r"-?[0-9]{1,99}(\.[0-9]*)?").fullmatch
_may_be_thousands = re.compile(r"[-+−]?[1-9][0-9]{0,2},[0-9]{3}").fullmatch
_looks_numeric = re.compile(r"\W{0,2}[0-9][0-9.,' \u00a0\u202f]*\W?").fullmatch


@dataclass(frozen=True)
class NumericColumns(Extension):
    """The columns that a stage reads as numbers."""

    marks: Numeric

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
        return ", ".join(self.marks)


def numeric_columns(corpus: Corpus, names: Iterable[str]) -> Numeric:
    """Return those of the columns that hold only numbers. Warn of one that nearly does."""
    found: dict[str, Sequence[str]] = {}
    for name in names:
        values = corpus.columns[name]
        gaps, words = _gaps_and_words(corpus, values)
        if not words and not gaps.issuperset(values):
            found[name] = ()
        elif words and _are_mostly_numbers([value for value in values if value not in gaps]):
            advice = "so the column is taken as text; mend it, or settle the matter with --numeric"
            warn(str(_stray(corpus, name, words, advice)))
    return found


def forced_columns(corpus: Corpus, names: Iterable[str]) -> Numeric:
    """Return columns that the user calls numeric. Their few words mark missing values."""
    found = {}
    for name in names:
        values = corpus.columns[name]
        gaps, words = _gaps_and_words(corpus, values)
        are_marks = len(words) <= _MOST_MARKS and not (gaps | words).issuperset(values)
        if words and (not are_marks or any(map(_may_be_thousands, words))):
            raise _stray(corpus, name, words, "so the column cannot be --numeric")
        if words:
            marks = ", ".join(map(excerpt, sorted(words)))
            error = _stray(corpus, name, words, f"so these count as missing: {marks}")
            warn(str(error))
        found[name] = tuple(sorted(words))
    return found


def _checked(corpus: Corpus, name: str, marks: Collection[str]) -> Sequence[str]:
    values = corpus.columns[name]
    if not _TRUTHS.keys().isdisjoint(values):
        values = [_TRUTHS.get(value, value) for value in values]
    gaps, words = _gaps_and_words(corpus, values)
    if strays := words.difference(marks):
        advice = f"but the model reads numbers there; write a missing one as {NO_NUMBER} or NA"
        raise _stray(corpus, name, strays, advice)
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


def _are_mostly_numbers(values: Sequence[str]) -> bool:
    sample = values[:1000]
    numbers = [value for value in sample if _looks_numeric(value) or number_in(value) is not None]
    return len(numbers) >= 0.8 * len(sample) and len(set(numbers)) > 5


def _stray(corpus: Corpus, name: str, words: Collection[str], advice: str) -> InputError:
    """Return an error that points at the first of the words in a column."""
    values = corpus.columns[name]
    row = next(row for row, value in enumerate(values) if value in words)
    fault = "may have a comma for thousands" if _may_be_thousands(values[row]) else "is no number"
    message = f"{excerpt(values[row])} in the column {name} {fault}, {advice}"
    if len(corpus.lines) == len(values):
        return error_at(corpus.source, corpus.lines[row], message)
    return error_at(corpus.source, None, f"row {row + 1}: {message}")
