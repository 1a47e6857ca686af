"""Saving and deleting. Only its owner changes a record; anyone else's changes go to a copy."""

from .services import Services
from .state import State
from .store import Record


def owns(record: Record, owner: str | None) -> bool:
    """Whether this is that browser's working copy."""
    return owner is not None and record.owner == owner and record.kind == "analysis"


def save(services: Services, record: Record, state: State, owner: str | None) -> str:
    """Store a state, and return the id of the record that now holds it."""
    store, title = services.store, state.analysis.title
    if owner is None or store.save(record.id, owner=owner, state=state.stored(), title=title):
        return record.id
    # What a program or the command line uploaded has no owner to keep the file from.
    upload_id = record.upload_id if record.owner is None else None
    return store.create(
        record.dataset_id,
        kind="analysis",
        title=title,
        state=state.stored(),
        owner=owner,
        upload_id=upload_id,
        parent_id=record.id,
    ).id


def rename(services: Services, record: Record, title: str) -> None:
    """A link's name is for its owner's list alone, since what the link shows never changes."""
    if record.kind == "link":
        services.store.lineage.label(record.id, title)
    else:
        state = State.model_validate(record.state)
        save(services, record, state.but(analysis=state.analysis.but(title=title)), record.owner)


def delete(services: Services, id: str) -> None:
    """Remove a record, the links and copies that came of it, and the data that only they used."""
    for unused in services.store.lineage.delete(id):
        services.cache.forget(unused)


def tidy(services: Services) -> None:
    """Delete what has expired. It has not opened since."""
    for unused in services.store.lineage.delete_expired():
        services.cache.forget(unused)
