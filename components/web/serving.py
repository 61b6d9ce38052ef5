"""The `lifeloss` command: gunicorn, or waitress on Windows."""

import argparse
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from flask import Flask

from components.web.settings import COMMAND_FLAGS, Settings, SettingsError
from data.uploads.limits import MAX_UPLOAD_BYTES

# Uploads may hold two, pictures three and a slider's stops four, so one is always left for answers.
_THREADS = 10


def serve(server: Flask, arguments: Sequence[str], environment: Mapping[str, str]) -> None:
    parser = argparse.ArgumentParser("lifeloss", description="Serve the lifeloss dashboard.")
    for name in COMMAND_FLAGS:
        field = Settings.model_fields[name]
        parser.add_argument(f"--{name}", help=f"{field.description} (default: {field.default})")
    flags = vars(parser.parse_args(arguments))
    try:
        Settings.from_environment({}, **flags)
    except SettingsError as error:
        parser.error(str(error))
    try:
        settings = Settings.from_environment(environment, **flags)
    except SettingsError as error:
        sys.exit(f"lifeloss: {error}")
    (_with_waitress if sys.platform == "win32" else _with_gunicorn)(server, settings)


def _with_gunicorn(server: Flask, settings: Settings) -> None:
    from gunicorn.app.base import BaseApplication

    options: dict[str, Any] = {
        "bind": f"{_bracketed(settings.host)}:{settings.port}",
        "workers": settings.workers,
        "threads": _THREADS,
        "control_socket_disable": True,
        "when_ready": lambda arbiter: _announce(settings, arbiter.LISTENERS[0].getsockname()[1]),
    }
    # A heartbeat file on a container's disk can stall a worker.
    if Path("/dev/shm").is_dir():
        options["worker_tmp_dir"] = "/dev/shm"

    class Gunicorn(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            for name, value in options.items():
                self.cfg.set(name, value)

        def load(self) -> Flask:
            return server

    Gunicorn().run()


def _with_waitress(server: Flask, settings: Settings) -> None:
    import waitress

    _announce(settings, settings.port)
    waitress.serve(
        server,
        host=settings.host,
        port=settings.port,
        threads=settings.workers * _THREADS,
        # Past `inbuf_overflow`, waitress would write an upload to disk.
        inbuf_overflow=2 * MAX_UPLOAD_BYTES,
        max_request_body_size=2 * MAX_UPLOAD_BYTES,
    )


def _announce(settings: Settings, port: int) -> None:
    address = f"http://{_bracketed(settings.host)}:{port}{settings.path_prefix}/"
    print(f"lifeloss is at {address}", flush=True)


def _bracketed(host: str) -> str:
    return f"[{host}]" if ":" in host else host
