"""Invented numbers, each file in the layout of a real one that is easy to misread."""

import pytest

from data.uploads import UploadError, read_ifr_curve
from model.uploaded import understand
from tests.uploads.samples import assert_reads_back, life_expectancy, made_up, read

UNNAMED = "Examplia_Population_Observation_M.csv"
READABLE = [
    (["unit_row_rate.csv"], {"sex": "male"}, 76.30),
    (["commutation_columns.csv"], {}, 76.30),
    (["place_and_sex_in_sheet_name.xlsx"], {"place": "Examplia"}, 79.24),
    (["place_and_sex_in_sheet_name.xlsx"], {"place": "Northland"}, 77.20),
    (["ages_across_under_caption.csv"], {"year": "2019"}, 80.42),
    (["age_as_section_row.csv", "deaths_plain.csv"], {}, 79.24),
    (["pxweb_deaths_blank_labels.csv", "population_by_sex.csv"], {"sex": "female"}, 80.42),
    (["umlauts_lost_deaths.csv", "population_single_years.csv"], {}, 79.24),
    (["hmdhfdplus_population.csv", "deaths_plain.csv"], {}, 79.24),
    (["table_folded_in_two.csv"], {}, 79.24),
    (["rate_headed_M.csv"], {}, 79.24),
    (["rates_beside_expected_deaths.csv"], {"sex": "male"}, 76.30),
    ([UNNAMED], {"numbers": {UNNAMED: "probability"}}, 76.30),
    ([UNNAMED], {"roles": {UNNAMED: {"2019": "probability"}}}, 76.30),
]


@pytest.mark.parametrize(("names", "choices", "expected"), READABLE)
def test_life_expectancy_is_the_true_one(names, choices, expected):
    understood = read(*made_up(*names), **choices)
    assert life_expectancy(understood) == pytest.approx(expected, abs=0.1)
    assert_reads_back(understood)


@pytest.mark.parametrize(("names", "choices", "expected"), READABLE)
def test_the_guesses_are_a_specification_that_reads_the_same(names, choices, expected):
    understood = read(*made_up(*names), **choices)
    assert understand(made_up(*names), understood.choices).population == understood.population


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("gbd_prevalence_rate.csv", '"Prevalence" is not mortality'),
        ("broad_age_groups.csv", r"too wide for a life table: 0-64, 65-79, 80\+.*years too low"),
        (UNNAMED, r'what are the numbers in column "2018", "2019"\?'),
    ],
)
def test_what_would_be_wrong_is_refused(name, message):
    with pytest.raises(UploadError, match=message):
        read(*made_up(name))


def test_actuarial_sums_are_neither_deaths_nor_people():
    understood = read(*made_up("commutation_columns.csv"))
    assert (understood.population.deaths, understood.population.population) == (None, None)
    assert understood.confirmations[0] == "The file says 76.3; we get 76.30."


def test_fatality_rates_are_what_their_cells_show():
    assert read_ifr_curve(*made_up("ifr_percent_cells.xlsx")).central[-1] == pytest.approx(0.078)
