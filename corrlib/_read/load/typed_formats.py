"""Formats with named, typed columns: Parquet, SPSS and Stata."""

import io
import re
from collections import Counter
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from ..._core.messages import DataError
from ..base.grid import Grid, GridBuilder
from ..base.limits import enforce
from ..base.memory_budget import Budget, cost
from ..base.numbers import plain
from ..base.words import Words

# Bytes for a value that becomes a Python object: an item of a list, or a cell from SPSS or Stata.
_OBJECT = 64
_NUMBER = 12  # for any other value, while Arrow decodes it
_MOST_ANSWERS = 100  # a column of more texts, or of one, is written out for every respondent
_MEASURED_BYTES = 20_000_000
_TOO_MUCH_TEXT = "The file holds a great deal of text. Save it without its longest texts."


def read_parquet(data: bytes, budget: Budget) -> Grid:
    """Read a Parquet file. A pandas index comes first, as it would in a CSV file."""
    try:
        meta = pq.read_metadata(pa.BufferReader(data))
        _check_parquet(meta, budget)
        schema = meta.schema.to_arrow_schema()
        # Kept as dictionaries, repeated texts are never written out in full.
        leaves = [meta.schema.column(i).path for i in range(meta.num_columns)]
        table = pq.ParquetFile(pa.BufferReader(data), read_dictionary=leaves).read()
        pandas = schema.pandas_metadata or {}
        index = [name for name in pandas.get("index_columns", ()) if isinstance(name, str)]
        order = sorted(range(len(schema)), key=lambda i: schema.names[i] not in index)
        columns = [table.column(i).combine_chunks() for i in order]
        names = [
            "" if schema.names[i].startswith("__index_level_") else schema.names[i] for i in order
        ]
        grid = _to_grid(names, columns, budget)
        for position, i in enumerate(order):
            if pa.types.is_dictionary(schema.types[i]) and hasattr(columns[position], "dictionary"):
                grid.orders[position] = _as_text(columns[position].dictionary).to_pylist()
    except DataError:
        raise
    except (pa.ArrowException, OSError, ValueError) as error:
        raise DataError("The Parquet file is damaged or incomplete.") from error
    return grid


def read_statistical(data: bytes, program: str, budget: Budget) -> Grid:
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
        row_bytes = sum(meta.variable_storage_width.values())
        per_line = cost(cells=width, lines=1) + _OBJECT * width + row_bytes
        _check_shape(height, width, height * per_line, budget)
        enforce(budget.limits, "max_unpacked_bytes", height * row_bytes)
        if program == "Stata":
            _check_long_strings(data, reader, meta, budget)
        # Some writers leave the number of lines out.
        most = budget.limits.max_cells // max(width, 1)
        most = min(most, budget.left(most * width) // per_line)
        frame, meta = reader(io.BytesIO(data), row_limit=most + 1)
        _check_shape(len(frame), width, len(frame) * per_line, budget)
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
    grid = _to_grid(list(frame.columns), columns, budget)
    grid.orders = orders
    return grid


def _check_shape(height: int, width: int, memory: int, budget: Budget) -> None:
    enforce(budget.limits, "max_columns", width)
    enforce(budget.limits, "max_cells", height * width)
    budget.check(memory, height * width, "The file is packed very tightly. Save it as CSV.")


def _check_parquet(meta: pq.FileMetaData, budget: Budget) -> None:
    """Go by what the file says of itself: a run of equal values takes no room in it."""
    height, width = meta.num_rows, meta.num_columns
    groups = [meta.row_group(i) for i in range(meta.num_row_groups)]
    unpacked = sum(group.total_byte_size for group in groups)
    enforce(budget.limits, "max_unpacked_bytes", unpacked)
    memory = cost(cells=height * width, lines=height, characters=unpacked)
    for position in range(width):
        column, values = meta.schema.column(position), height
        if column.max_repetition_level:  # a list in each cell
            values = sum(group.column(position).num_values for group in groups)
            memory += _OBJECT * values
        is_fixed = column.physical_type == "FIXED_LEN_BYTE_ARRAY"
        memory += values * (cost(characters=column.length) if is_fixed else _NUMBER)
    _check_shape(height, width, memory, budget)


def _check_long_strings(data: bytes, reader: Callable[..., Any], meta: Any, budget: Budget) -> None:
    """Stata stores a long string once, and pyreadstat copies it into each cell that has it."""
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
            io.BytesIO(data), usecols=names, row_offset=top, row_limit=step, output_format="dict"
        )
        characters += sum(len(text or "") for column in part.values() for text in column)
        budget.check(cost(characters=characters), filled, _TOO_MUCH_TEXT)


def _text_length(column: pa.Array) -> int:
    """The bytes that texts which are stored once would take if each cell had its own."""
    if pa.types.is_dictionary(column.type):
        lengths = pc.binary_length(_as_text(column.dictionary))
        return int(pc.sum(lengths.take(column.indices)).as_py() or 0)
    if pa.types.is_struct(column.type):
        return sum(map(_text_length, column.flatten()))
    return _text_length(column.values) if pa.types.is_nested(column.type) else 0


def _check_texts(columns: list[pa.Array], budget: Budget) -> None:
    """Any one column may be written out for a moment. All but the questions stay so."""
    lengths = list(map(_text_length, columns))
    kept = sum(
        length
        for length, column in zip(lengths, columns, strict=True)
        if not pa.types.is_dictionary(column.type)
        or not 1 < len(column.dictionary) <= _MOST_ANSWERS
    )
    memory = kept + cost(characters=max(lengths, default=0))
    budget.check(memory, sum(map(len, columns)), _TOO_MUCH_TEXT)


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


def _to_grid(names: list[str], columns: list[pa.Array], budget: Budget) -> Grid:
    _check_texts(columns, budget)
    builder = GridBuilder(budget)
    builder.add_rows([0], [names])
    lines = np.arange(1, max(map(len, columns), default=0) + 1)
    for position, column in enumerate(columns):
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
