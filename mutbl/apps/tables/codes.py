"""Numbers that are no quantities: identifiers, and codes for a missing value such as -999."""

import re
from collections import Counter
from collections.abc import Mapping
from itertools import pairwise
from math import isfinite
from shlex import quote

from mutbl.apps.tables.numeric import NO_NUMBER, cell_error
from mutbl.apps.tables.readings import Reading
from mutbl.apps.tables.spellings import is_gap
from mutbl.corpus import Corpus
from mutbl.errors import warn
from mutbl.language.numbers import number_text

_NINES = re.compile(r"-?99+(\.9+)?")
_FEWEST_OTHERS = 6  # different numbers, to show the column's range
_FAR = 2  # times that range, unless the number is all nines
_FEWEST_ROWS = 20  # that cannot all differ or count up by chance
_FEWEST_KEYS = 200  # whole numbers that all differ, as measurements seldom do
_LEAST_ID = 10_000
_PADDED = re.compile("0(?=.{2})0*[1-9][0-9]*")  # 007, but not a month such as 07
_CODE_NAME = re.compile(r"(.* )?(id|identifier|code|zip|zipcode|postcode|fips)|id .*")
_MAY_NAME = re.compile(
    r"(?!.*(acid|lipid|oid|paid|humid|solid|quid|fluid|vid)$).{3,}id"
    r"|.* (no|nr|num|number|key)|.*(code|isbn|phone) ?[0-9]*|index|subject|patient|"
)  # the empty name is that of #
_ROW_NAME = re.compile(
    r"(s|sl|sr|serial|row|case|obs|record)? ?(no|nr|num|number|names?)?|index|unnamed 0"
)


def is_identifier(corpus: Corpus, name: str) -> bool:
    """Tell whether a column's numbers plainly only name something, and say so if they do."""
    numbers, words = _whole_numbers(corpus, name), _words(name)
    if len(set(numbers)) <= 2:
        return False
    are_distinct = len(set(numbers)) == len(numbers)
    count_up = sum(b == a + 1 for a, b in pairwise(numbers)) > 0.9 * len(numbers)
    names_rows = (are_distinct or count_up) and words != "s" and _ROW_NAME.fullmatch(words)
    if not (_CODE_NAME.fullmatch(words) or names_rows):
        return False
    warn(
        f"{corpus.source}: the column {name} seems to hold identifiers, so its numbers are taken "
        f"as text; confirm that with {quote(f'--numeric=-{name}')}, or list all the numeric "
        "columns with --numeric"
    )
    return True


def check_quantity(corpus: Corpus, name: str) -> None:
    """Warn if a column of numbers may hold identifiers, though the signs are too weak to tell."""
    texts, numbers = corpus.columns[name], _whole_numbers(corpus, name)
    kinds = len(set(numbers))
    is_named = _MAY_NAME.fullmatch(_words(name)) and len(set(texts)) > _FEWEST_ROWS
    is_key = False
    if kinds > _FEWEST_ROWS and name == next(iter(corpus.columns)):
        are_long = kinds > 0.9 * len(numbers) and min(numbers) >= _LEAST_ID
        are_groups = numbers[0] <= 1 and sum(b < a for a, b in pairwise(numbers)) < kinds / 20
        is_key = are_long or are_groups or kinds == len(numbers) > _FEWEST_KEYS
    if is_named or is_key or (kinds > 2 and any(map(_PADDED.fullmatch, texts))):
        row = next(row for row, text in enumerate(texts) if not is_gap(text))
        option = quote(f"--numeric=-{name}")
        fault = f"is read as a quantity; if it is an identifier or a code, give {option}"
        warn(str(cell_error(corpus, name, row, fault)))


def _whole_numbers(corpus: Corpus, name: str) -> list[int]:
    """Return a column's whole numbers, if it has little else and the table is not tiny."""
    texts = [text for text in corpus.columns[name] if text.isdecimal() or not is_gap(text)]
    numbers = [int(text) for text in texts if text.isdecimal() and len(text) < 30]
    are_enough = len(numbers) >= max(0.9 * len(texts), _FEWEST_ROWS) and len(corpus.columns) > 2
    return numbers if are_enough else []


def _words(name: str) -> str:
    """Return a name such as CustomerId or customer_id as customer id."""
    return " ".join(re.findall(r"[^\W_]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", name))).lower()


def check_codes(corpus: Corpus, readings: Mapping[str, Reading]) -> None:
    """Warn once of each code. It stays a number, since a rule can still set it apart."""
    found: dict[float, list[tuple[str, str]]] = {}
    for name, reading in readings.items():
        texts = Counter(corpus.columns[name])
        spelt, counts = dict[float, str](), Counter[float]()
        for text, count in texts.items():
            # Infinity is read as the largest float, and is no code.
            if (number := reading.number(text)) is not None and isfinite(2 * number):
                spelt.setdefault(number, text)
                counts[number] += count
        for code in _codes(counts):
            found.setdefault(code, []).append((name, spelt[code]))
    for (name, text), *others in found.values():
        also = f" (as in {', '.join(other for other, _ in others)})" * bool(others)
        fault = (
            f"lies far from the other numbers{also}, and is read as a number; "
            f"if it marks a missing value, write {NO_NUMBER} instead"
        )
        warn(str(cell_error(corpus, name, corpus.columns[name].index(text), fault)))


def _codes(counts: Mapping[float, int]) -> list[float]:
    """Return the least or the greatest number if it stands apart, and is all nines or recurs."""
    numbers = sorted(counts)
    if len(counts) <= _FEWEST_OTHERS:
        negatives = [number for number in numbers if number < 0]
        return (
            negatives if len(negatives) == 1 and _NINES.fullmatch(number_text(*negatives)) else []
        )
    codes = []
    for end, near, *_, far, other_end in (numbers, numbers[::-1]):
        is_nines = _NINES.fullmatch(number_text(end)) is not None
        span = abs(near - (far if _NINES.fullmatch(number_text(other_end)) else other_end))
        is_far = abs(end - near) > (1 if is_nines else _FAR) * span
        if (is_far and (is_nines or counts[end] > 2)) or (is_nines and end < 0 <= near):
            codes.append(end)
    return codes
