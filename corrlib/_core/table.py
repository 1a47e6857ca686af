"""Turn what the user passes into a checked, labelled matrix."""

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from .labels import Floats, as_labels
from .messages import DataError

Matrix: TypeAlias = "Floats | sparse.csr_array | sparse.csc_array"
TableLike: TypeAlias = "pd.DataFrame | ArrayLike | sparse.sparray | sparse.spmatrix"
Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Table:
    """A private copy of the user's numbers, dense or sparse, with string labels."""

    counts: Matrix
    rows: pd.Index
    columns: pd.Index

    @property
    def transposed(self) -> "Table":
        return Table(self.counts.T, self.columns, self.rows)

    def take(self, rows: Mask | None = None, columns: Mask | None = None) -> "Table":
        """The marked rows and columns. Nothing is copied when all are marked."""
        table = self
        if rows is not None and not rows.all():
            table = Table(table.counts[np.flatnonzero(rows)], table.rows[rows], table.columns)
        if columns is not None and not columns.all():
            table = table.transposed.take(columns).transposed
        return table

    def row_totals(self) -> Floats:
        with np.errstate(over="ignore"):
            totals: Floats = self.counts @ np.ones(len(self.columns))
        return totals

    def check(self) -> "Table":
        """Refuse missing, infinite and negative cells, naming the first."""
        values = stored(self.counts)
        if values.size == 0 or (values.min() >= 0 and values.max() < np.inf):
            return self
        if isinstance(self.counts, np.ndarray):
            rows, columns = np.nonzero(~((values >= 0) & (values < np.inf)))
            bad = values[rows, columns]
        else:
            cells = self.counts.tocoo()
            wrong = ~((cells.data >= 0) & (cells.data < np.inf))
            rows, columns = cells.row[wrong].astype(np.intp), cells.col[wrong].astype(np.intp)
            bad = cells.data[wrong]
        if np.isnan(bad[0]):
            problem = "is missing. Enter 0 if nothing was counted there."
        elif np.isinf(bad[0]):
            problem = "is infinite. Every cell must be an ordinary number."
        else:
            problem = f"is negative ({bad[0]:g}). Every cell must be zero or more."
        others = f" In all, {len(bad):,} cells cannot be used." if len(bad) > 1 else ""
        raise DataError(f"{_cell(self.rows[rows[0]], self.columns[columns[0]])} {problem}{others}")

    def to_frame(self, *, whole: bool) -> pd.DataFrame:
        """The numbers as a frame, sparse if they are, and as integers if `whole` and they fit."""
        integers = whole and stored(self.counts).max(initial=0) < 2**63
        counts = self.counts.astype(np.int64 if integers else np.float64)
        if isinstance(counts, np.ndarray):
            return pd.DataFrame(counts, index=self.rows, columns=self.columns, copy=False)
        accessor: Any = pd.DataFrame.sparse
        frame: pd.DataFrame = accessor.from_spmatrix(counts, self.rows, self.columns)
        # pandas fills the gaps of a sparse float frame with NaN, but they stand for zeros.
        return frame if integers else frame.fillna(0.0)


def stored(matrix: Matrix) -> Floats:
    """All the numbers that a matrix holds in memory."""
    return matrix if isinstance(matrix, np.ndarray) else matrix.data


def dense(matrix: Matrix) -> Floats:
    """A small matrix, or a block of a large one, as an array."""
    return matrix if isinstance(matrix, np.ndarray) else matrix.toarray()


def with_labels(data: Any) -> Any:
    """A DataFrame for an Arrow or Polars table, or for a list of Series. Other data as they are."""
    if isinstance(data, list | tuple) and data and all(isinstance(x, pd.Series) for x in data):
        frame = pd.DataFrame(data)
        names = [each.name for each in data]
        return frame if len(set(names)) == len(names) else frame.reset_index(drop=True)
    if isinstance(data, pd.DataFrame | pd.Series) or not hasattr(type(data), "to_pandas"):
        return data
    frame = data.to_pandas()
    # These libraries have no index, so the rows' labels stand in the first column.
    if frame.ndim == 2 and frame.shape[1] and isinstance(frame.index, pd.RangeIndex):
        first = frame.iloc[:, 0]
        if pd.api.types.infer_dtype(first) in ("string", "categorical"):
            return frame.iloc[:, 1:].set_axis(pd.Index(first))
    return frame


def as_table(data: TableLike) -> Table:
    """Copy a table. One without labels gets "0", "1", ... Its cells are not yet checked."""
    data = with_labels(data)
    if isinstance(data, pd.DataFrame):
        rows, columns = as_labels(data.index, "row"), as_labels(data.columns, "column")
        return Table(_frame_counts(data, rows, columns), rows, columns)
    array: Any = data
    is_sparse = bool(sparse.issparse(data))
    if not is_sparse:
        try:
            array = np.asanyarray(array)
        except ValueError:
            raise DataError("The rows of the table are not all of the same length.") from None
    if array.ndim != 2:
        raise DataError(
            "A table needs rows and columns: pass a DataFrame, a two-dimensional array or a "
            f"sparse matrix. Got {type(data).__name__} with shape {array.shape}."
        )
    if not is_sparse:
        return as_table(pd.DataFrame(array, copy=False))
    if array.dtype.kind not in "biuf":
        raise DataError(f"The table must hold real numbers, not {array.dtype}.")
    rows, columns = (pd.Index(list(map(str, range(size))), dtype="str") for size in array.shape)
    return Table(_compressed(array), rows, columns)


def _compressed(matrix: Any) -> sparse.csr_array:
    # Convert first: repeated entries of a narrow integer type would overflow when summed.
    counts: sparse.csr_array = sparse.csr_array(matrix.astype(np.float64, copy=True))
    counts.sum_duplicates()
    return counts


def _frame_counts(frame: pd.DataFrame, rows: pd.Index, columns: pd.Index) -> Matrix:
    dtypes = set(frame.dtypes)
    if dtypes and all(_is_sparse_count(dtype) for dtype in dtypes):
        return _sparse_counts(frame)
    if all(isinstance(dtype, np.dtype) and dtype.kind in "biuf" for dtype in dtypes):
        return frame.to_numpy(dtype=np.float64, copy=True)
    counts = np.empty(frame.shape, order="F")
    for position, (_, column) in enumerate(frame.items()):
        counts[:, position] = _numbers(column, rows, columns[position])
    return counts


def _is_sparse_count(dtype: object) -> bool:
    if not isinstance(dtype, pd.SparseDtype) or dtype.kind not in "biuf":
        return False
    # A NaN fill is what pandas gives a frame made from a scipy matrix of floats.
    return bool(pd.isna(dtype.fill_value) or dtype.fill_value == 0)


def _sparse_counts(frame: pd.DataFrame) -> sparse.csr_array:
    arrays: list[Any] = [column.array for _, column in frame.items()]
    values = np.concatenate([array.sp_values for array in arrays], dtype=np.float64)
    rows = np.concatenate([array.sp_index.to_int_index().indices for array in arrays])
    starts = np.cumsum([0, *(array.npoints for array in arrays)])
    starts = starts.astype(sparse.get_index_dtype(maxval=len(values)))
    return sparse.csc_array((values, rows, starts), shape=frame.shape).tocsr()


def _numbers(column: pd.Series, rows: pd.Index, label: str) -> Floats:
    if column.dtype.kind in "biuf":
        return column.to_numpy(dtype=np.float64, na_value=np.nan)
    numbers = np.full(len(column), np.nan)
    for position, value in enumerate(column):
        if value is None or value is pd.NA:
            continue
        try:
            # NumPy would drop the imaginary part of its own complex numbers; Python refuses.
            numbers[position] = float(value.item() if isinstance(value, np.number) else value)
        except (TypeError, ValueError, OverflowError):
            raise DataError(
                f"{_cell(rows[position], label)} holds “{value}”, which is not a usable number."
            ) from None
    return numbers


def _cell(row: str, column: str) -> str:
    return f"The cell in row “{row}”, column “{column}”"
