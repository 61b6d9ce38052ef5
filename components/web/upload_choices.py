"""The field `choices` of an upload: a user's corrections, as JSON."""

from typing import Any

from pydantic import BaseModel, ValidationError

from data.uploads import Choices, FileReport, Layout, UploadError
from data.uploads.errors import listed, quoted

_BY_FILE = ("sheets", "layouts", "numbers", "roles", "labels")
_BY_COLUMN = ("roles", "labels")


def read_choices(text: str) -> Choices:
    try:
        return Choices.model_validate_json(text)
    except ValidationError as invalid:
        fault = invalid.errors()[0]
    path = [str(step)[:60] for step in fault["loc"]]
    is_in_layout = path[:1] == ["layouts"] and len(path) > 2
    model: type[BaseModel] = Layout if is_in_layout else Choices
    field = model.model_fields.get(path[2 if is_in_layout else 0]) if path else None
    if fault["type"] == "value_error":
        remedy = fault["msg"].removeprefix("Value error, ")
    elif field is None:
        remedy = f"It takes a JSON object with {listed(model.model_fields, 20)}"
    else:
        remedy = f"It must be {field.description}" if field.description else fault["msg"]
    raise UploadError(f"{'.'.join(['choices', *path])} cannot be used. {remedy}.")


def check_names(choices: Choices, reports: tuple[FileReport, ...]) -> None:
    """Refuse a correction for a file or a column that is not there: it would do nothing."""
    files = {report.name: report for report in reports}
    for part in _BY_FILE:
        for name, chosen in getattr(choices, part).items():
            if name not in files:
                raise UploadError(
                    f"choices.{part} names the file {quoted(name)}, which was not sent. The files "
                    f"are {listed(map(quoted, files), 20)}."
                )
            labels = [column.label for column in files[name].columns]
            unknown = [a for a in chosen if a not in labels] if part in _BY_COLUMN else []
            if labels and unknown:
                raise UploadError(
                    f"choices.{part}: {name} has no column {quoted(unknown[0])}. Its columns are "
                    f"{listed(map(quoted, labels), 40)}."
                )


def in_force(choices: Choices, reports: tuple[FileReport, ...]) -> dict[str, Any]:
    """The choices without the empty ones, and those for columns that a new layout has renamed."""
    labels = {report.name: {column.label for column in report.columns} for report in reports}
    chosen = choices.model_dump(mode="json", exclude_defaults=True)
    for part in _BY_FILE:
        by_file = chosen.get(part, {})
        for name in by_file if part in _BY_COLUMN else ():
            known = labels.get(name, ())
            by_file[name] = {a: value for a, value in by_file[name].items() if value and a in known}
        chosen[part] = {name: value for name, value in by_file.items() if value}
    return {name: value for name, value in chosen.items() if value}
