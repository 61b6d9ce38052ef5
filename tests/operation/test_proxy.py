"""The manual's nginx lines, in a real nginx."""

import contextlib
import gzip
import json
from concurrent.futures import ThreadPoolExecutor

import brotli
import pytest

from benchmarks.harness import CALLBACK, ROOT, call, chromium, serving
from benchmarks.proxy import NGINX, PREFIX, behind_nginx, read
from components.web.versions import edition

pytestmark = pytest.mark.skipif(not NGINX, reason="needs nginx")


@pytest.fixture(scope="module")
def server():
    with serving(settings={"LIFELOSS_PATH_PREFIX": PREFIX, "LIFELOSS_WORKERS": "1"}) as started:
        yield started


@pytest.fixture
def proxy(server):
    with behind_nginx(server) as started:
        yield started


def ask(proxy, path, body=None, **headers):
    with contextlib.closing(proxy.connect()) as connection:
        named = {name.replace("_", "-"): value for name, value in headers.items()}
        connection.request("POST" if body else "GET", PREFIX + path, body, named)
        response = connection.getresponse()
        return response, response.read()


def test_a_link_that_is_read_again_reaches_no_worker(proxy):
    with chromium() as browser:
        assert len(read(browser, proxy, "/?place=DEU")) > 10
        assert read(browser, proxy, "/?place=DEU") == []
        tracked = "/?place=DEU&fbclid=1"
        assert read(browser, proxy, tracked) == [PREFIX + tracked]


@pytest.mark.parametrize("path", ["/chart.png", "/api/v1/places", "/_stops/{}/by-age/1"])
def test_of_a_crowd_that_asks_for_the_same_one_request_goes_through(proxy, path):
    path = path.format(edition())
    with ThreadPoolExecutor(8) as pool:
        replies = list(pool.map(lambda _: ask(proxy, path), range(8)))
    assert len({body for _, body in replies}) == 1
    assert {response.status for response, _ in replies} == {200}
    assert ask(proxy, path, If_None_Match=replies[0][0].headers["ETag"])[0].status == 304
    assert proxy.passed_on() == [PREFIX + path]


def test_there_is_one_copy_for_each_compression(proxy):
    plain = ask(proxy, "/")[1]
    for accepted, unpack in {
        "gzip, deflate, br, zstd": brotli.decompress,
        "br,gzip": brotli.decompress,
        "gzip, deflate": gzip.decompress,
        "br;q=0, gzip": gzip.decompress,
        "zstd": bytes,
    }.items():
        response, body = ask(proxy, "/", Accept_Encoding=accepted)
        assert (unpack(body), response.headers["Vary"]) == (plain, "Accept-Encoding")
    assert len(proxy.passed_on()) == 3


def test_callbacks_uploads_and_the_health_check_go_through_and_leave_no_file(proxy):
    upload = (
        b'--x\r\nContent-Disposition: form-data; name="file"; filename="a.csv"\r\n\r\n'
        + (ROOT / "assets/examples/counts.csv").read_bytes()
        + b"\r\n--x--\r\n"
    )
    for _ in range(2):
        replies = [
            ask(proxy, "/healthz"),
            ask(proxy, CALLBACK, json.dumps(call(page="by-age")), Content_Type="application/json"),
            ask(proxy, "/api/v1/lifetable", upload, Content_Type="multipart/form-data; boundary=x"),
        ]
        assert [response.status for response, _ in replies] == [200] * 3
    assert len(proxy.passed_on()) == 6
    assert [path for path in proxy.folder.glob("*/**/*") if path.is_file()] == []
