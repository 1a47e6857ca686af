"""Making a link. It holds its own, reduced data, so that it can reveal nothing else."""

from collections.abc import Iterator
from contextlib import suppress

from flask import Blueprint, Response

from ...model.state import State, View
from ...scene.scene import scene_of
from ...storage.store import NotFound, Record
from ...studies import Study
from ...studies.links import Reduction
from ..access.owners import current_owner
from ..access.rate_limits import spend
from ..current import current_services
from .analyses import opened
from .replies import body, reply

blueprint = Blueprint("links", __name__)


class Sharing(State):
    with_ids: bool = False
    #: A selection fades the rest of the map, so a link has it only on request.
    with_selection: bool = False
    #: A link of its own, to revoke separately, even if there is one to the same picture.
    separate: bool = False


@blueprint.post("/_ui/a/<id>/share")
def share(id: str) -> Response:
    asked, owner = body(Sharing), current_owner()
    record, study = opened(id, asked.analysis)
    services = current_services()
    reduction = study.for_link(with_ids=asked.with_ids)
    recipe = reduction.recipe
    stored = services.store.dataset_by(recipe) if recipe else record.dataset_id
    dataset_id = stored or services.store.new_id()
    view = asked.view if asked.with_selection else asked.view.but(selection=(), regions=())
    try:
        state = _state(reduction, dataset_id, study, view)
        earlier = () if asked.separate else _earlier_links(record, dataset_id, owner)
        link = next((each for each in earlier if State.model_validate(each.state) == state), None)
        is_new = link is None
        if link is None:
            spend("shares")
            link = services.store.create(
                stored or reduction.dataset,
                new_dataset_id=dataset_id,
                recipe=recipe,
                kind="link",
                title=state.analysis.title,
                state=state.stored(),
                owner=owner,
                parent_id=record.id,
            )
    except Exception:
        if not stored:
            services.cache.forget(dataset_id)
        raise
    settings = services.settings
    description = {
        "id": link.id,
        "created": None if is_new else link.created,
        "expires": link.expires,
        "own": owner is not None and link.owner == owner,
        "borrowed": link.borrowed,
        "included": reduction.included,
        "left_out": reduction.left_out,
        "identifier": reduction.identifier,
        "needs_password": settings.password is not None and not settings.open_links,
        "listens_locally": settings.loopback_only and not settings.allowed_hosts,
    }
    return reply(description, 201 if is_new else 200)


def _state(reduction: Reduction, dataset_id: str, study: Study, view: View) -> State:
    """The link's state. Its page is drawn too, so that a link that would not open is refused."""
    reduced = current_services().study(dataset_id, reduction.analysis, reduction.dataset)
    before, after = (scene_of(each)["frame"] for each in (study, reduced))
    state = reduction.state(view, study.drawn, reduced.drawn)
    # The axes are the same ones under another name, so zooms and outlines still hold.
    frame = after if view.frame == before else view.frame
    return state.but(view=state.view.but(frame=frame))


def _earlier_links(record: Record, dataset_id: str, owner: str | None) -> Iterator[Record]:
    """The existing links that might already show the same."""
    store = current_services().store
    if record.kind == "link" and record.dataset_id == dataset_id:
        yield record
    for id in store.lineage.links(record.id, dataset_id, owner):
        with suppress(NotFound):
            yield store.record(id)
