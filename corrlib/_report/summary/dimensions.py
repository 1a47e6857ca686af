"""The rule that says how many dimensions are real."""

from collections.abc import Iterator

from ..._stability import RandomTables
from ..._stability.chance import MOST_DIMS
from .text import Paragraph, say


def real_dimensions(chance: RandomTables, dims: tuple[int, ...]) -> Iterator[Paragraph]:
    count = chance.real_dims
    if count == 0:
        text = "No dimension stands"
    elif count == 1:
        text = "Only the first dimension stands"
    elif count < MOST_DIMS:
        text = f"The first {count} dimensions stand"
    else:
        text = f"At least {count} dimensions stand"
    # The dimensions after `MOST_DIMS` were not compared.
    weak = [f"Dim {dim}" for dim in dims if dim > count and count < MOST_DIMS]
    caution = f", so {' and '.join(weak)} may be noise" if weak else ""
    yield say(f"{text} out from random tables with the same totals{caution}.", warning=bool(weak))
