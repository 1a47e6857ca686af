"""Rules that speak of the bootstrap and of influence, when those are given."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ..._core.labels import side_of_set
from ..._stability import Bootstrap
from .text import Paragraph, Phrase, listed, name, say

_OFTEN_EMPTY = 0.05


def _names(index: pd.Index) -> list[Phrase]:
    return [name(side_of_set(group), label) for group, label in index]


def uncertain_points(bootstrap: Bootstrap | None) -> Iterator[Paragraph]:
    if bootstrap is None:
        return
    shapes = bootstrap.ellipses()
    # The origin, in the frame of each ellipse.
    origin = -(shapes["x"] + 1j * shapes["y"]).to_numpy() * np.exp(-1j * shapes["angle"].to_numpy())
    major, minor = (shapes[axis].to_numpy().clip(min=1e-150) for axis in ("major", "minor"))
    central = shapes.index[np.hypot(origin.real / major, origin.imag / minor) <= 1]
    if len(central):
        whose = "its ellipse takes" if len(central) == 1 else "their ellipses take"
        yield say(
            "On this map, ",
            *listed(_names(central)),
            f" cannot be told from the average: {whose} in the origin.",
        )
    else:
        yield say(
            "Every point differs from the average: no confidence ellipse takes in the origin."
        )
    rare = shapes.index[bootstrap.empty.to_numpy() > _OFTEN_EMPTY * bootstrap.replicates]
    if len(rare):
        yield say(
            "Too rare for the ellipse to be trusted, being absent from many bootstrap samples: ",
            *listed(_names(rare)),
            ".",
            warning=True,
        )


def influential_points(influence: pd.DataFrame) -> Iterator[Paragraph]:
    flagged = influence[influence["makes_axis"] > 0]
    for phrase, dim in zip(_names(flagged.index), flagged["makes_axis"], strict=True):
        yield say(
            phrase,
            f" makes Dim {dim} on its own: without it, that axis points elsewhere. Make it "
            "supplementary to see the pattern among the others.",
            warning=True,
        )
