import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from data.uploads.words.numerals import find_notation, read_number


def read_column(cells, fractional=False):
    notation = find_notation(cells, fractional=fractional)
    return [read_number(cell, notation) for cell in cells]


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["977", "5.813"], [977, 5813]),
        (["977", "5,813"], [977, 5813]),
        (["0.5", "5.813"], [0.5, 5.813]),
        (["1.234,5", "5,813"], [1234.5, 5.813]),
        (["1,234,567", "5,813"], [1234567, 5813]),
        (["1 234,5", "1\u202f234", "1'234"], [1234.5, 1234, 1234]),
        (["1.5e3", "1,5E-02", ".5"], [1500, 0.015, 0.5]),
        (["12 p", "4.1 (Unreliable)", "7*", "12²"], [12, 4.1, 7, 12]),
    ],
)
def test_reads_a_column_in_its_own_notation(cells, values):
    assert read_column(cells) == values


def test_rates_that_all_have_three_decimals_are_not_thousands():
    assert read_column(["1.250", "52.813"], fractional=True) == [1.25, 52.813]


def test_a_doubtful_cell_is_unreadable_where_notations_are_mixed():
    assert read_column(["1,5", "2.5", "5.813"]) == [1.5, 2.5, None]


@pytest.mark.parametrize(
    "cell", ["", "inf", "1e999", "1_000", "12 34", "1,23,4", "<5", "5k", "1-4"]
)
def test_other_text_is_no_number(cell):
    assert read_column([cell]) == [None]


@given(st.lists(st.text() | st.text("0123456789.,e+- '%²")), st.booleans())
def test_any_text_gives_a_finite_number_or_none(cells, fractional):
    assert all(value is None or math.isfinite(value) for value in read_column(cells, fractional))


@given(
    st.lists(st.integers(0, 10**11), min_size=1),
    st.sampled_from([",.", ".,", " ,", "'."]),
    st.sampled_from([0, 1, 2, 4]),
)
def test_a_formatted_column_reads_back(digits, marks, decimals):
    values = [number / 10**decimals for number in digits]
    cells = [f"{value:,.{decimals}f}".translate(str.maketrans(",.", marks)) for value in values]
    assert read_column(cells) == values
