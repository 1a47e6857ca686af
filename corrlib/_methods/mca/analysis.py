"""The entry point of multiple correspondence analysis."""

import os
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import pandas as pd
from numpy.typing import ArrayLike

from ..._core.labels import check_optional_count
from ..._core.messages import DataError
from ..._core.weights import WeightKind, check_weight_kind
from .data.files import SurveyFile
from .data.sample import MISSING_RULES, Columns, Names, Pair, prepare
from .data.stream import stream
from .fit import MCA
from .solution import METHODS, solve


def mca(
    cases: pd.DataFrame | str | os.PathLike[str],
    *,
    active: Names | None = None,
    method: str = "indicator",
    n_dims: int | None = None,
    supplementary: Names = (),
    supplementary_numeric: Names = (),
    supplementary_individuals: Names = (),
    passive_categories: Iterable[Pair] = (),
    weights: "Hashable | pd.Series | ArrayLike | None" = None,
    weight_kind: WeightKind | None = None,
    bins: Mapping[Any, Iterable[float]] | None = None,
    within: "Pair | ArrayLike | None" = None,
    missing: str = "category",
    read_options: Mapping[str, object] | None = None,
) -> MCA:
    """Multiple correspondence analysis of a survey.

    Parameters
    ----------
    cases
        One respondent to a row and one variable to a column. Every distinct value is a category,
        integer codes included. Constant and ID-like variables are set aside, with a notice, and
        so are dates unless `active` names them. An Arrow or Polars table will do too.
        The path of a CSV or Parquet file is streamed: memory does not grow with the respondents,
        and the fit does not keep them.
    active
        The variables that shape the axes. The default is all that have no other role.
    method
        "indicator", "burt", "adjusted" or "joint".
    n_dims
        The most dimensions to keep. None keeps all, or fits two in a joint analysis.
    supplementary, supplementary_numeric
        Categorical and numeric variables to relate to the axes without letting them shape them.
    supplementary_individuals
        Labels of respondents to show without letting them shape the axes.
    passive_categories
        (variable, category) pairs that stay in the margins but not in the distances.
    weights
        A column's name, a Series matched by label, or one number for each row.
    weight_kind
        "frequency" if a weight is a number of respondents, or "sampling" if each row is one
        respondent: tests then use Kish's effective size. By default whole numbers are frequencies.
    bins
        Upper edges by variable; see `cut`.
    within
        A (variable, category) pair, or True or False for each row (a Series is matched by label):
        analyse only this class of respondents, with the distances of the whole sample.
    missing
        A missing active answer is a "category" of its own or a "passive" one, or is a reason to
        "drop" the respondent.
    read_options
        For a path: `separator`, `encoding`, `decimal`, `missing` and `skip_rows`, as for `read`.

    Raises
    ------
    DataError
        If a name is unknown, a weight or number is unusable, or fewer than two variables or
        respondents are left.

    Examples
    --------
    >>> cases = pd.DataFrame({"tea": list("yyyynnnn"), "cake": list("yyynynnn")})
    >>> corrlib.mca(cases).eigenvalues.round(6).to_dict()
    {'dim1': 0.75, 'dim2': 0.25}
    """
    if method not in METHODS:
        raise DataError(f"method must be one of {', '.join(METHODS)}; got {method!r}.")
    check_optional_count(n_dims, "n_dims")
    check_weight_kind(weight_kind)
    if within is not None and method != "indicator":
        raise DataError(f"A class-specific analysis needs the indicator method; got {method!r}.")
    if missing not in MISSING_RULES:
        raise DataError(f"missing must be one of {', '.join(MISSING_RULES)}; got {missing!r}.")
    roles: dict[str, Any] = {
        "active": active,
        "supplementary": supplementary,
        "supplementary_numeric": supplementary_numeric,
        "passive_categories": passive_categories,
        "weights": weights,
        "weight_kind": weight_kind,
        "within": within,
        "missing": missing,
    }
    if isinstance(cases, str | os.PathLike):
        if not isinstance(supplementary_individuals, Iterable) or list(supplementary_individuals):
            raise DataError(
                "The respondents of a streamed file have no labels, so none can be supplementary. "
                "Leave them out of the file, and place them with project."
            )
        tally, burt = stream(SurveyFile(cases, read_options), bins=bins, **roles)
        return MCA(solve(burt, method, n_dims), tally)
    if read_options is not None:
        raise DataError("read_options applies to the path of a file, not to a DataFrame.")
    sample, burt = prepare(
        Columns(cases, bins), supplementary_individuals=supplementary_individuals, **roles
    )
    return MCA(solve(burt, method, n_dims), sample)
