"""Rules that speak of the bootstrap and of influence, when those are given."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ..._core.labels import Floats, side_of_set
from ..._stability import Bootstrap
from .text import Paragraph, Phrase, listed, name, say


def _names(index: pd.Index) -> list[Phrase]:
    return [name(side_of_set(group), label) for group, label in index]


def uncertain_points(bootstrap: Bootstrap | None) -> Iterator[Paragraph]:
    if bootstrap is None:
        return
    shape = "ellipse" if len(bootstrap.dims) > 1 else "interval"
    rare, index = bootstrap.too_rare.to_numpy(), bootstrap._index
    central = index[(_distance_from_origin(bootstrap) <= 1) & ~rare]
    if len(central):
        whose = f"its {shape} takes" if len(central) == 1 else f"their {shape}s take"
        yield say(
            "On this map, ",
            *listed(_names(central)),
            f" cannot be told from the average: {whose} in the origin.",
        )
    elif not rare.any() and _all_differ(bootstrap):
        yield say(f"Every point differs from the average: no {shape} takes in the origin.")
    elif not rare.any():
        yield say(
            f"No {shape} takes in the origin. One that only just misses it is no proof of a "
            "difference from the average, as the axes were fitted to this sample."
        )
    if rare.any():
        yield say(
            f"Too rare, or in too few cells, for the {shape} to be trusted: ",
            *listed(_names(index[rare])),
            ".",
            warning=True,
        )


def _distance_from_origin(bootstrap: Bootstrap) -> Floats:
    """For each point, with 1 on the outline of its ellipse."""
    x, y, major, minor, angle = bootstrap.ellipses().to_numpy().T
    origin = -(x + 1j * y) * np.exp(-1j * angle)
    distance: Floats = np.hypot(
        origin.real / major.clip(min=1e-50), origin.imag / minor.clip(min=1e-50)
    )
    return distance


def _all_differ(bootstrap: Bootstrap) -> bool:
    """By Scheffé's bound, which holds however the axes were chosen among a profile's directions."""
    from scipy.special import chdtri  # slow to import

    sizes = {key: len(labels) for key, labels in bootstrap._sets}
    # A survey has only its categories.
    across = sizes["columns"], sizes.get("rows", sizes["columns"])
    freedom = np.repeat([max(1, across[side_of_set(key)] - 1) for key in sizes], [*sizes.values()])
    shapes = bootstrap.ellipses()
    squares = (shapes["x"] ** 2 + shapes["y"] ** 2).to_numpy() * bootstrap._counts
    return bool(np.isfinite(squares).all() and (squares > chdtri(freedom, 0.05)).all())


def influential_points(influence: pd.DataFrame) -> Iterator[Paragraph]:
    flagged = influence[influence["makes_axis"] > 0]
    for phrase, dim in zip(_names(flagged.index), flagged["makes_axis"], strict=True):
        yield say(
            phrase,
            f" makes Dim {dim} on its own: without it, that axis points elsewhere. Make it "
            "supplementary to see the pattern among the others.",
            warning=True,
        )
