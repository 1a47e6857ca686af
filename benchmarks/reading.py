"""Time corrlib.read against pandas.read_csv on clean files, with the peak memory of each.

Run `python benchmarks/reading.py`, or name some files: `python benchmarks/reading.py survey`.
"""

import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv

import corrlib

ANSWERS = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"]
REPEATS = 3


def table(height: int, width: int, *, weighted: bool = False) -> pa.Table:
    """Counts with uneven margins. Weighted, hardly two cells are alike."""
    rng = np.random.default_rng(0)
    sizes = rng.uniform(20, 400, height)
    columns = {"site": pa.array([f"site {i}" for i in range(height)])}
    for j in range(width):
        counts = rng.poisson(sizes * rng.uniform(0.5, 3))
        cells = np.round(counts * rng.uniform(0.5, 2, height), 5) if weighted else counts
        columns[f"kind {j}"] = pa.array(cells)
    return pa.table(columns)


def survey(height: int) -> pa.Table:
    """An ID and twenty questions with five answers."""
    rng = np.random.default_rng(0)
    answers = {f"q{j}": pa.array(ANSWERS).take(rng.integers(0, 5, height)) for j in range(20)}
    return pa.table({"id": np.arange(1, height + 1), **answers})


def long_form() -> pa.Table:
    """4.7 million cells of a table of 100,000 by 20,000."""
    rng = np.random.default_rng(0)
    rows, columns = np.divmod(np.unique(rng.integers(0, 2 * 10**9, 4_700_000)), 20_000)
    return pa.table(
        {
            "document": pa.array([f"doc{i}" for i in range(100_000)]).take(rows),
            "term": pa.array([f"term{j}" for j in range(20_000)]).take(columns),
            "count": rng.poisson(2, len(rows)) + 1,
        }
    )


FILES: dict[str, Callable[[], pa.Table]] = {
    "counts": lambda: table(52_000, 500),
    "weighted": lambda: table(50_000, 200, weighted=True),
    "tall": lambda: table(900_000, 26),
    "survey": lambda: survey(100_000),
    "large-survey": lambda: survey(430_000),
    "long": long_form,
}


def write(name: str, path: Path) -> None:
    """Write one of the files."""
    pyarrow.csv.write_csv(FILES[name](), path, pyarrow.csv.WriteOptions(quoting_style="none"))


def measure(reader: str, path: Path) -> tuple[float, float, tuple[int, int]]:
    """The best time in seconds, the peak memory of the process in MB, and the shape read."""
    times = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        shape = (corrlib.read(path).frame if reader == "corrlib" else pd.read_csv(path)).shape
        times.append(time.perf_counter() - start)
    if sys.platform == "win32":
        return min(times), float("nan"), shape
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return min(times), peak / (1e6 if sys.platform == "darwin" else 1e3), shape


def main() -> None:
    """Print one line for each file. Every step gets a fresh process."""
    print(f"{'file':14}{'MB':>5}{'pandas':>18}{'corrlib':>18}{'ratio':>7}  shape")
    pool = ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1)
    with pool, tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "data.csv"
        for name in sys.argv[1:] or FILES:
            pool.submit(write, name, path).result()
            theirs, ours = (pool.submit(measure, r, path).result() for r in ("pandas", "corrlib"))
            costs = "".join(f"{s:7.2f} s {mb:5.0f} MB" for s, mb, _ in (theirs, ours))
            size = path.stat().st_size / 1e6
            print(f"{name:14}{size:5.0f}{costs}{ours[0] / theirs[0]:7.2f}  {ours[2]}", flush=True)


if __name__ == "__main__":
    main()
