"""How each column of a table is read. Training decides that, and the model keeps it.

A reading turns a cell into the text that rules see. It looks at that one cell alone, so a row's
class depends neither on the other rows nor on the file, list, array or frame that holds it.
"""

from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from functools import lru_cache
from itertools import filterfalse
from typing import Any, Self

from mutbl.apps.tables.numeric import NO_NUMBER, cell_error
from mutbl.apps.tables.rows import cases
from mutbl.apps.tables.spellings import (
    PLAIN,
    TRUTHS,
    amount_in,
    date_in,
    is_currency,
    is_gap,
    meaning_of,
)
from mutbl.caching import cached_property
from mutbl.corpus import Corpus, Layout
from mutbl.corpus.layout import TABLE
from mutbl.errors import error_at, excerpt, warn
from mutbl.language.numbers import Numeral, number_text
from mutbl.model.extensions import Extension
from mutbl.sections import Contents, Written, are_texts, from_json, to_json

NUMBER, DATE, TRUTH, TEXT = "number", "date", "truth", "text"

_FEWEST_ROWS = 5  # that can show a column to have other values than in training
_NEARLY_ALL = 0.8
_SHOWN = 5  # values in a message


@dataclass(frozen=True)
class Reading:
    """How the cells of one column are read.

    Attributes:
        decimal: The decimal mark of a number, such as 1.200, that could have either.
        unit: The per cent sign, currency or unit that a number may have.
        order: That of the day, the month and the year in a date such as 01/02/2024.
        missing: What marked a missing value in training.
        values: The words or truth values of training, the commonest first.
        open: New words are to be expected, as among names. Only those that recur are kept.
    """

    kind: str
    decimal: str = "."
    unit: str = ""
    order: str = "dmy"
    missing: Sequence[str] = ()
    values: Sequence[str] = ()
    open: bool = False

    @property
    def is_numeric(self) -> bool:
        return self.kind in (NUMBER, DATE)

    def cells(self, texts: Iterable[str]) -> list[str | None]:
        """Return each cell as the rules see it, or None if it is not of this kind."""
        read = self._as_number if self.is_numeric else self._as_word
        return list(map(lru_cache(maxsize=None, typed=True)(read), texts))

    def number(self, text: str) -> float | None:
        if self.kind == DATE:
            return date_in(text, self.order)
        if PLAIN.fullmatch(text):
            return float(text) + 0.0  # which makes 0 of -0
        if not (amount := amount_in(text)):
            return TRUTHS.get(text.lower())
        if amount.unit not in ("", self.unit) and (self.unit or not is_currency(amount.unit)):
            return None
        return amount.values.get(self.decimal, max(amount.values.values()))

    def _as_number(self, text: str) -> str | None:
        if (number := self.number(text)) is not None:
            return number_text(number)
        return NO_NUMBER if is_gap(text) or text in self.missing else None

    def _as_word(self, text: str) -> str:
        """Another spelling of a value of training is that value."""
        return self._as_seen.get(text) or self._by_meaning.get(meaning_of(text), str(text))

    @cached_property
    def _as_seen(self) -> dict[str, str]:
        return {value: value for value in self.values}

    @cached_property
    def _by_meaning(self) -> dict[Hashable, str]:
        found = {meaning_of(value): value for value in reversed(self.values)}
        return found | {None: self.missing[0]} if self.missing else found

    def __str__(self) -> str:
        notes = ["decimal comma"] * (self.decimal == ",") + [self.unit] * bool(self.unit)
        if self.kind == DATE:
            notes.append("dates, month before day" if self.order == "mdy" else "dates")
        if self.missing:
            notes.append(f"missing: {listed(self.missing)}")
        return f" ({'; '.join(notes)})" if notes else ""


@dataclass(frozen=True)
class Readings(Extension):
    """The reading of each column."""

    columns: Mapping[str, Reading]

    @property
    def numeric(self) -> list[str]:
        return [name for name, reading in self.columns.items() if reading.is_numeric]

    @property
    def seen(self) -> Mapping[str, Collection[str]]:
        return {name: r.values for name, r in self.columns.items() if r.values and not r.open}

    def prepare(self, corpus: Corpus, needed: Sequence[str]) -> Corpus:
        """Read even a column that no rule asks about, as its row may be out of step."""
        names = [name for name in self.columns if name in corpus.columns and name != corpus.target]
        read = {name: self._column(corpus, name) for name in names}
        for name in filter(self.seen.__contains__, names):
            _check_seen(corpus, name, read[name], self.columns[name])
        self._check_decimals(corpus, [name for name in names if self.columns[name].kind == NUMBER])
        return replace(corpus, columns={**corpus.columns, **read})

    def examples(self, corpus: Corpus, tags: Collection[str]) -> Corpus:
        """Leave out the rows that are no cases, and spell the classes as the model does."""
        if corpus.format != TABLE or (target := corpus.target) is None:
            return corpus
        corpus = cases(corpus, tags)
        classes = Reading(TEXT, values=[*tags]).cells(corpus.columns[target])
        return replace(corpus, columns={**corpus.columns, target: list(map(str, classes))})

    def _column(self, corpus: Corpus, name: str) -> list[str]:
        """A word among numbers is refused, unless that column had such words in training too."""
        reading, texts = self.columns[name], corpus.columns[name]
        cells = reading.cells(texts)
        if None in cells:
            row, kind = cells.index(None), reading.kind + f" in {reading.unit}" * bool(reading.unit)
            if all(map(is_gap, reading.missing)):
                advice = (
                    f"but the model reads {reading.kind}s there; write a missing one as ? or NA"
                )
                raise cell_error(corpus, name, row, f"is no {kind}, {advice}")
            warn(str(cell_error(corpus, name, row, f"is no {kind}, so it counts as missing")))
        return [NO_NUMBER if cell is None else cell for cell in cells]

    def _check_decimals(self, corpus: Corpus, names: Sequence[str]) -> None:
        """Refuse a number like 1.200 in a table that shows the other decimal mark."""
        for name in names:
            own, texts = self.columns[name].decimal, corpus.columns[name]
            if (row := first_ambiguous(texts)) is None:
                continue
            alike = (each for each in names if self.columns[each].decimal == own)
            mark = decimal_mark(texts) or decimal_mark(t for n in alike for t in corpus.columns[n])
            if (mark or "," * (corpus.has_semicolons and "," in texts[row])) not in ("", own):
                fault = (
                    f"is ambiguous: the model learnt from numbers like 1234{own}5, and this table "
                    "seems to have the other decimal mark; write its numbers as in training"
                )
                raise cell_error(corpus, name, row, fault)

    def save(self) -> Written:
        usual = asdict(Reading(""))
        rows = (
            {"column": name} | {k: v for k, v in asdict(reading).items() if v != usual[k]}
            for name, reading in self.columns.items()
        )
        return {"[readings]": list(map(to_json, rows))}

    @classmethod
    def load(cls, file: Contents, layout: Layout) -> Self:
        columns: dict[str, Reading] = {}
        for number, line in file.section("readings").lines():
            if not _is_reading(
                row := from_json(line), [n for n in layout.inputs if n not in columns]
            ):
                raise error_at(file.source, number, "expected a column and its reading, in JSON")
            name, lists = row.pop("column"), {k: tuple(v) for k, v in row.items() if are_texts(v)}
            columns[name] = Reading(**row | lists)
        return cls(columns)

    def __str__(self) -> str:
        groups: dict[str, list[str]] = {"Numeric columns": []}
        for name, reading in self.columns.items():
            title = {TRUTH: "Truth values", TEXT: "Text columns"}.get(
                reading.kind, "Numeric columns"
            )
            groups.setdefault(title, []).append(f"{name}{reading}")
        return "\n".join(f"{title}: {', '.join(each) or 'none'}" for title, each in groups.items())


def decimal_mark(texts: Iterable[str]) -> str:
    """Return the decimal mark of most of the numbers that leave no doubt of theirs, if any."""
    written = _written(texts)
    others = list(filterfalse(PLAIN.fullmatch, written))
    amounts = filter(None, map(amount_in, others))
    marks = Counter(mark for each in amounts if len(each.values) == 1 for mark in each.values)
    marks += Counter({".": len(written) - len(others)})
    return max(sorted(marks, reverse=True), key=marks.__getitem__, default="")


def first_ambiguous(texts: Sequence[str]) -> int | None:
    """Return the row of the first number whose value depends on the decimal mark."""
    for text in filterfalse(PLAIN.fullmatch, _written(texts)):
        if (amount := amount_in(text)) and amount.is_ambiguous:
            return texts.index(text)
    return None


def listed(values: Sequence[str]) -> str:
    return ", ".join(map(excerpt, values[:_SHOWN])) + ", ..." * (len(values) > _SHOWN)


def _written(texts: Iterable[str]) -> Collection[str]:
    """Return the different cells that somebody wrote with a point or a comma."""
    return dict.fromkeys(t for t in texts if ("." in t or "," in t) and type(t) is not Numeral)


def _check_seen(corpus: Corpus, name: str, cells: Sequence[str], reading: Reading) -> None:
    known, counts = set(reading.values), Counter(cells)
    present = {cell: count for cell, count in counts.items() if meaning_of(cell) is not None}
    new = [cell for cell in present if cell not in known]
    rows, new_rows = sum(present.values()), sum(map(present.__getitem__, new))
    if rows >= _FEWEST_ROWS and new_rows >= _NEARLY_ALL * rows:
        warn(
            f"{corpus.source}: {new_rows / rows:.0%} of the values in the column {name} were never "
            f"seen in training: it has {listed(new)}, and the model knows {listed(reading.values)}"
        )


def _is_reading(row: Any, names: Sequence[str]) -> bool:
    checks: dict[str, Callable[[Any], bool]] = {
        "column": names.__contains__,
        "kind": (NUMBER, DATE, TRUTH, TEXT).__contains__,
        "decimal": (".", ",").__contains__,
        "unit": lambda unit: are_texts([unit]),
        "order": ("dmy", "mdy").__contains__,
        "missing": are_texts,
        "values": are_texts,
        "open": (True, False).__contains__,
    }
    has_keys = isinstance(row, dict) and {"column", "kind"} <= row.keys() <= checks.keys()
    return has_keys and all(checks[key](value) for key, value in row.items())
