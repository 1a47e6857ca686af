"""What corrlib tells its user: refusals and notices."""

from collections.abc import Mapping
from dataclasses import dataclass, field


class DataError(ValueError):
    """The data cannot be analysed as they are. The message names the cause and the cell.

    Attributes
    ----------
    cells
        The offending cells of a file, as (line, column) counted from 0.
    """

    def __init__(self, message: str, *, cells: tuple[tuple[int, int], ...] = ()) -> None:
        super().__init__(message)
        self.cells = cells


@dataclass(frozen=True, kw_only=True)
class Alternative:
    """Another way to read a file: a short label, and the keywords of `read` that give it."""

    label: str
    options: Mapping[str, object] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Notice:
    """Something that was guessed or set aside.

    Attributes
    ----------
    text
        What happened, in plain words.
    needs_confirmation
        True when another reading is just as plausible.
    cells
        The cells of the file that it concerns, as (line, column) counted from 0.
    alternatives
        The ways to reverse the guess.
    """

    text: str
    needs_confirmation: bool = False
    cells: tuple[tuple[int, int], ...] = ()
    alternatives: tuple[Alternative, ...] = ()

    def __str__(self) -> str:
        return self.text
