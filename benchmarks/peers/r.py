"""R's ca and FactoMineR, where they are installed."""

import shutil
import subprocess
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from .measuring import COMPARED, N_DIMS, PATIENCE, Answer, Result

PACKAGES = ("ca", "FactoMineR")
_MOST_SECONDS = 45


def _rscript(*arguments: object) -> str:
    command = ["Rscript", *map(str, arguments)]
    return subprocess.check_output(command, text=True, timeout=_MOST_SECONDS)


@cache
def version(package: str) -> str:
    """Empty if the package, or R, is not installed."""
    if not shutil.which("Rscript"):
        return ""
    return _rscript("-e", f'try(cat(format(packageVersion("{package}"))), silent = TRUE)')


def blas() -> str:
    """With the reference BLAS, R is several times slower than with OpenBLAS."""
    return Path(_rscript("-e", 'cat(extSoftVersion()["BLAS"])')).parent.name


def measure(package: str, kind: str, path: Path) -> Result | str:
    """Fit a pickled "table" or "survey", or say why there is no result."""
    text = path.with_suffix(".csv")
    pd.read_pickle(path).to_csv(text, index=False)
    script = Path(__file__).with_name("fit.R")
    try:
        printed = _rscript(script, package, kind, text, PATIENCE, COMPARED)
    except subprocess.TimeoutExpired:
        return f"not done after {_MOST_SECONDS} s"
    except subprocess.CalledProcessError as error:
        return f"R stopped with status {error.returncode}"
    (seconds, peak), values, *sets = (
        np.array(line.split(), float) for line in printed.splitlines()
    )
    return Result(seconds, peak, Answer(values, tuple(each.reshape(-1, N_DIMS) for each in sets)))
