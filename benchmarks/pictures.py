"""What the server draws and words ahead of the browser, with an empty cache each time."""

import time
from collections.abc import Callable
from functools import partial
from statistics import median

from app import server
from benchmarks.harness import Figures
from components.web import stops
from model.cache import results

# Each place is asked for once, so that no picture or stop has been kept.
_PLACES = ("DEU", "ITA", "PER", "JPN", "NGA", "BRA", "IND", "FRA", "MEX")
_PAGES = {"what-if": "", "by-age": "/by-age", "observed": "/observed"}


def measure() -> Figures:
    figures: Figures = []
    for page, path in _PAGES.items():
        figures += [
            (f"{address}, median{target}", _median_ms(partial(_get, address)), "ms")
            for address, target in [
                (f"{path}/chart.svg", " (target: under 150)"),
                (f"{path}/chart.png", " (target: under 150)"),
                (path or "/", ""),
            ]
        ]
        if page != "observed":
            figures.append(
                ("All of its slider's stops, median", _median_ms(partial(_stops, page)), "ms")
            )
    return figures


def _get(address: str, query: str) -> int:
    return int(server.test_client().get(f"{address}?{query}").status_code)


def _stops(page: str, query: str) -> int:
    body = {"page": page, "query": query}
    return int(server.test_client().post(stops.PATH, json=body).status_code)


def _median_ms(ask: Callable[[str], int]) -> float:
    seconds = []
    for place in _PLACES:
        results.configure()
        start = time.perf_counter()
        status = ask(f"place={place}")
        seconds.append(time.perf_counter() - start)
        if status != 200:
            raise RuntimeError(f"The server answered {status} for {place}.")
    return 1000 * median(seconds)
