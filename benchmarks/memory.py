"""A worker's memory under requests of every kind, nearly all for scenarios that it has not seen."""

import random
import re
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import orjson

from benchmarks.harness import (
    CALLBACK,
    Figures,
    Server,
    beside_release,
    call,
    compared,
    peak_megabytes,
)
from benchmarks.visits import Asked, connected
from components.explorer.stops import BATCHES

_REQUESTS, _QUARTERS, _CLIENTS = 20_000, 4, 10
_PERCENT = {
    "callback": 30,
    "view": 10,
    "api": 29.8,
    "all-places": 0.2,
    "page": 10,
    "file": 12,
    "stops": 4,
    "svg": 2,
    "png": 2,
}
_PATHS = {"what-if": "", "by-age": "/by-age", "observed": "/observed"}
_ROUTES = {"what-if": "whatif", "by-age": "cohort", "observed": "pandemic"}
_TABS = ("ages", "weeks", "places", "life-tables")
_CURVES = ("verity", "ukhsa-2024", "flu-1918")


def measure() -> Figures:
    # Both at once, as memory does not depend on who else is using the cores.
    with beside_release(workers=1) as servers, ThreadPoolExecutor() as pool:
        ours, released = pool.map(_peaks, servers, (False, True))
        helpers = sum(map(peak_megabytes, servers[0].helpers))
    label = f"A worker's peak memory after {_REQUESTS:,} mixed requests (target: under 250)"
    growth = [peaks[-1] - peaks[-2] for peaks in (ours, released)]
    return [
        *compared(label, [ours[-1], released[-1]], "MB"),
        *compared("Its growth over the last quarter of them (target: level)", growth, "MB"),
        ("The peak of the process that draws its pictures", helpers, "MB"),
    ]


def _peaks(server: Server, is_released: bool) -> list[float]:
    """After each quarter of the requests."""
    mix, peaks = _Mix(server, is_released), []
    with ThreadPoolExecutor(_CLIENTS) as pool:
        for _ in range(_QUARTERS):
            count = _REQUESTS // _QUARTERS // _CLIENTS
            shares = [[mix.next() for _ in range(count)] for _ in range(_CLIENTS)]
            list(pool.map(partial(_send, server), shares))
            peaks.append(server.peak_megabytes)
    return peaks


def _send(server: Server, requests: list[Asked]) -> None:
    with connected(server) as client:
        for asked in requests:
            # Stops may be shed and pictures put off.
            if (status := client.send(asked.written())[0]) not in (200, 204, 503):
                raise RuntimeError(f"The server answered {status} to {asked.path}.")


class _Mix:
    def __init__(self, server: Server, is_released: bool) -> None:
        self._chance, self._is_released = random.Random(0), is_released
        listed = orjson.loads(server.get("/api/v1/places?dataset=best")[1])
        self._places = [place["id"] for place in listed]
        page = server.get("/")[1].decode()
        self._files = re.findall(r'"(/(?:assets|_dash-component-suites)/[^"]+)"', page)
        self._edition = "".join(re.findall(r'data-edition="([^"]+)', page))

    def next(self) -> Asked:
        choose = self._chance.choice
        (kind,) = self._chance.choices(list(_PERCENT), list(_PERCENT.values()))
        page = choose(["what-if", "by-age"] + ["what-if", "observed"] * (kind != "stops"))
        query = self._query(page)
        if kind == "api":
            return self._get(f"/api/v1/{_ROUTES[page]}?dataset=best&{query}")
        if kind == "all-places":
            sex, form = choose(["both", "female", "male"]), choose(["json", "csv"])
            path = f"/api/v1/all-places?sex={sex}&format={form}"
            return self._get("/healthz" if self._is_released else path)
        if kind == "file":
            return self._get(choose(self._files))
        if kind == "stops":
            return self._stops(page, query)
        if page == "observed":
            query += f"&year={choose(['2020', 'all'])}"
        elif page == "what-if":
            query += f"&tab={choose(_TABS)}"
        if kind == "view" and not self._is_released:
            return self._get(f"/_view/{self._edition}/{page}?{query}")
        if kind in ("callback", "view"):
            return self._post(CALLBACK, call(page=page, query=query))
        path = _PATHS[page] or "/" if kind == "page" else f"{_PATHS[page]}/chart.{kind}"
        return self._get(f"{path}?{query}")

    def _query(self, page: str) -> str:
        choose = self._chance.choice
        who = f"place={choose(self._places)}&sex={choose(['both', 'female', 'male'])}"
        if page == "observed":
            return who
        return f"{who}&ifr={choose(_CURVES)}&ifr_scale={self._chance.uniform(0.1, 3):.3f}"

    def _stops(self, page: str, query: str) -> Asked:
        batch = self._chance.randrange(BATCHES)
        if not self._is_released:
            return self._get(f"/_stops/{self._edition}/{page}/{batch}?{query}")
        # The release sends all batches in one reply.
        return (
            self._get("/healthz")
            if batch
            else self._post("/_stops", {"page": page, "query": query})
        )

    def _get(self, path: str) -> Asked:
        return Asked("GET", path, {"accept-encoding": self._chance.choice(["br", "br", "gzip"])})

    @staticmethod
    def _post(path: str, body: object) -> Asked:
        headers = {"content-type": "application/json", "accept-encoding": "br"}
        return Asked("POST", path, headers, orjson.dumps(body))
