import copy
from pathlib import Path

import pytest

from components.nodes import walk
from components.web import stops as route
from data.uploads import Choices, UserFile
from model.uploaded import understand
from tests.web.screen import Screen

FILES = [UserFile(path.name, path.read_bytes()) for path in Path("assets/examples").glob("italy-*")]
OWN = {"table": understand(FILES, Choices()).population.model_dump()}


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
    stops = client.post(route.PATH, json={"page": page, "query": query, "own": own}).json
    assert list(stops) == [str(value) for value in range(101)]
    replied, anticipated = (Screen(client, page, query, own) for _ in range(2))
    assert replied.text("notices") == ""
    # In jumps, as any stop may follow any other.
    for value in (37 * step % 101 for step in range(101)):
        for identity, props in copy.deepcopy(stops[str(value)]):
            anticipated[identity].update(props)
        anticipated[{"slider": name}]["value"] = value
        assert at_a_glance(anticipated) == at_a_glance(replied.change(**{name: str(value)}))


def test_no_stop_replaces_the_slider_under_the_finger(client):
    for page in ("what-if", "by-age"):
        stops = client.post(route.PATH, json={"page": page}).json
        assert "sentence" in dict(stops["0"])
        assert "Slider" not in str(stops)


@pytest.mark.parametrize("page", ["observed", "your-data"])
def test_a_view_without_a_main_slider_has_no_stops(client, page):
    assert client.post(route.PATH, json={"page": page}).json == {}


def test_a_busy_worker_gives_only_the_stops_that_it_has_kept(client):
    kept = client.post(route.PATH, json={"page": "by-age", "query": "place=PER"}).json
    other = {"page": "by-age", "query": "place=BOL"}
    with route._one_at_a_time:
        assert client.post(route.PATH, json={"page": "by-age", "query": "place=PER"}).json == kept
        assert client.post(route.PATH, json=other).status_code == 204
    assert client.post(route.PATH, json=other).status_code == 200


def test_the_stops_of_a_users_data_are_not_kept(client):
    before = route._kept.cache_info()
    for page in ("your-data", "by-age"):
        client.post(route.PATH, json={"page": page, "query": "view=by-age", "own": OWN})
    assert route._kept.cache_info().misses == before.misses + 1
    bundled = client.post(route.PATH, json={"page": "by-age", "query": "view=by-age"})
    assert "Italy" not in bundled.text


@pytest.mark.parametrize("body", [[], {"page": "nowhere"}, {"page": "what-if", "query": "\ud800"}])
def test_a_malformed_request_for_stops_is_refused(client, body):
    response = client.post(route.PATH, json=body)
    assert (response.status_code, list(response.json)) == (422, ["error"])
