"""`chart.svg` and `chart.png` beside each page: its answer and lead chart for the same query."""

from flask import Blueprint, Response, jsonify, request

from components import site
from components.explorer.layout import lead_chart
from components.explorer.stops import OF_THE_SCREEN
from components.pages.views import PAGES, Opened, open_view
from components.pictures import card
from components.query import explain, parse, single_values
from components.web.turns import Busy, Turns
from model.parameters import ParameterError

pictures = Blueprint("pictures", __name__)

_turns = Turns(waiting=2)
_RETRY_SECONDS = 2


def address(page: site.Destination, query: dict[str, str], kind: str = "png") -> str:
    """Relative to the site's root."""
    kept = {name: value for name, value in query.items() if name not in OF_THE_SCREEN}
    return f"{page.path}/chart.{kind}?{site.query_string(kept)}".lstrip("/").rstrip("?")


def _picture(page_id: str, kind: str) -> Response:
    query = single_values(request.args.items(multi=True))
    opened = open_view(page_id, query)
    if opened.notices:
        # A picture cannot show a notice, so the fault that the page would forgive is raised.
        meant = {name: query[name] for name in query if name in opened.notices | opened.query}
        opened.page.scene(parse(opened.page.view, meant))
    if kind == "svg":
        return Response(_card(opened), mimetype="image/svg+xml")
    with _turns.take():
        return Response(card.as_png(_card(opened)), mimetype="image/png")


def _card(opened: Opened) -> str:
    page, scene = opened.page, opened.scene
    answer, (_, chart) = page.answer(scene), lead_chart(page, scene)
    return card.as_svg(answer.sentence, answer.warnings, chart)


@pictures.errorhandler(Busy)
def _put_off(_: Busy) -> tuple[Response, int, dict[str, str]]:
    message = "The server is busy with other pictures. Try again in a few seconds."
    return jsonify(error=message), 503, {"Retry-After": str(_RETRY_SECONDS)}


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
