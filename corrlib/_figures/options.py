"""The keywords of `fit.figure` that say what is drawn, and `Group`."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal, get_args

import pandas as pd

from .._core.formatting import shorten
from .._core.messages import DataError
from .._stability import Bootstrap
from .chart import Glyph
from .subject import Cloud

Measure = Literal["mass", "contribution", "quality"]
Labelling = str | int | Iterable[Hashable]


@dataclass(frozen=True, eq=False)
class Group:
    """Points with a look of their own, for the `groups` of `fit.figure`.

    Attributes
    ----------
    points
        Their labels. Use ("rows", label) or ("columns", label) where both sides have a label,
        and (variable, category) in a survey.
    color
        Such as "#009e73" or "teal". None takes one that nothing else has.
    shape
        "circle", "triangle", "square", "diamond", "down", "plus", "cross" or "star". None takes
        one that nothing else has, and "set" leaves each point the shape of its set.
    outline
        None, "hull", or "ellipse" for the concentration ellipse with the group's mean.

    Examples
    --------
    >>> ours = corrlib.Group(["0"], color="teal", shape="star")
    >>> figure = corrlib.ca([[30, 10], [10, 30]]).figure(groups={"Ours": ours})
    """

    points: Iterable[Hashable]
    _: KW_ONLY
    color: str | None = None
    shape: Glyph | Literal["set"] | None = None
    outline: Literal["hull", "ellipse"] | None = None

    def __post_init__(self) -> None:
        check_choice("shape", self.shape, (None, *get_args(Glyph), "set"))
        check_choice("outline", self.outline, (None, "hull", "ellipse"))
        object.__setattr__(self, "points", as_points(self.points))


Groups = pd.Series | Mapping[Any, Group | Iterable[Hashable]]


@dataclass(frozen=True, eq=False, kw_only=True)
class Options:
    """See `Drawable.figure`. Each is checked where it is used."""

    labels: Labelling | Mapping[str, Labelling] = "all"
    rename: Mapping[Any, str] | None = None
    offsets: Mapping[Any, tuple[float, float]] | None = None
    groups: Groups | None = None
    names: Mapping[str, str] | None = None
    sets: str | Iterable[str] | None = None
    limits: Iterable[float] | None = None
    bootstrap: Bootstrap | None = None
    join: str | Iterable[str] | None = None
    size_by: Measure | None = None
    color_by: Measure | None = None
    fade: bool = False
    stretch: Mapping[str, float] | None = None


def as_points(given: object) -> tuple[Hashable, ...]:
    """A single label needs no list around it."""
    if isinstance(given, str) or not isinstance(given, Iterable):
        return (given,)
    return tuple(given)


def refusal(option: str, allowed: str, given: object) -> DataError:
    return DataError(f"{option} must be {allowed}; got {shorten(repr(given), 60)}.")


def check_choice(option: str, given: object, choices: tuple[str | None, ...]) -> None:
    if not isinstance(given, str | None) or given not in choices:
        raise refusal(option, f"one of {', '.join(map(repr, choices))}", given)


def as_mapping(option: str, given: object, allowed: str) -> Mapping[Any, Any]:
    if isinstance(given, pd.Series):
        return given.to_dict()
    if not isinstance(given, Mapping | None):
        raise refusal(option, f"a dict from {allowed}", given)
    return given or {}


def chosen_clouds(sets: object, clouds: Sequence[Cloud]) -> list[Cloud]:
    """The sets with these ids. A usual id may name a set that is empty."""
    if sets is None:
        return list(clouds)
    present, ids = [cloud.id for cloud in clouds], as_points(sets)
    usual = "rows", "columns", "supplementary_rows", "supplementary_columns"
    for each in ids:
        check_choice("Each of sets", each, tuple(dict.fromkeys([*usual, *present])))
    if not set(ids) & set(present):
        raise DataError(f"sets leaves nothing to draw. This fit has: {', '.join(present)}.")
    return [cloud for cloud in clouds if cloud.id in ids]
