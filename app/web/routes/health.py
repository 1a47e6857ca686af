"""GET /healthz."""

from flask import Blueprint, Response

from ..current import current_services
from .replies import reply

blueprint = Blueprint("health", __name__)


@blueprint.get("/healthz")
def health() -> Response:
    current_services().store.ping()
    return reply({"status": "ok"})
