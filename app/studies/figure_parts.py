"""What only a method knows of its map's figure."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import corrlib


@dataclass(frozen=True, kw_only=True)
class FigureParts:
    #: The keyword of `fit.figure`.
    join: str | Sequence[str] | None = None
    #: By a drawn point's number, its label where that is not corrlib's.
    texts: Mapping[int, str] = field(default_factory=dict)
    #: Groups of the method's own, by name. The user's are drawn over them.
    groups: Mapping[str, corrlib.Group] = field(default_factory=dict)
    #: For a drawn point that the figure does not have, the points that it stands for.
    stand_ins: Mapping[int, Sequence[tuple[str, str]]] = field(default_factory=dict)
    #: How the figure differs from the screen.
    notices: Sequence[str] = ()
