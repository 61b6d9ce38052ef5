"""From the parameters of a URL to a validated model, with errors that say what is allowed."""

from collections.abc import Callable, Iterable, Mapping
from difflib import get_close_matches
from functools import cache
from typing import Any, TypeVar
from urllib.parse import parse_qsl

from pydantic import ValidationError

from model.parameters import ParameterError, Parameters
from model.place_search import PlaceError

Model = TypeVar("Model", bound=Parameters)
Resolved = TypeVar("Resolved")

_LONGEST_ECHO = 40
_MOST_UNKNOWN = 3


def parse(model: type[Model], query: Mapping[str, object]) -> Model:
    try:
        return model.model_validate(query)
    except ValidationError as invalid:
        name = str(invalid.errors()[0]["loc"][0])
        if name not in model.model_fields:
            raise UnknownParameter(name, list(model.model_fields)) from None
        raise ParameterError(name, query.get(name), _allowed(schemas(model)[name])) from None


def parse_leniently(
    model: type[Model], query: Mapping[str, object], resolve: Callable[[Model], Resolved]
) -> tuple[Resolved, dict[str, str]]:
    """Drop each bad parameter in favour of its default, with a notice under its name."""
    unknown = [name for name in query if name not in model.model_fields]
    kept = {name: value for name, value in query.items() if name in model.model_fields}
    notices = {
        name: f"{explain(UnknownParameter(name, list(model.model_fields)))} It was ignored."
        for name in unknown[:_MOST_UNKNOWN]
    }
    while True:
        try:
            return resolve(parse(model, kept)), notices
        except ParameterError as error:
            del kept[error.name]
            notices[error.name] = fallback_notice(error)


def fallback_notice(error: ParameterError) -> str:
    """Return what a page says of a bad parameter, which it has dropped."""
    if not isinstance(error, PlaceError):
        return f"{explain(error)} The default is shown instead."
    if error.name == "compare":
        return f"{_quoted(error.value)} cannot be compared: {error.plain_reason}"
    refusal = f"{_quoted(error.value)} cannot be shown: {error.plain_reason}"
    return f"{refusal} The default is shown instead."


def read_query(text: str) -> dict[str, str]:
    return single_values(parse_qsl(text.removeprefix("?"), keep_blank_values=True))


def single_values(pairs: Iterable[tuple[str, str]]) -> dict[str, str]:
    """Two values for one name become one that is invalid, so that neither wins silently."""
    values: dict[str, str] = {}
    for name, value in pairs:
        values[name] = value if values.get(name, value) == value else f"{values[name]} and {value}"
    return values


class UnknownParameter(ParameterError):
    def __init__(self, name: str, known: list[str]) -> None:
        similar = get_close_matches(name.lower()[:_LONGEST_ECHO], known, n=1)
        hint = f"Did you mean {similar[0]}? " if similar else ""
        super().__init__(name, None, f"{hint}The parameters are {', '.join(known)}")


def explain(error: ParameterError) -> str:
    """Return the API's message: the parameter, its value and what is allowed."""
    if isinstance(error, PlaceError):
        listed = "A dataset’s places are at /api/v1/places."
        return f"{error.name} cannot be {_quoted(error.value)}: {error.reason} {listed}"
    if isinstance(error, UnknownParameter):
        return f"There is no parameter {_quoted(error.name)}. {error.allowed}."
    return f"{error.name} cannot be {_quoted(error.value)}: it must be {error.allowed}."


def to_query(parameters: Parameters) -> dict[str, str]:
    """The shortest query that restores these parameters."""
    changed = parameters.model_dump(exclude_defaults=True)
    return {name: _spelt(value) for name, value in changed.items()}


@cache
def schemas(model: type[Parameters]) -> dict[str, dict[str, Any]]:
    """Each parameter's JSON schema. In a URL a missing value is left out, never null."""
    properties = model.model_json_schema()["properties"]
    for schema in properties.values():
        schema |= schema.pop("anyOf", [{}])[0]
        if schema.get("default", "") is None:
            del schema["default"]
    return dict(properties)


def _spelt(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def _allowed(schema: dict[str, Any]) -> str:
    if "allowed" in schema:
        return str(schema["allowed"])
    if "enum" in schema:
        return f"one of {', '.join(schema['enum'])}"
    kind = {"integer": "a whole number", "number": "a number", "boolean": "true or false"}.get(
        schema["type"]
    )
    if kind is None:
        return f"text of at most {schema['maxLength']} characters"
    return (
        f"{kind} from {schema['minimum']:,} to {schema['maximum']:,}"
        if "minimum" in schema
        else kind
    )


def _quoted(value: object) -> str:
    # A lone surrogate could not be sent back as UTF-8.
    text = str(value).encode(errors="replace").decode()
    return f"“{text[:_LONGEST_ECHO]}{'…' if len(text) > _LONGEST_ECHO else ''}”"
