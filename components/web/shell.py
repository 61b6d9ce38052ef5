"""The HTML around every page: title, link preview, navigation, styles and scripts."""

import re
from typing import Any

from dash import Dash
from flask import Flask, abort, current_app, g, redirect, render_template, request

from components import callbacks, site, wording
from components.explorer import stops
from components.explorer.first_paint import as_html
from components.pages import manual, methods
from components.pages.views import PAGES, open_view
from components.query import single_values
from components.web import first_view, pictures, versions
from components.web.settings import Settings
from data.uploads.limits import MAX_UPLOAD_BYTES

# Dash makes it up for each visit, for kinds of callback that we lack. No two pages would be alike.
_VISIT_TOKEN = re.compile(r',"end_id":"[^"]*"')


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
    server.add_template_global(versions.asset)
    server.add_url_rule(f"/{site.METHODS.path}", "methods", _methods)
    server.add_url_rule(f"/{site.API.path}", "api_page", _api)
    return _Site(
        server=server,  # type: ignore[arg-type]
        assets_folder=str(versions.ASSETS),
        include_assets_files=False,
        routes_pathname_prefix="/",
        requests_pathname_prefix=f"{settings.path_prefix}/",
        suppress_callback_exceptions=True,
        update_title=None,
        add_log_handler=False,
        shared_storage=None,
        enable_mcp=False,
    )


def render(template: str, page: site.Destination | None, **values: object) -> str:
    shell = {
        "page": page,
        "destinations": site.DESTINATIONS,
        "links": site.links(_query()),
        "root": f"{request.script_root}/",
        "public_root": public_root(),
        "kept": ",".join(site.OF_THE_WHAT_IF),
        "description": page and page.description,
        "preview": "assets/preview.png",
        "theme": "auto",
    }
    return render_template(template, **(shell | values))


def _explorer(page: site.Destination, dash_parts: dict[str, Any]) -> str:
    dash = dash_parts | {
        "config": _VISIT_TOKEN.sub("", dash_parts["config"]),
        "scripts": versions.dash_scripts(dash_parts["scripts"]),
        "plotly": versions.versioned(versions.PLOTLY),
        "edition": versions.edition(),
        "batches": stops.BATCHES,
        "of_the_screen": ",".join(stops.OF_THE_SCREEN),
    }
    if page.id not in PAGES:
        return render("your-data.html", page, dash=dash, most_bytes=MAX_UPLOAD_BYTES)
    opened = open_view(page.id, _query())
    view, answer = opened.scene.view, opened.page.answer(opened.scene)
    g.is_embed = view.embed is not None
    content = callbacks.content(opened, list(opened.notices.values()), None, has_picture=True)
    return render(
        "explorer.html",
        page,
        dash=dash,
        first_paint=as_html(content),
        first_view=first_view.address(page, _query()),
        description=" ".join([str(answer.sentence), *answer.warnings]),
        preview_title=f"{wording.who(opened.scene.subject)}: {page.title}",
        preview=pictures.address(page, opened.query),
        is_embed=g.is_embed,
        theme=view.theme if g.is_embed else "auto",
    )


def _methods() -> str:
    return render("methods.html", site.METHODS, manual=methods.manual())


def _api() -> str:
    return render("methods.html", site.API, manual=manual.api(public_root()))


def public_root() -> str:
    return str(current_app.config["PUBLIC_URL"] or request.url_root).rstrip("/")


def _query() -> dict[str, str]:
    return single_values(request.args.items(multi=True))
