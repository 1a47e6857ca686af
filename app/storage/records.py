"""Saving and deleting. Only its owner changes a record; anyone else's changes go to a copy."""

import json
from collections.abc import Callable
from contextlib import suppress

from ..model.analysis import MOST_TITLE_LETTERS, Analysis
from ..model.base import digest
from ..model.refusal import Refusal
from ..model.state import State, ViewChange
from .services import Services
from .store import Outdated, Record

_SECOND_VERSION = " (second version)"
_NEW_OWNER = "This analysis has just changed owner, so the change was not saved. Reload the page."


def owns(record: Record, owner: str | None) -> bool:
    """Whether this is that browser's working copy."""
    return owner is not None and record.owner == owner and record.kind == "analysis"


def version_of(analysis: Analysis) -> str:
    """A hash that differs whenever the user's choices do."""
    # Browsers reorder keys that look like numbers, and a later release may add a field.
    choices = analysis.model_dump(mode="json", exclude_defaults=True)
    return digest(json.dumps(choices, sort_keys=True))


def is_only_renamed(stored: Analysis, shown: Analysis, version: str) -> bool:
    """Whether the stored analysis differs from a tab's version only by its title."""
    return stored.title != shown.title and version_of(stored.but(title=shown.title)) == version


def save_analysis(services: Services, record: Record, analysis: Analysis, *, base: str) -> bool:
    """Store an analysis that was built on the version `base`.

    Returns False, and stores nothing, if another tab has saved something else since.
    """

    def change(stored: State) -> State:
        return stored.but(analysis=analysis) if version_of(stored.analysis) == base else stored

    # A request that is sent again, because its answer was lost, finds its own result stored.
    return version_of(_update(services, record, change).analysis) == version_of(analysis)


def save_view(services: Services, record: Record, change: ViewChange) -> None:
    """Change part of the stored view, and leave the rest as other tabs have set it."""
    _update(services, record, lambda stored: stored.but(view=change.applied_to(stored.view)))


def save_copy(services: Services, record: Record, state: State, owner: str) -> str:
    """Store a visitor's changes as their own copy of a record, and return its id."""
    # What a program or the command line uploaded has no owner to keep the file from.
    upload_id = record.upload_id if record.owner is None else None
    return _create(services, record, state, owner, upload_id=upload_id, parent_id=record.id)


def second_version(analysis: Analysis) -> Analysis:
    """The analysis under a title that tells it from the one that another tab has saved."""
    title = analysis.title[: MOST_TITLE_LETTERS - len(_SECOND_VERSION)] + _SECOND_VERSION
    return analysis.but(title=title.strip())


def save_beside(services: Services, record: Record, state: State) -> str:
    """Store a second version of one's own record, which outlives it, and return its id."""
    upload_id, parent_id = record.upload_id, record.parent_id
    return _create(services, record, state, record.owner, upload_id=upload_id, parent_id=parent_id)


def rename(services: Services, record: Record, title: str) -> None:
    """A link's name is for its owner's list alone, since what the link shows never changes."""
    if record.kind == "link":
        services.store.lineage.label(record.id, title)
    else:
        _update(services, record, lambda old: old.but(analysis=old.analysis.but(title=title)))


def _update(services: Services, record: Record, change: Callable[[State], State]) -> State:
    """Apply a change to the stored state, starting again if another request saved meanwhile."""
    while True:
        before = State.model_validate(record.state)
        after = change(before)
        if after == before:
            return before
        with suppress(Outdated):
            saved = services.store.save(
                record.id,
                owner=record.owner,
                state=after.stored(),
                title=after.analysis.title,
                replacing=record.state,
            )
            if not saved:
                raise Refusal(_NEW_OWNER, 409)
            return after
        record = services.store.record(record.id)


def _create(
    services: Services,
    record: Record,
    state: State,
    owner: str | None,
    *,
    upload_id: str | None,
    parent_id: str | None,
) -> str:
    return services.store.create(
        record.dataset_id,
        kind="analysis",
        title=state.analysis.title,
        state=state.stored(),
        owner=owner,
        upload_id=upload_id,
        parent_id=parent_id,
    ).id


def delete(services: Services, id: str) -> None:
    """Remove a record, the links and copies that came of it, and the data that only they used."""
    for unused in services.store.lineage.delete(id):
        services.cache.forget(unused)


def delete_expired(services: Services) -> None:
    """Delete expired records. They are already refused when opened."""
    for unused in services.store.lineage.delete_expired():
        services.cache.forget(unused)
