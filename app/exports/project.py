"""The project file: data, analysis and view in one zip. docs/reports.md describes the format.

It comes from anywhere, so unlike the store's own form it holds only validated JSON and bare arrays,
whose sizes are known before they are unpacked. Every later release must open every earlier
version: to change the format, raise VERSION and keep the reader of the old one.
"""

import io
import zipfile
import zlib
from dataclasses import replace
from typing import IO, Annotated, Any

from pydantic import BaseModel, Field, ValidationError

import corrlib

from ..model.base import Value
from ..model.dataset import Dataset
from ..model.refusal import Refusal
from ..model.state import State
from .project_data import CHUNK_BYTES, Cases, Table, open_member, pack_data, unpack_data, within

EXTENSION = ".spreadplot"
#: Version 2 adds the row variables and the supplementary rows and columns.
VERSION = 2
_MANIFEST = "project.json"
#: The bytes that any project may unpack to, and the multiple of its size that a larger one may.
#: `write_project` cannot pack numbers half as tightly.
FLOOR, EXPANSION = 60_000_000, 500
#: The same for the manifest, since JSON takes many times its size in memory.
MANIFEST_FLOOR, MANIFEST_EXPANSION = 20_000_000, 50
#: Any manifest may have so many names and values; a larger one, one per two bytes of the file.
MANIFEST_VALUES = 800_000


class _Notice(Value):
    text: str
    needs_confirmation: bool


class _Version(BaseModel):
    version: int = Field(ge=1)


class _Manifest(Value):
    version: int
    data: Annotated[Table | Cases, Field(discriminator="kind")]
    is_counts: bool
    notices: list[_Notice] = Field(max_length=1000)
    state: State


def write_project(dataset: Dataset, state: State) -> bytes:
    """The content of a project file."""
    arrays: dict[str, Any] = {}
    manifest = _Manifest(
        version=VERSION,
        data=pack_data(dataset, arrays),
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
    within(sum(each.file_size for each in archive.infolist()), most_bytes, "bytes when unpacked")
    text = _manifest_text(archive, limits, size)
    if _Version.model_validate_json(text).version > VERSION:
        raise Refusal(
            "This project was saved by a newer release of Spreadplot. Upgrade to open it."
        )
    manifest = _Manifest.model_validate_json(text)
    notices = tuple(corrlib.Notice(**dict(notice)) for notice in manifest.notices)
    dataset = unpack_data(archive, manifest.data, limits, most_bytes)
    return replace(dataset, is_counts=manifest.is_counts, notices=notices), manifest.state


def _manifest_text(archive: zipfile.ZipFile, limits: corrlib.Limits, size: int) -> bytes:
    most = min(limits.max_bytes // 2, max(MANIFEST_FLOOR, MANIFEST_EXPANSION * size))
    within(archive.getinfo(_MANIFEST).file_size, most, "bytes of labels")
    text, values, in_text, held = io.BytesIO(), 0, 0, b""
    with open_member(archive, _MANIFEST) as file:
        while chunk := file.read(CHUNK_BYTES):
            text.write(chunk)
            # Without the escaped signs, every quotation mark starts or ends a text.
            plain = (held + chunk).replace(b"\\\\", b"").replace(b'\\"', b"")
            held = b"\\" if plain.endswith(b"\\") else b""
            parts = plain.split(b'"')
            signs = b"".join(parts[in_text::2])
            # An object takes about ten times the memory of a number.
            values += sum(map(signs.count, b",:[")) + 10 * signs.count(b"{")
            in_text = (in_text + len(parts) - 1) % 2
            within(values, max(MANIFEST_VALUES, size // 2), "labels and settings")
    return text.getvalue()
