"""How people write numbers, dates, truth values and missing values in the cells of a table."""

import re
import sys
import unicodedata
from collections.abc import Hashable, Mapping
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from mutbl.language.numbers import Numeral, number_in

TRUTHS = {"true": 1, "false": 0, "yes": 1, "no": 0}
MISSING = {"", "?", "na", "n/a", "#n/a", "nan", "<na>"}  # in any column, and in any case

_NOTHING = {"none", "null", "nat", "n.a.", "\\n"}  # among words, these may be meant as words
_MONTHS = "january february march april may june july august september october november december"
_RARE = 5  # times fewer than the usual spelling
_MAGNITUDES = {"k": "e3", "m": "e6", "b": "e9", "bn": "e9"}  # after a sum of money, as in $5M
_LARGEST = sys.float_info.max  # it stands for infinity, and is above every bound

_SIGNS = str.maketrans("−–’\u00a0\u2009\u202f", "--'   ")
# A number that needs no interpreting: it has no unit, and its point can only be a decimal one.
PLAIN = re.compile(r"-?[0-9]{1,99}|-?[0-9]{1,99}\.([0-9]{1,2}|[0-9]{4,})")
_INFINITY = re.compile(r"[-+]?(inf|infinity|∞)", re.IGNORECASE)
_AMOUNT = re.compile(
    r"(?P<sign>[-+]?)(?P<before>[A-Z]{0,3}[^\w\s.,+-]|[A-Z]{3} |) ?(?P<late_sign>[-+]?)"
    r"(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?\.?)(?P<exponent>[eE][-+]?\d+|)"
    r" ?(?P<after>[^\w\s.,+-]|°?[^\W\d_]{1,12}(?:/[^\W\d_]+)?\.?|)"
)
# The digits of a number, for each decimal mark. The other mark may part the thousands.
_DIGITS = {
    mark: re.compile(
        rf"(\d*|[1-9]\d{{0,2}}(?:[{other}' ]\d{{2,3}})*([{other}' ])\d{{3}})([{mark}]\d*)?"
    )
    for mark, other in (".,", ",.")
}
_DATE_FRILLS = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]? |(?<=\d)(st|nd|rd|th)\b")
_DATE = re.compile(
    r"(\d{1,4}|[a-z]{3,9})([-./ ]) ?(\d\d?|[a-z]{3,9}),?\2 ?(\d{1,4})"
    r"(?:,?[t ](\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?([ap]m)? ?(?:z|utc|[-+]\d\d(?::?\d\d)?)?)?"
)


class Amount(NamedTuple):
    """A number as it is written. `values` has its value for each decimal mark that it allows."""

    values: dict[str, float]
    unit: str = ""

    @property
    def is_ambiguous(self) -> bool:
        """Whether its value depends on the decimal mark, as that of 1.200 does."""
        return len(set(self.values.values())) > 1


def amount_in(text: str) -> Amount | None:
    """Return the number in a cell, such as 1 200,5 or 12% or (€ 40), or else None."""
    if _INFINITY.fullmatch(plain := text.translate(_SIGNS).strip()):
        return Amount(dict.fromkeys(".,", -_LARGEST if plain[0] == "-" else _LARGEST))
    if isinstance(text, Numeral) or PLAIN.fullmatch(text):
        number, marks = number_in(text), "." if "." in text else ".,"
        return None if number is None else Amount(dict.fromkeys(marks, number))
    is_debit = plain.startswith("(") and plain.endswith(")")
    found = _AMOUNT.fullmatch(plain[1:-1] if is_debit else plain)
    if not found or not (found["before"][-1:] in ("", " ", "%") or is_currency(found["before"])):
        return None
    sign, values = "-" * is_debit + found["sign"] + found["late_sign"], {}
    exponent, after = found["exponent"], found["after"]
    if found["before"] and not exponent and after.lower() in _MAGNITUDES:
        exponent, after = _MAGNITUDES[after.lower()], ""
    for mark, pattern in _DIGITS.items():
        parts = pattern.fullmatch(found["digits"])
        if parts and not (parts[2] and found["exponent"]):
            whole, fraction = re.sub(r"\D", "", parts[1]), parts[3] or ""
            if (number := number_in(sign + whole + fraction + exponent)) is not None:
                values[mark] = number
    return Amount(values, (found["before"] + after).strip()) if values else None


def is_currency(unit: str) -> bool:
    return any(unicodedata.category(sign) == "Sc" for sign in unit)


def date_in(text: str, order: str) -> float | None:
    """Return a date as a number like 20241231.2359, or else None.

    The `order`, "dmy" or "mdy", is for a date such as 01/02/2024, which does not show its own.
    """
    if not (found := _DATE.fullmatch(_DATE_FRILLS.sub("", text.strip().lower()))):
        return None
    parts = found[1], found[3], found[4]
    if parts[0].isalpha() or parts[1].isalpha():
        order = "mdy" if parts[0].isalpha() else "dmy"
    order = "ymd" if len(parts[0]) == 4 and parts[0].isdigit() else order
    year, month, day = (parts[order.index(letter)] for letter in "ymd")
    hour, minute, second = (int(each or 0) for each in found.group(5, 6, 7))
    hour = hour % 12 + 12 * (found[8] == "pm") if found[8] else hour
    if len(year) == 2:
        year = ("19" if year > "68" else "20") + year
    for number, name in enumerate(_MONTHS.split(), 1):
        month = str(number) if name.startswith(month) else month
    try:
        moment = datetime(int(year), int(month), int(day), hour, minute, second)
    except ValueError:
        return None
    return float(f"{moment:%Y%m%d.%H%M%S}") if len(year) == 4 else None


def looks_like_time(text: str) -> bool:
    """Tell whether a cell is largely digits, among them a year or a time of day."""
    has_time = re.search(r"(?<!\d)((19|20)\d\d|\d\d?:\d\d)(?!\d)", text) is not None
    return has_time and 4 * sum(map(str.isdigit, text)) > len(text)


def is_gap(text: str) -> bool:
    """Tell whether a cell among numbers or dates marks a missing one, as NA, null or -- does."""
    word = text.strip().lower()
    return word in MISSING or word in _NOTHING or not word.strip("-–—.:*_")


def meaning_of(text: str) -> Hashable:
    """Return what the spellings of one value share, such as TRUE, True, 1 and 1.0."""
    word = " ".join(unicodedata.normalize("NFKC", text).split()).casefold()
    if word in MISSING or word in _NOTHING:
        return None
    if number_in(word) is not None and len(word) < 100:
        return Decimal(word.translate(_SIGNS).replace(",", "."))
    return TRUTHS.get(word, date_in(word, "ymd") or word.removesuffix("."))


def respellings(counts: Mapping[str, int]) -> dict[str, str]:
    """Return for each stray spelling of a word, such as one Good among many good, the usual one."""
    usual: dict[Hashable, str] = {}
    found = {}
    for text in sorted(counts, key=counts.__getitem__, reverse=True):
        if isinstance(meaning := meaning_of(text), str) or text.lower() in ("true", "false"):
            first = usual.setdefault(meaning, text)
            is_rare = len(text) > 2 and counts[text] * _RARE <= counts[first]
            looks_same = unicodedata.normalize("NFC", text) == unicodedata.normalize("NFC", first)
            if text != first and (is_rare or looks_same or meaning in (0, 1)):
                found[text] = first
    return found
