"""What `/your-data` posts files to. The result goes back to the browser, and nothing stays here."""

import json
from collections.abc import Callable
from threading import Lock
from typing import Any, TypeVar

from flask import Blueprint, Response, abort, jsonify, render_template, request

from components import wording
from components.pages.own_preview import EXAMPLE, previews
from components.tables import as_csv
from components.web.upload_choices import in_force, read_choices
from data.uploads import ROLES, Choices, FileReport, UploadError, UserFile, read_ifr_curve
from data.uploads.roles import LABEL_MEANINGS, NUMBER_LABELS
from model import answers
from model.own import Own, OwnCurve
from model.uploaded import understand
from model.uploaded.user_population import LONGEST_NAME

uploads = Blueprint("uploads", __name__, url_prefix="/_upload")
uploads.add_app_template_global(previews)
uploads.add_app_template_global(lambda: EXAMPLE, "example_files")

_DAYS = {"start": "Start of year", "middle": "Mid-year", "end": "End of year"}
_MOST_COLUMNS_LISTED = 60

Result = TypeVar("Result")
_reading = Lock()


def read_posted(read: Callable[[list[UserFile]], Result]) -> Result:
    """One upload at a time: side by side they would take no less time, but more memory."""
    parts = request.files.getlist("file")
    if not parts:
        abort(
            422,
            "file is missing: send it as multipart/form-data, as in curl -F file=@a.csv.",
        )
    with _reading:
        return read([UserFile(part.filename or "file", part.read()) for part in parts])


@uploads.post("/population")
def population() -> Response:
    choices = Choices()
    try:
        choices = read_choices(request.form.get("choices", "{}"))
        found = read_posted(lambda files: understand(files, choices))
    except UploadError as error:
        editor = _editor(error.reports, choices)
        return jsonify(html=render_template("upload-problem.html", error=error, **editor))
    table = found.population
    report = render_template(
        "upload-report.html",
        found=found,
        life_expectancy=float(answers.own_life_table(Own(table=table)).table.e0),
        longest_name=LONGEST_NAME,
        sexes=wording.SEX_LABELS,
        days=_DAYS,
        ages=wording.age_labels(table.ages),
        **_editor(found.files, choices),
    )
    headings, *rows = found.clean_table
    return jsonify(html=report, result=table.model_dump(), csv=as_csv(headings, rows))


def _editor(files: tuple[FileReport, ...], choices: Choices) -> dict[str, Any]:
    """What the template of the grids needs."""
    corrections = in_force(choices, files)
    return {
        "files": files,
        "choices": choices,
        "corrections": json.dumps(corrections, ensure_ascii=False) if corrections else "",
        "roles": ROLES,
        "meanings": LABEL_MEANINGS | {"numbers": NUMBER_LABELS},
        "most_columns": _MOST_COLUMNS_LISTED,
    }


@uploads.post("/curve")
def curve() -> Response:
    try:
        name, table = read_posted(lambda files: (files[0].name, read_ifr_curve(files[0])))
    except UploadError as error:
        return jsonify(html=render_template("upload-problem.html", error=error, is_curve=True))
    own = OwnCurve.of(name, table)
    report = render_template(
        "upload-curve.html", name=own.name, table=table, ages=wording.age_labels(table.ages)
    )
    return jsonify(html=report, result=own.model_dump())


@uploads.after_request
def _never_stored(response: Response) -> Response:
    response.cache_control.no_store = True
    return response
