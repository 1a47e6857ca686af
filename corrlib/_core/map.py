"""A fit as it is drawn: some dimensions, one scaling, and perhaps moved points."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .caching import LazyMapping
from .correspondence import Correspondence
from .decomposition import MOST_DENSE_CELLS, Decomposition
from .distances import find_point, one_point
from .labels import (
    Floats,
    Positions,
    as_label,
    check_optional_count,
    dim_labels,
    dim_positions,
    labelled,
    quote,
)
from .messages import DataError
from .moves import Anchor
from .residuals import CellModel
from .table import dense

# For the rows, then the columns: drawn = standard × σ^first × mass^second.
POWERS = {
    "symmetric": ((1.0, 0.0), (1.0, 0.0)),
    "row": ((1.0, 0.0), (0.0, 0.0)),
    "column": ((0.0, 0.0), (1.0, 0.0)),
    "symbiplot": ((0.5, 0.0), (0.5, 0.0)),
    "row_contribution": ((1.0, 0.0), (0.0, 0.5)),
    "column_contribution": ((0.0, 0.5), (1.0, 0.0)),
}
SCALINGS: tuple[str, ...] = tuple(POWERS)

_ROWS, _COLUMNS = 0, 1
_NOUNS = "row", "column"
# Beyond this, squares of coordinates overflow.
_FARTHEST = 1e100

Moves = Mapping[Any, ArrayLike]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Map:
    """A fit's sets of points on the chosen dimensions, in one scaling. Made by `fit.map`.

    Attributes
    ----------
    dims
        The dimensions shown, counted from 1.
    scaling
        One of `SCALINGS`.
    revised
        True once points have been moved.
    """

    dims: tuple[int, ...]
    scaling: str
    revised: bool
    _anchors: tuple[Anchor, Anchor]
    _supplementary: tuple[Correspondence, Correspondence]
    _eigenvalues: Floats
    _total_inertia: float
    #: A method's further sets, by id. Each function places its set on the map as it then is.
    _further_sets: Mapping[str, Callable[["Map"], pd.DataFrame]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.scaling not in SCALINGS:
            raise DataError(f"scaling must be one of {', '.join(SCALINGS)}; got {self.scaling!r}.")

    @property
    def sets(self) -> Mapping[str, pd.DataFrame]:
        """Each set's coordinates as drawn, by the ids of `fit.point_sets()`.

        A set is computed when it is looked up.
        """
        return LazyMapping(
            {
                "rows": lambda: self.rows,
                "columns": lambda: self.columns,
                "supplementary_rows": lambda: self.supplementary_rows,
                "supplementary_columns": lambda: self.supplementary_columns,
                **{key: partial(place, self) for key, place in self._further_sets.items()},
            }
        )

    @property
    def rows(self) -> pd.DataFrame:
        """The rows' coordinates as drawn."""
        return self._drawn_active(_ROWS)

    @property
    def columns(self) -> pd.DataFrame:
        """The columns' coordinates as drawn."""
        return self._drawn_active(_COLUMNS)

    @property
    def supplementary_rows(self) -> pd.DataFrame:
        """The supplementary rows as drawn, projected onto this map's columns."""
        return self._drawn_supplementary(_ROWS)

    @property
    def supplementary_columns(self) -> pd.DataFrame:
        """The supplementary columns as drawn, projected onto this map's rows."""
        return self._drawn_supplementary(_COLUMNS)

    @property
    def eigenvalues(self) -> pd.Series:
        """The inertia of each dimension. Revised, the largest goes to the lowest-numbered one."""
        index = dim_labels(self.dims)
        return pd.Series(self._eigenvalues, index=index, name="eigenvalue", copy=True)

    @property
    def explained(self) -> float:
        """The share of the total inertia that this map accounts for, from 0 to 1."""
        return min(1.0, float(self._eigenvalues.sum()) / self._total_inertia)

    @property
    def residuals(self) -> pd.DataFrame:
        """What the map leaves of each centred proportion, as a rows × columns table."""
        return self._residuals(standardised=False)

    @property
    def standardised_residuals(self) -> pd.DataFrame:
        """The residuals on the scale of Pearson's: counts over the root of the expected count."""
        return self._residuals(standardised=True)

    def rescale(self, scaling: str) -> "Map":
        """The same map, moves included, in another scaling."""
        return replace(self, scaling=scaling)

    def move(self, *, rows: Moves | None = None, columns: Moves | None = None) -> "Map":
        """Move points of one set, and fit the other set to them by weighted least squares.

        Parameters
        ----------
        rows, columns
            New coordinates by label, as drawn and in the order of `dims`, or as a Series
            labelled dim1, dim2, ... A point given fewer coordinates
            than the map has dimensions keeps the rest.

        Returns
        -------
        Map
            The revised map, or this one if every point is already where it was sent.

        Examples
        --------
        >>> view = corrlib.ca([[30, 10], [28, 12], [10, 30]]).map()
        >>> view.move(rows={"1": [0.25]}).rows.loc["1"].round(6).tolist()
        [0.25]
        """
        if rows is not None and columns is not None and len(rows) and len(columns):
            raise DataError("Move rows or columns, not both at once: the other set is solved for.")
        side, moves = (_ROWS, rows) if rows is not None and len(rows) else (_COLUMNS, columns)
        if moves is None or not len(moves):
            return self
        if not isinstance(moves, Mapping):
            raise DataError(f"{_NOUNS[side]}s must be a dict from labels to coordinates.")
        anchor, other = self._anchors[side], self._anchors[1 - side]
        points, targets = self._targets(side, moves)
        if (np.abs(targets - anchor.standard[points]) <= 1e-14 * np.abs(targets)).all():
            return self
        anchor = anchor.move(points, targets)
        solved = anchor.solve(anchor.cross, principal=self._is_principal(side))
        other = Anchor(other.matrix, other.singular_values, solved)
        eigenvalues = np.empty(len(self.dims))
        eigenvalues[np.argsort(self.dims)] = anchor.fitted_eigenvalues()
        sets = (anchor, other) if side == _ROWS else (other, anchor)
        return replace(self, revised=True, _anchors=sets, _eigenvalues=eigenvalues)

    def cells(
        self,
        limit: int | None = None,
        *,
        standardised: bool = False,
        at: pd.DataFrame | None = None,
    ) -> pd.DataFrame:
        """The table's cells, one to a line, with what this map leaves unexplained.

        Parameters
        ----------
        limit
            Give only this many, those with the largest absolute residual, largest first. Of a
            sparse table, every stored cell is examined, and the empty cells that a bound cannot
            rule out, up to about 30 million with the highest bounds.
        standardised
            Rank by the standardised residual instead.
        at
            An earlier result, or any frame with `row` and `column`: give just those cells.

        Returns
        -------
        DataFrame
            `row` and `column` (positions in `rows` and `columns`), `observed` and `expected`
            (counts), `centred` and `residual` (proportions), `standardised_centred` and
            `standardised_residual`.
        """
        model = self._model
        if at is not None:
            if limit is not None:
                raise DataError("Give limit or at, not both.")
            rows, columns = self._positions(at, _ROWS), self._positions(at, _COLUMNS)
            return model.cells(rows, columns, at.index)
        if limit is None:
            self._refuse_too_many_cells()
            height, width = model.matrix.shape
            return model.cells(*np.divmod(np.arange(height * width), width))
        check_optional_count(limit, "limit")
        return model.cells(*model.largest(int(limit), standardised=standardised))

    def ratios(
        self,
        *,
        row: Hashable | None = None,
        column: Hashable | None = None,
        dims: Iterable[int] | None = None,
    ) -> pd.DataFrame:
        """Rank the other set by how it goes with one row, or one column (Yelland, 2010).

        Parameters
        ----------
        row, column
            An active or a supplementary point.
        dims
            Some of this map's dimensions; by default all.

        Returns
        -------
        DataFrame
            Observed over expected, as the map gives it (`fitted`, highest first) and as the table
            has it (`observed`). In a biplot, `fitted` is the order along the point's line.
        """
        side, label = one_point(row, column)
        own, other = self._anchors[side], self._anchors[1 - side]
        matrix, at = find_point((own.matrix, self._supplementary[side]), label, side)
        if matrix is own.matrix:
            standard = own.standard[at]
        else:
            cross = matrix.average(other.standard)[at]
            standard = other.solve(cross, principal=self._is_principal(1 - side))
        chosen = self.dims if dims is None else tuple(dims)
        if not set(chosen) <= set(self.dims):
            raise DataError(f"dims must be among this map's, {self.dims}; got {chosen}.")
        weights = standard * own.singular_values * np.isin(self.dims, chosen)
        expected = matrix.n * matrix.row_mass[at] * matrix.column_mass
        ratios = {
            "fitted": 1 + other.standard @ weights,
            "observed": dense(matrix.by_row[[at]])[0] / expected,
        }
        frame = pd.DataFrame(ratios, index=other.matrix.table.rows)
        return frame.sort_values("fitted", ascending=False, kind="stable")

    def __repr__(self) -> str:
        table = self._printed_table().to_string(max_rows=40, float_format="{:.4f}".format)
        return f"{self._title()}\n{table}"

    def _repr_html_(self) -> str:
        table = self._printed_table().to_html(max_rows=40, float_format="{:.4f}".format)
        return f"<p>{self._title()}</p>{table}"

    def _title(self) -> str:
        kind = "Revised map" if self.revised else "Map"
        return f"{kind} in {self.scaling} scaling, showing {self.explained:.1%} of the inertia"

    def _printed_table(self) -> pd.DataFrame:
        sets = {
            "row": self.rows,
            "column": self.columns,
            "supplementary row": self.supplementary_rows,
            "supplementary column": self.supplementary_columns,
        }
        return pd.concat(
            {name: frame.set_axis([*map(as_label, frame.index)]) for name, frame in sets.items()}
        )

    def _same_fit_as(self, other: "Map") -> bool:
        """Whether a map with this one's dimensions and scaling shows the same fit, moves apart."""
        return list(self.sets) == list(other.sets) and all(
            self._same_points(other, key) for key in self.sets
        )

    def _same_points(self, other: "Map", key: str) -> bool:
        own, given = self.sets[key], other.sets[key]
        if not given.index.equals(own.index):
            return False
        return other.revised or np.allclose(given, own, atol=1e-6)

    def _scale(self, side: int, mass: Floats) -> Floats:
        """What standard coordinates of points with these masses are multiplied by to be drawn."""
        value_power, mass_power = POWERS[self.scaling][side]
        scale = self._anchors[side].singular_values ** value_power
        return scale * mass[:, None] ** mass_power if mass_power else scale

    def _is_principal(self, side: int) -> bool:
        return POWERS[self.scaling][side][0] > 0

    def _drawn(self, side: int, matrix: Correspondence, standard: Floats) -> pd.DataFrame:
        drawn = standard * self._scale(side, matrix.row_mass)
        return labelled(drawn, matrix.table.rows, dim_labels(self.dims))

    def _drawn_active(self, side: int) -> pd.DataFrame:
        return self._drawn(side, self._anchors[side].matrix, self._anchors[side].standard)

    def _drawn_supplementary(self, side: int) -> pd.DataFrame:
        matrix, other = self._supplementary[side], self._anchors[1 - side]
        if not matrix.shape[0]:
            return self._drawn(side, matrix, np.empty((0, len(self.dims))))
        cross = matrix.average(other.standard)
        return self._drawn(side, matrix, other.solve(cross, principal=self._is_principal(1 - side)))

    def _targets(self, side: int, moves: Moves) -> tuple[Positions, Floats]:
        """The moved points' positions and their new standard coordinates."""
        anchor, count = self._anchors[side], len(self.dims)
        points = np.array([self._find(side, label) for label in moves], dtype=np.intp)
        if len(set(points.tolist())) < len(points):
            raise DataError(f"The same {_NOUNS[side]} is moved twice in one move.")
        targets = anchor.standard[points]
        scale = np.broadcast_to(self._scale(side, anchor.matrix.row_mass[points]), targets.shape)
        for line, (label, given) in enumerate(moves.items()):
            try:
                place = np.atleast_1d(np.asarray(self._in_order(given), dtype=np.float64))
            except (TypeError, ValueError, OverflowError):
                place = np.empty(0)
            if place.ndim > 1 or not 0 < len(place) <= count or not abs(place).max() < _FARTHEST:
                raise DataError(
                    f"Cannot move {quote([label])} to {given!r}: on this map a position is "
                    f"{'one finite number' if count == 1 else f'up to {count} finite numbers'}."
                )
            targets[line, : len(place)] = place / scale[line, : len(place)]
        return points, targets

    def _in_order(self, place: ArrayLike) -> ArrayLike:
        """A Series that is labelled by dimension, in the order of this map's."""
        if isinstance(place, pd.Series) and all(str(key).startswith("dim") for key in place.index):
            names = dim_labels(self.dims)
            return place.reindex(names[: max(1, names.isin(place.index).sum())]).to_numpy()
        return place

    def _find(self, side: int, label: Hashable) -> int:
        labels = self._anchors[side].matrix.table.rows
        key = label if labels.nlevels > 1 else as_label(label)
        if key in labels and isinstance(position := labels.get_loc(key), int):
            return position
        if key in self._supplementary[side].table.rows:
            raise DataError(
                f"{quote([label])} is supplementary, so it cannot be moved: its place follows "
                f"from the {_NOUNS[1 - side]}s."
            )
        raise DataError(f"The map has no {_NOUNS[side]} called {quote([label])}.")

    def _positions(self, at: pd.DataFrame, side: int) -> Positions:
        noun, size = _NOUNS[side], len(self._anchors[side].standard)
        values = at[noun].to_numpy() if isinstance(at, pd.DataFrame) and noun in at else None
        if values is None or (
            len(values)
            and (values.dtype.kind not in "iu" or values.min() < 0 or values.max() >= size)
        ):
            raise DataError(f"at must be a frame whose “{noun}” holds positions 0 to {size - 1}.")
        return values.astype(np.intp)

    @property
    def _model(self) -> CellModel:
        rows, columns = self._anchors
        return CellModel(rows.matrix, rows.standard * rows.singular_values, columns.standard)

    def _residuals(self, *, standardised: bool) -> pd.DataFrame:
        self._refuse_too_many_cells()
        model = self._model
        table = model.matrix.table
        return labelled(model.residuals(standardised=standardised), table.rows, table.columns)

    def _refuse_too_many_cells(self) -> None:
        matrix = self._anchors[_ROWS].matrix
        height, width = matrix.shape
        if matrix.is_sparse and height * width > MOST_DENSE_CELLS:
            raise DataError(
                f"This sparse table has {height * width:,} cells, too many to list. "
                "Ask for the largest residuals, for example with cells(limit=1000)."
            )


def draw(
    solution: Decomposition,
    supplementary: tuple[Correspondence, Correspondence],
    scaling: str,
    dims: int | Iterable[int] | None,
) -> Map:
    """The unrevised map of a decomposition. Supplementary columns are given one to a row."""
    if solution.n_dims == 0:
        raise DataError(
            "There is nothing to map: every row has the same profile, so the rows and the "
            "columns are exactly independent."
        )
    positions = dim_positions((1, 2)[: solution.n_dims] if dims is None else dims, solution.n_dims)
    if not len(positions):
        raise DataError("A map needs at least one dimension.")
    values = solution.singular_values[positions]
    rows, columns = solution.row_standard[:, positions], solution.column_standard[:, positions]
    # By the transition formulas, (T − 1)′ D X is the other set's principal coordinates.
    return Map(
        dims=tuple(int(position) + 1 for position in positions),
        scaling=scaling,
        revised=False,
        _anchors=(
            Anchor(solution.matrix, values, rows, columns * values),
            Anchor(solution.matrix.transposed, values, columns, rows * values),
        ),
        _supplementary=supplementary,
        _eigenvalues=values**2,
        _total_inertia=solution.matrix.total_inertia,
    )
