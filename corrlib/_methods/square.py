"""A square table as the sum of a symmetric and a skew-symmetric part (Greenacre, 2000)."""

from dataclasses import dataclass, replace
from html import escape

import numpy as np
import pandas as pd

from .._core.correspondence import ROUNDING
from .._core.labels import Floats, dim_labels, quote
from .._core.map import Map
from .._core.messages import DataError, Notice
from .._core.orientation import orient
from .._core.points import Points
from .._core.table import TableLike, as_table, dense
from .._core.totals import total_notices
from .._figures.methods_text import GREENACRE_2017
from .._figures.subject import Cloud, Method, Subject
from .drawable import Drawable

_LARGEST = 5000


@dataclass(frozen=True, eq=False, repr=False)
class SquarePart(Drawable):
    """One part of a square table. It has a single point for each category.

    Its `figure` takes no view, and at one size both parts' maps have the same scale.

    Attributes
    ----------
    points
        The categories. Each has the mean of its row mass and its column mass.
    inertia, share
        The part's inertia, and its share of the two parts' together.
    """

    points: Points
    inertia: float
    share: float
    _name: str = "symmetric"
    #: The places of both parts' points.
    _room: Floats | None = None

    @property
    def eigenvalues(self) -> pd.Series:
        """The inertia of each dimension. The skew part's come in equal pairs."""
        values = self.points._singular_values**2
        return pd.Series(values, index=dim_labels(range(1, len(values) + 1)), name="eigenvalue")

    @property
    def explained(self) -> pd.Series:
        """Each dimension's share of the inertia of both parts."""
        return (self.eigenvalues * (self.share / (self.inertia or 1))).rename("explained")

    def __repr__(self) -> str:
        return f"Inertia {self.inertia:.5g} ({self.share:.1%} of the total)\n{self.points!r}"

    def _subject(self, view: Map | None) -> Subject:
        if view is not None:
            raise DataError("A part of a square table has one map, so it takes no view.")
        places = self.points.principal.to_numpy()[:, :2]
        if not places.size:
            raise DataError(f"There is nothing to map: the table has no {self._name} part.")
        method = (
            f"A square table of {len(places):,} categories was split into a symmetric and a "
            "skew-symmetric part, with the means of the row and the column masses as weights "
            f"(Greenacre, 2017). The {self._name} part has {self.share:.1%} of the inertia."
        )
        return Subject(
            name=f"The {self._name} part of a square table",
            method=Method(method, (GREENACRE_2017,)),
            clouds=[Cloud("rows", "Categories", "categories", self.points, places)],
            explained=self.explained,
            dims=(1, 2)[: places.shape[1]],
            view=None,
            map_name=f"{self._name.removesuffix('-symmetric').capitalize()} part",
            room=self._room,
        )


@dataclass(frozen=True, eq=False, repr=False)
class Square:
    """The two parts of a square table. Made by `square`.

    Attributes
    ----------
    notices
        What was set aside, and any total that was left in the table.
    """

    symmetric: SquarePart
    skew: SquarePart
    notices: tuple[Notice, ...] = ()

    @property
    def total_inertia(self) -> float:
        """The inertia of both parts together."""
        return self.symmetric.inertia + self.skew.inertia

    def __repr__(self) -> str:
        parts = f"Symmetric part\n{self.symmetric!r}", f"Skew-symmetric part\n{self.skew!r}"
        return "\n\n".join([*map(str, self.notices), *parts])

    def _repr_html_(self) -> str:
        return f"<pre>{escape(repr(self))}</pre>"


def square(table: TableLike) -> Square:
    """Split a table whose rows and columns are the same categories.

    The symmetric part is what goes both ways. The skew part is the surplus of one direction over
    the other: in its first plane, the surplus flows anticlockwise round the origin, and is in
    proportion to the area of the triangle that two points make with it.

    Raises
    ------
    DataError
        If rows and columns have different labels (their order is free), or a cell is unusable.

    Examples
    --------
    >>> parts = corrlib.square([[20, 5], [5, 20]])
    >>> parts.symmetric.share, parts.skew.share
    (1.0, 0.0)
    """
    given = as_table(table).check()
    if len(odd := given.rows.symmetric_difference(given.columns)):
        raise DataError(
            "A square table has the same labels for its rows and its columns, but only one side "
            f"has {quote(odd)}."
        )
    if len(given.rows) > _LARGEST:
        raise DataError(f"A square table can have at most {_LARGEST:,} categories.")
    counts = dense(given.counts)[:, given.columns.get_indexer(given.rows)]
    used = np.flatnonzero(counts.sum(axis=0) + counts.sum(axis=1))
    if len(used) < 2:
        raise DataError("A square table needs at least two categories that are not empty.")
    shares, labels = counts[np.ix_(used, used)] / counts.sum(), given.rows[used]
    mass = (shares.sum(axis=0) + shares.sum(axis=1)) / 2
    root = np.sqrt(np.outer(mass, mass))
    symmetric, skew = (shares + shares.T) / 2 / root - root, (shares - shares.T) / 2 / root
    total = float(np.square(symmetric).sum() + np.square(skew).sum())
    notices = total_notices(given, given.row_totals(), given.transposed.row_totals())
    if len(empty := given.rows.delete(used)):
        notices.append(Notice(text=f"Set aside, with only zeros both ways: {quote(empty)}."))
    both_ways = _part(symmetric, mass, labels, total, paired=False)
    one_way = _part(skew, mass, labels, total, paired=True)
    room = np.vstack(
        [
            part.points.principal.reindex(columns=["dim1", "dim2"], fill_value=0.0)
            for part in (both_ways, one_way)
        ]
    )
    return Square(
        replace(both_ways, _room=room),
        replace(one_way, _name="skew-symmetric", _room=room),
        tuple(notices),
    )


def _part(
    matrix: Floats, mass: Floats, labels: pd.Index, total: float, *, paired: bool
) -> SquarePart:
    vectors, values, _ = np.linalg.svd(matrix)
    values, root = values[values > ROUNDING], np.sqrt(mass)[:, None]
    standard = orient(values, vectors[:, : len(values)] / root, (labels, labels[:0]), len(values))
    if paired:
        standard = _anticlockwise(matrix, standard * root) / root
    # Without a dimension, all that the matrix holds is rounding error.
    inertias = np.square(matrix).sum(axis=1) if len(values) else np.zeros(len(mass))
    points = Points(
        _labels=labels,
        _mass=mass,
        _distance=np.sqrt(inertias / mass),
        _standard=standard,
        _singular_values=values,
    )
    inertia = float(inertias.sum())
    return SquarePart(points, inertia, inertia / total if inertia else 0.0)


def _anticlockwise(skew: Floats, vectors: Floats) -> Floats:
    """Pairs u, v with skew = Σ σ (uv′ − vu′). Each u is the next axis outside earlier pairs."""
    pairs = np.empty((len(vectors), 0))
    for vector in vectors.T:
        first = vector - pairs @ (pairs.T @ vector)
        if pairs.shape[1] < vectors.shape[1] and np.linalg.norm(first) > 1e-6:
            second = -skew @ first
            pairs = np.column_stack([pairs, *(u / np.linalg.norm(u) for u in (first, second))])
    return pairs
