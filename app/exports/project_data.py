"""The data in a project file: their description in the manifest, and their bare arrays."""

import zipfile
from typing import IO, Any, Literal

import numpy as np
import pandas as pd
from pydantic import Field, StrictInt
from scipy import sparse

import corrlib

from ..model.base import Label, Value
from ..model.dataset import Dataset
from ..model.refusal import Refusal
from ..model.table_choices import Counts

_NUMBERS, _CODES = "<f8", "<i4"
CHUNK_BYTES = 2**18


class _Variable(Value):
    name: Label
    type: Literal["number", "category", "ordered", "text"]
    values: list[str] | list[StrictInt] | list[float] = Field(default=[])


class Table(Value):
    """What the manifest says of a table."""

    kind: Literal["table"] = "table"
    rows: list[Label] = Field(min_length=1)
    columns: list[Label] = Field(min_length=1)
    names: tuple[Label | None, Label | None]
    sparse: bool
    row_variables: list[_Variable] = Field(default=[])
    supplementary_rows: tuple[Label, ...] = ()
    supplementary_columns: tuple[Label, ...] = ()


class Cases(Value):
    """What the manifest says of respondents."""

    kind: Literal["cases"] = "cases"
    count: int = Field(ge=1)
    variables: list[_Variable] = Field(min_length=1)
    active: tuple[Label, ...]
    weight: Label | None
    identifier: Label | None
    supplementary: tuple[Label, ...] = ()


def pack_data(dataset: Dataset, arrays: dict[str, Any]) -> Table | Cases:
    """Describe the data, and add their arrays under the names of the zip's members."""
    frame = dataset.frame
    if dataset.kind == "cases":
        return Cases(
            count=len(frame),
            variables=_pack_variables(frame, "variables", arrays),
            active=dataset.active,
            weight=dataset.weight,
            identifier=dataset.identifier,
            supplementary=dataset.supplementary_columns,
        )
    counts = Counts(frame)
    cells = counts.values.tocoo() if counts.sparse else None
    arrays["values"] = (counts.values if cells is None else cells.data).astype(_NUMBERS)
    if cells is not None:
        arrays |= {"rows": cells.row.astype(_CODES), "columns": cells.col.astype(_CODES)}
    return Table(
        rows=[*frame.index],
        columns=[*frame.columns],
        names=(frame.index.name, frame.columns.name),  # type: ignore[arg-type]
        sparse=counts.sparse,
        row_variables=_pack_variables(dataset.row_variables, "row_variables", arrays),
        supplementary_rows=dataset.supplementary_rows,
        supplementary_columns=dataset.supplementary_columns,
    )


def _pack_variables(frame: pd.DataFrame, folder: str, arrays: dict[str, Any]) -> list[_Variable]:
    variables = []
    for position, name in enumerate(frame.columns):
        column, part = frame[name], f"{folder}/{position}"
        if column.dtype.kind in "iuf":
            arrays[part] = column.to_numpy(dtype=_NUMBERS, na_value=np.nan)
            variables.append(_Variable(name=name, type="number"))
            continue
        coded = pd.Categorical(column)
        arrays[part] = coded.codes.astype(_CODES)
        type: Any = "text"
        if column.dtype == "category":
            type = "ordered" if coded.ordered else "category"
        variables.append(_Variable(name=name, type=type, values=coded.categories.tolist()))
    return variables


def unpack_data(
    archive: zipfile.ZipFile, data: Table | Cases, limits: corrlib.Limits, most_characters: int
) -> Dataset:
    """The data that the manifest describes. A ValueError means that they are damaged."""
    if isinstance(data, Cases):
        within(data.count * len(data.variables), limits.max_cells, "cells")
        frame = _unpack_variables(
            archive, "variables", data.variables, data.count, limits, most_characters
        )
        named = {*data.active, *data.supplementary, data.weight, data.identifier}
        if not named <= {*frame.columns, None}:
            raise ValueError("unknown variable")
        roles = data.model_dump(include={"active", "weight", "identifier"})
        return Dataset("cases", frame, supplementary_columns=data.supplementary, **roles)
    frame = _unpack_table(archive, data, limits)
    described = pd.DataFrame()
    if data.row_variables:
        described = _unpack_variables(
            archive, "row_variables", data.row_variables, len(frame), limits, most_characters
        ).set_axis(frame.index)
        if np.isinf(described.select_dtypes("number")).any(axis=None):
            raise ValueError("unusable row variable")
    return Dataset(
        "table",
        frame,
        row_variables=described,
        supplementary_rows=data.supplementary_rows,
        supplementary_columns=data.supplementary_columns,
    )


def within(amount: int, limit: int, unit: str) -> None:
    """Refuse a project that is past a limit."""
    if amount > limit:
        raise Refusal(f"This project has more than the limit of {limit:,} {unit}.", 413)


def open_member(archive: zipfile.ZipFile, name: str) -> IO[bytes]:
    """Open a member of the zip, to be read a chunk at a time."""
    if archive.getinfo(name).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError("only deflate can be unpacked within a bound")
    return archive.open(name)


def _array(archive: zipfile.ZipFile, name: str, dtype: str, length: int) -> Any:
    if archive.getinfo(name).file_size != length * np.dtype(dtype).itemsize:
        raise ValueError("an array of the wrong size")
    values = np.empty(length, dtype)
    content = values.view(np.uint8)
    with open_member(archive, name) as file:
        # Asked for everything, zipfile would inflate it all before minding the declared size.
        for start in range(0, len(content), CHUNK_BYTES):
            part = content[start : start + CHUNK_BYTES]
            part[:] = np.frombuffer(file.read(len(part)), np.uint8).reshape(len(part))
    return values


def _unpack_table(archive: zipfile.ZipFile, data: Table, limits: corrlib.Limits) -> pd.DataFrame:
    shape = len(data.rows), len(data.columns)
    within(max(shape), limits.max_categories, "rows or columns")
    count = shape[0] * shape[1]
    if data.sparse:
        count = min(count, archive.getinfo("values").file_size // 8)
    within(count + shape[0] * len(data.row_variables), limits.max_cells, "cells")
    rows, columns = (
        pd.Index(data.rows, name=data.names[0]),
        pd.Index(data.columns, name=data.names[1]),
    )
    if rows.has_duplicates or columns.has_duplicates:
        raise ValueError("repeated label")
    extra_rows = _declared(rows, data.supplementary_rows)
    extra_columns = _declared(columns, data.supplementary_columns)
    values = _array(archive, "values", _NUMBERS, count)
    if not data.sparse:
        _check_cells(values, np.outer(extra_rows, extra_columns).ravel())
        return pd.DataFrame(values.reshape(shape), rows, columns, copy=False)
    at = _array(archive, "rows", _CODES, count), _array(archive, "columns", _CODES, count)
    cells = sparse.coo_array((values, at), shape)
    # A sparse table cannot tell a missing cell from a zero.
    _check_cells(values, may_be_missing=False)
    accessor: Any = pd.DataFrame.sparse
    frame: pd.DataFrame = accessor.from_spmatrix(cells, rows, columns)
    # pandas fills the gaps with NaN, but they stand for zeros.
    return frame.fillna(0.0)


def _declared(labels: pd.Index, supplementary: tuple[str, ...]) -> Any:
    """Which of the labels are supplementary."""
    found = labels.isin(supplementary)
    if found.sum() != len(supplementary):
        raise ValueError("unknown or repeated supplementary label")
    return found


def _check_cells(values: Any, may_be_missing: Any) -> None:
    usable = np.isfinite(values) & (values >= 0)
    if not (usable | (np.isnan(values) & may_be_missing)).all():
        raise ValueError("unusable cell")


def _unpack_variables(
    archive: zipfile.ZipFile,
    folder: str,
    variables: list[_Variable],
    count: int,
    limits: corrlib.Limits,
    most_characters: int,
) -> pd.DataFrame:
    within(len(variables), limits.max_columns, "variables")
    names = [variable.name for variable in variables]
    if len(set(names)) < len(names):
        raise ValueError("repeated name")
    columns: list[Any] = []
    characters = 0
    for position, variable in enumerate(variables):
        is_number = variable.type == "number"
        dtype = _NUMBERS if is_number else _CODES
        values = _array(archive, f"{folder}/{position}", dtype, count)
        if not is_number:
            labels = pd.Index(variable.values, dtype=None if variable.values else "str")
            values = pd.Categorical.from_codes(values, labels, ordered=variable.type == "ordered")
        if variable.type == "text":
            # A text is stored once, but takes memory for every respondent who gave it.
            lengths = np.array([*(len(str(text).encode()) for text in variable.values), 0])
            characters += int(lengths[values.codes].sum())
            within(characters, most_characters, "bytes of text")
            values = labels.astype("str").array.take(values.codes, allow_fill=True)
        columns.append(values)
    frame = pd.DataFrame(dict(enumerate(columns)), copy=False)
    return frame.set_axis(names, axis=1)
