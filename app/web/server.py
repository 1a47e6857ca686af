"""Puts the Dash app together."""

from datetime import timedelta

from dash import Dash
from flask import Flask

from ..jobs.client import JobClient
from ..model.refusal import Refusal
from ..page.dash_layout import to_dash
from ..page.document import ASSETS, assets_path, document
from ..page.layout import layout
from ..settings import Settings
from ..storage.services import Services
from ..storage.store import NotFound
from . import middleware
from .access.guards import protect
from .access.owners import renew_cookies
from .access.rights import readable
from .cache_sweeper import Sweeper
from .routes import add_routes

# Enough for the largest analysis. Uploads have their own limit.
_MOST_REQUEST_BYTES = 32 * 2**20


def create_app(settings: Settings, services: Services | None = None) -> Dash:
    """The app, ready for a WSGI server: serve its `.server`."""
    server = Flask(__name__, static_folder=None)
    server.config["MAX_CONTENT_LENGTH"] = _MOST_REQUEST_BYTES
    server.config["SEND_FILE_MAX_AGE_DEFAULT"] = timedelta(days=365)
    services = services or Services(settings)
    server.extensions.update(spreadplot=services, jobs=JobClient(services))
    server.teardown_request(Sweeper(services).after_request)
    middleware.prepare(server, settings)
    root = f"{settings.path_prefix or ''}/"
    app = Dash(
        __name__,
        server=server,  # type: ignore[arg-type]  # documented, but missing from the annotation
        title="Spreadplot",
        update_title=None,
        index_string=document(root),
        requests_pathname_prefix=root,
        routes_pathname_prefix="/",
        assets_folder=str(ASSETS),
        assets_url_path=assets_path(),
        include_assets_files=False,
        include_pages_meta=False,
        meta_tags=[{"name": "viewport", "content": "width=device-width, initial-scale=1"}],
        prevent_initial_callbacks=True,
        add_log_handler=False,
        enable_mcp=False,
        shared_storage=None,
    )
    app.layout = to_dash(layout())
    add_routes(server)
    server.after_request(renew_cookies)
    protect(app)

    @server.get("/a/<id>")
    def analysis_page(id: str) -> tuple[str, int]:
        # The page explains a dead link itself; the status tells programs.
        try:
            readable(id)
        except Refusal as refusal:
            return app.index(), refusal.status
        except NotFound:
            return app.index(), 404
        return app.index(), 200

    return app
