import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from components import wording
from components.charts.theme import numbers
from components.tables import as_csv
from model.estimate import Estimate


@pytest.mark.parametrize(
    ("show", "number", "text"),
    [
        (wording.duration, 1.234, "1.2 years"),
        (wording.duration, 0.999, "1.0 years"),
        (wording.duration, 5 / 12, "5.0 months"),
        (wording.duration, -0.02, "7.3 days"),
        (wording.duration, 0, "0 days"),
        (wording.count, 772_345, "770,000"),
        (wording.count, 999_999, "1.0 million"),
        (wording.count, 0.3, "almost 0"),
        (wording.chance, 0.00595, "1 in 170"),
        (wording.percent, 0.000161, "0.016%"),
    ],
)
def test_numbers_are_rounded_to_what_the_data_can_bear(show, number, text):
    assert show(number) == text


def figure(*variants):
    return Estimate.of(np.array(variants, dtype=float))


@pytest.mark.parametrize(
    ("variants", "text"),
    [
        ([1.3, 0.7, 2.4], "about 1.3 years lost (range 0.7 to 2.4 years)"),
        (
            [0.02, -1.9, 2],
            "about as expected (best estimate almost 0, range 1.9 years gained to 2.0 years lost)",
        ),
        ([-3, -4, -2], "about 3.0 years gained (range 2.0 to 4.0 years)"),
        ([0.95, -0.0047, 1.9], "probably about 0.9 years lost (range about 0 to 1.9 years lost)"),
        ([0.123, 0.071, 0.267], "about 45 days lost (range 26 to 98 days)"),
        ([0.99], "about 1.0 years lost"),
        ([1.97], "about 2.0 years lost"),
    ],
)
def test_a_length_of_time_and_its_range_share_a_unit(variants, text):
    worded = wording.years(figure(*variants))
    assert worded.verdict + worded.bracketed == text


@pytest.mark.parametrize(
    ("value", "verdict"),
    [
        (100, "about 100 more"),
        (90, "probably about 90 more"),
        (50, "probably about 50 more"),
        (49, "about as expected"),
        (-49, "about as expected"),
        (-50, "probably about 50 fewer"),
    ],
)
def test_doubt_is_worded_by_the_estimate_against_its_half_width(value, verdict):
    assert wording.counted(figure(value, value - 100, value + 100)).verdict == verdict


SIZES = st.builds(
    lambda digits, power: digits * 10.0**power, st.floats(1, 9.999), st.integers(-7, 9)
)
SIGNED = st.one_of(st.just(0.0), SIZES, SIZES.map(lambda size: -size))
NUMBER = r"(almost 0|about 0|\d[\d,]*(?:\.\d+)?)"
IN_THE_BASE_UNIT = {
    wording.years: {"year": 1, "month": 1 / 12, "day": 1 / 365.25, "hour": 1 / 8766}
    | {"minute": 1 / 525_960, "second": 1 / 31_557_600},
    wording.counted: {"": 1, "million": 1e6, "billion": 1e9},
}


@settings(max_examples=1500)
@given(st.sampled_from(list(IN_THE_BASE_UNIT)), SIGNED, SIGNED, SIGNED)
def test_any_figure_reads_back_as_itself_in_one_unit(word, value, one_end, other_end):
    estimate = figure(value, one_end, other_end)
    worded, units = word(estimate, "up", "down"), IN_THE_BASE_UNIT[word]
    text = f"{worded.size} {worded.span}"
    assert not re.search(r"[-−]|\de|nan|inf|(?<![.,\d])(1 \w+s\b|0\.\d\d)", text)
    (unit,) = {name for name in units if name and name in text} or {""}
    said = re.findall(NUMBER, text)
    assert (
        len({len(each.partition(".")[2]) for each in said if each[0] != "a" and each != "0"}) <= 1
    )

    spans_zero = estimate.lower < 0 < estimate.upper
    assert (worded.is_clear, worded.is_gain) == (not spans_zero, value < 0)
    ends = [abs(estimate.lower), abs(estimate.upper)]
    if not spans_zero or said[1:2] == ["about 0"]:
        ends.sort()
    elif worded.span:
        assert re.fullmatch(".+ down to .+ up", worded.span)
    # Each is right to the digits that the figure itself can bear.
    reach = max(ends) if spans_zero or not value else abs(value)
    allowed = 0.5001 * units[unit] if word is wording.years else max(0.5001, 0.0501 * reach)
    for number, true in zip(said, [abs(value), *ends], strict=False):
        read = 0 if number[0] == "a" else float(number.replace(",", "")) * units[unit]
        assert abs(read - true) <= allowed + 1e-12 * true
    if worded.is_clear and value and word is wording.years:
        assert said[0] != "almost 0"


@given(st.floats(-1e12, 1e12))
def test_a_charts_numbers_keep_four_digits(number):
    assert numbers([number, np.nan]) == [pytest.approx(number, rel=5.01e-4, abs=1e-11), None]


def test_a_spreadsheet_gets_labels_as_text_and_numbers_as_numbers():
    assert as_csv(["=1+1", " @x"], [["-2 towns", -2.5]]) == "'=1+1,' @x\r\n'-2 towns,-2.5\r\n"
