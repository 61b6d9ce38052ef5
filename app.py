"""Wires lifeloss together: `create_app()`, `server` for gunicorn, and the `lifeloss` command."""

import os
import sys

from dash import Dash

from components import callbacks
from components.api.routes import api
from components.web import guards, serving, shell, slow_senders, transfer, upload_slots
from components.web.pictures import pictures
from components.web.settings import Settings, SettingsError
from components.web.stops import slider_stops
from components.web.upload import uploads
from data.datasets import DATASET_IDS, load_dataset
from model.cache import results


def create_app(settings: Settings | None = None) -> Dash:
    settings = settings or Settings.for_any_server(os.environ)
    results.configure(settings.redis_url)
    app = shell.create(settings)
    callbacks.register(app)
    for routes in (api, uploads, pictures, slider_stops):
        app.server.register_blueprint(routes)
    guards.install(app)
    upload_slots.install(app.server)
    transfer.install(app.server, settings.path_prefix)
    slow_senders.install(app.server)
    for dataset in DATASET_IDS:
        load_dataset(dataset)
    # Dash finishes its setup during the first request, which a second thread must not overtake.
    app.server.test_client().get("/healthz")
    return app


def main() -> None:
    serving.serve(server, sys.argv[1:], os.environ)


try:
    server = create_app().server
except SettingsError as error:
    sys.exit(f"lifeloss: {error}")

if __name__ == "__main__":
    main()
