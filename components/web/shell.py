"""The HTML around every page: title, link preview, navigation, styles and scripts."""

import hashlib
from functools import cache
from pathlib import Path
from typing import Any

from dash import Dash
from flask import Flask, abort, current_app, g, redirect, render_template, request

from components import site, wording
from components.pages import methods
from components.pages.views import PAGES, open_view
from components.query import single_values
from components.web.settings import Settings
from data.uploads.limits import MAX_UPLOAD_BYTES

ASSETS = Path(__file__).parents[2] / "assets"


class _Site(Dash):
    def interpolate_index(self, **parts: Any) -> str:  # type: ignore[override]
        """Dash calls this for every address that no other route has."""
        path = request.path.strip("/")
        page = next((each for each in site.DESTINATIONS if each.path == path), None)
        if page is None:
            abort(404)
        if request.path != f"/{path}":
            abort(redirect(f"{request.script_root}/{page.href(_query())}", 308))
        return _explorer(page, parts)


def create(settings: Settings) -> Dash:
    server = Flask(__name__, static_folder=None)
    server.config["PUBLIC_URL"] = settings.public_url
    server.jinja_options = {"trim_blocks": True, "lstrip_blocks": True}
    server.add_template_global(asset)
    server.add_url_rule(f"/{site.METHODS.path}", "methods", _methods)
    return _Site(
        server=server,  # type: ignore[arg-type]
        assets_folder=str(ASSETS),
        include_assets_files=False,
        routes_pathname_prefix="/",
        requests_pathname_prefix=f"{settings.path_prefix}/",
        suppress_callback_exceptions=True,
        update_title=None,
        add_log_handler=False,
        shared_storage=None,
        enable_mcp=False,
    )


def asset(name: str) -> str:
    """With a version, so that browsers may keep it for good."""
    return f"{request.script_root}/assets/{name}?v={_version(name)}"


def render(template: str, page: site.Destination | None, **values: object) -> str:
    public_url = current_app.config["PUBLIC_URL"] or request.url_root
    shell = {
        "page": page,
        "destinations": site.DESTINATIONS,
        "links": site.links(_query()),
        "root": f"{request.script_root}/",
        "public_root": public_url.rstrip("/"),
        "description": page and page.description,
    }
    return render_template(template, **(shell | values))


def _explorer(page: site.Destination, dash_parts: dict[str, Any]) -> str:
    if page.id not in PAGES:
        return render("your-data.html", page, dash=dash_parts, most_bytes=MAX_UPLOAD_BYTES)
    # The answer is in the HTML itself: link previews show it, and so do slow phones meanwhile.
    opened = open_view(page.id, _query())
    answer = opened.page.answer(opened.scene)
    g.is_embed = opened.scene.view.embed is not None
    description = " ".join([str(answer.sentence), *answer.warnings])
    return render(
        "explorer.html",
        page,
        dash=dash_parts,
        answer=answer,
        description=description,
        preview_title=f"{wording.who(opened.scene.subject)}: {page.title}",
        is_embed=g.is_embed,
    )


def _methods() -> str:
    return render("methods.html", site.METHODS, manual=methods.manual())


def _query() -> dict[str, str]:
    return single_values(request.args.items(multi=True))


@cache
def _version(name: str) -> str:
    return hashlib.sha256((ASSETS / name).read_bytes()).hexdigest()[:10]
