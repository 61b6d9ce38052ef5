"""The HTTP API."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

from flask import Blueprint, Response, abort, jsonify, request
from pydantic_core import to_json

from components.api import life_table, openapi, results, schemas
from components.api.openapi import Route
from components.query import explain, parse, single_values
from components.tables import Cell, as_csv
from components.web.upload import read_posted
from data.uploads import UploadError, UploadTooLarge
from model.parameters import ParameterError

api = Blueprint("api", __name__)

ROUTES = [
    Route(
        "places",
        "The places of a dataset",
        schemas.PlacesQuery,
        list[schemas.SourcedPlace | schemas.Place],
        results.places,
    ),
    Route(
        "whatif",
        "What an epidemic would cost",
        schemas.WhatIfQuery,
        schemas.WhatIfResult,
        results.what_if,
    ),
    Route(
        "cohort",
        "What an infection costs at each age",
        schemas.CohortQuery,
        schemas.CohortResult,
        results.cohort,
    ),
    Route(
        "observed",
        "What a year really cost",
        schemas.ObservedQuery,
        schemas.ObservedResult,
        results.observed,
    ),
    Route(
        "pandemic",
        "What the whole pandemic cost",
        schemas.PandemicQuery,
        schemas.PandemicResult,
        results.pandemic,
    ),
    Route(
        "lifetable",
        "The life table of uploaded files",
        life_table.LifeTableQuery,
        life_table.LifeTableResult,
        lambda query: read_posted(lambda files: life_table.life_table(query, files)),
        takes_files=True,
    ),
]


def _answer(route: Route) -> Response:
    if "file" in request.form or set(request.files) - {"file"}:
        abort(
            422, "Send each file as a file in a field named file, as in curl -F file=@deaths.csv."
        )
    # A form sends its empty fields too.
    filled = [(name, value) for name, value in request.form.items(multi=True) if value]
    try:
        query = parse(route.query, single_values([*request.args.items(multi=True), *filled]))
        result = route.answer(query)
    except ParameterError as error:
        abort(422, explain(error))
    except UploadError as error:
        abort(413 if isinstance(error, UploadTooLarge) else 422, str(error))
    if query.format == "json":
        return Response(to_json(result, inf_nan_mode="null"), mimetype="application/json")
    rows = list(_rows(result))
    response = Response(as_csv(rows[0], (row.values() for row in rows)), mimetype="text/csv")
    response.headers["Content-Disposition"] = f"attachment; filename=lifeloss-{route.name}.csv"
    return response


def _rows(result: schemas.Result | list[schemas.Place]) -> Iterator[dict[str, Cell]]:
    """Each row carries what it is about, so that the file stands alone."""
    if isinstance(result, list):
        yield from (place.model_dump() for place in result)
        return
    about = result.parameters | {
        "units": result.units,
        "source": getattr(result, "source", "uploaded"),
        "warnings": " ".join(result.warnings),
    }
    for row in getattr(result, result.table):
        cells = dict(_flattened(row.model_dump()))
        yield cells | {name: cell for name, cell in about.items() if name not in cells}


def _flattened(row: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Cell]]:
    """{"loss": {"value": 1, "lower": 0}} as the columns loss and loss_lower."""
    for name, cell in row.items():
        column = prefix if name == "value" else f"{prefix}_{name}".lstrip("_")
        yield from _flattened(cell, column) if isinstance(cell, dict) else [(column, cell)]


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
