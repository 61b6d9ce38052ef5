"""Replicas, as applications in this process, around a real Redis."""

import io
import itertools
import pickle
import shutil
import signal
import socket
import time
import zlib
from pathlib import Path
from threading import Event

import pytest
import redis

from app import create_app
from benchmarks.harness import CALLBACK, call, free_port, running_redis
from components.web import kept_replies, redis_store, versions
from components.web.redis_store import RedisStore
from components.web.settings import Settings
from tests.web.test_stops import OWN

pytestmark = pytest.mark.skipif(
    not shutil.which("redis-server"), reason="needs redis-server on PATH"
)


@pytest.fixture
def port():
    return free_port()


@pytest.fixture
def store(port):
    with running_redis(port):
        yield redis.Redis("127.0.0.1", port)


def replica(port):
    return create_app(Settings(redis_url=f"redis://127.0.0.1:{port}")).server.test_client()


def eventually(condition):
    for _ in range(300):
        if condition():
            return True
        time.sleep(0.1)
    return False


def whole(response):
    return response.status_code, sorted(response.headers), response.data


def test_a_second_replica_sends_the_firsts_reply_without_making_it(port, store, client):
    addresses = [
        "/?place=ITA",
        "/?embed=curve",
        "/chart.png?place=ITA",
        f"/_view/{versions.edition()}/what-if?place=ITA",
        f"/_stops/{versions.edition()}/by-age/2?place=ITA",
        "/api/v1/all-places?format=csv",
    ]
    first, second = replica(port), replica(port)
    views = second.application.view_functions
    views.update(dict.fromkeys(views, lambda **_: pytest.fail("It was made again.")))
    for address in addresses:
        expected = whole(client.get(address))
        assert whole(first.get(address)) == whole(second.get(address)) == expected
    assert store.dbsize() == store.info("stats")["keyspace_hits"] == len(addresses)
    assert all(0 < store.ttl(key) <= 24 * 3600 for key in store.scan_iter())


def test_a_page_is_not_shared_with_another_host_or_edition(port, store, monkeypatch):
    replica(port).get("/", base_url="http://other.example")
    assert "other.example" not in replica(port).get("/").text
    monkeypatch.setattr(versions, "_release", lambda: "next")
    assert "_view/next-" in replica(port).get("/").text
    assert (store.dbsize(), store.info("stats")["keyspace_hits"]) == (3, 0)


def test_nothing_from_an_upload_no_refusal_and_no_static_file_is_shared(port, store):
    server, asked = replica(port), {"page": "your-data", "query": "view=by-age", "own": OWN}
    content = Path("assets/examples/counts.csv").read_bytes()
    responses = [
        server.post("/api/v1/lifetable", data={"file": (io.BytesIO(content), "a.csv")}),
        server.post("/_upload/population", data={"file": (io.BytesIO(content), "a.csv")}),
        server.post(CALLBACK, json=call(**asked)),
        server.post("/_stops", json=asked | {"batch": 0}),
        server.get("/api/v1/whatif", data={"prevalence": "50"}),
        server.get("/assets/favicon.svg"),
        server.get("/api/v1/whatif?place=nowhere"),
    ]
    assert [each.status_code for each in responses] == [200] * 6 + [422]
    assert store.dbsize() == 0


class Touches:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return Path.touch, (self.path,)


def test_a_damaged_value_is_a_miss_and_is_replaced(port, store, tmp_path):
    first = replica(port)
    first.get("/api/v1/whatif?prevalence=1")
    of_another_address = store.get(store.randomkey())
    store.flushall()
    right, key = first.get("/api/v1/whatif").data, store.randomkey()
    sound, name = store.get(key), key.decode().removeprefix("lifeloss:")
    packed = zlib.compress(b'{"content_type": "a\\nb", "disposition": null, "is_embed": false}\n')
    for damaged in [
        b"",
        sound[:-1],
        sound[:-9] + bytes([sound[-9] ^ 1]) + sound[-8:],
        of_another_address,
        b"!" + pickle.dumps(Touches(tmp_path / "run")),
        *(redis_store._checksum(name, each) + each for each in (b"text", packed, sound[16:-9])),
    ]:
        store.set(key, damaged)
        kept_replies.forget(first.application)
        assert first.get("/api/v1/whatif").data == right
        assert store.get(key) == sound
    assert list(tmp_path.iterdir()) == []
    store.delete(key)
    store.lpush(key, "a list")
    kept_replies.forget(first.application)
    assert first.get("/api/v1/whatif").data == right
    assert store.get(key) == sound


def test_answers_stay_right_while_redis_is_down_killed_or_frozen_and_sharing_resumes(
    port, client, monkeypatch
):
    monkeypatch.setattr(redis_store, "_REST_SECONDS", 0.2)
    server, store, scenarios = replica(port), redis.Redis("127.0.0.1", port), itertools.count()

    def ask():
        address = f"/api/v1/whatif?prevalence={next(scenarios) / 100}"
        assert whole(server.get(address)) == whole(client.get(address))
        return True

    ask()
    with running_redis(port):
        assert eventually(lambda: ask() and store.dbsize())
    ask()
    with running_redis(port) as process:
        assert eventually(lambda: ask() and store.dbsize())
        store.flushall()
        process.send_signal(signal.SIGSTOP)
        # Redis stays frozen throughout, so an answer shows that nothing waited for it.
        for _ in range(5):
            ask()
        process.send_signal(signal.SIGCONT)
        assert eventually(lambda: ask() and store.dbsize())


def test_sharing_starts_behind_a_resolver_that_fails_once_and_is_always_slow(
    port, store, monkeypatch
):
    lookups = itertools.count()

    def slow_resolver(*_):
        time.sleep(0.3)
        if next(lookups) == 0:
            raise socket.gaierror(socket.EAI_AGAIN, "no answer")
        return [(socket.AF_INET, socket.SOCK_STREAM, 0, "", ("127.0.0.1", port))]

    monkeypatch.setattr(socket, "getaddrinfo", slow_resolver)
    monkeypatch.setattr(redis_store, "_REST_SECONDS", 0.2)
    shared = RedisStore(f"redis://localhost:{port}")
    assert eventually(lambda: shared.put("key", b"value") or shared.get("key") == b"value")


@pytest.mark.parametrize("scheme", ["redis", "rediss"])
def test_no_answer_waits_for_a_name_lookup(monkeypatch, port, scheme):
    may_fail, lookups = Event(), []

    def hanging_resolver(host, *_):
        lookups.append("begun")
        may_fail.wait(30)
        lookups.append("failed")
        raise socket.gaierror(socket.EAI_AGAIN, host)

    monkeypatch.setattr(socket, "getaddrinfo", hanging_resolver)
    monkeypatch.setattr(redis_store, "_REST_SECONDS", 0)
    shared = RedisStore(f"{scheme}://localhost:{port}")
    assert [shared.get("key") for _ in range(3)] == [None] * 3
    assert lookups == ["begun"]
    may_fail.set()
