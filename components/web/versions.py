"""Addresses of static files, each with its content's version, so that browsers may keep it."""

import hashlib
import pkgutil
import re
from functools import cache
from pathlib import Path

from dash.fingerprint import check_fingerprint
from flask import request

ASSETS = Path(__file__).parents[2] / "assets"
BUNDLES = "/_dash-component-suites/"
PLOTLY = f"{BUNDLES}plotly/package_data/plotly.min.js"
# Dash adds these to every page.
_UNUSED = ("/dash/dcc/", "/dash/dash_table/", "/polyfill@")


def asset(name: str) -> str:
    return versioned(f"/assets/{name}")


def dash_scripts(html: str) -> list[str]:
    """Those of Dash's script elements that the page needs."""
    paths = (check_fingerprint(path)[0] for path in re.findall(f'({BUNDLES}[^"]+)"', html))
    return [versioned(path) for path in paths if not any(part in path for part in _UNUSED)]


def versioned(path: str) -> str:
    return f"{request.script_root}{path}?v={version(path)}"


@cache
def version(path: str) -> str:
    """Only for a path that the server is known to serve."""
    return hashlib.sha256(content(path)).hexdigest()[:10]


def content(path: str) -> bytes:
    if path.startswith(BUNDLES):
        return pkgutil.get_data(*path.removeprefix(BUNDLES).split("/", 1)) or b""
    return (ASSETS / path.removeprefix("/assets/")).read_bytes()
