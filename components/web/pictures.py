"""`chart.svg` and `chart.png` beside each page: its answer and lead chart for the same query."""

from functools import lru_cache

from flask import Blueprint, Response, jsonify, request

from components import site
from components.explorer.layout import lead_chart
from components.pages.views import PAGES, open_view
from components.pictures import card
from components.query import explain, parse, read_query, single_values
from model.parameters import ParameterError

pictures = Blueprint("pictures", __name__)

_TYPES = {"svg": "image/svg+xml", "png": "image/png"}
_KEPT_SECONDS = 3600
# They do not change the lead chart.
_OF_THE_SCREEN = ("tab", "tables", "sort", "ranks", "embed", "theme")


def address(page: site.Destination, query: dict[str, str], kind: str = "png") -> str:
    """Relative to the site's root."""
    kept = {name: value for name, value in query.items() if name not in _OF_THE_SCREEN}
    return f"{page.path}/chart.{kind}?{site.query_string(kept)}".lstrip("/").rstrip("?")


def _picture(page_id: str, kind: str) -> Response:
    query = single_values(request.args.items(multi=True))
    opened = open_view(page_id, query)
    if opened.notices:
        # A picture cannot show a notice, so the fault that the page would forgive is raised.
        meant = {name: query[name] for name in query if name in opened.notices | opened.query}
        opened.page.scene(parse(opened.page.view, meant))
    response = Response(
        _drawn(page_id, site.query_string(opened.query), kind), mimetype=_TYPES[kind]
    )
    response.headers["Cache-Control"] = f"public, max-age={_KEPT_SECONDS}"
    return response


@lru_cache(maxsize=64)
def _drawn(page_id: str, query: str, kind: str) -> bytes:
    opened = open_view(page_id, read_query(query))
    page, scene = opened.page, opened.scene
    answer, (_, chart) = page.answer(scene), lead_chart(page, scene)
    svg = card.as_svg(answer.sentence, answer.warnings, chart)
    return card.as_png(svg) if kind == "png" else svg.encode()


@pictures.errorhandler(ParameterError)
def _refuse(error: ParameterError) -> tuple[Response, int]:
    return jsonify(error=explain(error)), 422


for _page in PAGES.values():
    pictures.add_url_rule(
        f"/{address(_page.destination, {}, '<any(svg, png):kind>')}",
        _page.destination.id,
        _picture,
        defaults={"page_id": _page.destination.id},
    )
