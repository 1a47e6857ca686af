"""Reads a second file, and answers with the action that adds its points."""

from typing import BinaryIO, cast

from flask import Blueprint, Response, request

from ...actions.roles import read_points
from ...model.refusal import Refusal
from ..access.rate_limits import spend
from ..access.rights import readable
from .replies import reply

blueprint = Blueprint("points", __name__)


@blueprint.post("/_ui/a/<id>/points")
def points(id: str) -> Response:
    readable(id)
    spend("uploads")
    if "file" not in request.files:
        raise Refusal("No file was sent.", 400)
    return reply(read_points(cast(BinaryIO, request.files["file"].stream)))
