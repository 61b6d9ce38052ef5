import gc
import tracemalloc

import numpy as np
import pytest

import data
from model import answers, cache
from model.bundled import Bundled
from model.cache import Private, ResultCache
from model.estimate import Estimate
from model.parameters import Epidemic, Infection, PlaceChoice, Simulation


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


def test_results_are_dropped_by_their_bytes_and_the_longest_unused_go_first():
    calls = []

    @ResultCache(most_bytes=100_000).memoize
    def zeros(name, count):
        calls.append(name)
        # The view keeps all of its array alive.
        return {"first": np.zeros(count)[:1]}

    for name in [*range(50), *range(50)]:
        zeros(name, 10)
    assert calls == [*range(50)]
    calls.clear()
    for name in "abacab":
        zeros(name, 5000)
    assert calls == [*"abcb"]


def test_a_result_too_large_to_keep_is_still_given():
    zeros = ResultCache(most_bytes=1000).memoize(lambda count: np.zeros(count))
    assert len(zeros(1000)) == 1000
    assert zeros(1000) is not zeros(1000)


def by_age_as_its_page_reads_it(subject, simulation):
    result = answers.by_age(subject, simulation.only(Infection))
    return [each.variants for each in vars(result).values() if isinstance(each, Estimate)]


@pytest.mark.parametrize(
    "ask",
    [answers.simulate, answers.rank_what_if, answers.week_by_week, by_age_as_its_page_reads_it],
)
def test_the_bound_holds_for_the_memory_that_real_results_take(ask, monkeypatch):
    subject, bound = Bundled.chosen(PlaceChoice(dataset="best", place="DEU")), 300_000
    ask(subject, Simulation())
    monkeypatch.setattr(cache.results, "_store", cache.BoundedStore(bound))
    tracemalloc.start()
    try:
        for share in range(60):
            ask(subject, Simulation(prevalence=share))
        gc.collect()
        taken = tracemalloc.get_traced_memory()[0]
    finally:
        tracemalloc.stop()
    assert 0.3 * bound < taken < 1.3 * bound


def test_two_functions_of_one_name_keep_their_own_results():
    results = ResultCache()
    double, triple = results.memoize(lambda x: 2 * x), results.memoize(lambda x: 3 * x)
    assert (double(1), triple(1)) == (2, 3)


def test_configuring_forgets_every_result():
    results = ResultCache()
    make = results.memoize(lambda: [1])
    first = make()
    assert make() is first
    results.configure("redis://localhost:6379/0")
    assert make() is not first


def test_a_users_data_is_never_kept(counted):
    assert [counted(Table(rates=[0.1])) for _ in range(2)] == [1, 2]
