"""Groups of respondents: where they lie, and which answers set them apart."""

from typing import Any

import numpy as np
import pandas as pd

from ..._core.correspondence import ROUNDING
from ..._core.labels import Floats
from ..._core.messages import DataError
from ..._stability.bootstrap import ellipse_table
from .data.burt import Burt
from .data.coding import encode
from .data.matching import as_mask, matched
from .data.respondents import Respondents

# The concentration ellipse holds about 86% of a normal cloud.
KAPPA = 2


def concentration(points: Floats, weights: Floats, values: Any) -> pd.DataFrame:
    """Each group's weight, mean and ellipse on the first two of these coordinates."""
    if np.ndim(values) != 1 or len(values) != len(points):
        raise DataError(f"values must name a group for each of the {len(points):,} respondents.")
    variable, codes = encode(pd.Series(values), "values")
    present = np.bincount(codes, minlength=len(variable.categories)) > 0
    group = (np.cumsum(present) - 1)[codes]
    count = np.bincount(group, weights)

    def mean(numbers: Floats) -> Floats:
        return np.bincount(group, weights * numbers) / count

    across, up = points[:, 0], points[:, 1] if points.shape[1] > 1 else np.zeros(len(points))
    x, y = mean(across), mean(up)
    across, up = across - x[group], up - y[group]
    xx, yy, xy = mean(across**2), mean(up**2), mean(across * up)
    shapes = KAPPA**2 * np.column_stack([xx, xy, xy, yy]).reshape(-1, 2, 2)
    index = pd.Index(variable.keep(present).categories, name="category")
    frame = ellipse_table(np.column_stack([x, y]), shapes, index)
    frame.insert(0, "count", count)
    return frame


def distinguish(burt: Burt, people: Respondents, mask: object) -> pd.DataFrame:
    mask = as_mask(matched(mask, people, "mask"), len(people), "mask")
    chosen = people.take(np.flatnonzero(mask))
    if not len(chosen):
        raise DataError("mask must choose at least one respondent.")
    count, total = chosen.totals(chosen.weights), chosen.weight.sum()
    inside, overall = count / total, burt.shares
    # The variance of a share among so many respondents, drawn without replacement.
    others = 0 if len(chosen) == len(people) else burt.n / total - 1
    variance = overall * (1 - overall) * others / max(burt.size - 1, ROUNDING)
    test_value = (inside - overall) / np.sqrt(np.where(variance > 1e-20, variance, np.inf))
    frame = pd.DataFrame(
        {"inside": inside, "overall": overall, "count": count, "test_value": test_value},
        index=burt.labels,
    )
    return frame.iloc[np.lexsort((test_value < 0, -np.abs(test_value).round(9)))]
