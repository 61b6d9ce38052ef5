"""Places by name, in the API and in links."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from data.catalogue import catalogue
from data.declarations import OFFERS
from model.place_search import PlaceError, find_place
from tests.web.screen import Screen

NAMES = {
    "DEU": ["Germany", "deutschland", "deu", " GERMANY "],
    "ESP": ["España", "espana"],
    "BRA": ["Brasil"],
    "CIV": ["Cote d'Ivoire", "Ivory Coast"],
    "GBR": ["UK", "U.K.", "Great Britain"],
    "USA": ["US", "the United States of America"],
    "TUR": ["Turkey", "TÜRKİYE"],
    "MMR": ["Burma"],
    "SWZ": ["Swaziland"],
    "COD": ["Zaire", "DR Congo"],
    "RUS": ["Россия", "Russian Federation"],
    "CHN": ["中国"],
    "IND": ["भारत"],
    "GRC": ["ΕΛΛΑΔΑ"],
    "LCA": ["St. Lucia"],
    "TTO": ["Trinidad & Tobago"],
    "LUX": ["Luxembourg"],
    "US-FL": ["Florida", "us-fl"],
    "US-DC": ["Washington, D.C."],
    "sub-saharan-africa": ["Sub Saharan Africa"],
}


@pytest.mark.parametrize(("place_id", "names"), NAMES.items())
def test_a_name_leads_to_its_place(place_id, names):
    assert {find_place(name, catalogue("best")) for name in names} == {(place_id, "")}


@pytest.mark.parametrize("dataset", OFFERS)
def test_every_listed_name_but_georgia_leads_to_its_own_place(dataset):
    places = catalogue(dataset)
    for place in places.places:
        if place.name != "Georgia":
            assert find_place(place.name.upper(), places) == (place.id, "")


def test_georgia_is_whichever_the_dataset_has():
    assert [find_place("Georgia", catalogue(name)).id for name in ("un", "us")] == ["GEO", "US-GA"]


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("place=Georgia", "Is it Georgia (GEO) or Georgia (US-GA)?"),
        ("place=Punjab", "India (IND) or Pakistan (PAK)"),
        ("dataset=un&place=Texas", "dataset=us"),
        ("dataset=un&place=Florida", "dataset=us"),
        ("dataset=us&place=Scotland", "lacks United Kingdom"),
        ("place=Germny", "Did you mean Germany (DEU)?"),
        ("place=Phillipines", "Philippines (PHL)"),
        ("place=Saudi", "Saudi Arabia (SAU)"),
        ("place=Somalia", "none of the datasets has figures"),
        ("place=Kosovo", "none of the datasets has figures"),
        ("place=Réunion", "none of the datasets has figures"),
        ("place=Guam", "none of the datasets has figures"),
        ("place=DE", "no place has that name"),
        ("place=", "no place has that name"),
    ],
)
def test_a_name_that_fits_no_one_place_is_refused_with_the_way_on(client, query, words):
    response = client.get(f"/api/v1/pandemic?{query}")
    assert response.status_code == 422
    assert response.json["error"].startswith("place cannot be")
    assert words in response.json["error"]


@pytest.mark.parametrize("route", ["whatif", "cohort", "observed", "pandemic"])
def test_the_api_answers_a_name_as_its_id_and_says_when_it_took_the_whole(client, route):
    by_id, by_name, by_part = (
        client.get(f"/api/v1/{route}?dataset=best&place={place}").json
        for place in ("GBR", "united kingdom", "England")
    )
    assert by_name == by_id
    assert "England alone" in by_part["warnings"].pop(0)
    assert by_part == by_id


@pytest.mark.parametrize("page", ["what-if", "observed"])
def test_a_link_takes_names_and_is_rewritten_with_ids(client, page):
    screen = Screen(client, page, "place=Deutschland&compare=France, polska,FRA")
    assert (screen.query, screen.text("notices")) == ("place=DEU&compare=FRA,POL", "")
    screen = Screen(client, page, "place=England&compare=Bavaria")
    assert screen.query == "place=GBR&compare=DEU"
    assert all(f"{part} alone" in screen.text("notices") for part in ("England", "Bavaria"))
    screen = Screen(client, page, "place=Italy&compare=Polnd")
    assert screen.query == "place=ITA"
    assert "cannot be compared: no place has that name. Did you mean Poland" in screen.text()


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("place=Georgia", "Is it the country Georgia or the US state Georgia?"),
        ("place=Texas&dataset=un", "the chosen data lacks Texas. Under “Data and method”, choose"),
        ("place=Germny", "Did you mean Germany?"),
    ],
)
def test_a_page_explains_without_ids(client, query, words):
    assert words in Screen(client, "by-age", query).text("notices")


def test_a_region_by_name_narrows_the_page_and_a_picture_takes_a_part(client):
    assert Screen(client, "observed", "place=Europe").query == "place=europe&region=europe"
    assert "United Kingdom" in client.get("/by-age/chart.svg?place=Wales").text


def test_ids_need_no_table_of_names(client, monkeypatch):
    monkeypatch.delattr("model.place_search._names")
    screen = Screen(client, "what-if", "place=DEU&compare=FRA").change(prevalence="20")
    assert "Germany" in screen.text("sentence")


@given(st.text(max_size=60))
def test_any_text_is_a_place_or_is_refused(text):
    places = catalogue("best")
    try:
        found = find_place(text, places).id
    except PlaceError:
        return
    assert found in places.rows
