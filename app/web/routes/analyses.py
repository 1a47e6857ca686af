"""Routes of an open analysis. The browser sends the whole analysis; the id grants the data."""

import threading

from flask import Blueprint, Response

from ...actions import AnyAction, MovePoints, Outcome, perform
from ...intake.rereading import can_reread
from ...model.analysis import Analysis
from ...model.base import Label, Value
from ...model.state import State, ViewChange
from ...scene.scene import frame_of, scene_of
from ...scene.selection_details import details_of
from ...storage import records
from ...storage.store import Record
from ...studies import Study
from ..access.owners import current_owner
from ..access.rate_limits import spend, spend_on_inline_job
from ..access.rights import is_guest, readable
from ..current import current_services
from .replies import body, reply

blueprint = Blueprint("analyses", __name__, url_prefix="/_ui/a/<id>")

_COPIED = "Your changes go to a copy of your own, which lasts only as long as the link does."

_FRAMES = threading.Lock()


class Change(State):
    """Without an action, the analysis is taken as it is: that is undo and redo."""

    action: AnyAction | None = None
    #: The version that the tab last had from the server; by default, that of the analysis sent.
    version: Label | None = None
    #: Compute here what a job would, because the job's result did not reach the cache.
    compute_inline: bool = False


class Drag(Value):
    analysis: Analysis
    action: MovePoints


def opened(id: str, analysis: Analysis) -> tuple[Record, Study]:
    """A record, and the study of its data under an analysis from the browser."""
    services = current_services()
    record = readable(id)
    return record, services.study(record.dataset_id, analysis)


@blueprint.get("")
def load(id: str) -> Response:
    services = current_services()
    record = readable(id)
    state = State.model_validate(record.state)
    scene = scene_of(services.study(record.dataset_id, state.analysis))
    owner = current_owner()
    rights = {"owned": records.owns(record, owner), "rereadable": can_reread(record, owner)}
    version = records.version_of(state.analysis)
    return reply({**dict(state), "version": version, "scene": scene, "guest": is_guest(), **rights})


@blueprint.post("/version")
def stored_version(id: str) -> Response:
    """Lets a tab see cheaply whether another has saved meanwhile."""
    state = State.model_validate(readable(id).state)
    return reply({"version": records.version_of(state.analysis)})


@blueprint.post("/scene")
def change(id: str) -> Response:
    asked, owner = body(Change), current_owner()
    record, before = opened(id, asked.analysis)
    services, stored = current_services(), State.model_validate(record.state).analysis
    base = asked.version or records.version_of(asked.analysis)
    if asked.action and records.is_only_renamed(stored, asked.analysis, base):
        before, base = services.study(record.dataset_id, stored), records.version_of(stored)
    study, message = perform(asked.action, before) if asked.action else Outcome(before)
    owned, changed = records.owns(record, owner), records.version_of(study.analysis) != base
    caught_up = owned and not changed and records.version_of(stored) != base
    if caught_up:
        study = services.study(record.dataset_id, stored)
    study.stability.check_size()
    if asked.compute_inline:
        spend_on_inline_job(study)
        study.compute_inline()
    # Drawn first, so that an analysis that cannot be drawn is never stored.
    scene, analysis, parted_from = scene_of(study), study.analysis, None
    if owned:
        if changed and not records.save_analysis(services, record, analysis, base=base):
            spend("shares")
            analysis, parted_from = records.second_version(analysis), id
            id = records.save_beside(services, record, State(analysis=analysis, view=asked.view))
            scene["title"] = analysis.title
    elif owner is not None and analysis != stored:
        spend("shares")
        if record.kind == "link":
            message = f"{message} {_COPIED}".strip()
        state = State(analysis=analysis, view=asked.view)
        id, owned = records.save_copy(services, record, state, owner), True
    return reply(
        {
            "id": id,
            "owned": owned,
            "analysis": analysis,
            "version": records.version_of(analysis),
            "scene": scene,
            "message": message,
            "caught_up": caught_up,
            "parted_from": parted_from,
        }
    )


@blueprint.post("/frame")
def drag(id: str) -> Response:
    asked = body(Drag)
    # Frames are computed one at a time, since Python's threads only slow one another. A frame
    # that has waited too long behind a large table's goes ahead anyway.
    has_lock = _FRAMES.acquire(timeout=0.15)
    try:
        _, study = opened(id, asked.analysis)
        return reply(frame_of(study.mid_drag(asked.action.as_move(study))))
    finally:
        if has_lock:
            _FRAMES.release()


@blueprint.post("/details")
def details(id: str) -> Response:
    state = body(State)
    return reply(details_of(opened(id, state.analysis)[1], state.view))


@blueprint.post("/view")
def keep_view(id: str) -> Response:
    services, owner = current_services(), current_owner()
    record = readable(id)
    if records.owns(record, owner):
        records.save_view(services, record, body(ViewChange))
    return reply({})
