"""From a file to a stored analysis."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from pathlib import Path, PurePath
from typing import Any, BinaryIO

import pandas as pd

import corrlib

from ..actions.roles import read_points
from ..exports.project import is_project, read_project
from ..model.analysis import Analysis, first_analysis
from ..model.dataset import Dataset
from ..model.refusal import Refusal
from ..model.state import State
from ..scene.scene import scene_of
from ..settings import Settings
from ..storage.services import Services
from ..storage.store import Record, StoreError
from ..studies.notices import offered_roles
from .examples import Example

# How long a file waits for the answer to a question.
_UNOPENED_LIFETIME = timedelta(days=1)


def limits_of(settings: Settings) -> corrlib.Limits:
    """What the reader accepts under these settings."""
    most = settings.max_upload_mb * 10**6
    unpacked = max(most, corrlib.Limits().max_unpacked_bytes)
    return corrlib.Limits(max_bytes=most, max_unpacked_bytes=unpacked)


def title_of(name: str) -> str:
    """The first title of a file's analysis."""
    return PurePath(name).stem[:200] or "Untitled"


def keep_file(services: Services, file: BinaryIO, *, name: str, owner: str | None) -> str:
    """Store a file as it came, and clear away those that nobody went on to open."""
    services.store.discard_uploads(before=datetime.now(UTC) - _UNOPENED_LIFETIME)
    file.seek(0)
    return services.store.add_upload(file, name=name, owner=owner)


def open_file(
    services: Services, file: BinaryIO, *, name: str, owner: str | None
) -> tuple[Record, Dataset]:
    """Read a seekable file, and store it with its first analysis. A refusal stores nothing."""
    if is_project(file):
        dataset, state = read_project(file, limits_of(services.settings))
        return open_dataset(services, dataset, state, owner=owner), dataset
    dataset = dataset_of(corrlib.read(file, limits=limits_of(services.settings)))
    state = State(analysis=first_analysis(dataset, title_of(name)))
    dataset_id = _try_out(services, dataset, state.analysis)
    upload_id = keep_file(services, file, name=name, owner=owner)
    try:
        return _store(services, dataset_id, dataset, state, owner, upload_id), dataset
    except StoreError:
        # Nobody has the file's id, so nobody could delete it to make room.
        with suppress(StoreError):
            services.store.discard_upload(upload_id)
        raise


def open_path(services: Services, path: Path) -> str:
    """Open a file for the command line, and return the path of its page."""
    with path.open("rb") as file:
        try:
            record, _ = open_file(services, file, name=path.name, owner=None)
        except Refusal as error:
            raise corrlib.DataError(str(error)) from error
    return f"/a/{record.id}"


def open_example(services: Services, example: Example, owner: str | None) -> Record:
    """Store a fresh analysis of an example."""
    # Its reading is known to be right, so the guesses need no notice.
    dataset = replace(dataset_of(corrlib.read(example.path)), notices=())
    # Its corner cell is a bare column name, which would look odd in the legend.
    analysis = first_analysis(dataset, example.title).but(marking={})
    for name in example.supplementary_variables:
        analysis = analysis.but(survey=analysis.survey.with_variable(name, role="supplementary"))
    if example.supplementary_path:
        points = read_points(example.supplementary_path)
        analysis = analysis.but(table=points.added_to(dataset.frame, analysis.table))
    return open_dataset(services, dataset, State(analysis=analysis), owner=owner)


def open_dataset(
    services: Services,
    dataset: Dataset,
    state: State,
    *,
    owner: str | None,
    upload_id: str | None = None,
) -> Record:
    """Store new data with their analysis, unless its page would not open."""
    dataset_id = _try_out(services, dataset, state.analysis)
    return _store(services, dataset_id, dataset, state, owner, upload_id)


def dataset_of(reading: corrlib.Reading, options: Mapping[str, Any] | None = None) -> Dataset:
    """A reading, and the overrides that gave it, in the form that is stored."""
    is_described = reading.kind == "table" and not reading.row_variables.empty
    names = reading.roles["name"]
    offered = [column for notice in reading.notices for _, column in offered_roles(notice)]
    return Dataset(
        kind=reading.kind,
        frame=reading.frame,
        active=tuple(reading.active.columns),
        weight=reading.weight,
        identifier=reading.identifier,
        is_counts=reading.is_counts,
        notices=reading.notices,
        options=dict(options or {}),
        row_variables=reading.row_variables if is_described else pd.DataFrame(),
        supplementary_rows=tuple(reading.supplementary_rows),
        supplementary_columns=tuple(reading.supplementary_columns),
        headers={at: str(names[at]) for at in offered if isinstance(at, int) and at in names},
    )


def _try_out(services: Services, dataset: Dataset, analysis: Analysis) -> str:
    """Draw the page once, and return the id under which the cache now holds the fit."""
    dataset_id = services.store.new_id()
    try:
        scene_of(services.study(dataset_id, analysis, dataset))
    except Exception:
        services.cache.forget(dataset_id)
        raise
    return dataset_id


def _store(
    services: Services,
    dataset_id: str,
    dataset: Dataset,
    state: State,
    owner: str | None,
    upload_id: str | None,
) -> Record:
    record = services.store.create(
        dataset,
        new_dataset_id=dataset_id,
        kind="analysis",
        title=state.analysis.title,
        state=state.stored(),
        owner=owner,
        upload_id=upload_id,
    )
    # The page asks for it next, and need not decode what was just encoded.
    services.cache.remember(dataset_id, "dataset", lambda: dataset, shared=False)
    return record
