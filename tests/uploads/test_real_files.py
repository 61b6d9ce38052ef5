"""Unchanged downloads, against their publishers' own life expectancies."""

import pytest

from data.uploads import UploadError, UserFile
from model.confidence import life_expectancy_intervals
from tests.uploads.samples import assert_reads_back, by_age, life_expectancy, read


@pytest.fixture
def files(reference_dir):
    def matching(pattern):
        paths = sorted(reference_dir.glob(pattern))
        return [UserFile(f"file {n}", path.read_bytes()) for n, path in enumerate(paths)]

    return matching


@pytest.mark.parametrize(
    ("pattern", "year", "sex", "expected"),
    [
        ("hmd_USA*", "2019", None, 78.96),
        ("hmd_USA*", "2020", "both", 77.06),
        ("hmd_AUS*", "2019", "female", 85.28),
        ("hmd_AUS*", "2019", "male", 81.20),
        ("destatis*", "2019", "both", 81.34),
        ("ons*", "2017-2019", "male", 79.37),
        ("ons*", "2017-2019", "female", 83.06),
        ("who*", "2016", "male", 76.0),
        ("who*", "2016", "female", 81.0),
        ("ssa*", "2019", None, 76.34),
        ("scb*", "2019", None, 83.05),
        ("nchs*", None, None, 78.85),
    ],
)
def test_life_expectancy_is_the_publishers(files, pattern, year, sex, expected):
    understood = read(*files(f"user-files/{pattern}")[::-1], year=year, sex=sex)
    assert life_expectancy(understood) == pytest.approx(expected, abs=0.1)
    assert not understood.warnings
    assert_reads_back(understood)


@pytest.mark.parametrize(
    ("pattern", "place", "sex", "expected"),
    [
        ("abs*", "Australia", "male", 81.07),
        ("abs*", "New South Wales", "male", 81.16),
        ("statcan*", "Canada", "both", 82.0),
    ],
)
def test_a_sheet_for_each_place(files, pattern, place, sex, expected):
    understood = read(*files(f"user-files/{pattern}"), place=place, sex=sex)
    assert life_expectancy(understood) == pytest.approx(expected, abs=0.1)
    assert understood.confirmations[0].startswith(f"The file says {expected:g}; we get")
    assert (understood.population.name, understood.warnings) == (place, ())


def test_insee_counts_the_age_reached_in_the_year(files):
    understood = read(*files("user-files/insee*"), year="2019", sex="female")
    assert life_expectancy(understood) == pytest.approx(85.5, abs=0.2)
    assert_reads_back(understood)


def test_swedens_deaths_show_when_its_population_was_counted(files):
    assert read(*files("user-files/scb*"), year="2019").population_date == "end"


@pytest.mark.parametrize(
    ("pattern", "name"), [("destatis*", "Deutschland"), ("ons*", "Your population")]
)
def test_the_name_is_a_place_in_the_title_and_never_the_file_or_the_office(files, pattern, name):
    assert read(*files(f"user-files/{pattern}")).population.name == name


@pytest.mark.parametrize(
    ("pattern", "message"),
    [
        ("user-files/wonder_hispanic*", "no population from age 85.*Ten-Year Age Groups"),
        ("user-files/wonder_age10*", "ages stop at 24"),
        ("user-files/ine*", "population.* missing"),
        ("user-files/un_wpp*", "deaths or rates are missing"),
        ("user-files/eurostat*", "holds life expectancies, not deaths or rates"),
        ("sources/us-complete/wonder*/all.txt", "no population from age 85"),
        ("sources/us-complete/wonder*/50.txt", "gap.*hide zeros and small counts"),
    ],
)
def test_an_unusable_download_is_refused_with_its_reason(files, pattern, message):
    with pytest.raises(UploadError, match=message):
        read(*files(pattern))


@pytest.mark.parametrize("pattern", ["hmd_AUS*", "destatis*"])
def test_a_nation_gets_its_interval_and_its_history(files, pattern):
    table = read(*files(f"user-files/{pattern}"), year="2019").population
    assert not life_expectancy_intervals(table.ages, table.deaths, table.population).warnings
    assert table.history_years == list(range(1989, 2019))


def test_spanish_deaths_have_thousands_points(files):
    population = by_age("population", [470_000] * 100 + [16_000], labels=[*range(100), "100+"])
    assert sum(read(*files("user-files/ine*"), population).population.deaths) == 418_703


def test_duplicated_rows_of_the_un_portal_are_not_summed(files):
    labels = [*(f"{age}-{age + 4}" for age in range(0, 100, 5)), "100+"]
    rates = by_age("mx", [0.002 * 1.3**group for group in range(21)], labels=labels)
    understood = read(*files("user-files/un_wpp*"), rates, year="2023")
    assert understood.population.population[3] == 129_421_326.5


def test_a_wonder_export_by_state_and_sex(files):
    (by_sex,) = files("sources/us-jan-2021/state-deaths-by-sex*")
    (together,) = files("sources/us-jan-2021/state-deaths-both*")
    summed, given = (read(file, place="texas").population for file in (by_sex, together))
    assert (summed.deaths, summed.population) == (given.deaths, given.population)
    assert summed.history_years == list(range(1999, 2019))
