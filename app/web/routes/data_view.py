"""What the Data view fetches: the grid's scripts, and one page of cells at a time."""

from pathlib import Path

from flask import Blueprint, Response, abort, send_from_directory

from ...model.analysis import Analysis
from ...model.base import Label, Value
from ...page.tabs.data import GRID_FILES, GRID_PACKAGE
from ...studies.sheets import Wish
from .analyses import opened
from .replies import body, reply

blueprint = Blueprint("data", __name__, url_prefix="/_ui/data")


class Context(Value):
    """The open analysis."""

    id: Label
    analysis: Analysis


class Request(Wish):
    context: Context


@blueprint.post("/sheet")
def sheet() -> Response:
    asked = body(Request)
    _, study = opened(asked.context.id, asked.context.analysis)
    return reply(study.sheet(asked))


@blueprint.get("/<version>/<name>")
def grid_script(version: str, name: str) -> Response:
    if version != GRID_PACKAGE.version or name not in GRID_FILES:
        abort(404)
    return send_from_directory(Path(str(GRID_PACKAGE.locate_file("dash_ag_grid"))), name)
