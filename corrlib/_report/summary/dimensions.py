"""The rule that says how many dimensions are real."""

from collections.abc import Iterator

from ..._stability import RandomTables
from ..._stability.chance import MOST_DIMS
from .text import Paragraph, say


def real_dimensions(
    chance: RandomTables, dims: tuple[int, ...], against: str = "random tables"
) -> Iterator[Paragraph]:
    """`against` names what the data were compared with, as in "shuffled answers"."""
    count, tested = chance.real_dims, len(chance.band())
    if count == 0:
        text = f"No single dimension stands out from {against}"
    elif count == 1:
        text = f"Dim 1 stands out from {against}"
    else:
        text = f"The first {count} dimensions stand out from {against}"
    weak = [f"Dim {dim}" for dim in sorted(dims) if dim > count]
    if count == tested and (weak or count == MOST_DIMS):
        yield say(f"{text}. Later dimensions were not tested.")
    elif weak:
        verb = "is" if len(weak) == 1 else "are"
        yield say(f"{text}. {' and '.join(weak)} {verb} not shown to be real.", warning=True)
    else:
        yield say(f"{text}.")
