"""From a file to a stored analysis."""

from pathlib import Path, PurePath
from typing import BinaryIO, cast

import corrlib

from .analysis import Analysis, first_analysis
from .dataset import Dataset
from .examples import Example
from .services import Services
from .state import State
from .store import Record


def open_file(
    services: Services, file: BinaryIO, *, name: str, owner: str | None
) -> tuple[Record, Dataset]:
    """Read a seekable file, and store it with its first analysis."""
    dataset = _dataset(corrlib.read(file))
    file.seek(0)
    upload_id = services.store.add_upload(file, name=name, owner=owner)
    title = PurePath(name).stem[:200] or "Untitled"
    return _store(services, dataset, first_analysis(dataset, title), owner, upload_id), dataset


def open_path(services: Services, path: Path) -> str:
    """Open a file for the command line, and return the path of its page."""
    with path.open("rb") as file:
        record, _ = open_file(services, cast(BinaryIO, file), name=path.name, owner=None)
    return f"/a/{record.id}"


def open_example(services: Services, example: Example, owner: str | None) -> Record:
    """Store a fresh analysis of an example."""
    dataset = _dataset(corrlib.read(example.path))
    return _store(services, dataset, first_analysis(dataset, example.title), owner, None)


def _dataset(reading: corrlib.Reading) -> Dataset:
    return Dataset(
        kind=reading.kind,
        frame=reading.frame,
        active=tuple(reading.active.columns),
        weight=reading.weight,
        identifier=reading.identifier,
        is_counts=reading.is_counts,
        notices=reading.notices,
    )


def _store(
    services: Services,
    dataset: Dataset,
    analysis: Analysis,
    owner: str | None,
    upload_id: str | None,
) -> Record:
    return services.store.create(
        dataset,
        kind="analysis",
        title=analysis.title,
        state=State(analysis=analysis).stored(),
        owner=owner,
        upload_id=upload_id,
    )
