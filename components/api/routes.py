"""The API over HTTP."""

from functools import partial

from flask import Blueprint, Response, abort, jsonify, request

from components.api import openapi
from components.api.questions import ROUTES as ROUTES
from components.api.questions import Route, as_json
from components.api.rows import standalone_rows
from components.query import explain, parse, single_values
from components.tables import as_csv
from components.web.upload import read_posted
from data.place_names import place_names
from data.uploads import UploadError, UploadTooLarge
from model.parameters import ParameterError

api = Blueprint("api", __name__)


def _answer(route: Route) -> Response:
    if "file" in request.form or set(request.files) - {"file"}:
        abort(
            422, "Send each file as a file in a field named file, as in curl -F file=@deaths.csv."
        )
    # A form sends its empty fields too.
    filled = [(name, value) for name, value in request.form.items(multi=True) if value]
    try:
        query = parse(route.query, single_values([*request.args.items(multi=True), *filled]))
        result = read_posted(partial(route.ask, query)) if route.takes_files else route.ask(query)
    except ParameterError as error:
        abort(422, explain(error))
    except UploadError as error:
        abort(413 if isinstance(error, UploadTooLarge) else 422, str(error))
    if query.format == "json":
        return Response(as_json(result), mimetype="application/json")
    rows = standalone_rows(result)
    response = Response(as_csv(rows[0], (row.values() for row in rows)), mimetype="text/csv")
    response.headers["Content-Disposition"] = f"attachment; filename=lifeloss-{route.name}.csv"
    return response


for each in ROUTES:
    api.add_url_rule(each.path, each.name, partial(_answer, each), methods=[each.method])


@api.get("/api/v1/openapi.json")
def description() -> Response:
    return jsonify(openapi.describe(ROUTES, request.script_root))


@api.get("/api/<path:path>")
def unknown(path: str) -> Response:
    """Dash would otherwise take these addresses for pages."""
    if any(route.path == request.path for route in ROUTES):
        abort(
            405,
            valid_methods=["POST"],
            description="Use POST, with the files as multipart/form-data.",
        )
    abort(
        404, f"There is no such route. The routes are {', '.join(route.path for route in ROUTES)}."
    )


@api.get("/_place-names")
def names_for_the_search_box() -> Response:
    found: dict[str, dict[str, list[str]]] = {}
    for name, place_id, is_of_a_part in place_names():
        names = found.setdefault(place_id, {"names": [], "parts": []})
        names["parts" if is_of_a_part else "names"].append(name)
    return Response(as_json(found), mimetype="application/json")


@api.get("/healthz")
def health() -> Response:
    """The data is loaded before the server listens."""
    return jsonify(status="ok")


@api.after_request
def _open_to_other_sites(response: Response) -> Response:
    response.access_control_allow_origin = "*"
    if request.method == "POST":
        response.cache_control.no_store = True
    return response
