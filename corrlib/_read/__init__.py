"""Read a file: bytes, then a grid of text, then a table."""

import csv
import io
import os
from collections.abc import Iterable
from pathlib import Path
from typing import IO

import pandas as pd

from .._messages import DataError
from .limits import Limits, enforce
from .options import validate
from .results import Preview, Reading

__all__ = ["Limits", "Preview", "Reading", "preview", "read"]

Source = str | os.PathLike[str] | IO[bytes]


def _rows(source: Source, limits: Limits) -> list[list[str]]:
    data = Path(source).read_bytes() if isinstance(source, str | os.PathLike) else source.read()
    enforce(limits, "max_bytes", len(data))
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig", "replace"), newline="")))


def read(source: Source, *, limits: Limits | None = None, **overrides: object) -> Reading:
    """Read a table of counts from a path or a binary file."""
    options = {"encoding": "utf-8", "separator": ",", "kind": "table", **validate(overrides)}
    rows = [row for row in _rows(source, limits or Limits()) if row]
    if len(rows) < 3 or len(rows[0]) < 3:
        raise DataError("At least two rows and two columns are needed.")
    for i, row in enumerate(rows[1:], 1):
        if len(row) != len(rows[0]):
            raise DataError(f"Line {i + 1} has {len(row)} cells.", cells=((i, 0),))
        for j, cell in enumerate(row[1:], 1):
            if not cell.replace(".", "", 1).isdecimal():
                where = f"row {row[0]!r}, column {rows[0][j]!r} (cell {chr(65 + j)}{i + 1})"
                raise DataError(f"{cell!r} in {where} is not a count.", cells=((i, j),))
    frame = pd.DataFrame(
        [[float(cell) for cell in row[1:]] for row in rows[1:]],
        index=pd.Index([row[0] for row in rows[1:]], name=rows[0][0] or None),
        columns=rows[0][1:],
    )
    return Reading(kind="table", frame=frame, active=pd.DataFrame(), notices=(), options=options)


def preview(
    source: Source,
    *,
    include: Iterable[tuple[int, int]] = (),
    max_lines: int = 50,
    max_columns: int = 30,
    limits: Limits | None = None,
    **overrides: object,
) -> Preview:
    """Show the start of a file as text cells, and the cells in `include`."""
    validate(overrides)
    rows = _rows(source, limits or Limits())
    width = max(map(len, rows), default=0)
    lines = sorted({*range(min(max_lines, len(rows))), *(line for line, _ in include)})
    columns = range(min(width, max_columns))
    return Preview(
        cells=tuple(tuple((rows[i] + [""] * width)[j] for j in columns) for i in lines),
        lines=tuple(lines),
        columns=tuple(columns),
        shape=(len(rows), width),
        sheets=(),
        options={"encoding": "utf-8", "separator": ","},
    )
