"""Formats with named, typed columns: Parquet, SPSS and Stata."""

import io
from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from .._messages import DataError
from .grid import Grid, GridBuilder
from .limits import Limits, enforce
from .numbers import plain
from .words import Words


def read_parquet(data: bytes, limits: Limits) -> Grid:
    """Read a Parquet file. A pandas index comes first, as it would in a CSV file."""
    try:
        meta = pq.read_metadata(pa.BufferReader(data))
        _check_shape(meta.num_rows, meta.num_columns, limits)
        unpacked = sum(meta.row_group(i).total_byte_size for i in range(meta.num_row_groups))
        enforce(limits, "max_unpacked_bytes", unpacked)
        schema = meta.schema.to_arrow_schema()
        # Kept as dictionaries, repeated texts are never written out in full.
        file = pq.ParquetFile(pa.BufferReader(data), read_dictionary=schema.names)
        table = file.read()
        pandas = schema.pandas_metadata or {}
        index = [name for name in pandas.get("index_columns", ()) if isinstance(name, str)]
        order = sorted(range(len(schema)), key=lambda i: schema.names[i] not in index)
        columns = [table.column(i).combine_chunks() for i in order]
        names = [
            "" if schema.names[i].startswith("__index_level_") else schema.names[i] for i in order
        ]
        grid = _to_grid(names, columns, limits)
        for position, i in enumerate(order):
            if pa.types.is_dictionary(schema.types[i]) and hasattr(columns[position], "dictionary"):
                grid.orders[position] = _as_text(columns[position].dictionary).to_pylist()
    except DataError:
        raise
    except (pa.ArrowException, OSError, ValueError) as error:
        raise DataError("The Parquet file is damaged or incomplete.") from error
    return grid


def read_statistical(data: bytes, program: str, limits: Limits) -> Grid:
    """Read an SPSS or Stata file, with value labels in place of the codes."""
    try:
        import pyreadstat
    except ImportError as error:
        raise DataError(
            f"Reading {program} files needs the package pyreadstat. Install it, or save the "
            "data as CSV."
        ) from error
    reader = pyreadstat.read_sav if program == "SPSS" else pyreadstat.read_dta
    try:
        _, meta = reader(io.BytesIO(data), metadataonly=True)
        width, height = len(meta.column_names), meta.number_rows or 0
        _check_shape(height, width, limits)
        enforce(limits, "max_unpacked_bytes", height * sum(meta.variable_storage_width.values()))
        # Some writers leave the number of lines out.
        frame, meta = reader(io.BytesIO(data), row_limit=limits.max_cells // max(width, 1) + 1)
    except (
        pyreadstat.ReadstatError,
        pyreadstat.PyreadstatError,
        UnicodeError,
        OverflowError,
    ) as error:
        raise DataError(f"The {program} file is damaged or incomplete.") from error
    columns, orders = [], {}
    for position, name in enumerate(frame.columns):
        column = pa.array(frame[name], from_pandas=True)
        if labels := meta.variable_value_labels.get(name):
            column, orders[position] = _apply_labels(column, labels)
        columns.append(column)
    grid = _to_grid(list(frame.columns), columns, limits)
    grid.orders = orders
    return grid


def _check_shape(height: int, width: int, limits: Limits) -> None:
    enforce(limits, "max_columns", width)
    enforce(limits, "max_cells", height * width)


def _apply_labels(column: pa.Array, labels: Mapping[Any, str]) -> tuple[pa.Array, list[str]]:
    encoded = column.dictionary_encode()
    codes = encoded.dictionary.to_pylist()
    uses = Counter(labels.values())

    def name(code: float | str) -> str:
        number = plain(code) if isinstance(code, float | int) else str(code)
        label = labels.get(code, "").strip()
        return f"{label} ({number})" if uses[label] > 1 and label else label or number

    names = pa.array([name(code) for code in codes], pa.string())
    return pa.DictionaryArray.from_arrays(encoded.indices, names), list(map(name, sorted(codes)))


def _as_text(values: pa.Array) -> pa.Array:
    if pa.types.is_floating(values.type):
        values = pc.if_else(pc.is_nan(values), None, values)
    if pa.types.is_nested(values.type):
        cells = values.to_pylist()
        joined = [";".join(map(str, c)) if isinstance(c, list) else c and str(c) for c in cells]
        return pa.array([text or "" for text in joined], pa.string())
    return pc.cast(values, pa.string()).fill_null("")


def _to_grid(names: list[str], columns: list[pa.Array], limits: Limits) -> Grid:
    builder = GridBuilder(limits)
    builder.add_rows([0], [names])
    for position, column in enumerate(columns):
        lines = np.arange(1, len(column) + 1)
        if pa.types.is_dictionary(column.type):
            text = pa.concat_arrays([_as_text(column.dictionary), pa.array([""])])
            codes = column.indices.cast(pa.int32()).fill_null(len(text) - 1).to_numpy()
            builder.add_encoded(lines, Words.of(text), codes, position)
        else:
            tests = pa.types.is_integer, pa.types.is_floating, pa.types.is_decimal
            typed = any(test(column.type) for test in tests)
            builder.add(lines, _as_text(column), position, typed=typed)
    grid = builder.build()
    grid.has_names = True
    return grid
