"""Time corrlib.read against pandas.read_csv on clean files, with the peak memory of each.

Both readers have their defaults and may use every core. On a busy machine, go by the CPU time.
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
REPEATS = 5
READERS: dict[str, Callable[[Path], object]] = {"pandas": pd.read_csv, "corrlib": corrlib.read}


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


def time_readers(path: Path) -> dict[str, tuple[float, float]]:
    """Each reader's best wall time and best CPU time, taking turns on a file in the cache."""
    path.read_bytes()
    times: dict[str, list[tuple[float, float]]] = {name: [] for name in READERS}
    for _ in range(REPEATS):
        for name, reader in READERS.items():
            wall, cpu = time.perf_counter(), time.process_time()
            reader(path)
            times[name].append((time.perf_counter() - wall, time.process_time() - cpu))
    return {name: (min(w for w, _ in t), min(c for _, c in t)) for name, t in times.items()}


def peak_memory(name: str, path: Path) -> float:
    """The peak memory in MB of a process that reads the file once."""
    if sys.platform == "win32":
        return float("nan")
    import resource

    READERS[name](path)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1e6 if sys.platform == "darwin" else 1e3)


def main() -> None:
    """Print one line for each file. Every step gets a fresh process."""
    titles = "".join(f"{title:>24}" for title in ("wall time, s", "CPU time, s", "peak memory, MB"))
    print(f"{'':19}{titles}\n{'file':14}{'MB':>5}{'   pandas corrlib  ratio' * 3}")
    pool = ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1)
    with pool, tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "data.csv"
        for name in sys.argv[1:] or FILES:
            pool.submit(write, name, path).result()
            times = pool.submit(time_readers, path).result()
            theirs, ours = (
                (*times[r], pool.submit(peak_memory, r, path).result()) for r in READERS
            )
            costs = "".join(
                f"{a:9.{digits}f}{b:8.{digits}f}{b / a:7.2f}"
                for a, b, digits in zip(theirs, ours, (2, 2, 0), strict=True)
            )
            print(f"{name:14}{path.stat().st_size / 1e6:5.0f}{costs}", flush=True)


if __name__ == "__main__":
    main()
