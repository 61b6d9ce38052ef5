import copy
from pathlib import Path

import pytest

from components.explorer.page import View
from components.explorer.stops import BATCHES, OF_THE_SCREEN
from components.nodes import walk
from components.web import stops as route
from components.web.turns import Turns
from components.web.versions import edition
from data.uploads import Choices, UserFile
from model.parameters import PlaceChoice
from model.uploaded import understand
from tests.web.screen import Screen

FILES = [UserFile(path.name, path.read_bytes()) for path in Path("assets/examples").glob("italy-*")]
OWN = {"table": understand(FILES, Choices()).population.model_dump()}


def ask(client, page, query="", batch=0, own=None):
    if own:
        body = {"page": page, "query": query, "own": own, "batch": batch}
        return client.post(route.PATH, json=body)
    return client.get(f"{route.PATH}/{edition()}/{page}/{batch}?{query}")


def at_a_glance(screen):
    graph = next(node for node in walk(screen.tree) if node["type"] == "Graph")
    return [screen[name] for name in ("sentence", "figures", "main-control")] + [graph]


@pytest.mark.parametrize(
    ("page", "query", "own", "name"),
    [
        ("what-if", "", None, "prevalence"),
        ("what-if", "place=ITA&shield=80&compare=JPN&prevalence=12.5", None, "prevalence"),
        ("what-if", "engine=monte-carlo&people=1000&ifr_scale=10", None, "prevalence"),
        ("what-if", "place=ITA&versus=prevalence:60,shield:80", None, "prevalence"),
        ("by-age", "place=NGA&sex=female", None, "age"),
        ("your-data", "view=by-age", OWN, "age"),
    ],
)
def test_every_stop_is_what_the_servers_reply_shows(client, page, query, own, name):
    stops = {}
    for batch in range(BATCHES):
        stops |= ask(client, page, query, batch, own).json
    assert list(stops) == [str(value) for value in range(101)]
    replied, anticipated = (Screen(client, page, query, own) for _ in range(2))
    assert replied.text("notices") == ""
    # In jumps, as any stop may follow any other.
    for value in (37 * step % 101 for step in range(101)):
        for name_of_part, props, fingerprint in copy.deepcopy(stops[str(value)]):
            if anticipated.known.get(name_of_part) != fingerprint:
                anticipated[name_of_part].update(props)
                anticipated.known.pop(name_of_part, None)
        anticipated[{"slider": name}]["value"] = value
        assert at_a_glance(anticipated) == at_a_glance(replied.change(**{name: str(value)}))


def test_no_stop_replaces_the_slider_under_the_finger(client):
    for page in ("what-if", "by-age"):
        stops = ask(client, page).json
        assert "sentence" in [name for name, *_ in stops["0"]]
        assert "Slider" not in str(stops)


@pytest.mark.parametrize("page", ["observed", "your-data"])
def test_a_view_without_a_main_slider_has_no_stops(client, page):
    assert client.post(route.PATH, json={"page": page}).json == {}


def test_a_busy_worker_gives_only_the_stops_that_it_has_kept(client, monkeypatch):
    kept = ask(client, "by-age", "place=PER").json
    monkeypatch.setattr(route, "_turns", Turns(waiting=0))
    with route._turns.take():
        assert ask(client, "by-age", "place=PER").json == kept
        shed = ask(client, "by-age", "place=BOL")
    assert (shed.status_code, shed.headers["Cache-Control"]) == (204, "no-store")
    assert ask(client, "by-age", "place=BOL").status_code == 200


def test_the_stops_of_a_users_data_are_not_kept(client):
    response = ask(client, "your-data", "view=by-age", own=OWN)
    assert "Italy" in response.text
    assert response.headers["Cache-Control"] == "no-store"
    assert ask(client, "your-data", "view=by-age").json == {}
    assert "Italy" not in ask(client, "by-age", "view=by-age", own=OWN).text


@pytest.mark.parametrize(
    ("page", "query"),
    [
        ("what-if", "tab=places&tables=curve&sort=ranking:-2&ranks=all&embed=curve&theme=dark"),
        ("by-age", "tables=by-age&ranks=all&theme=dark"),
    ],
)
def test_what_only_arranges_the_screen_changes_no_stop(client, page, query):
    assert ask(client, page, query).json == ask(client, page).json


def test_every_parameter_of_a_view_says_who_or_arranges_the_screen():
    assert set(View.model_fields) == {*PlaceChoice.model_fields, "region", *OF_THE_SCREEN}


@pytest.mark.parametrize(("page", "batch"), [("nowhere", 0), ("by-age", BATCHES), ("by-age", "x")])
def test_an_address_of_stops_that_do_not_exist_is_refused(client, page, batch):
    response = ask(client, page, batch=batch)
    assert (response.status_code, list(response.json)) == (422, ["error"])


@pytest.mark.parametrize("body", [[], {"page": "nowhere"}, {"page": "what-if", "query": "\ud800"}])
def test_a_malformed_request_for_stops_is_refused(client, body):
    response = client.post(route.PATH, json=body)
    assert (response.status_code, list(response.json)) == (422, ["error"])
