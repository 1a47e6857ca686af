"""Load Parquet files."""

import re
from contextlib import suppress

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from ..._core.messages import DataError
from ..base.grid import Grid
from ..base.guesses import Guesses
from ..base.limits import enforce
from ..base.memory_budget import Budget, cost
from .typed_columns import OBJECT_BYTES, as_text, check_shape, columns_to_grid

_VALUE_BYTES = 12  # the memory for a value outside a list, while Arrow decodes it


def is_parquet(start: bytes) -> bool:
    """Whether a file is Parquet. A text can start with PAR1 too, but has no zero byte."""
    return start.startswith(b"PAR1") and b"\0" in start


def load_parquet(data: bytes, guesses: Guesses, budget: Budget) -> Grid:
    """Load a Parquet file. A pandas index comes first, as it would in a CSV file."""
    fault = "is damaged or incomplete"
    try:
        meta = pq.read_metadata(pa.BufferReader(data))
        _check_parquet(meta, budget)
        schema = meta.schema.to_arrow_schema()
        # Kept as dictionaries, repeated texts are never written out in full.
        leaves = [meta.schema.column(i).path for i in range(meta.num_columns)]
        file = pq.ParquetFile(pa.BufferReader(data), read_dictionary=leaves)
        # Arrow cannot read dictionaries inside lists from several groups of rows at once.
        groups = list(map(file.read_row_group, range(meta.num_row_groups)))
        table = pa.concat_tables(groups or [file.read()])
        fault = "has values that cannot be read. Save it as CSV"
        index, numbered = _pandas_index(schema, len(table))
        order = sorted(range(len(schema)), key=lambda i: schema.field(i).name not in index)
        names = [re.sub(r"^__index_level_.*", "", schema.field(i).name) for i in order]
        columns = [table.column(i).combine_chunks() for i in order]
        grid = columns_to_grid([*numbered, *names], [*numbered.values(), *columns], budget)
    except DataError:
        raise
    except (pa.ArrowException, OSError, OverflowError, KeyError, ValueError) as error:
        raise DataError(f"The Parquet file {fault}.") from error
    for position, (i, column) in enumerate(zip(order, columns, strict=True), start=len(numbered)):
        if pa.types.is_dictionary(schema.field(i).type) and hasattr(column, "dictionary"):
            grid.orders[position] = as_text(column.dictionary).to_pylist()
    return grid


def _pandas_index(schema: pa.Schema, height: int) -> tuple[list[object], dict[str, pa.Array]]:
    """Return the index's columns, and an index such as years that is stored only as a range."""
    with suppress(ValueError, TypeError, LookupError, OverflowError, RecursionError):
        match list(schema.pandas_metadata["index_columns"]):
            case [{"name": name, "start": start, "step": step}] if name or start:
                return [], {str(name or ""): pa.array(int(start) + int(step) * np.arange(height))}
            case index:
                return index, {}
    return [], {}  # the file is not from pandas, or says so in a way that pandas does not


def _check_parquet(meta: pq.FileMetaData, budget: Budget) -> None:
    """Estimate the memory from the metadata. A small file can hold long runs of equal values."""
    height, width = meta.num_rows, meta.num_columns
    groups = [meta.row_group(i) for i in range(meta.num_row_groups)]
    unpacked = sum(group.total_byte_size for group in groups)
    enforce(budget.limits, "max_unpacked_bytes", unpacked)
    memory = cost(cells=height * width, lines=height, characters=unpacked)
    for position in range(width):
        column, values = meta.schema.column(position), height
        if column.max_repetition_level:  # a list in each cell
            values = sum(group.column(position).num_values for group in groups)
            memory += OBJECT_BYTES * values
        is_fixed = column.physical_type == "FIXED_LEN_BYTE_ARRAY"
        memory += values * (cost(characters=column.length) if is_fixed else _VALUE_BYTES)
    check_shape(height, width, memory, budget)
