"""Load SPSS and Stata files, with the optional package pyreadstat."""

import io
import math
import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from ..._core.messages import DataError
from ..base.grid import Grid
from ..base.guesses import Guesses
from ..base.limits import enforce
from ..base.memory_budget import Budget, cost
from .labelled_columns import RAW, labelled_grid
from .typed_columns import OBJECT_BYTES, TOO_MUCH_TEXT, check_shape

_MEASURED_BYTES = 20_000_000
_SVYSET_WEIGHT = re.compile(rb"_svy_wvar\0.{23}(?:\0{96})?([^\0]+)", re.DOTALL)


class _SharingFile(io.BytesIO):
    """pyreadstat holds the interpreter. A `read` written in Python lets other threads run."""

    def read(self, size: int | None = -1, /) -> bytes:
        return super().read(size)


def is_spss(start: bytes) -> bool:
    """Whether a file is in SPSS's format sav or zsav."""
    return start.startswith((b"$FL2", b"$FL3"))


def is_stata(start: bytes) -> bool:
    """Whether a file is Stata's. Up to Stata 12, it starts with a version, a byte order and 1."""
    is_old = len(start) > 4 and 104 <= start[0] <= 115 and start[1:3] in (b"\1\1", b"\2\1")
    return is_old or start.startswith(b"<stata_dta>")


def load_spss_or_stata(data: bytes, guesses: Guesses, budget: Budget) -> Grid:
    """Load an SPSS or Stata file, with value labels in place of the codes."""
    program = "SPSS" if is_spss(data) else "Stata"
    try:
        import pyreadstat
    except ImportError as error:
        raise DataError(
            f"Reading {program} files needs the package pyreadstat. Install it, or save the "
            "data as CSV."
        ) from error
    faults = pyreadstat.ReadstatError, pyreadstat.PyreadstatError, UnicodeError, OverflowError
    read = pyreadstat.read_sav if program == "SPSS" else pyreadstat.read_dta
    reader = partial(read, encoding=RAW, user_missing=True)
    try:
        _, meta = reader(_SharingFile(data), metadataonly=True)
        width, height = len(meta.column_names), meta.number_rows or 0
        row_bytes = sum(meta.variable_storage_width.values())
        per_line = cost(cells=width, lines=1) + OBJECT_BYTES * width + row_bytes
        check_shape(height, width, height * per_line, budget)
        enforce(budget.limits, "max_unpacked_bytes", height * row_bytes)
        if program == "Stata":
            _check_long_strings(data, reader, meta, budget)
        # Some files do not state their number of lines, so read at most one line too many.
        most = budget.limits.max_cells // max(width, 1)
        most = min(most, budget.left(most * width) // per_line)
        frame, meta = reader(_SharingFile(data), row_limit=most + 1)
        check_shape(len(frame), width, len(frame) * per_line, budget)
    except faults as error:
        raise DataError(f"The {program} file is damaged or incomplete.") from error
    stated = None
    with suppress(*faults):
        stated = read(_SharingFile(data), metadataonly=True)[1].file_encoding
    grid = labelled_grid(frame, meta, stated, guesses, budget)
    grid.weight = _find_weight(data, meta)
    return grid


def _find_weight(data: bytes, meta: Any) -> int | None:
    """The position of the weight that SPSS's WEIGHT BY or Stata's svyset left in the file."""
    if not is_spss(data):
        match = _SVYSET_WEIGHT.search(data)
        name = match[1].decode(RAW) if match else None
        return meta.column_names.index(name) if name in meta.column_names else None
    # The header counts slots of eight bytes from 1. A long text has 32 for each 252 characters.
    slot = int.from_bytes(data[76:80], "little" if data[64] else "big") - 1
    for position, (name, stored) in enumerate(meta.variable_storage_width.items()):
        if slot == 0:
            return position
        text = re.fullmatch(r"A(\d+)", meta.original_variable_types[name] or "")
        width = int(text[1]) if text else stored  # which is rounded up to whole slots
        segments = (width - 1) // 252 if width > 255 else 0
        slot -= 32 * segments + math.ceil((width - 252 * segments) / 8)
    return None


def _check_long_strings(data: bytes, reader: Callable[..., Any], meta: Any, budget: Budget) -> None:
    """Refuse too much text. Stata stores a long string once; pyreadstat copies it to each cell."""
    start = data.rfind(b"</data><strls>")
    if start < 0:
        return
    strings = memoryview(data)[start : data.rfind(b"</strls>")]
    longest = max(match.end() - match.start() for match in re.finditer(rb"[^\0]+", strings))
    names = [name for name, kind in meta.readstat_variable_types.items() if kind == "string"]
    height, per_line = meta.number_rows or 0, longest * len(names)
    filled = height * len(meta.column_names)
    if cost(characters=height * per_line) <= budget.left(filled):
        return
    characters, step = 0, _MEASURED_BYTES // per_line + 1
    for top in range(0, height, step):
        part, _ = reader(
            _SharingFile(data), usecols=names, row_offset=top, row_limit=step, output_format="dict"
        )
        characters += sum(len(text or "") for column in part.values() for text in column)
        budget.check(cost(characters=characters), filled, TOO_MUCH_TEXT)
