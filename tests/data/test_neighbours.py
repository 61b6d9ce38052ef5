import json

import pytest
from countryinfo import CountryInfo

from data.catalogue import catalogue
from data.neighbours import neighbours
from tests.web.screen import Screen


@pytest.mark.parametrize(
    ("dataset", "place", "expected"),
    [
        ("best", "DEU", "FRA POL NLD BEL CZE"),
        ("best", "PER", "BRA COL CHL ECU BOL"),
        ("best", "FRA", "DEU ITA ESP BEL CHE"),
        ("best", "US-MS", "US-TN US-AL US-LA US-AR US-FL"),
        ("best", "GBR", "IRL FRA BEL NLD DEU"),
        ("best", "SGP", "IDN PHL VNM THA MMR"),
        ("registered", "POL", "DEU CZE SVK LTU HUN"),
        ("best", "europe", ""),
    ],
)
def test_common_borders_come_first_by_population_and_then_the_nearest(dataset, place, expected):
    assert neighbours(place, catalogue(dataset), 5) == expected.split()


def test_overseas_parts_do_not_count_but_exclaves_do():
    places = catalogue("un")
    assert "FRA" not in neighbours("BRA", places, 12) + neighbours("SUR", places, 12)
    assert "RUS" in neighbours("LTU", places, 4)


def test_the_neighbours_of_countries_with_many_are_those_of_an_independent_list():
    places = catalogue("un")
    for place in ("AUT", "BRA", "DEU", "HUN", "IRN", "MLI", "POL", "RUS", "TZA", "UKR", "ZMB"):
        listed = places.rows.keys() & CountryInfo(place).info()["borders"]
        assert set(neighbours(place, places, len(listed))) == listed


def test_the_button_compares_with_them(client):
    (button,) = Screen(client, "observed", "year=all&place=DEU")["neighbours"]["children"]
    assert json.loads(button["props"]["data-set"]) == {"compare": "FRA,POL,NLD,BEL,CZE"}
