"""R's ca and FactoMineR, where they are installed."""

import shutil
import subprocess
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from .measuring import COMPARED, N_DIMS, PATIENCE, Answer, Result

PACKAGES = ("ca", "FactoMineR")


def _rscript(*arguments: object) -> str:
    command = ["Rscript", *map(str, arguments)]
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


@cache
def version(package: str) -> str:
    """Empty if the package, or R, is not installed."""
    if not shutil.which("Rscript"):
        return ""
    return _rscript("-e", f'try(cat(format(packageVersion("{package}"))), silent = TRUE)')


def blas() -> str:
    """With the reference BLAS, R is several times slower than with OpenBLAS."""
    return Path(_rscript("-e", 'cat(extSoftVersion()["BLAS"])')).parent.name


def measure(package: str, kind: str, path: Path) -> Result:
    """Fit a pickled "table" or "survey"."""
    text = path.with_suffix(".csv")
    pd.read_pickle(path).to_csv(text, index=False)
    printed = _rscript(Path(__file__).with_name("fit.R"), package, kind, text, PATIENCE, COMPARED)
    (seconds, peak), values, *sets = (
        np.array(line.split(), float) for line in printed.splitlines()
    )
    return Result(seconds, peak, Answer(values, tuple(each.reshape(-1, N_DIMS) for each in sets)))
