"""Second addresses of an analysis, such as those that `spreadplot recover` prints."""

from datetime import UTC, datetime, timedelta

from flask import Response, request

from ...storage.store import NotFound
from ...storage.store.ownership import ALIAS_OWNERS, OFFER_DAYS, OFFERED
from ..current import current_services
from .owners import current_owner
from .page_requests import PAGE, asks_for_page, go_to
from .rights import is_guest


def redirect_alias() -> Response | None:
    """Send an analysis's owner from an alias to it. An offer first makes the browser its owner."""
    page = PAGE.fullmatch(request.path)
    if not (page and page["id"] and asks_for_page()) or is_guest():
        return None
    store, owner = current_services().store, current_owner()
    try:
        record = store.record(page["id"])
        if record.owner not in ALIAS_OWNERS or record.parent_id is None:
            return None
        original = store.record(record.parent_id)
    except NotFound:
        return None
    if owner != original.owner:
        if record.owner != OFFERED or datetime.now(UTC) - record.created > timedelta(OFFER_DAYS):
            return None
        if owner is None:
            # A new browser comes back with a cookie. A program, or a chat's preview, does not.
            is_new = "text/html" in request.headers.get("Accept", "") and not request.query_string
            return go_to(f"{request.path}?again") if is_new else None
        store.ownership.hand_over(original.id, to=owner)
    return go_to(f"/a/{original.id}")
