"""A DataFrame as flat Parquet arrays in a zip, with a JSON description of how they fit together.

pandas' own `to_parquet` will not do: it refuses sparse columns and repeated labels, forgets the
order of numeric categories, and is slow for thousands of columns. Here, columns of one numeric
type are laid end to end in one array, and sparse ones keep only the cells that they hold.
"""

from collections import defaultdict
from itertools import pairwise
from typing import Any
from zipfile import ZipFile

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

Description = dict[str, Any]


def write_frame(archive: ZipFile, frame: pd.DataFrame) -> Description:
    """Add a frame's arrays to the archive, and return what `read_frame` needs to rebuild it."""
    groups: defaultdict[object, list[int]] = defaultdict(list)
    for position, dtype in enumerate(frame.dtypes):
        is_numeric = isinstance(dtype, np.dtype) and dtype.kind in "biuf"
        shares_array = is_numeric or isinstance(dtype, pd.SparseDtype)
        groups[str(dtype) if shares_array else position].append(position)
    return {
        "index": _write_index(archive, frame.index),
        "columns": _write_index(archive, frame.columns),
        "blocks": [
            {"positions": positions}
            | _write_block(archive, frame if len(groups) == 1 else frame.iloc[:, positions])
            for positions in groups.values()
        ],
    }


def read_frame(archive: ZipFile, description: Description) -> pd.DataFrame:
    """Rebuild a frame with its labels, order, axis names and types."""
    index = _read_index(archive, description["index"])
    blocks = [_read_block(archive, block, len(index)) for block in description["blocks"]]
    if not blocks:
        frame = pd.DataFrame(index=index)
    elif len(blocks) == 1:
        frame = blocks[0]
    else:
        positions = np.concatenate([block["positions"] for block in description["blocks"]])
        frame = pd.concat(blocks, axis=1).iloc[:, np.argsort(positions)]
    frame.index = index
    frame.columns = _read_index(archive, description["columns"])
    return frame


def _write_block(archive: ZipFile, block: pd.DataFrame) -> Description:
    dtype = block.dtypes.iloc[0]
    if isinstance(dtype, pd.SparseDtype):
        columns: list[Any] = [column.array for _, column in block.items()]
        rows = [column.sp_index.to_int_index().indices for column in columns]
        return {
            "layout": "sparse",
            "fill": _write_array(archive, np.array([dtype.fill_value])),
            "starts": _write_array(archive, np.cumsum([0, *map(len, rows)])),
            "rows": _write_array(archive, np.concatenate(rows)),
            "values": _write_array(archive, np.concatenate([each.sp_values for each in columns])),
        }
    if block.shape[1] == 1:
        return {"layout": "column", "values": _write_array(archive, block.iloc[:, 0])}
    return {"layout": "dense", "values": _write_array(archive, block.to_numpy().ravel("F"))}


def _read_block(archive: ZipFile, block: Description, height: int) -> pd.DataFrame:
    values = _read_array(archive, block["values"])
    shape = height, len(block["positions"])
    if block["layout"] == "column":
        return values.to_frame()
    if block["layout"] == "dense":
        return pd.DataFrame(values.to_numpy().reshape(shape, order="F"))
    rows, starts, fill = (
        _read_array(archive, block[part]).to_numpy(copy=True) for part in ("rows", "starts", "fill")
    )
    cells = values.to_numpy(copy=True)
    column = pd.arrays.SparseArray.from_indices  # type: ignore[attr-defined]
    return pd.DataFrame(
        {
            position: column(cells[start:stop], rows[start:stop], height, fill_value=fill.item())
            for position, (start, stop) in enumerate(pairwise(starts))
        },
        copy=False,
    )


def _write_index(archive: ZipFile, index: pd.Index) -> Description:
    if isinstance(index, pd.RangeIndex):
        return {"names": list(index.names), "range": [index.start, index.stop, index.step]}
    levels = [index.get_level_values(level) for level in range(index.nlevels)]
    return {"names": list(index.names), "levels": [_write_array(archive, each) for each in levels]}


def _read_index(archive: ZipFile, description: Description) -> pd.Index:
    names = description["names"]
    if "range" in description:
        return pd.RangeIndex.from_range(range(*description["range"]), name=names[0])
    levels = [_read_array(archive, level) for level in description["levels"]]
    if len(levels) > 1:
        return pd.MultiIndex.from_arrays(levels, names=names)
    index: pd.Index = pd.Index(levels[0], dtype=levels[0].dtype, name=names[0])
    return index


def _write_array(archive: ZipFile, values: pd.Series | pd.Index | np.ndarray) -> Description:
    if isinstance(values.dtype, pd.CategoricalDtype):
        categorical = pd.Categorical(values)
        return {
            "type": "category",
            "ordered": bool(categorical.ordered),
            "categories": _write_array(archive, categorical.categories),
            "codes": _write_array(archive, categorical.codes),
        }
    name = f"{len(archive.filelist)}.parquet"
    table = pa.table({"values": pa.array(values, from_pandas=True)})
    with archive.open(name, "w", force_zip64=True) as file:
        pq.write_table(table, file, compression="zstd")
    return {"type": str(values.dtype), "file": name}


def _read_array(archive: ZipFile, description: Description) -> pd.Series:
    if description["type"] == "category":
        categories = _read_array(archive, description["categories"])
        dtype = pd.CategoricalDtype(
            pd.Index(categories, dtype=categories.dtype), ordered=description["ordered"]
        )
        codes = _read_array(archive, description["codes"])
        return pd.Series(pd.Categorical.from_codes(codes, dtype=dtype))
    # Arrow's thread pool does not survive a fork, and one column has no use for it.
    file = pq.ParquetFile(pa.BufferReader(archive.read(description["file"])), pre_buffer=False)
    column = file.read(use_threads=False).column(0)
    # Whole numbers with gaps would lose digits on their way through floating point.
    values: pd.Series = column.to_pandas(integer_object_nulls=True, use_threads=False)
    return values.astype(description["type"]).rename(None)
