"""What link previews do to a worker's other answers, and what Redis saves on them."""

import itertools
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from statistics import median, quantiles
from threading import Event

import orjson

from benchmarks.harness import (
    CALLBACK,
    RELEASED,
    Figures,
    Server,
    beside_release,
    call,
    free_port,
    running_redis,
)
from benchmarks.visits import Asked, Client, connected
from components.wire import reply_in

_TURNS, _MOVES, _PICTURES = 3, 40, 9


def measure() -> Figures:
    figures: Figures = []
    with beside_release(workers=1) as (ours, released):
        figures += _sliders(ours, "A slider's reply", " (target: at most 2)")
        figures += _sliders(released, f"The same for {RELEASED}", "")
    port = free_port()
    settings = {"LIFELOSS_REDIS_URL": f"redis://127.0.0.1:{port}"}
    with (
        running_redis(port),
        beside_release(1, **settings) as firsts,
        beside_release(1, **settings) as seconds,
    ):
        figures += _replicas(firsts[0], seconds[0], "Drawing a picture", " (target: at least 5)")
        figures += _replicas(firsts[1], seconds[1], f"The same for {RELEASED}", "")
    return figures


def _shares() -> Iterator[str]:
    """Prevalences that do not repeat, so that no cache has their answers."""
    return map("{:.3f}".format, itertools.count(1, 0.013))


def _sliders(server: Server, label: str, target: str) -> Figures:
    moves, pictures, alone, beside = _shares(), _shares(), [], []
    with connected(server) as client:
        _picture_ms(client, next(pictures))
    for _ in range(_TURNS):
        alone += _drag(server, moves)
        is_over = Event()
        with ThreadPoolExecutor(1) as pool:
            crawler = pool.submit(_crawl, server, pictures, is_over)
            try:
                beside += _drag(server, moves)
            finally:
                is_over.set()
            crawler.result()
    slowest = quantiles(beside, n=20)[-1] / quantiles(alone, n=20)[-1]
    return [
        (f"{label}, alone: median", median(alone), "ms"),
        ("  beside a client that fetches previews without pause", median(beside), "ms"),
        (f"  their ratio{target}", median(beside) / median(alone), "times"),
        ("  the ratio of their 95th percentiles", slowest, "times"),
    ]


def _drag(server: Server, shares: Iterator[str]) -> list[float]:
    waits, known = [], dict[str, str]()
    with connected(server) as client:
        for share in itertools.islice(shares, _MOVES + 1):
            body = orjson.dumps(call(page="what-if", changes={"prevalence": share}, known=known))
            wait, reply = _timed(
                client, Asked("POST", CALLBACK, {"content-type": "application/json"}, body)
            )
            known |= reply_in(orjson.loads(reply))["fingerprints"]
            waits.append(wait)
    # The first request draws the whole page.
    return waits[1:]


def _crawl(server: Server, shares: Iterator[str], is_over: Event) -> None:
    with connected(server) as client:
        for share in itertools.islice(shares, 1000):
            if is_over.is_set():
                return
            _picture_ms(client, share)


def _replicas(first: Server, second: Server, label: str, target: str) -> Figures:
    with connected(first) as one, connected(second) as other:
        shares = itertools.islice(_shares(), _PICTURES)
        pairs = [(_picture_ms(one, share), _picture_ms(other, share)) for share in shares]
    drawn, fetched = map(median, zip(*pairs, strict=True))
    return [
        (f"{label}, with Redis: median", drawn, "ms"),
        ("  a second replica's first answer for it", fetched, "ms"),
        (f"  which is quicker by{target}", drawn / fetched, "times"),
    ]


def _picture_ms(client: Client, share: str) -> float:
    return _timed(client, Asked("GET", f"/chart.png?place=ITA&prevalence={share}", {}))[0]


def _timed(client: Client, asked: Asked) -> tuple[float, bytes]:
    start = time.perf_counter()
    status, body = client.send(asked.written())
    if status != 200:
        raise RuntimeError(f"The server answered {status} to {asked.path}.")
    return 1000 * (time.perf_counter() - start), body
