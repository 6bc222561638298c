"""Deciding from the training table what each column holds, and so how it is to be read."""

import re
from collections import Counter
from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import replace
from shlex import quote

from mutbl.apps.tables.codes import check_codes, check_quantity, is_identifier
from mutbl.apps.tables.numeric import cell_error
from mutbl.apps.tables.readings import (
    DATE,
    NUMBER,
    TEXT,
    TRUTH,
    Reading,
    Readings,
    decimal_mark,
    first_ambiguous,
    listed,
)
from mutbl.apps.tables.rows import missing_marks, training_cases
from mutbl.apps.tables.spellings import (
    PLAIN,
    TRUTHS,
    amount_in,
    date_in,
    is_currency,
    is_gap,
    looks_like_time,
    meaning_of,
    respellings,
)
from mutbl.corpus import Corpus
from mutbl.errors import warn
from mutbl.language.numbers import Numeral

_MOST_MARKS = 10  # different words in a column that the user calls numeric
_FEW_VALUES = 5  # so few numbers beside a word may be grades, such as 2, 4 and "more"
_FEW_NAMES = 20
_FAR_AHEAD = 2050_00_00  # a year of two digits that is read as later may be of the last century
# A number with words or signs around it, as in Rs. 40 or 12 sq ft, but no code such as A-40.
_FRAMED = re.compile(r"(\D{0,12}[^\w/#-]|)-?\d[\d.,]*+(\D{0,20})")


def readings_of(
    corpus: Corpus, names: Sequence[str], numeric: Collection[str] = (), text: Collection[str] = ()
) -> Readings:
    """Return the readings of some columns, of which the user may call some numeric or text."""
    found = {name: _numeric(corpus, name, name in numeric) for name in names if name not in text}
    numbers = {name: each for name, each in found.items() if each and each.kind == NUMBER}
    marks = {name: decimal_mark(corpus.columns[name]) for name in numbers}
    for name, reading in numbers.items():
        decimal = marks[name] or _decimal(corpus, name, marks)
        found[name] = numbers[name] = replace(reading, decimal=decimal)
        if name not in numeric:
            check_quantity(corpus, name)
    check_codes(corpus, numbers)
    return Readings({name: found.get(name) or _words(corpus.columns[name]) for name in names})


def default_readings(corpus: Corpus) -> Readings:
    """Return the readings that `learn` gives a table if no option says otherwise."""
    names = corpus.without_first_guess([name for name in corpus.columns if name != corpus.target])
    return readings_of(training_cases(corpus), names, text=corpus.nominal)


def with_new_values(readings: Readings, corpus: Corpus) -> Readings:
    """Return the readings of an earlier model, which also know the words of a further table."""
    columns = dict(readings.columns)
    for name in filter(corpus.columns.__contains__, readings.seen):
        values = dict.fromkeys([*columns[name].values, *corpus.columns[name]])
        columns[name] = replace(columns[name], values=tuple(values))
    return Readings(columns)


def _numeric(corpus: Corpus, name: str, is_forced: bool) -> Reading | None:
    """Return the reading of a column of numbers or dates. A few odd cells count as missing."""
    texts = corpus.columns[name]
    counts = Counter(texts)
    present = {text: count for text, count in counts.items() if not is_gap(text)}
    if not is_forced and all(text.lower() in TRUTHS for text in present):
        return None
    if not is_forced and is_identifier(corpus, name):
        return None
    choices = Reading(NUMBER, unit=_unit(present)), Reading(DATE), Reading(DATE, order="mdy")
    reading, odd = _best(choices, present)
    if odd:
        share, others = (
            sum(map(present.__getitem__, odd)) / sum(present.values()),
            len(present) - len(odd),
        )
        are_few = share <= 0.2 and (others > _FEW_VALUES or all(present[t] == 1 for t in odd))
        row, fault = texts.index(odd[0]), _fault(reading)
        if are_few or (is_forced and others and len(odd) <= _MOST_MARKS):
            advice = f"; {quote(f'--numeric=-{name}')} keeps the column as text" * (not is_forced)
            fault += f", so these count as missing: {listed(odd)}{advice}"
            warn(str(cell_error(corpus, name, row, fault)))
        elif is_forced:
            raise cell_error(corpus, name, row, f"{fault}, so the column cannot be --numeric")
        else:
            if doubt := _doubt_of_text(name, reading, present, odd):
                warn(str(cell_error(corpus, name, row, doubt)))
            return None
    reading = replace(reading, missing=tuple(sorted([*counts.keys() - present.keys(), *odd])))
    return _with_order(corpus, name, reading) if reading.kind == DATE else reading


def _fault(reading: Reading) -> str:
    return f"is no {reading.kind}" + f" in {reading.unit}" * bool(reading.unit)


def _doubt_of_text(
    name: str, reading: Reading, counts: Mapping[str, int], odd: Sequence[str]
) -> str | None:
    """Say why a column that is taken as text may hold numbers. The reading fits all but `odd`."""
    fitting, option = len(counts) - len(odd), quote(f"--numeric=-{name}")
    are_codes = reading.unit.isalpha() and " " not in odd[0]  # such as 12A and 14B
    are_most = 2 * sum(map(counts.__getitem__, odd)) <= sum(counts.values())
    are_many = fitting > min(3 * len(odd), _FEW_NAMES)
    if fitting > _FEW_VALUES and not are_codes and (are_most or are_many):
        advice = f"mend it, give {option}, or list all the numeric columns with --numeric"
        return f"{_fault(reading)}, so the column is taken as text; {advice}"
    if len(odd) > 2 * _FEW_VALUES and sum(map(looks_like_time, counts)) > 0.9 * len(counts):
        return (
            "is not read as a date, so the column is taken as text; write a date like "
            f"2024-12-31 and a time alone as a number, or give {option}"
        )
    frames = Counter(found.groups() for found in map(_FRAMED.fullmatch, odd) if found)
    if frames.total() > max(_FEW_VALUES, 0.6 * len(odd), 5 * len(frames)):
        advice = f"write the numbers alone, in one unit, or give {option}"
        return f"is not read as a number, so the column is taken as text; {advice}"
    return None


def _best(choices: Sequence[Reading], counts: Mapping[str, int]) -> tuple[Reading, list[str]]:
    """Return the first of the readings that fit the most cells, and the cells that it does not."""
    tried = []
    for reading in choices:
        odd = [text for text in counts if reading.number(text) is None]
        if not odd:
            return reading, odd
        tried.append((reading, odd))
    return min(tried, key=lambda pair: sum(map(counts.__getitem__, pair[1])))


def _unit(counts: Mapping[str, int]) -> str:
    """Return the commonest unit. Letters are none if some numbers lack them: 900 and 2K."""
    if all(map(PLAIN.fullmatch, counts)):
        return ""
    units = Counter[str]()
    for text, count in counts.items():
        if (amount := amount_in(text)) and any(amount.values.values()):
            units[amount.unit] += count
    signs = (
        u for u, _ in units.most_common() if u and (u == "%" or is_currency(u) or not units[""])
    )
    return next(signs, "")


def _decimal(corpus: Corpus, name: str, marks: Mapping[str, str]) -> str:
    """Return the decimal mark of a column that does not show it. Warn if that is a mere guess."""
    texts, others = corpus.columns[name], set(marks.values()) - {""}
    if len(others) == 1:
        return others.pop()
    usual = "," if corpus.has_semicolons else "."
    if (row := first_ambiguous(texts)) is None:
        return usual
    # Among numbers like 780, one like 1.200 has thousands.
    mark = "," if "," in texts[row] else "."
    has_hundreds = any(re.fullmatch(r"\D*[1-9]\d\d\D*", text) for text in texts)
    if mark == usual and not has_hundreds:
        return usual
    guess = mark if mark == "." and not has_hundreds else "," if mark == "." else "."
    [number] = Reading(NUMBER, guess, _unit(Counter(texts))).cells([texts[row]])
    fault = (
        f"may have thousands or decimals, and is read as {number}; if that is wrong, write one "
        f"number of the column so that it shows the decimal mark, like 1{'.,'[guess == '.']}5"
    )
    warn(str(cell_error(corpus, name, row, fault)))
    return guess


def _with_order(corpus: Corpus, name: str, reading: Reading) -> Reading:
    """Warn if the century is in doubt, or the order of day and month. With points the day leads."""
    texts = corpus.columns[name]
    both = {text: (date_in(text, "dmy"), date_in(text, "mdy")) for text in dict.fromkeys(texts)}
    for text in (text for text in both if (reading.number(text) or 0) >= _FAR_AHEAD):
        if not re.search(r"\d{4}", text):
            fault = "is read as a date after 2049; if that is wrong, write the years in full"
            warn(str(cell_error(corpus, name, texts.index(text), fault)))
            break
    unlike = {text: dates for text, dates in both.items() if dates[0] != dates[1]}
    if unlike and all(map(all, unlike.values())) and "." not in (first := next(iter(unlike))):
        fault = "is read with the day before the month; if that is wrong, write it like 2024-12-31"
        warn(str(cell_error(corpus, name, texts.index(first), fault)))
    return reading


def _words(texts: Sequence[str]) -> Reading:
    """Return the reading of a column of text or truth values.

    The commonest spelling stands for all those of a truth value, of a missing value, or of a number
    from Python. Other words that differ, such as 07 and 7, are kept apart.
    """
    counts = Counter(texts)
    ranked = [str(text) for text, _ in counts.most_common()]
    marks, strays = missing_marks(ranked), respellings(counts)
    words = [text for text in ranked if text not in marks and text not in strays]
    is_truth = bool(words) and all(text.lower() in TRUTHS for text in words)
    merged = set(map(meaning_of, words if is_truth else {t for t in texts if type(t) is Numeral}))
    values: dict[Hashable, str] = {}
    for text in words:
        values.setdefault(meaning_of(text) if merged and meaning_of(text) in merged else text, text)
    singles = sum(count == 1 for count in counts.values())
    is_open = singles > max(_FEW_NAMES, len(texts) / 4)
    kept = (text for text in values.values() if counts[text] > 1 or not is_open)
    kind = TRUTH if is_truth else TEXT
    return Reading(kind, missing=tuple(marks), values=(*kept, *marks[:1]), open=is_open)
