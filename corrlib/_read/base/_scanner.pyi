import numpy as np
from numpy.typing import NDArray

def count_lines(data: memoryview, /) -> int:
    """Count the lines, taking no notice of quotes."""

def scan(
    data: memoryview,
    separator: str,
    longest_cell: int,
    first_line: int,
    width: int,
    codes: NDArray[np.int32],
    widths: NDArray[np.int32],
    texts: NDArray[np.uint8],
    text_edges: NDArray[np.int32],
    numbers: NDArray[np.uint8],
    number_edges: NDArray[np.int32],
    values: NDArray[np.float64],
    forms: NDArray[np.uint8],
    /,
) -> tuple[int, int, int] | None:
    """Fill the arrays, and return how many lines, texts and numbers there are.

    None if a quote stays open, a cell is too long or a line is too wide.
    """

def shift(codes: NDArray[np.int32], first_text: int, first_number: int, /) -> None:
    """Renumber the codes of `scan`, given where its texts and numbers start in the joined list."""

def hash_with_places(
    edges: NDArray[np.int32], texts: NDArray[np.uint8], bits: int, keys: NDArray[np.uint64], /
) -> None:
    """Fill `keys` with each text's hash, with the text's position in the lowest `bits`."""

def first_uses(
    codes: NDArray[np.int32], is_seen: NDArray[np.bool_], places: NDArray[np.intp], /
) -> int:
    """Write down where each code first appears, and return how many there are."""
