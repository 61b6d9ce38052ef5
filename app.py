"""Wires lifeloss together: `create_app()`, `server` for gunicorn, and the `lifeloss` command."""

# ruff: noqa: E402
import gc
import os
import sys

# Starting makes many objects and little garbage: searching them would take a tenth of the time.
gc.disable()

from dash import Dash

from components import callbacks
from components.api.routes import api
from components.web import (
    guards,
    kept_replies,
    lifetimes,
    memory,
    serving,
    shared_replies,
    shell,
    slow_senders,
    transfer,
    upload_slots,
    versions,
)
from components.web.first_view import first_view
from components.web.pictures import pictures
from components.web.settings import Settings, SettingsError
from components.web.stops import slider_stops
from components.web.upload import uploads
from data.datasets import DATASET_IDS, load_dataset


def create_app(settings: Settings | None = None) -> Dash:
    settings = settings or Settings.for_any_server(os.environ)
    app = shell.create(settings)
    callbacks.register(app)
    for routes in (api, uploads, pictures, first_view, slider_stops):
        app.server.register_blueprint(routes)
    guards.install(app)
    upload_slots.install(app.server)
    kept_replies.install(app.server)
    transfer.install(app.server, settings.path_prefix)
    # What is installed later sees a reply sooner: these two must have it before it is compressed.
    lifetimes.install(app.server)
    shared_replies.install(app.server, settings.redis_url)
    slow_senders.install(app.server)
    for dataset in DATASET_IDS:
        load_dataset(dataset)
    # Later, the files on disk may be another release's than the code that runs.
    versions.edition()
    # Dash finishes its setup during the first request, which a second thread must not overtake.
    app.server.test_client().get("/healthz")
    return app


def main() -> None:
    serving.serve(server, sys.argv[1:], os.environ)


try:
    server = create_app().server
except SettingsError as error:
    sys.exit(f"lifeloss: {error}")
finally:
    memory.settle()
    gc.enable()

if __name__ == "__main__":
    main()
