"""What browsers, proxies and the worker itself may keep."""

import datetime
import gzip
import html
import re
from concurrent.futures import ThreadPoolExecutor
from threading import Semaphore

import brotli
import pytest
from flask import request, request_started

from app import create_app
from components.web import kept_replies, pictures, versions
from components.web.settings import Settings
from components.web.turns import Turns
from components.wire import CALLBACK, call, reply_in
from model import cache

EDITION = versions.edition()
ADDRESSES = [
    "/?place=ITA",
    "/?place=nowhere",
    "/by-age",
    "/observed?embed=map",
    "/your-data",
    "/methods",
    "/api",
    "/api/v1/places",
    "/api/v1/whatif?format=csv",
    "/api/v1/openapi.json",
    "/chart.png",
    "/observed/chart.svg",
    "/_dash-layout",
    "/_dash-dependencies",
    "/assets/fonts/inter.woff2",
    "/assets/maps/world_110m.json",
    f"/_view/{EDITION}/observed?place=PER",
    f"/_stops/{EDITION}/by-age/0",
]


@pytest.fixture(scope="module")
def other_replica():
    return create_app(Settings()).server.test_client()


@pytest.fixture
def made(client):
    """The paths of the requests that got as far as Flask."""
    paths = []
    with request_started.connected_to(lambda _: paths.append(request.path), client.application):
        yield paths


@pytest.mark.parametrize("address", ADDRESSES)
def test_a_reply_is_a_function_of_its_url_and_says_so(client, other_replica, made, address):
    first = client.get(address)
    assert (first.status_code, first.cache_control.public) == (200, True)
    assert first.cache_control.max_age >= 300
    assert "Set-Cookie" not in first.headers
    for again in (client.get(address), other_replica.get(address, headers={"Cookie": "a=b"})):
        assert (again.data, sorted(again.headers)) == (first.data, sorted(first.headers))
    known = client.get(address, headers={"If-None-Match": first.headers["ETag"]})
    assert (known.status_code, known.data) == (304, b"")
    assert known.headers["Cache-Control"] == first.headers["Cache-Control"]
    assert client.get(address, headers={"If-None-Match": '"other"'}).data == first.data
    head = client.head(address)
    assert (head.data, head.content_length) == (b"", len(first.data))
    assert len(made) == 1


def test_a_first_request_for_only_the_head_or_a_part_spoils_nothing(client):
    address, content = "/assets/favicon.svg", (versions.ASSETS / "favicon.svg").read_bytes()
    assert client.get(address, headers={"Range": "bytes=0-3"}).data == content
    etag = client.head(address).headers["ETag"]
    kept_replies.forget(client.application)
    assert client.get(address, headers={"If-None-Match": etag}).status_code == 304
    assert client.get(address).data == content


def test_a_crawler_that_asks_for_a_range_gets_the_kept_picture(client, made):
    whole = client.get("/chart.png").data
    assert client.get("/chart.png", headers={"Range": "bytes=0-524287"}).data == whole
    assert made == ["/chart.png"]


def test_a_crowd_that_asks_for_one_picture_at_once_has_it_drawn_once(client, made, monkeypatch):
    waiting, reply_to = Semaphore(0), kept_replies._reply_to

    class Watched(kept_replies.Future):
        def result(self):
            waiting.release()
            return super().result()

    def once_the_others_wait(*arguments):
        assert all(waiting.acquire(timeout=10) for _ in range(7))
        return reply_to(*arguments)

    monkeypatch.setattr(kept_replies, "Future", Watched)
    monkeypatch.setattr(kept_replies, "_reply_to", once_the_others_wait)
    with ThreadPoolExecutor(8) as crowd:
        replies = list(crowd.map(client.application.test_client().get, ["/chart.png"] * 8))
    assert {(each.status_code, each.data[:4]) for each in replies} == {(200, b"\x89PNG")}
    assert made == ["/chart.png"]


def test_the_edition_is_settled_before_the_server_forks():
    versions._release.cache_clear()
    create_app(Settings())
    assert versions._release.cache_info().currsize == 1


def test_each_client_gets_an_encoding_that_it_accepts(client, made):
    plain = client.get("/").data
    for accepted, unpack in [
        ("gzip, deflate, br, zstd", brotli.decompress),
        ("br", brotli.decompress),
        ("gzip, deflate", gzip.decompress),
        ("br;q=0, gzip", gzip.decompress),
        ("zstd", bytes),
    ]:
        response = client.get("/", headers={"Accept-Encoding": accepted})
        assert (unpack(response.data), response.headers["Vary"]) == (plain, "Accept-Encoding")
        client.get("/chart.png", headers={"Accept-Encoding": accepted})
    assert sorted(made) == ["/", "/", "/", "/chart.png"]


def test_links_that_differ_only_in_tracking_share_a_page(client, made):
    pages = [client.get(f"/?fbclid={click}&place=ITA&utm_source=x").text for click in "ab"]
    assert pages == [client.get("/?place=ITA").text] * 2
    assert made == ["/"]
    assert client.get("/api/v1/whatif?utm_source=x").status_code == 422


def test_one_visitors_host_never_reaches_anothers_page(client):
    assert "other.example" in client.get("/", base_url="http://other.example").text
    assert "other.example" not in client.get("/").text


@pytest.mark.parametrize("address", ["/nowhere", "/api/v1/whatif?place=no", "/chart.png?age=1"])
def test_a_refusal_is_kept_for_a_minute(client, address):
    response = client.get(address)
    assert response.status_code in (404, 422)
    assert (response.cache_control.max_age, "ETag" in response.headers) == (60, True)


def test_what_is_not_a_function_of_its_url_is_never_kept(client, made):
    for _ in range(2):
        for response in (
            client.get("/healthz"),
            client.post(CALLBACK, json=call(page="by-age")),
            client.get("/_view/another-edition/by-age"),
            client.get("/_stops/another-edition/by-age/0"),
        ):
            assert (response.status_code, response.headers["Cache-Control"]) == (200, "no-store")
    assert len(made) == 8


def test_a_get_with_a_body_neither_gets_nor_spoils_the_reply_to_its_address(client):
    address = "/api/v1/whatif"
    for _ in range(2):
        with_body = client.get(address, data={"prevalence": "50"})
        assert with_body.json["parameters"]["prevalence"] == 50
        assert with_body.headers["Cache-Control"] == "no-store"
        assert client.get(address).json["parameters"]["prevalence"] == 10


@pytest.mark.parametrize("query", ["", "place=ITA&versus=prevalence:20", "place=a&place=b&tab=%26"])
def test_a_pages_first_view_is_the_callbacks_reply(client, query):
    address = re.search(r'data-first-view="([^"]+)', client.get(f"/?{query}").text)[1]
    posted = client.post(CALLBACK, json=call(page="what-if", query=query, pictures=True))
    assert reply_in(client.get(f"/{html.unescape(address)}").json) == reply_in(posted.json)


def test_a_new_year_makes_every_reply_anew(client, made, monkeypatch):
    class NextYear(datetime.date):
        @classmethod
        def today(cls):
            return datetime.date.today() + datetime.timedelta(days=366)

    client.get("/")
    monkeypatch.setattr(versions, "date", NextYear)
    assert EDITION not in client.get("/").text
    assert made == ["/", "/"]


@pytest.mark.parametrize("name", ["assets/a.js", "components/web/templates/a.html", "docs/api.md"])
def test_the_edition_follows_the_sites_files_and_the_model(monkeypatch, tmp_path, name):
    monkeypatch.setattr(versions, "_ROOT", tmp_path)
    monkeypatch.setattr(versions, "ASSETS", tmp_path / "assets")
    releases = [versions._release.__wrapped__()]
    (tmp_path / name).parent.mkdir(parents=True)
    (tmp_path / name).write_text("new")
    releases.append(versions._release.__wrapped__())
    monkeypatch.setattr(cache, "version", lambda: "next")
    assert len({*releases, versions._release.__wrapped__()}) == 3


def test_kept_replies_are_bounded_by_their_bytes(monkeypatch):
    monkeypatch.setattr(kept_replies, "MOST_BYTES", 120_000)
    server, made = create_app(Settings()).server, []
    with request_started.connected_to(lambda _: made.append(request.args["n"]), server):
        for name in "abacab":
            # It has 48 kB.
            server.test_client().get(f"/assets/fonts/inter.woff2?n={name}")
    assert made == [*"abcb"]


def test_a_picture_that_would_wait_behind_too_many_is_put_off(client, monkeypatch):
    kept = client.get("/chart.png").data
    monkeypatch.setattr(pictures, "_turns", Turns(waiting=0))
    with pictures._turns.take():
        assert client.get("/chart.png").data == kept
        refusal = client.get("/chart.png?place=ITA")
    assert (refusal.status_code, refusal.headers["Retry-After"]) == (503, "2")
    assert refusal.headers["Cache-Control"] == "no-store"
    assert client.get("/chart.png?place=ITA").status_code == 200
