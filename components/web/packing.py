"""Compresses the bundles. `python -m components.web.packing` does the largest ahead of time.

Brotli's best level spares a tenth, but takes a quarter of a minute: too long for a request.
"""

import gzip
import sys
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path

import brotli

from components.web.versions import BUNDLES, PLOTLY, content, version

ENCODINGS: dict[str, Callable[[bytes], bytes]] = {
    "br": partial(brotli.compress, quality=9, lgwin=23),
    "gzip": gzip.compress,
}
FOLDER = Path(sys.prefix) / "share" / "lifeloss"
_LARGEST = (
    PLOTLY,
    f"{BUNDLES}dash_mantine_components/dash_mantine_components.js",
    f"{BUNDLES}dash/dash-renderer/build/dash_renderer.min.js",
)


@cache
def packed(path: str, encoding: str) -> bytes:
    prepared = _file(path, encoding)
    return prepared.read_bytes() if prepared.exists() else ENCODINGS[encoding](content(path))


def prepare(path: str) -> None:
    if not (target := _file(path, "br")).exists():
        FOLDER.mkdir(parents=True, exist_ok=True)
        unfinished = target.with_suffix(".part")
        unfinished.write_bytes(brotli.compress(content(path), quality=11, lgwin=23))
        unfinished.replace(target)


def _file(path: str, encoding: str) -> Path:
    """Named after its content, so that it cannot outlive an upgrade."""
    return FOLDER / f"{version(path)}.{encoding}"


if __name__ == "__main__":
    for bundle in _LARGEST:
        prepare(bundle)
