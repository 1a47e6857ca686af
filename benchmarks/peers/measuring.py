"""Time a piece of work in a process of its own."""

import importlib
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np
import pandas as pd

T = TypeVar("T")

N_DIMS = 5
#: The coordinates of so many points of each set are compared.
COMPARED = 1000
#: Work is repeated until it has taken so many seconds, and the best time counts.
PATIENCE = 2.0


class Answer(NamedTuple):
    """Eigenvalues, and the principal coordinates of each set of points."""

    eigenvalues: Any
    coordinates: tuple[Any, ...] = ()


class Result(NamedTuple):
    """`megabytes` is the peak of the whole process, with its libraries and the data."""

    seconds: float
    megabytes: float
    answer: Answer


def apart(work: Callable[..., T], *arguments: object) -> T:
    """Call a function in a fresh process."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()


def measure(work: Callable[[Any], Answer], library: str, path: Path, patience: float) -> Result:
    """Neither importing the library nor loading a pickle is timed."""
    importlib.import_module(library)
    data = pd.read_pickle(path) if path.suffix == ".pickle" else path
    times: list[float] = []
    peak = 0.0
    while not times or sum(times) < patience:
        start = time.perf_counter()
        answer = work(data)
        times.append(time.perf_counter() - start)
        peak = peak or _peak_megabytes()
        sets = tuple(np.array(each[:COMPARED], dtype=float) for each in answer.coordinates)
        answer = Answer(np.array(answer.eigenvalues), sets)
    return Result(min(times), peak, answer)


def _peak_megabytes() -> float:
    # On Linux, getrusage would count the peak of the parent process too.
    if (status := Path("/proc/self/status")).exists():
        return int(status.read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e6
    if sys.platform == "win32":
        return float("nan")
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def distances(answer: Answer, reference: Answer) -> tuple[float, float]:
    """The largest error of an eigenvalue, and of a coordinate once the axes face alike."""
    values = float(np.abs(answer.eigenvalues - reference.eigenvalues).max())
    pairs = list(zip(answer.coordinates, reference.coordinates, strict=False))
    if not pairs:
        return values, float("nan")
    ours, theirs = (np.vstack(sets) for sets in zip(*pairs, strict=True))
    return values, float(np.abs(ours * np.sign((ours * theirs).sum(axis=0)) - theirs).max())
