"""Multiple correspondence analysis.

Data flow one way: frame → `Sample` (coded answers) → `Burt` (their sums) → `Solution` → `MCA`.
A solution reads only the Burt table, which adds up over blocks of respondents.
"""

from .analysis import mca
from .data.coding import cut
from .fit import MCA

__all__ = ["MCA", "cut", "mca"]
