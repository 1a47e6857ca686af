"""Load Parquet files."""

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
        names = [schema.names[i] for i in order]
        names = ["" if name.startswith("__index_level_") else name for name in names]
        grid = columns_to_grid(names, columns, budget)
        for position, i in enumerate(order):
            if pa.types.is_dictionary(schema.types[i]) and hasattr(columns[position], "dictionary"):
                grid.orders[position] = as_text(columns[position].dictionary).to_pylist()
    except DataError:
        raise
    except (pa.ArrowException, OSError, ValueError) as error:
        raise DataError("The Parquet file is damaged or incomplete.") from error
    return grid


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
