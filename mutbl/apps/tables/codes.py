"""Numbers that are likely to be codes for a missing value, such as -999 among ages."""

import re
from collections import Counter
from collections.abc import Mapping
from math import isfinite

from mutbl.apps.tables.numeric import NO_NUMBER, cell_error
from mutbl.apps.tables.readings import Reading
from mutbl.corpus import Corpus
from mutbl.errors import warn
from mutbl.language.numbers import number_text

_NINES = re.compile(r"-?99+(\.9+)?")
_FEWEST_OTHERS = 6  # different numbers, to show the column's range
_FAR = 2  # times that range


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
    if len(counts) <= _FEWEST_OTHERS:
        return []
    numbers = sorted(counts)
    codes = []
    for end, near, *_, far, other_end in (numbers, numbers[::-1]):
        is_nines = _NINES.fullmatch(number_text(end)) is not None
        span = abs(near - (far if _NINES.fullmatch(number_text(other_end)) else other_end))
        is_far = abs(end - near) > _FAR * span
        if (is_far and (is_nines or counts[end] > 2)) or (is_nines and end < 0 <= near):
            codes.append(end)
    return codes
