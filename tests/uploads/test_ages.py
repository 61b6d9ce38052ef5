import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from data.uploads.words.ages import OLDEST_AGE, AgeGroup, AgeMarker, read_age

SPELLINGS = {
    "0": "0|0.0|<1|< 1 year|&lt;1 year|Under 1|unter 1 Jahr|Moins d'un an|Menores de un año|Y_LT1"
    "|Less than 1 year|0 an|AGELT1|Age at time of death, under 1 year",
    "7": "7|007|7 years|7-Jährige|7 ans|7 años|Y7|\uff17|Age 7",
    "0-4": "0-4|00-04|Under 5 years|Y_LT5|0 to 4 years|[0,5)|<=4|0_4",
    "5-9": "5-9|5 – 9|5 to 9 years|5 bis unter 10 Jahre|De 5 a 9 años|5 à 9 ans|Y5-9|Y5T9|Aged 5-9"
    '|="5-9"|\'5-9|5-9 years (a)|5- bis 9-Jährige',
    "85+": "85+|85 +|85 and over|85 years or older|85 Jahre und mehr|85 Jahre und älter|Y_GE85|≥85"
    "|85 ans ou plus|85 y más años|85plus|85-|85-999|>=85|85+*|AGE85PLUS",
}
DATES = {
    "1-4": "4-Jan|01. Apr|2024-01-04|1/4/2024|01.04.2024|04-janv",
    "5-9": "9-May|05. Sep|2021-09-05 00:00:00|5/9/23|09-mai|45421",
    "10-14": "Oct-14|Okt 14|14-Oct|2014-10-01|01.10.2014|10/14/2024|41913",
}


@pytest.mark.parametrize(
    ("label", "group"),
    [
        (label, group)
        for group, labels in [*SPELLINGS.items(), *DATES.items()]
        for label in labels.split("|")
    ],
)
def test_reads_the_usual_spellings_and_excels_dates(label, group):
    assert str(read_age(label)) == group


@pytest.mark.parametrize(
    ("label", "marker"),
    [
        *((label, AgeMarker.TOTAL) for label in ("Total", "All ages", "Insgesamt", "999")),
        *((label, AgeMarker.UNKNOWN) for label in ("UNK", "Not Stated", "Alter unbekannt")),
        ("Y_OPEN", AgeMarker.REST),
        ("Median age", AgeMarker.STATISTIC),
    ],
)
def test_reads_markers(label, marker):
    assert read_age(label) is marker


@pytest.mark.parametrize(
    "label", ["", "-5", "9-3", "2019", "131", "2.5", "3 months", "< 28 days", "31.12.2019", "<0"]
)
def test_other_text_is_no_age(label):
    assert read_age(label) is None


@given(st.text() | st.text("0123456789-+<>=_/. Yajnmoct[,)²٣"))
def test_any_text_gives_a_sound_group_or_none(label):
    age = read_age(label)
    if isinstance(age, AgeGroup):
        assert 0 <= age.first < age.end
        assert age.first <= OLDEST_AGE
    else:
        assert age is None or isinstance(age, AgeMarker)


@given(st.integers(0, 100), st.integers(2, 20) | st.just(math.inf))
def test_a_written_group_reads_back(first, width):
    group = AgeGroup(first, first + width)
    assert read_age(str(group)) == group
