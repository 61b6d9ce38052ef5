"""The process that draws a worker's pictures, on a real server."""

import os
import signal
import sys
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

import pytest

from benchmarks.harness import serving
from components.pictures import rasteriser

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="finds processes through /proc")

SQUARE = '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"/>'


@pytest.fixture(scope="module")
def server():
    with serving(settings={"LIFELOSS_WORKERS": "1"}) as started:
        yield started


def helper_of(server, share):
    assert server.get(f"/chart.png?prevalence={share}")[0] == 200
    (helper,) = server.helpers
    return helper


def ends(pid):
    """An orphan that has ended stays listed until the system's first process collects it."""
    for _ in range(300):
        try:
            if "State:\tZ" in Path(f"/proc/{pid}/status").read_text():
                return True
        except OSError:
            return True
        time.sleep(0.1)
    return False


def test_while_pictures_wait_answers_go_on_and_too_many_are_put_off(server, client):
    helper = helper_of(server, 1)
    addresses = [f"/chart.png?prevalence={20 + number}" for number in range(10)]
    os.kill(helper, signal.SIGSTOP)
    with ThreadPoolExecutor(10) as pool:
        try:
            asked = {pool.submit(server.get, address): address for address in addresses}
            answered = as_completed(asked)
            assert [next(answered).result()[0] for _ in range(7)] == [503] * 7
            assert {server.get(path)[0] for path in ("/", "/chart.svg", "/api/v1/whatif")} == {200}
        finally:
            os.kill(helper, signal.SIGCONT)
        for each in answered:
            assert each.result() == (200, client.get(asked[each]).data)
    assert server.helpers == [helper]


def test_a_killed_helper_is_replaced_and_no_picture_is_lost(server):
    first = helper_of(server, 2)
    os.kill(first, signal.SIGKILL)
    assert helper_of(server, 3) != first


def test_a_killed_worker_leaves_no_helper(server):
    helper = helper_of(server, 4)
    os.kill(server.workers[0], signal.SIGKILL)
    assert ends(helper)
    assert helper_of(server, 5) != helper


def test_sigterm_to_every_process_lets_a_picture_finish_and_leaves_none():
    with serving(settings={"LIFELOSS_WORKERS": "1"}) as server, ThreadPoolExecutor(1) as pool:
        helper = helper_of(server, 1)
        os.kill(helper, signal.SIGSTOP)
        picture = pool.submit(server.get, "/chart.png?prevalence=2")
        time.sleep(1)
        for pid in (helper, *server.workers, server.process.pid):
            os.kill(pid, signal.SIGTERM)
        os.kill(helper, signal.SIGCONT)
        assert picture.result()[0] == 200
        assert server.process.wait(60) == 0
        assert not Path(f"/proc/{helper}").exists()


def test_a_helper_that_hangs_is_replaced(monkeypatch):
    right = rasteriser.as_png(SQUARE)
    monkeypatch.setattr(rasteriser, "_PATIENCE_SECONDS", 2)
    rasteriser._helper._process.send_signal(signal.SIGSTOP)
    assert rasteriser.as_png(SQUARE) == right


def test_a_picture_that_cannot_be_drawn_fails_alone():
    with pytest.raises(RuntimeError, match="draws pictures"):
        rasteriser.as_png("<no picture")
    assert rasteriser.as_png(SQUARE).startswith(b"\x89PNG")
