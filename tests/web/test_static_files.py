import gzip
import json
import re
import tomllib
from importlib.metadata import version
from pathlib import Path

import brotli
import pytest
from fontTools.ttLib import TTFont

from components.pictures import text
from components.web import kept_replies, packing, versions

YEAR = 365 * 24 * 3600


@pytest.fixture(scope="module")
def addresses(client):
    found = re.findall(r'"(/[^"]+\.(?:js|css)[^"]*)"', client.get("/").text)
    assert any("plotly.min.js" in address for address in found)
    return found


@pytest.mark.parametrize(("encoding", "unpack"), [("gzip", gzip), ("br", brotli)])
def test_static_files_are_compressed_and_cached(client, addresses, encoding, unpack):
    for address in addresses:
        response = client.get(address, headers={"Accept-Encoding": encoding})
        assert response.cache_control.max_age == YEAR
        assert "Accept-Encoding" in response.vary
        assert unpack.decompress(response.data) == client.get(address).data
        again = {"Accept-Encoding": encoding, "If-None-Match": response.headers["ETag"]}
        assert client.get(address, headers=again).status_code == 304


def test_another_releases_version_is_never_cached(client, addresses):
    for path in (address.partition("?")[0] for address in addresses):
        response = client.get(f"{path}?v=0123456789")
        assert (response.status_code, response.headers["Cache-Control"]) == (200, "no-store")
        assert client.get(path).cache_control.max_age < YEAR


def test_a_missing_source_map_is_not_found(client, addresses):
    for path in (address.partition("?")[0] for address in addresses):
        assert client.get(f"{path}.map").status_code == 404


@pytest.mark.parametrize("name", ["dash", "dash-mantine-components", "plotly"])
def test_only_the_minor_version_that_is_tried_is_allowed(name):
    major, minor = map(int, version(name).split(".")[:2])
    project = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert f"{name}>={major}.{minor},<{major}.{minor + 1}" in project["dependencies"]


@pytest.mark.parametrize("path", sorted(text.FONTS.glob("*.woff2")), ids=lambda path: path.stem)
def test_the_pictures_have_the_pages_fonts(path):
    page, picture = TTFont(path), TTFont(path.with_suffix(".ttf"))
    assert picture["hmtx"].metrics == page["hmtx"].metrics
    widths = json.loads(text.WIDTHS.read_text(encoding="utf-8"))[path.stem]
    assert set(map(ord, widths)) == set(page.getBestCmap())


def test_a_bundle_that_was_packed_ahead_is_served_as_it_is(client, tmp_path, monkeypatch):
    path = f"{versions.BUNDLES}dash/html/dash_html_components.min.js"
    monkeypatch.setattr(packing, "FOLDER", tmp_path / "new")
    packing.packed.cache_clear()
    kept_replies.forget(client.application)
    packing.prepare(path)
    (prepared,) = packing.FOLDER.iterdir()
    sent = client.get(path, headers={"Accept-Encoding": "br"}).data
    assert sent == prepared.read_bytes()
    assert brotli.decompress(sent) == client.get(path).data
