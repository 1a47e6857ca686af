"""The project file: data, analysis and view in one zip. docs/reports.md describes the format.

It comes from anywhere, so unlike the store's own form it holds only validated JSON and bare arrays,
whose sizes are known before they are unpacked. Every later release must open every earlier
version: to change the format, raise VERSION and keep the reader of the old one.
"""

import io
import zipfile
import zlib
from typing import IO, Annotated, Any, Literal

import numpy as np
import pandas as pd
from pydantic import BaseModel, Field, StrictInt, ValidationError
from scipy import sparse

import corrlib

from ..model.base import Label, Value
from ..model.dataset import Dataset
from ..model.refusal import Refusal
from ..model.state import State
from ..model.table_choices import Counts

EXTENSION = ".spreadplot"
VERSION = 1
_MANIFEST = "project.json"
_NUMBERS, _CODES = "<f8", "<i4"
_CHUNK_BYTES = 2**18
#: The bytes that any project may unpack to, and the multiple of its size that a larger one may.
#: `write_project` cannot pack numbers half as tightly.
FLOOR, EXPANSION = 60_000_000, 500
#: The same for the manifest, since JSON takes many times its size in memory.
MANIFEST_FLOOR, MANIFEST_EXPANSION = 20_000_000, 50
#: Any manifest may have so many names and values; a larger one, one per two bytes of the file.
MANIFEST_VALUES = 800_000


class _Table(Value):
    kind: Literal["table"] = "table"
    rows: list[Label] = Field(min_length=1)
    columns: list[Label] = Field(min_length=1)
    names: tuple[Label | None, Label | None]
    sparse: bool


class _Variable(Value):
    name: Label
    type: Literal["number", "category", "ordered", "text"]
    values: list[str] | list[StrictInt] | list[float] = Field(default=[])


class _Cases(Value):
    kind: Literal["cases"] = "cases"
    count: int = Field(ge=1)
    variables: list[_Variable] = Field(min_length=1)
    active: tuple[Label, ...]
    weight: Label | None
    identifier: Label | None


class _Notice(Value):
    text: str
    needs_confirmation: bool


class _Version(BaseModel):
    version: int = Field(ge=1)


class _Manifest(Value):
    version: int
    data: Annotated[_Table | _Cases, Field(discriminator="kind")]
    is_counts: bool
    notices: list[_Notice] = Field(max_length=1000)
    state: State


def write_project(dataset: Dataset, state: State) -> bytes:
    """The content of a project file."""
    arrays: dict[str, Any] = {}
    manifest = _Manifest(
        version=VERSION,
        data=(_pack_table if dataset.kind == "table" else _pack_cases)(dataset, arrays),
        is_counts=dataset.is_counts,
        notices=[
            _Notice(text=notice.text, needs_confirmation=notice.needs_confirmation)
            for notice in dataset.notices
        ],
        state=state,
    )
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        archive.writestr(_MANIFEST, manifest.model_dump_json())
        for name, array in arrays.items():
            archive.writestr(name, array.tobytes())
    return file.getvalue()


def _pack_table(dataset: Dataset, arrays: dict[str, Any]) -> _Table:
    frame, counts = dataset.frame, Counts(dataset.frame)
    cells = counts.values.tocoo() if counts.sparse else None
    arrays["values"] = (counts.values if cells is None else cells.data).astype(_NUMBERS)
    if cells is not None:
        arrays |= {"rows": cells.row.astype(_CODES), "columns": cells.col.astype(_CODES)}
    return _Table(
        rows=[*frame.index],
        columns=[*frame.columns],
        names=(frame.index.name, frame.columns.name),  # type: ignore[arg-type]
        sparse=counts.sparse,
    )


def _pack_cases(dataset: Dataset, arrays: dict[str, Any]) -> _Cases:
    variables = []
    for position, name in enumerate(dataset.frame.columns):
        column, part = dataset.frame[name], f"variables/{position}"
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
    return _Cases(
        count=len(dataset.frame),
        variables=variables,
        active=dataset.active,
        weight=dataset.weight,
        identifier=dataset.identifier,
    )


def is_project(file: IO[bytes]) -> bool:
    """By the name of the zip's first member, so that a file cut short is still recognised."""
    file.seek(0)
    head = file.read(30 + len(_MANIFEST))
    file.seek(0)
    return head.startswith(b"PK\3\4") and head[30:] == _MANIFEST.encode()


def read_project(file: IO[bytes], limits: corrlib.Limits) -> tuple[Dataset, State]:
    """Decode a project file of this release or an earlier one."""
    size = file.seek(0, io.SEEK_END)
    try:
        with zipfile.ZipFile(file) as archive:
            return _unpack(archive, limits, size)
    except ValidationError as error:
        where = ".".join(map(str, error.errors()[0]["loc"]))[:80] or _MANIFEST
        raise Refusal(
            f"This project file cannot be opened, because of {where!r}. It is damaged, or was "
            "saved by a newer release of Spreadplot."
        ) from error
    except (
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        KeyError,
        OSError,
        RuntimeError,
        ValueError,
    ) as error:
        raise Refusal("This project file is damaged or incomplete. Export it again.") from error


def _unpack(archive: zipfile.ZipFile, limits: corrlib.Limits, size: int) -> tuple[Dataset, State]:
    most_bytes = min(limits.max_unpacked_bytes, max(FLOOR, EXPANSION * size))
    _within(sum(each.file_size for each in archive.infolist()), most_bytes, "bytes when unpacked")
    text = _manifest_text(archive, limits, size)
    if _Version.model_validate_json(text).version > VERSION:
        raise Refusal(
            "This project was saved by a newer release of Spreadplot. Upgrade to open it."
        )
    manifest = _Manifest.model_validate_json(text)
    data = manifest.data
    roles: dict[str, Any] = {}
    if isinstance(data, _Table):
        frame = _unpack_table(archive, data, limits)
    else:
        frame = _unpack_cases(archive, data, limits, most_bytes)
        roles = data.model_dump(include={"active", "weight", "identifier"})
        if not {*data.active, data.weight, data.identifier} <= {*frame.columns, None}:
            raise ValueError("unknown variable")
    if frame.index.has_duplicates or frame.columns.has_duplicates:
        raise ValueError("repeated label")
    notices = tuple(corrlib.Notice(**dict(notice)) for notice in manifest.notices)
    dataset = Dataset(data.kind, frame, is_counts=manifest.is_counts, notices=notices, **roles)
    return dataset, manifest.state


def _within(amount: int, limit: int, unit: str) -> None:
    if amount > limit:
        raise Refusal(f"This project has more than the limit of {limit:,} {unit}.", 413)


def _open(archive: zipfile.ZipFile, name: str) -> IO[bytes]:
    if archive.getinfo(name).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError("only deflate can be unpacked within a bound")
    return archive.open(name)


def _manifest_text(archive: zipfile.ZipFile, limits: corrlib.Limits, size: int) -> bytes:
    most = min(limits.max_bytes // 2, max(MANIFEST_FLOOR, MANIFEST_EXPANSION * size))
    _within(archive.getinfo(_MANIFEST).file_size, most, "bytes of labels")
    text, values, in_text, held = io.BytesIO(), 0, 0, b""
    with _open(archive, _MANIFEST) as file:
        while chunk := file.read(_CHUNK_BYTES):
            text.write(chunk)
            # Without the escaped signs, every quotation mark starts or ends a text.
            plain = (held + chunk).replace(b"\\\\", b"").replace(b'\\"', b"")
            held = b"\\" if plain.endswith(b"\\") else b""
            parts = plain.split(b'"')
            signs = b"".join(parts[in_text::2])
            # An object takes about ten times the memory of a number.
            values += sum(map(signs.count, b",:[")) + 10 * signs.count(b"{")
            in_text = (in_text + len(parts) - 1) % 2
            _within(values, max(MANIFEST_VALUES, size // 2), "labels and settings")
    return text.getvalue()


def _array(archive: zipfile.ZipFile, name: str, dtype: str, length: int) -> Any:
    if archive.getinfo(name).file_size != length * np.dtype(dtype).itemsize:
        raise ValueError("an array of the wrong size")
    values = np.empty(length, dtype)
    content = values.view(np.uint8)
    with _open(archive, name) as file:
        # Asked for everything, zipfile would inflate it all before minding the declared size.
        for start in range(0, len(content), _CHUNK_BYTES):
            part = content[start : start + _CHUNK_BYTES]
            part[:] = np.frombuffer(file.read(len(part)), np.uint8).reshape(len(part))
    return values


def _unpack_table(archive: zipfile.ZipFile, data: _Table, limits: corrlib.Limits) -> pd.DataFrame:
    shape = len(data.rows), len(data.columns)
    _within(max(shape), limits.max_categories, "rows or columns")
    count = shape[0] * shape[1]
    if data.sparse:
        count = min(count, archive.getinfo("values").file_size // 8)
    _within(count, limits.max_cells, "cells")
    rows, columns = (
        pd.Index(data.rows, name=data.names[0]),
        pd.Index(data.columns, name=data.names[1]),
    )
    values = _array(archive, "values", _NUMBERS, count)
    if not (np.isfinite(values) & (values >= 0)).all():
        raise ValueError("unusable cell")
    if not data.sparse:
        return pd.DataFrame(values.reshape(shape), rows, columns, copy=False)
    at = _array(archive, "rows", _CODES, count), _array(archive, "columns", _CODES, count)
    accessor: Any = pd.DataFrame.sparse
    frame: pd.DataFrame = accessor.from_spmatrix(
        sparse.coo_array((values, at), shape), rows, columns
    )
    # pandas fills the gaps with NaN, but they stand for zeros.
    return frame.fillna(0.0)


def _unpack_cases(
    archive: zipfile.ZipFile, data: _Cases, limits: corrlib.Limits, most_characters: int
) -> pd.DataFrame:
    _within(len(data.variables), limits.max_columns, "variables")
    _within(data.count * len(data.variables), limits.max_cells, "cells")
    columns: list[Any] = []
    characters = 0
    for position, variable in enumerate(data.variables):
        is_number = variable.type == "number"
        dtype = _NUMBERS if is_number else _CODES
        values = _array(archive, f"variables/{position}", dtype, data.count)
        if not is_number:
            labels = pd.Index(variable.values, dtype=None if variable.values else "str")
            values = pd.Categorical.from_codes(values, labels, ordered=variable.type == "ordered")
        if variable.type == "text":
            # A text is stored once, but takes memory for every respondent who gave it.
            lengths = np.array([*(len(str(text).encode()) for text in variable.values), 0])
            characters += int(lengths[values.codes].sum())
            _within(characters, most_characters, "bytes of text")
            values = labels.astype("str").array.take(values.codes, allow_fill=True)
        columns.append(values)
    frame = pd.DataFrame(dict(enumerate(columns)), copy=False)
    return frame.set_axis([variable.name for variable in data.variables], axis=1)
