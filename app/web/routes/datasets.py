"""Routes that bring data in at one go."""

from typing import BinaryIO, cast

from flask import Blueprint, Response, request
from werkzeug.exceptions import RequestEntityTooLarge

from ...intake.examples import EXAMPLES
from ...intake.opening import open_example, open_file
from ...model.refusal import Refusal
from ..access.owners import current_owner
from ..access.rate_limits import spend
from ..current import current_services
from .replies import reply

blueprint = Blueprint("datasets", __name__)


def received_file() -> tuple[BinaryIO, str]:
    """The request's file and its name, within the server's limit."""
    spend("uploads")
    limit = current_services().settings.max_upload_mb
    too_large = Refusal(f"The file is larger than the limit of {limit} MB.", 413)
    # The margin is for the form round the file.
    request.max_content_length = limit * 10**6 + 2**16
    try:
        file = request.files.get("file")
    except RequestEntityTooLarge as error:
        raise too_large from error
    if file is None:
        raise Refusal('Send the file in a multipart form field called "file".', 400)
    if file.stream.seek(0, 2) > limit * 10**6:
        raise too_large
    file.stream.seek(0)
    return cast(BinaryIO, file.stream), file.filename or ""


@blueprint.post("/api/datasets")
def upload() -> Response:
    file, name = received_file()
    # A program may have picked up our cookie, but the address it gets must open in a browser.
    owner = current_owner() if "Sec-Fetch-Site" in request.headers else None
    record, dataset = open_file(current_services(), file, name=name, owner=owner)
    notices = [
        {"text": notice.text, "needs_confirmation": notice.needs_confirmation}
        for notice in dataset.notices
    ]
    url = f"{request.script_root}/a/{record.id}"
    return reply({"url": url, "kind": dataset.kind, "notices": notices}, 201)


@blueprint.post("/_ui/examples/<name>")
def example(name: str) -> Response:
    if name not in EXAMPLES:
        raise Refusal("There is no such example.", 404)
    spend("uploads")
    return reply({"id": open_example(current_services(), EXAMPLES[name], current_owner()).id}, 201)
