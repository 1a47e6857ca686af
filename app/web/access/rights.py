"""Which records a request may open. Every route that takes an id comes through here."""

from dataclasses import replace

from flask import g

from ...model.refusal import Refusal
from ...storage.store import Record
from ...storage.store.ownership import ALIAS_OWNERS
from ..current import current_services
from .owners import current_owner

LOCKED = "This needs the server's password. Reload the page to enter it."
_PRIVATE = (
    "This analysis opens only in the browser that made it. Ask its owner to press Share and send "
    "you that link. If it is yours, the start page says how to get it back."
)


def is_guest() -> bool:
    """Whether the server has a password that this visitor has not given."""
    return bool(g.get("guest"))


def readable(id: str) -> Record:
    """Return the record if it is a link, one's own analysis, or an analysis without an owner."""
    record = current_services().store.record(id)
    if record.owner in ALIAS_OWNERS:
        record = replace(record, owner=None)
    if is_guest() and record.kind != "link" and not record.borrowed:
        raise Refusal(LOCKED, 401)
    if record.kind == "analysis" and record.owner not in (None, current_owner()):
        raise Refusal(_PRIVATE, 403)
    return record


def owned(id: str) -> Record:
    """Return the record if this browser made it, or else refuse."""
    record, owner = current_services().store.record(id), current_owner()
    if owner is None or record.owner != owner:
        raise Refusal("Only the browser that made this can change or remove it.", 403)
    return record
