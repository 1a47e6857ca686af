"""The report and the exported files of an open analysis."""

import io

from flask import Blueprint, Response, send_file

from ..access.limits import spend_on_waiting
from ..errors import Refusal
from ..exports import EXPORTS, file_name, report_of
from ..state import State
from .analyses import opened
from .replies import body, reply

blueprint = Blueprint("exports", __name__, url_prefix="/_ui/a/<id>")


@blueprint.post("/report")
def report(id: str) -> Response:
    _, study = opened(id, body(State).analysis)
    return reply({"html": report_of(study).to_html(fragment=True)})


@blueprint.post("/export/<kind>")
def export(id: str, kind: str) -> Response:
    if kind not in EXPORTS:
        raise Refusal("There is no such export.", 404)
    state = body(State)
    _, study = opened(id, state.analysis)
    spend_on_waiting(study)
    content, ending = EXPORTS[kind].make(study, state.view)
    response = send_file(
        io.BytesIO(content),
        # Never a type that a browser would show as a page of this site.
        mimetype="application/octet-stream",
        as_attachment=True,
        download_name=file_name(state.analysis.title, ending),
        max_age=0,
    )
    response.headers["Cache-Control"] = "no-store"
    return response
