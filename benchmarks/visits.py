"""Records what Chromium sends during a visit, and sends the same again for any place."""

import contextlib
import html
import re
import socket
import zlib
from typing import Literal, NamedTuple

import brotli
import orjson
from playwright.sync_api import Browser, Page, Request

from benchmarks.harness import Server
from components.wire import CALLBACK, reply_in

Kind = Literal["read", "move", "preview"]

RECORDED_PLACE = "DEU"
# The client sets these for each request.
_OF_THE_CONNECTION = ("host", "content-length", "connection")


class Asked(NamedTuple):
    method: str
    path: str
    headers: dict[str, str]
    body: bytes = b""

    def about(self, place: str) -> "Asked":
        old, new = f"place={RECORDED_PLACE}", f"place={place}"
        body = self.body.replace(old.encode(), new.encode())
        return self._replace(path=self.path.replace(old, new), body=body)

    def written(self) -> bytes:
        headers = {"host": "localhost", **self.headers}
        if self.body:
            headers["content-length"] = str(len(self.body))
        lines = [f"{self.method} {self.path} HTTP/1.1", *map(": ".join, headers.items()), "", ""]
        return "\r\n".join(lines).encode() + self.body


class Step(NamedTuple):
    """A request that is ready to send."""

    path: str
    request: bytes
    checksum: int | None
    """Of the reply that a visitor gets who is alone. None where it is not compared."""


class Client:
    """One connection. `http.client` would take much of the two cores from the server."""

    def __init__(self, server: Server) -> None:
        self._socket = socket.create_connection(("127.0.0.1", server.port), timeout=120)
        self._stream = self._socket.makefile("rb")

    def send(self, request: bytes) -> tuple[int, bytes]:
        """The reply's status, and its body as it was sent."""
        self._socket.sendall(request)
        status, length = self._stream.readline()[9:12], 0
        if not status:
            raise ConnectionError("The server closed the connection.")
        while line := self._stream.readline().strip():
            if line.startswith(b"Content-Length:"):
                length = int(line[15:])
        return int(status), self._stream.read(length)

    def close(self) -> None:
        self._stream.close()
        self._socket.close()


def record(browser: Browser, server: Server) -> dict[Kind, list[Asked]]:
    """A crawler runs no script: it asks for the page, and for the picture that the page names."""
    read, move = (_recorded(browser, server, moves) for moves in (False, True))
    named = re.findall(r'og:image" content="([^"]+)', server.get(read[0].path)[1].decode())[0]
    picture = read[0]._replace(path=html.unescape(named).removeprefix(server.url))
    return {"read": read, "move": move, "preview": [read[0], picture]}


def _recorded(browser: Browser, server: Server, moves_sliders: bool) -> list[Asked]:
    sent: list[Request] = []
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        page = context.new_page()
        page.on("request", lambda request: sent.append(request))
        page.goto(f"{server.url}/?place={RECORDED_PLACE}", wait_until="networkidle")
        page.locator(".js-plotly-plot").first.wait_for()
        page.wait_for_timeout(1500)
        if moves_sliders:
            _drag(page, "prevalence", steps=20)
            _drag(page, "ifr_bound", steps=10)
        asked = [
            Asked(
                each.method,
                each.url.removeprefix(server.url),
                {k: v for k, v in each.all_headers().items() if k not in _OF_THE_CONNECTION},
                each.post_data_buffer or b"",
            )
            for each in sent
        ]
    # What the browser's own cache answered has no such header.
    return [each for each in asked if "accept-encoding" in each.headers]


def _drag(page: Page, parameter: str, steps: int) -> None:
    """Twenty steps a second, between a moment to aim and one to read the answer."""
    thumb = page.locator(f"[id*='\"{parameter}\"'] [role=slider]")
    thumb.hover()
    box = thumb.bounding_box()
    assert box is not None
    page.wait_for_timeout(300)
    page.mouse.down()
    for step in range(1, steps + 1):
        page.mouse.move(box["x"] + box["width"] / 2 + 8 * step, box["y"] + box["height"] / 2)
        page.wait_for_timeout(50)
    page.mouse.up()
    page.wait_for_timeout(2000)


def rehearse(client: Client, recorded: list[Asked], place: str) -> list[Step]:
    """Makes the visit once, to learn the fingerprints that a browser would send for this place."""
    steps, known = [], dict[str, str]()
    for asked in (each.about(place) for each in recorded):
        if asked.path == CALLBACK:
            call = orjson.loads(asked.body)
            value = call["inputs"][0]["value"]
            value["known"] = {name: known[name] for name in value["known"] if name in known}
            asked = asked._replace(body=orjson.dumps(call))
        status, body = client.send(asked.written())
        if status != 200:
            raise RuntimeError(f"The server answered {status} to {asked.path}.")
        is_view = asked.path.startswith((CALLBACK, "/_view/"))
        if is_view:
            known |= reply_in(orjson.loads(brotli.decompress(body)))["fingerprints"]
        is_compared = is_view or asked.path.startswith(("/_stops", "/chart."))
        steps.append(Step(asked.path, asked.written(), zlib.crc32(body) if is_compared else None))
    return steps


def connected(server: Server) -> contextlib.closing[Client]:
    return contextlib.closing(Client(server))
