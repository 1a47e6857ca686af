"""The report and the exported files of an open analysis."""

import io

from flask import Blueprint, Response, send_file

from ...exports import EXPORTS, file_name, report_of
from ...jobs.orders import ExportOrder
from ...model.refusal import Refusal
from ...model.state import State
from .analyses import opened
from .jobs import Waiting, leave, wait_for, wait_for_stability
from .replies import body, reply

blueprint = Blueprint("exports", __name__, url_prefix="/_ui/a/<id>")


@blueprint.post("/report")
def report(id: str) -> Response:
    state = body(State)
    _, study = opened(id, state.analysis)
    return reply({"html": report_of(study, view=state.view).to_html(fragment=True)})


@blueprint.post("/export/<kind>")
def export(id: str, kind: str) -> Response:
    """The file, or how far its job is."""
    if kind not in EXPORTS:
        raise Refusal("There is no such export.", 404)
    state, chosen = body(Waiting), EXPORTS[kind]
    record, study = opened(id, state.analysis)
    if chosen.shows_stability and (unfinished := wait_for_stability(record, study, state.ticket)):
        return unfinished
    if chosen.is_long(study, state.view):
        order = ExportOrder(record.dataset_id, state.analysis, state.view, kind)
        made = wait_for(record, order, "Preparing the file", state.ticket)
        if isinstance(made, Response):
            return made
        leave(record, state.ticket.but(key=order.key))
    else:
        made = chosen.make(study, state.view)
        leave(record, state.ticket)
    content, ending = made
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
