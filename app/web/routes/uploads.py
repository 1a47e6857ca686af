"""Uploads from the page. A file is stored first, and can then be read with different options.

A file is reached through its upload until it has been opened, and through an analysis after that.
"""

import io
from contextlib import suppress

from flask import Blueprint, Response
from pydantic import Field, JsonValue

from corrlib import DataError

from ...exports.project import is_project
from ...intake.opening import keep_file, open_file
from ...intake.rereading import Attempt, can_reread
from ...model.base import Value
from ...model.refusal import Refusal
from ...storage.store import NotFound, Record, Upload
from ..access.owners import current_owner
from ..access.rate_limits import spend
from ..access.rights import readable
from ..current import current_services
from .datasets import received_file
from .replies import body, reply

blueprint = Blueprint("uploads", __name__, url_prefix="/_ui")


class Overrides(Value):
    """Keywords of `corrlib.read`, laid over those of the analysis. None withdraws one."""

    options: dict[str, JsonValue] = Field(default={}, max_length=50)
    #: The user has seen the questions, and accepts this reading.
    confirmed: bool = False
    #: Which columns of a wide file the preview shows.
    page: int = Field(default=0, ge=0, le=10**6)


@blueprint.get("/uploads/limit")
def limit() -> Response:
    return reply({"megabytes": current_services().settings.max_upload_mb})


@blueprint.post("/uploads")
def receive() -> Response:
    file, name = received_file()
    return reply({"id": keep_file(current_services(), file, name=name, owner=current_owner())}, 201)


@blueprint.post("/uploads/<id>/discard")
def discard(id: str) -> Response:
    services = current_services()
    services.store.discard_upload(_own_upload(id).id)
    services.cache.forget(id)
    return reply({})


@blueprint.post("/<any(uploads, a):through>/<id>/preview")
def preview(through: str, id: str) -> Response:
    asked = body(Overrides)
    return reply({"preview": _attempt(through, id).but(asked.options).preview(page=asked.page)})


@blueprint.post("/<any(uploads, a):through>/<id>/read")
def read(through: str, id: str) -> Response:
    """The id of a new analysis; or the preview, if there is a question or an error."""
    asked = body(Overrides)
    attempt = _attempt(through, id).but(asked.options)
    if through == "a":
        spend("uploads")
    if through == "uploads" and (project := _open_project(attempt.upload)):
        return reply({"id": project.id}, 201)
    try:
        opened = attempt.open(current_owner(), confirmed=asked.confirmed)
    except (DataError, Refusal) as error:
        return reply({"preview": attempt.preview(error, asked.page)})
    if opened is None:
        return reply({"preview": attempt.preview(page=asked.page)})
    record, lost = opened
    return reply({"id": record.id, "lost": lost}, 201)


def _open_project(upload: Upload) -> Record | None:
    """A project holds its data as they were read, so it has no preview and is not kept."""
    services = current_services()
    with upload.open() as file:
        if not is_project(file):
            return None
        content = io.BytesIO(file.read())
    services.store.discard_upload(upload.id)
    return open_file(services, content, name=upload.name, owner=current_owner())[0]


def _attempt(through: str, id: str) -> Attempt:
    services = current_services()
    if through == "uploads":
        return Attempt(services, _own_upload(id), {})
    record = readable(id)
    if record.upload_id is None or not can_reread(record, current_owner()):
        raise Refusal("Only the person who opened the file can read it again.", 403)
    overrides = services.dataset(record.dataset_id).options
    return Attempt(services, services.store.upload(record.upload_id), overrides, record)


def _own_upload(id: str) -> Upload:
    with suppress(NotFound):
        upload = current_services().store.upload(id)
        if upload.owner == current_owner():
            return upload
    raise Refusal("The file is no longer on the server. Open it again.", 404)
