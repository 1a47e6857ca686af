"""What kind of sample a table is. It decides what "by chance" means for that table."""

from typing import Any, Literal, get_args

import numpy as np

from .._core.correspondence import Correspondence
from .._core.labels import Floats, heaviest
from .._core.messages import DataError
from .._core.roles import Roles
from .._core.table import dense, stored

Reference = Literal["counts", "presence", "abundances", "none"]
REFERENCES: tuple[Reference, ...] = get_args(Reference)
#: How the page and the summary name each.
REFERENCE_NAMES: dict[Reference, str] = {
    "counts": "counts of independent cases",
    "presence": "presence and absence",
    "abundances": "clumped abundances",
    "none": "no sample",
}

#: The guess looks at no more than so many of the heaviest rows, and as many columns.
_MOST_EXAMINED = 120
_SHORTEST_SIDE = 8
#: The share of zeros from which clumping is looked for, and from which it cannot be ruled out.
_LEAST_ZEROS, _LEAST_ZEROS_FOR_DOUBT = 0.15, 0.04
#: The variance of clumped cells is at least this many times that of independent cases.
_CLUMPED = 1.5
#: So many dimensions, or a quarter of all, are taken for pattern and not for clumping.
_PATTERN_DIMS = 3


def check_reference(reference: object) -> None:
    if reference is not None and reference not in REFERENCES:
        raise DataError(f"reference must be one of {', '.join(REFERENCES)}; got {reference!r}.")


def check_reference_holds(reference: Reference | None, roles: Roles) -> None:
    """Refuse a stated reference that the cells rule out."""
    if reference == "presence" and not is_presence(roles):
        raise DataError(
            "Presence and absence needs a table of only 0 and 1, and this one has other numbers. "
            "Take it as counts or abundances, or turn every number above 0 into 1."
        )
    if reference == "counts" and not roles.is_counts:
        raise DataError(
            "Counts of independent cases are whole numbers, and this table has fractions. Take it "
            "as abundances if they are amounts such as cover, or else as no sample."
        )


def guess_reference(roles: Roles) -> Reference:
    if not roles.is_counts:
        return "none"
    if is_presence(roles):
        return "presence"
    return "abundances" if _is_clumped(_heaviest_part(roles.whole)) else "counts"


def is_presence(roles: Roles) -> bool:
    return roles.is_counts and bool(stored(roles.whole.table.counts).max() == 1)


def species_are_rows(roles: Roles) -> bool:
    """Whether abundances run along the rows. They are taken to run down the columns otherwise.

    Species differ from one another in abundance far more than sites do.
    """
    counts = roles.whole.table.counts
    roots: Any = np.sqrt(counts) if isinstance(counts, np.ndarray) else counts.sqrt()
    rows, columns = (np.var(roots.sum(axis=axis), ddof=1) / roots.shape[axis] for axis in (1, 0))
    return bool(rows > 2 * columns)


def _heaviest_part(matrix: Correspondence) -> Floats:
    rows, columns = (
        heaviest(mass, _MOST_EXAMINED) for mass in (matrix.row_mass, matrix.column_mass)
    )
    part = dense(matrix.table.counts[rows][:, columns])
    return part[np.ix_(part.any(axis=1), part.any(axis=0))]


def may_be_clumped(roles: Roles) -> bool:
    """Whether a table has the look of abundances. Mild clumping cannot be told from pattern."""
    return _is_patchy(_heaviest_part(roles.whole), _LEAST_ZEROS_FOR_DOUBT)


def _is_patchy(counts: Floats, least_zeros: float) -> bool:
    is_large = min(counts.shape) >= _SHORTEST_SIDE
    return bool(is_large and np.mean(counts == 0) >= least_zeros and not _has_diagonal(counts))


def _is_clumped(counts: Floats) -> bool:
    """Many zeros, and more scatter around the main pattern than independent cases have."""
    if not _is_patchy(counts, _LEAST_ZEROS):
        return False
    expected = np.outer(counts.sum(axis=1), counts.sum(axis=0)) / counts.sum()
    values = np.linalg.svd((counts - expected) / np.sqrt(expected), compute_uv=False)
    pattern = max(_PATTERN_DIMS, min(counts.shape) // 4)
    dof = (counts.shape[0] - 1 - pattern) * (counts.shape[1] - 1 - pattern)
    # Among few cells, the scatter must also be five standard deviations over its mean.
    return bool(np.square(values[pattern:]).sum() > max(_CLUMPED * dof, dof + 5 * (2 * dof) ** 0.5))


def _has_diagonal(counts: Floats) -> bool:
    """Whether most rows pair off with a column, as in a table of mobility or of confusions."""
    partners = counts.argmax(axis=1)
    mutual = counts.argmax(axis=0)[partners] == np.arange(len(counts))
    return bool(mutual.sum() >= 0.7 * max(counts.shape))
