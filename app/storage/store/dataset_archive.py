"""The stored form of a dataset: a zip of `dataset.json` and the Parquet files that it names.

Nothing in it is pickled, so it outlives any version of Python or pandas. Every later release must
read every earlier format: to change it, raise FORMAT and keep the reader of the old one.
"""

import json
import zipfile
from collections.abc import Mapping
from dataclasses import replace
from typing import IO, Any

import numpy as np

from corrlib import Alternative, Notice

from ...model.dataset import Dataset
from .errors import StoreError
from .frame_archive import read_frame, write_frame

#: Format 2 adds the row variables, the supplementary rows and columns, and the headers.
FORMAT = 2
_MANIFEST = "dataset.json"


def write_dataset(dataset: Dataset, file: IO[bytes]) -> None:
    """Encode a dataset into a binary file."""
    with zipfile.ZipFile(file, "w") as archive:
        manifest = {
            "format": FORMAT,
            "kind": dataset.kind,
            "frame": write_frame(archive, dataset.frame),
            "active": dataset.active,
            "weight": dataset.weight,
            "identifier": dataset.identifier,
            "is_counts": bool(dataset.is_counts),
            "notices": [_describe(notice) for notice in dataset.notices],
            "options": dataset.options,
            "row_variables": write_frame(archive, dataset.row_variables),
            "supplementary_rows": dataset.supplementary_rows,
            "supplementary_columns": dataset.supplementary_columns,
            "headers": list(dataset.headers.items()),
        }
        archive.writestr(_MANIFEST, json.dumps(manifest, default=_plain), zipfile.ZIP_DEFLATED)


def read_dataset(file: IO[bytes]) -> Dataset:
    """Decode what `write_dataset` wrote, in this release or an earlier one."""
    with zipfile.ZipFile(file) as archive:
        manifest = json.loads(archive.read(_MANIFEST))
        if manifest["format"] > FORMAT:
            raise StoreError(
                "These data were stored by a newer release of Spreadplot. Upgrade to open them."
            )
        dataset = Dataset(
            kind=manifest["kind"],
            frame=read_frame(archive, manifest["frame"]),
            active=tuple(manifest["active"]),
            weight=manifest["weight"],
            identifier=manifest["identifier"],
            is_counts=manifest["is_counts"],
            notices=tuple(_notice(description) for description in manifest["notices"]),
            options=manifest["options"],
        )
        if manifest["format"] == 1:
            return dataset
        return replace(
            dataset,
            row_variables=read_frame(archive, manifest["row_variables"]),
            supplementary_rows=tuple(manifest["supplementary_rows"]),
            supplementary_columns=tuple(manifest["supplementary_columns"]),
            headers=dict(manifest["headers"]),
        )


def _plain(value: object) -> object:
    """Turn read-only mappings and numpy's scalars into what JSON knows."""
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, np.generic):
        return value.item()
    raise TypeError(f"A dataset's options must be JSON, which {type(value).__name__} is not.")


def _describe(notice: Notice) -> dict[str, object]:
    return {
        "text": notice.text,
        "needs_confirmation": notice.needs_confirmation,
        "cells": notice.cells,
        "alternatives": [
            {"label": other.label, "options": other.options} for other in notice.alternatives
        ],
    }


def _notice(description: dict[str, Any]) -> Notice:
    return Notice(
        text=description["text"],
        needs_confirmation=description["needs_confirmation"],
        cells=tuple((line, column) for line, column in description["cells"]),
        alternatives=tuple(Alternative(**other) for other in description["alternatives"]),
    )
