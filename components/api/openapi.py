"""The API's OpenAPI 3.1 description, generated from its parameter and result models."""

from collections.abc import Sequence
from typing import Any

from pydantic import TypeAdapter

from components.api.questions import Route
from components.api.schemas import Error
from components.query import schemas


def describe(routes: Sequence[Route], path_prefix: str) -> dict[str, Any]:
    types = {route.name: route.result for route in routes} | {"error": Error}
    references, definitions = TypeAdapter.json_schemas(
        [(name, "serialization", TypeAdapter(kind)) for name, kind in types.items()],
        ref_template="#/components/schemas/{model}",
    )
    bodies = {
        name: {"application/json": {"schema": schema}} for (name, _), schema in references.items()
    }
    paths = {route.path: {route.method: _operation(route, bodies)} for route in routes}
    health = {"operationId": "health", "responses": {"200": {"description": "The data is loaded."}}}
    return {
        "openapi": "3.1.0",
        "info": {"title": "lifeloss", "version": "1", "summary": "What a pandemic costs in life."},
        "servers": [{"url": path_prefix or "/"}],
        "paths": paths | {"/healthz": {"get": health}},
        "components": {"schemas": definitions["$defs"]},
    }


def _operation(route: Route, bodies: dict[str, dict[str, Any]]) -> dict[str, Any]:
    csv = {"text/csv": {"schema": {"type": "string"}}}
    responses = {
        "200": {"description": route.summary, "content": bodies[route.name] | csv},
        "422": {"description": "A bad parameter or an unusable file", "content": bodies["error"]},
    }
    operation = {"operationId": route.name, "summary": route.summary, "responses": responses}
    if not route.takes_files:
        parameters = [
            {"name": name, "in": "query", "description": schema["description"], "schema": schema}
            for name, schema in schemas(route.query).items()
        ]
        return operation | {"parameters": parameters}
    responses["408"] = {"description": "The upload stalled", "content": bodies["error"]}
    responses["413"] = {"description": "Past a size limit", "content": bodies["error"]}
    responses["503"] = {"description": "Busy: see Retry-After", "content": bodies["error"]}
    files = {"type": "array", "items": {"type": "string", "format": "binary"}, "minItems": 1}
    form = {
        "type": "object",
        "required": ["file"],
        "properties": {"file": files, **schemas(route.query)},
    }
    return operation | {
        "requestBody": {"required": True, "content": {"multipart/form-data": {"schema": form}}}
    }
