"""What the Data view fetches: the grid's scripts, and one page of cells at a time."""

from importlib import metadata
from pathlib import Path

from dash import Dash
from flask import Blueprint, Response, abort, send_from_directory

from ...scene.data_sheets import Wish, sheet_of
from ...storage.services import current_services
from ..access.rights import readable
from .context import Context
from .replies import body, reply

# The package is never imported: Dash would then put its scripts into every page.
_GRID = metadata.distribution("dash-ag-grid")
_SCRIPTS = "dash_ag_grid.min.js", "async-community.js"
#: Browsers keep the scripts for good, so their address names the version.
GRID_SCRIPT = f"_ui/data/{_GRID.version}/{_SCRIPTS[0]}"

blueprint = Blueprint("data", __name__, url_prefix="/_ui/data")


class Request(Wish):
    context: Context


@blueprint.post("/sheet")
def sheet() -> Response:
    asked = body(Request)
    readable(asked.context.id)
    return reply(sheet_of(asked.context.study(current_services()), asked))


@blueprint.get("/<version>/<name>")
def grid_script(version: str, name: str) -> Response:
    if version != _GRID.version or name not in _SCRIPTS:
        abort(404)
    return send_from_directory(Path(str(_GRID.locate_file("dash_ag_grid"))), name)


def add_routes(app: Dash) -> None:
    app.server.register_blueprint(blueprint)
