"""Deaths are set against the population for just the time in which they were counted."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from data.uploads import UploadError
from data.uploads.words.periods import is_part_of_year, is_whole_year
from tests.uploads.samples import (
    AGES,
    DEATHS,
    HEADER,
    POPULATION,
    RATES,
    ROWS,
    by_age,
    counts,
    csv,
    noted,
    read,
    xlsx,
)

EXPECTED = (AGES, DEATHS, POPULATION)
HALF = [(a, d // 2, p) for a, d, p in ROWS]
SPAN = "Start Date;End Date"


def labelled(headings, *labels, part=None):
    rows = [(label, *row) for label in labels for row in ROWS]
    parts = [(part, *row) for row in HALF if part]
    return csv([(headings, *HEADER), *parts, *rows], separator=";")


@pytest.mark.parametrize(
    ("headings", "label"),
    [
        *(("Year;Month", f"2020;{month}") for month in ("January-June", "March", 3, 12)),
        *(("Quarter", "Q1"), ("MMWR Week", 14), ("Monat", "März"), ("Trimestre", "T1")),
        *(("Semana", "1-26"), ("Week ending", "2020-04-04"), ("Year;Period", "2020;Jan-Jun")),
        *(("Period", label) for label in ("2020-Q1", "2020M03", "2020-W14", "2020-03", "H1 2020")),
        *(("Period", label) for label in ("March 2020", "01.01.2020 - 30.06.2020", "2020T2")),
        *(("Jahr", "1. Halbjahr 2020"), ("Année", "2024 (partielle)"), ("Year", "2024 YTD")),
        *(("Year", "2024 (Provisional and Partial)"), ("Periodo", "enero a junio de 2020")),
        *(("Zeitraum", "2020-Q1"), ("Date range", "01/01/2020 - 06/30/2020")),
        *((SPAN, "01/01/2020;06/30/2020"), (SPAN, "2020-01-01;2023-09-23")),
        *(("Date de début;Date de fin", "01/03/2020;31/05/2020"), ("From month;To month", "1;6")),
    ],
)
def test_part_of_a_year_is_refused_unless_the_user_ignores_the_column(headings, label):
    file, column = labelled(headings, label), headings.split(";")[-1]
    with pytest.raises(UploadError, match=f'table.csv, column "{column}".*no whole year.*export'):
        read(file)
    assert counts(read(file, roles={file.name: {column: "ignore"}})) == EXPECTED


@pytest.mark.parametrize(
    ("headings", "label"),
    [
        *(("Year;Month", f"2020;{m}") for m in ("Total", "January-December", "1-12", "All", "")),
        *(("Year;Quarter", "2020;Q1-Q4"), ("Jahr;Monat", "2020;Insgesamt")),
        *(("Period", label) for label in ("Jan-Dec 2020", "Year ending June 2020", "1 July 2020")),
        *(("Year", "2020 (provisional)"), ("Year;Release month", "2020;March")),
        *((SPAN, "01/01/2020;12/31/2020"), (SPAN, "01.01.2020;31.12.2020")),
        *((SPAN, "1 January 2020;31 December 2020"), (f"Year;{SPAN}", "2020;1/1/20;12/31/20")),
        ("Start week;End Week", "01/04/2020;01/02/2021"),
    ],
)
def test_a_whole_year_is_read(headings, label):
    understood = read(labelled(headings, label))
    assert (understood.year, counts(understood)) == ("2020", EXPECTED)


@pytest.mark.parametrize(
    ("headings", "whole", "part"),
    [
        ("Year;Month", "{};Total", "2024;March"),
        ("Year;Month", "{};", "2024;3"),
        ("Year;Year Code", "{0};{0}", "2024 (provisional and partial);2024"),
        ("Period", "{}", "2023-Q1"),
        (SPAN, "01/01/{0};12/31/{0}", "01/01/2024;06/30/2024"),
    ],
)
def test_parts_are_left_out_beside_whole_years(headings, whole, part):
    understood = read(labelled(headings, *map(whole.format, (2022, 2023)), part=part))
    assert (understood.years, counts(understood)) == (("2022", "2023"), EXPECTED)
    assert noted(understood, "were left out")


PARTIAL = "2024 (partial)"
YEARS_ELSEWHERE = {
    "across": csv(
        [
            ("age", "deaths 2023", f"deaths {PARTIAL}", "population"),
            *((a, d, d // 2, p) for a, d, p in ROWS),
        ]
    ),
    "sections": csv([HEADER, ("2023",), *ROWS, (PARTIAL,), *HALF]),
    "sheets": xlsx({"2023": [HEADER, *ROWS], PARTIAL: [HEADER, *HALF]}),
}


@pytest.mark.parametrize("layout", YEARS_ELSEWHERE)
def test_a_partial_year_is_left_out_in_any_layout(layout):
    understood = read(YEARS_ELSEWHERE[layout])
    assert (understood.years, counts(understood)) == (("2023",), EXPECTED)
    assert noted(understood, PARTIAL)


def test_a_section_for_part_of_a_year_is_refused():
    with pytest.raises(UploadError, match="headed by parts of a year"):
        read(csv([HEADER, (PARTIAL,), *HALF]))


def test_a_title_shows_part_of_a_year():
    with pytest.raises(UploadError, match="covers only part of a year"):
        read(csv([("Deaths from January to June 2020",), (), HEADER, *HALF]))


@pytest.mark.parametrize(("headings", "label"), [("Period", "2020-Q3"), ("Month", "July")])
def test_a_population_may_be_counted_in_any_month(headings, label):
    people = csv([(headings, "age", "population"), *((label, a, p) for a, _, p in ROWS)])
    assert counts(read(by_age("deaths", DEATHS), people)) == EXPECTED


@given(st.text() | st.from_regex(r"(\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4} ){2}", fullmatch=True))
def test_any_label_gets_an_answer(label):
    assert {is_part_of_year(label), is_whole_year(label)} <= {True, False}


def pooled(header, deaths, people, *labels):
    rows = ((*labels, a, deaths * d, people * p) for a, d, p in ROWS)
    return csv([(header,), *rows])


@pytest.mark.parametrize(
    "file",
    [
        pooled("age,Deaths 2018-2020,Population", 3, 1),
        pooled("age,Deaths 2018-2020,Population 2019", 3, 1),
        pooled("Period,age,Deaths,Mid-year population", 3, 1, "2018-2020"),
        pooled("Period,age,Deaths,Population", 3, 1, "2018-2020"),
        pooled("Start year,End year,age,Deaths,Population", 3, 1, 2018, 2020),
        pooled("Start date,End date,age,Deaths,Population", 3, 1, "2018-01-01", "2020-12-31"),
    ],
)
def test_the_deaths_of_three_years_are_not_set_against_one(file):
    with pytest.raises(UploadError, match=r'column "Deaths.*"person-years 2018-2020"'):
        read(file)


def test_mean_deaths_are_not_set_against_person_years():
    with pytest.raises(UploadError, match="Give the deaths as a sum too"):
        read(pooled("age,Mean deaths 2018-2020,Person-years", 1, 3))


@pytest.mark.parametrize(
    ("file", "roles"),
    [
        (pooled("age,Deaths 2018-2020,person-years 2018-2020", 3, 3), {}),
        (pooled("Year,age,Deaths,Mid-year population", 1, 1, "2019/20"), {}),
        (pooled("age,Deaths 2018-2020,Exposure", 3, 3), {}),
        (pooled("age,mean deaths 2018-2020,Population", 1, 1), {}),
        (pooled("Period,age,Deaths,Population", 3, 3, "2018-2020"), {}),
        (pooled("age,Deaths 2018-2020,Pop", 3, 3), {"Pop": "population_summed"}),
        (pooled("age,Deaths 2018-2020,Pop", 1, 1), {"Deaths 2018-2020": "deaths_yearly"}),
    ],
)
def test_a_period_is_read_where_both_counts_cover_it_alike(file, roles):
    assert read(file, roles={file.name: roles}).population.rates == pytest.approx(RATES)
