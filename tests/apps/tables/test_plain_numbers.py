"""The short cut for plain numbers gives what the full reading does."""

from hypothesis import given
from hypothesis import strategies as st

from mutbl.apps.tables.readings import NUMBER, Reading, decimal_mark
from mutbl.apps.tables.spellings import PLAIN, amount_in


@given(st.from_regex(PLAIN, fullmatch=True), st.sampled_from(".,"))
def test_a_plain_number_has_one_value_and_no_unit(text, mark):
    amount, number = amount_in(text), Reading(NUMBER, decimal=mark).number(text)
    assert ({*map(repr, amount.values.values())}, amount.unit) == ({repr(number)}, "")
    assert decimal_mark([text]) == "." * ("." in text)


def test_plain_numbers_count_for_the_decimal_point():
    assert decimal_mark(["1.5", "2.25", "3,5", "7"]) == "."
    assert decimal_mark(["1.5", "2,25", "3,5", "7"]) == ","
