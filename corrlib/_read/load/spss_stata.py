"""Load SPSS and Stata files, with the optional package pyreadstat."""

import io
import re
from collections import Counter
from collections.abc import Callable, Mapping
from typing import Any

import pyarrow as pa

from ..._core.messages import DataError
from ..base.grid import Grid
from ..base.guesses import Guesses
from ..base.limits import enforce
from ..base.memory_budget import Budget, cost
from ..base.numbers import plain
from .typed_columns import OBJECT_BYTES, TOO_MUCH_TEXT, check_shape, columns_to_grid

_MEASURED_BYTES = 20_000_000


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
    faults = pyreadstat.ReadstatError, pyreadstat.PyreadstatError
    reader = pyreadstat.read_sav if program == "SPSS" else pyreadstat.read_dta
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
    except (*faults, UnicodeError, OverflowError) as error:
        raise DataError(f"The {program} file is damaged or incomplete.") from error
    columns, orders = [], {}
    for position, name in enumerate(frame.columns):
        column = pa.array(frame[name], from_pandas=True)
        if labels := meta.variable_value_labels.get(name):
            column, orders[position] = _apply_labels(column, labels)
        columns.append(column)
    grid = columns_to_grid(list(frame.columns), columns, budget)
    grid.orders = orders
    return grid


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


def _apply_labels(column: pa.Array, labels: Mapping[Any, str]) -> tuple[pa.Array, list[str]]:
    """Return the column with labels in place of codes, and the labels in the order of the codes."""
    encoded = column.dictionary_encode()
    codes = encoded.dictionary.to_pylist()
    uses = Counter(labels.values())

    def name(code: float | str) -> str:
        number = plain(code) if isinstance(code, float | int) else str(code)
        label = labels.get(code, "").strip()
        return f"{label} ({number})" if uses[label] > 1 and label else label or number

    names = pa.array([name(code) for code in codes], pa.string())
    return pa.DictionaryArray.from_arrays(encoded.indices, names), list(map(name, sorted(codes)))
