"""The map of a survey. The respondents are placed only when their places are asked for."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._core.correspondence import Correspondence
from ..._core.labels import (
    Floats,
    Positions,
    as_label,
    check_optional_count,
    chosen_dims,
    dim_labels,
    labelled,
    quote,
)
from ..._core.map import _COLUMNS, _ROWS, Map, Moves
from ..._core.messages import DataError
from ..._core.moves import Anchor
from ..._core.table import Table
from .data.burt import Burt
from .data.coding import category_label
from .data.matching import matched
from .data.respondents import Respondents
from .data.sample import Sample
from .data.tally import Tally
from .groups import concentration
from .solution import Solution, scores


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class SurveyMap(Map):
    """A `Map` whose rows are respondents and whose columns are categories.

    Both anchors use the Burt table. The rows' anchor holds the loadings W, from which any
    respondent's place follows. The map models the Burt table's T − 1 by Y `_core` Y′.
    """

    _burt: Burt
    _sample: Sample | Tally
    _core: Floats
    #: The standard coordinates of the passive and the supplementary categories.
    _outside: Floats
    #: Why categories cannot be moved, or None if they can.
    _immovable: str | None

    def rows_at(self, positions: ArrayLike) -> pd.DataFrame:
        """`rows.iloc[positions]`, without the cost of placing the other respondents."""
        people, at = self._sample.active, np.asarray(positions)
        if at.ndim != 1 or (
            len(at) and (at.dtype.kind not in "iu" or at.min() < 0 or at.max() >= len(people))
        ):
            raise DataError(f"positions must be a list of numbers from 0 to {len(people) - 1}.")
        return self._placed(people.take(at.astype(np.intp)))

    def groups(self, values: "pd.Series | ArrayLike") -> pd.DataFrame:
        """The mean and concentration ellipse of each group of respondents; see `MCA.groups`."""
        people = self._sample.active
        return concentration(
            self._coordinates(people), people.weight, matched(values, people, "values")
        )

    def move(self, *, rows: Moves | None = None, columns: Moves | None = None) -> "SurveyMap":
        """Move categories, and fit the respondents to them by weighted least squares.

        Parameters
        ----------
        columns
            New coordinates by (variable, category), as drawn and in the order of `dims`.
        rows
            Respondents cannot be moved.
        """
        if rows is not None and len(rows):
            raise DataError("Respondents cannot be moved: their places follow from their answers.")
        if columns is None or not len(columns):
            return self
        if self._immovable:
            raise DataError(self._immovable)
        if not isinstance(columns, Mapping):
            raise DataError("columns must be a dict from (variable, category) to coordinates.")
        burt, anchor = self._burt, self._anchors[_COLUMNS]
        points, targets = self._targets(_COLUMNS, columns)
        if (np.abs(targets - anchor.standard[points]) <= 1e-14 * np.abs(targets)).all():
            return self
        anchor = anchor.move(points, targets)
        values = anchor.singular_values
        loadings = anchor.solve(anchor.standard / burt.q, principal=self._is_principal(_COLUMNS))
        cross = burt.covariance @ loadings
        variance = loadings.T @ cross[burt.active]
        core = variance * np.outer(values, values)
        # The fit is X Σ Y′, so its inertias are the eigenvalues of Σ X′DX Σ · Y′DY.
        root = np.linalg.qr(anchor.standard * np.sqrt(anchor.matrix.row_mass)[:, None]).R
        eigenvalues = np.empty(len(self.dims))
        eigenvalues[np.argsort(self.dims)] = np.linalg.eigvalsh(root @ core @ root.T)[::-1]
        means = cross[burt.outside] / burt.metric[burt.outside, None]
        return replace(
            self,
            revised=True,
            _anchors=(replace(self._anchors[_ROWS], standard=loadings), anchor),
            _eigenvalues=eigenvalues.clip(min=0),
            _core=core,
            _outside=means @ np.linalg.pinv(variance, 1e-13, hermitian=True) / values,
        )

    def cells(
        self,
        limit: int | None = None,
        *,
        standardised: bool = False,
        at: pd.DataFrame | None = None,
    ) -> pd.DataFrame:
        """Each pair of categories of different variables, with what this map leaves unexplained.

        The options and columns are those of a table's map. `row` and `column` are both positions
        in `columns`; counts and proportions are of the respondents.
        """
        if at is not None:
            if limit is not None:
                raise DataError("Give limit or at, not both.")
            pairs = self._pairs(self._positions(at, _ROWS), self._positions(at, _COLUMNS))
            return pairs.set_axis(at.index)
        check_optional_count(limit, "limit")
        rows, columns = np.nonzero(np.triu(~self._burt.same_variable))
        if limit is not None:
            sizes = np.abs(self._unexplained(standardised=standardised)[rows, columns])
            largest = np.argsort(-sizes, kind="stable")[:limit]
            rows, columns = rows[largest], columns[largest]
        return self._pairs(rows, columns)

    def ratios(
        self,
        *,
        row: Hashable | None = None,
        column: Hashable | None = None,
        dims: Iterable[int] | None = None,
    ) -> pd.DataFrame:
        """Rank the other variables' categories by how they go with one active category."""
        if row is not None or column is None:
            raise DataError("In a survey, ratios takes a category: column=(variable, category).")
        chosen = self.dims if dims is None else tuple(dims)
        if not set(chosen) <= set(self.dims):
            raise DataError(f"dims must be among this map's, {self.dims}; got {chosen}.")
        burt, at = self._burt, self._find(_COLUMNS, column)
        others = np.flatnonzero(~burt.same_variable[at])
        standard = self._anchors[_COLUMNS].standard * np.isin(self.dims, chosen)
        pairs = self._pairs(np.full(len(others), at), others)
        lift = (burt.metric / burt.shares)[burt.active]
        fitted = standard[others] @ self._core @ standard[at] * lift[others] * lift[at]
        ratios = {"fitted": 1 + fitted, "observed": pairs["observed"] / pairs["expected"]}
        frame = pd.DataFrame(ratios).set_axis(burt.labels[burt.active[others]])
        return frame.sort_values("fitted", ascending=False, kind="stable")

    def _same_fit_as(self, other: Map) -> bool:
        return (
            isinstance(other, SurveyMap)
            and np.array_equal(other._burt.counts, self._burt.counts)
            and self._same_points(other, "columns")
        )

    def _pairs(self, rows: Positions, columns: Positions) -> pd.DataFrame:
        burt, standard = self._burt, self._anchors[_COLUMNS].standard
        down, across = burt.active[rows], burt.active[columns]
        share = burt.shares[down] * burt.shares[across]
        centred = burt.covariance[down, columns]
        fitted = np.einsum("ij,ij->i", standard[rows] @ self._core, standard[columns])
        residual = centred - burt.metric[down] * burt.metric[across] * fitted
        scale = np.sqrt(burt.size / share)
        return pd.DataFrame(
            {
                "row": rows,
                "column": columns,
                "observed": burt.counts[down, across],
                "expected": burt.n * share,
                "centred": centred,
                "residual": residual,
                "standardised_centred": centred * scale,
                "standardised_residual": residual * scale,
            }
        )

    def _unexplained(self, *, standardised: bool) -> Floats:
        burt = self._burt
        weighted = self._anchors[_COLUMNS].standard * burt.metric[burt.active, None]
        residuals: Floats = burt.covariance[burt.active] - weighted @ self._core @ weighted.T
        if standardised:
            shares = burt.shares[burt.active]
            residuals *= np.sqrt(burt.size / np.outer(shares, shares))
        return residuals

    def _residuals(self, *, standardised: bool) -> pd.DataFrame:
        residuals = self._unexplained(standardised=standardised)
        labels = self._anchors[_COLUMNS].matrix.table.rows
        return labelled(np.where(self._burt.same_variable, np.nan, residuals), labels, labels)

    def _coordinates(self, people: Respondents) -> Floats:
        standard = scores(self._burt, people, self._anchors[_ROWS].standard)
        return standard * self._scale(_ROWS, people.weight / self._burt.n)

    def _placed(self, people: Respondents) -> pd.DataFrame:
        return labelled(self._coordinates(people), people.labels, dim_labels(self.dims))

    def _drawn_active(self, side: int) -> pd.DataFrame:
        return self._placed(self._sample.active) if side == _ROWS else super()._drawn_active(side)

    def _drawn_supplementary(self, side: int) -> pd.DataFrame:
        if side == _ROWS:
            return self._placed(self._sample.supplementary)
        return self._drawn(side, self._supplementary[side], self._outside)

    def _find(self, side: int, label: Hashable) -> int:
        return find_category(self._burt, label)

    def _printed_table(self) -> pd.DataFrame:
        sets = {"category": self.columns, "supplementary": self.supplementary_columns}
        return pd.concat(
            {name: frame.set_axis([*map(as_label, frame.index)]) for name, frame in sets.items()}
        )


def find_category(burt: Burt, label: Hashable) -> int:
    """The position of an active category."""
    if not isinstance(label, tuple) or len(label) != 2:
        raise DataError(f"A category is named by a (variable, category) pair; got {label!r}.")
    key = as_label(label[0]), category_label(label[1])
    if key not in burt.labels:
        raise DataError(f"The map has no category called {quote([key])}.")
    found = np.flatnonzero(burt.active == burt.labels.get_loc(key))
    if not len(found):
        raise DataError(
            f"{quote([key])} is supplementary or passive: its place follows from the respondents."
        )
    return int(found[0])


def why_immovable(solution: Solution) -> str | None:
    if solution.method != "indicator":
        return (
            f"Categories cannot be moved in the {solution.method} analysis, which does not fit "
            "the respondents. Use the indicator analysis."
        )
    if solution.burt.reference is not None:
        return (
            "Categories cannot be moved in a class-specific analysis, whose distances come from "
            "the whole sample. Analyse all the respondents."
        )
    return None


def draw(
    solution: Solution, sample: Sample | Tally, scaling: str, dims: int | Iterable[int] | None
) -> SurveyMap:
    if solution.n_dims == 0:
        raise DataError("There is nothing to map: this analysis of the answers has no dimensions.")
    chosen = chosen_dims(dims, solution.n_dims)
    solution, burt = solution.take(np.array(chosen) - 1), solution.burt
    values = solution.singular_values
    active, outside = _rows_of(burt, burt.active), _rows_of(burt, burt.outside)
    return SurveyMap(
        dims=chosen,
        scaling=scaling,
        revised=False,
        _anchors=(
            Anchor(active, solution.spread, solution.loadings),
            Anchor(active, values, solution.standard),
        ),
        _supplementary=(outside, outside),
        _eigenvalues=values**2,
        _total_inertia=solution.total_inertia,
        _burt=burt,
        _sample=sample,
        _core=np.diag(values**2 if solution.method == "indicator" else values),
        _outside=solution.outside_standard,
        _immovable=why_immovable(solution),
    )


def _rows_of(burt: Burt, rows: Positions) -> Correspondence:
    counts = burt.counts[np.ix_(rows, burt.active)]
    table = Table(counts, burt.labels[rows], burt.labels[burt.active])
    return Correspondence(table, burt.n * burt.q**2, burt.mass[rows], burt.mass[burt.active])
