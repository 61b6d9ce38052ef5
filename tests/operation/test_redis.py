import contextlib
import itertools
import json
import shutil
import signal
import socket
import subprocess
import time

import pytest
import redis

from benchmarks.harness import free_port, serving
from model.cache import ResultCache

pytestmark = pytest.mark.skipif(
    not shutil.which("redis-server"), reason="needs redis-server on PATH"
)


@pytest.fixture
def port():
    return free_port()


@contextlib.contextmanager
def running_redis(port):
    command = ["redis-server", "--port", str(port), "--bind", "127.0.0.1", "--save", ""]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        try:
            store = redis.Redis("127.0.0.1", port)
            assert eventually(store.ping)
            yield process, store
        finally:
            process.kill()


def replica(port):
    return serving(
        settings={"LIFELOSS_REDIS_URL": f"redis://127.0.0.1:{port}", "LIFELOSS_WORKERS": "1"}
    )


def eventually(condition):
    for _ in range(300):
        with contextlib.suppress(redis.ConnectionError):
            if condition():
                return True
        time.sleep(0.1)
    return False


@pytest.fixture
def ask(client):
    """Puts a new scenario to a server, and holds its answer against one computed without Redis."""
    scenarios = iter(range(1, 1000))

    def check(server):
        address = f"/api/v1/whatif?prevalence={next(scenarios) / 10}"
        status, body = server.get(address)
        assert (status, json.loads(body)) == (200, client.get(address).json)
        return True

    return check


def test_two_servers_share_a_result(port):
    with running_redis(port) as (_, store), replica(port) as first, replica(port) as second:
        assert first.get("/api/v1/whatif") == second.get("/api/v1/whatif")
        assert (store.dbsize(), store.info("stats")["keyspace_hits"]) == (1, 1)


def test_answers_stay_right_while_redis_is_down_killed_or_frozen_and_caching_resumes(port, ask):
    with replica(port) as server:
        ask(server)
        with running_redis(port) as (_, store):
            assert eventually(lambda: ask(server) and store.dbsize())
        ask(server)
        with running_redis(port) as (process, store):
            assert eventually(lambda: ask(server) and store.dbsize())
            store.flushall()
            process.send_signal(signal.SIGSTOP)
            # Redis stays frozen throughout, so an answer shows that nothing waited for it.
            for _ in range(5):
                ask(server)
            process.send_signal(signal.SIGCONT)
            assert eventually(lambda: ask(server) and store.dbsize())


def test_a_damaged_entry_is_computed_again(port):
    with running_redis(port) as (_, store), replica(port) as first, replica(port) as second:
        right = first.get("/api/v1/whatif")
        store.set(store.randomkey(), b"!damaged")
        assert second.get("/api/v1/whatif") == right


def test_caching_starts_behind_a_resolver_that_fails_once_and_is_always_slow(port, monkeypatch):
    lookups = itertools.count()

    def slow_resolver(*_):
        time.sleep(0.5)
        if next(lookups) == 0:
            raise socket.gaierror(socket.EAI_AGAIN, "no answer")
        return [(socket.AF_INET, socket.SOCK_STREAM, 0, "", ("127.0.0.1", port))]

    with running_redis(port) as (_, store):
        monkeypatch.setattr(socket, "getaddrinfo", slow_resolver)
        results, numbers = ResultCache(), itertools.count(1)
        results.configure(f"redis://localhost:{port}")
        double = results.memoize(lambda number: 2 * number)
        assert eventually(lambda: double(next(numbers)) and store.dbsize())
