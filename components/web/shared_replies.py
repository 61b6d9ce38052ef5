"""Lets replicas share their finished replies through Redis: pages, pictures, stops and the API's.

Only a reply to a GET is shared, so nothing from an upload is. The headers that guard a reader are
each worker's own.
"""

import hashlib
import zlib
from typing import Annotated

import orjson
from flask import Flask, Response, g, request
from pydantic import BaseModel, Field

from components.web import shell, versions
from components.web.lifetimes import is_function_of_url

_MOST_BYTES = 16_000_000
_HeaderText = Annotated[str, Field(pattern=r"^[ -~]{1,200}$")]


class _Head(BaseModel):
    """One line of JSON, before the body."""

    content_type: _HeaderText
    disposition: _HeaderText | None
    is_embed: bool


def install(server: Flask, redis_url: str | None) -> None:
    if redis_url is None:
        return
    from components.web.redis_store import RedisStore

    store = RedisStore(redis_url)

    @server.before_request
    def look_up() -> Response | None:
        if not is_function_of_url(request.environ) or versions.is_static(request.path):
            return None
        key = _key()
        response = _unpacked(store.get(key) or b"")
        g.missing_from_redis = None if response else key
        return response

    @server.after_request
    def share(response: Response) -> Response:
        if (key := g.get("missing_from_redis")) and response.status_code == 200:
            store.put(key, _packed(response))
        return response


def _key() -> str:
    # Of all replies only pages name the site's address, and they belong to no blueprint.
    root = "" if request.blueprint else shell.public_root()
    address = [root, request.script_root, request.path, request.query_string.decode("latin-1")]
    return f"{versions.edition()}:{hashlib.sha256(orjson.dumps(address)).hexdigest()}"


def _packed(response: Response) -> bytes:
    head = _Head(
        content_type=response.headers["Content-Type"],
        disposition=response.headers.get("Content-Disposition"),
        is_embed=g.get("is_embed", False),
    )
    return zlib.compress(head.model_dump_json().encode() + b"\n" + response.get_data(), level=1)


def _unpacked(value: bytes) -> Response | None:
    unpacker = zlib.decompressobj()
    try:
        line, _, body = unpacker.decompress(value, _MOST_BYTES).partition(b"\n")
        head = _Head.model_validate_json(line)
    except (zlib.error, ValueError):
        return None
    if not unpacker.eof:
        return None
    g.is_embed = head.is_embed
    headers = {"Content-Disposition": head.disposition} if head.disposition else {}
    return Response(body, headers=headers, content_type=head.content_type)
