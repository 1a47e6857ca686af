"""This browser's own analyses and links."""

from datetime import UTC, datetime
from typing import Annotated

from flask import Blueprint, Response
from pydantic import AwareDatetime, Field

from ...model.analysis import Title
from ...model.base import Value
from ...model.refusal import Refusal
from ...storage import records
from ..access.aliases import redirect_alias
from ..access.library_login import join_library, usable_key
from ..access.owners import current_owner, in_library
from ..access.password import has_signed_in
from ..access.rights import owned
from ..current import current_services
from .replies import body, reply

blueprint = Blueprint("library", __name__, url_prefix="/_ui/library")
# These run after the check of the password.
blueprint.before_app_request(join_library)
blueprint.before_app_request(redirect_alias)


class Naming(Value):
    title: Title


class Expiry(Value):
    expires: Annotated[AwareDatetime, Field(lt=datetime(3000, 1, 1, tzinfo=UTC))] | None


@blueprint.get("")
def entries() -> Response:
    services, owner = current_services(), current_owner()
    records.delete_expired(services)
    store = services.store
    return reply(
        {
            "entries": store.lineage.entries(owner) if owner else [],
            "with_printed_address": store.ownership.with_aliases(owner) if owner else [],
            "signed_in": has_signed_in(),
            "way_back": _way_back(),
            "disk_warning": store.disk_warning(),
        }
    )


def _way_back() -> str:
    """Which of the start page's hints on missing analyses applies."""
    if usable_key() is None:
        return "hosted"
    return "recover" if in_library() else "key"


@blueprint.post("/<id>/rename")
def rename(id: str) -> Response:
    records.rename(current_services(), owned(id), body(Naming).title)
    return reply({})


@blueprint.post("/<id>/expiry")
def expiry(id: str) -> Response:
    store, when = current_services().store, body(Expiry).expires
    if owned(id).kind != "link":
        raise Refusal("Only a link can expire.")
    if when is not None and when <= datetime.now(UTC):
        raise Refusal("That date has passed. To end a link now, revoke it on the start page.")
    store.lineage.expire(id, when)
    return reply({"expires": store.record(id).expires})


@blueprint.post("/<id>/delete")
def delete(id: str) -> Response:
    services, record = current_services(), owned(id)
    services.store.ownership.spare_copies(record.id)
    records.delete(services, record.id)
    return reply({})
