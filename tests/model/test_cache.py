import socket
from threading import Event

import pytest

import data
from benchmarks.harness import free_port
from model import cache
from model.cache import Private, ResultCache
from model.parameters import Epidemic


class Table(Private):
    rates: list[float]


@pytest.fixture
def counted():
    calls = []

    @ResultCache().memoize
    def compute(parameters):
        calls.append(parameters)
        return len(calls)

    return compute


def test_equal_scenarios_share_a_result_and_others_do_not(counted):
    scenarios = [
        Epidemic(prevalence=20),
        Epidemic(prevalence="20.0"),
        Epidemic(prevalence=20.000001),
    ]
    assert [counted(each) for each in scenarios] == [1, 1, 2]


def test_another_version_of_code_or_data_starts_afresh(counted, monkeypatch):
    counted(Epidemic())
    monkeypatch.setattr(cache, "version", lambda: "next")
    assert counted(Epidemic()) == 2


def test_the_version_follows_every_data_file_but_not_bytecode(monkeypatch, tmp_path):
    monkeypatch.setattr(data, "__file__", str(tmp_path / "__init__.py"))

    def version_with(name, content):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(content)
        return cache.version.__wrapped__()

    files = ["datasets.py", "readers/un.py", "tables/un.csv", "tables/monthly/un.csv"]
    versions = [version_with(name, content) for name in files for content in ("old", "new")]
    assert len(set(versions)) == len(versions)
    assert version_with("readers/__pycache__/un.pyc", "compiled") == versions[-1]


@pytest.mark.parametrize("scheme", ["redis", "rediss"])
def test_no_answer_waits_for_a_name_lookup(monkeypatch, scheme):
    may_fail, lookups = Event(), []

    def hanging_resolver(host, *_):
        lookups.append("begun")
        may_fail.wait(30)
        lookups.append("failed")
        raise socket.gaierror(socket.EAI_AGAIN, host)

    monkeypatch.setattr(socket, "getaddrinfo", hanging_resolver)
    monkeypatch.setattr(cache, "_REDIS_REST_SECONDS", 0)
    results = ResultCache()
    results.configure(f"{scheme}://localhost:{free_port()}")
    double = results.memoize(lambda number: 2 * number)
    assert [double(number) for number in range(3)] == [0, 2, 4]
    assert lookups == ["begun"]
    may_fail.set()


def test_the_cache_is_bounded(counted):
    many = 2 * cache.LOCAL_ENTRIES
    for number in range(many):
        counted(Epidemic(prevalence=number / many))
    assert counted(Epidemic(prevalence=0)) == many + 1


def test_a_users_data_is_never_kept(counted):
    assert [counted(Table(rates=[0.1])) for _ in range(2)] == [1, 2]
