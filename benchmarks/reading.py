"""Time corrlib.read against pandas.read_csv on clean files, with the peak memory of each.

Both readers have their defaults and may use every core. On a busy machine, go by the CPU time.
Run `python benchmarks/reading.py`, or name some files: `python benchmarks/reading.py survey`.
The file `crossed` is `sparse` again, but pandas goes on to build the table, as corrlib.read does.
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
from scipy import sparse

import corrlib

ANSWERS = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"]
REPEATS = 7


def table(height: int, width: int, decimals: int = 0) -> pa.Table:
    """Counts with uneven margins. With decimals, hardly two cells are alike."""
    rng = np.random.default_rng(0)
    sizes = rng.uniform(20, 400, height)
    columns = {"site": pa.array([f"site {i}" for i in range(height)])}
    for j in range(width):
        counts = rng.poisson(sizes * rng.uniform(0.5, 3))
        cells = np.round(counts * rng.uniform(0.5, 2, height), decimals) if decimals else counts
        columns[f"kind {j}"] = pa.array(cells)
    return pa.table(columns)


def survey(height: int) -> pa.Table:
    """An ID and twenty questions with five answers."""
    rng = np.random.default_rng(0)
    answers = {f"q{j}": pa.array(ANSWERS).take(rng.integers(0, 5, height)) for j in range(20)}
    return pa.table({"id": np.arange(1, height + 1), **answers})


def coded_survey() -> pa.Table:
    """The same with the answers as the codes 1 to 5."""
    rng = np.random.default_rng(0)
    codes = {f"q{j}": rng.integers(1, 6, 2_100_000) for j in range(20)}
    return pa.table({"id": np.arange(1, 2_100_001), **codes})


def survey_export() -> pa.Table:
    """A survey as platforms write it, with times, measurements, accents, gaps and remarks."""
    rng, height = np.random.default_rng(0), 330_000
    seconds = np.sort(rng.integers(0, 10**7, height)).astype("timedelta64[s]")
    towns = pa.array(["Zürich", "Genève", "Basel, Stadt", "Luzern", ""])
    remarks = [f'Fine, but "{i}" was unclear' if i % 10 == 0 else "" for i in range(height)]
    others = {
        "started": (np.datetime64("2025-01-01") + seconds).astype(str),
        "town": towns.take(rng.integers(0, 5, height)),
        "age": rng.integers(18, 90, height),
        "income": rng.lognormal(10, 0.5, height).round(2),
        "weight": rng.uniform(0.5, 1.5, height),
        "remark": remarks,
    }
    return pa.table(survey(height).to_pydict() | others)


def long_form(height: int, width: int, lines: int) -> pa.Table:
    """Some cells of a table, one on each line."""
    rng = np.random.default_rng(0)
    cells = np.sort(rng.choice(height * width, lines, replace=False))
    rows, columns = np.divmod(cells, width)
    return pa.table(
        {
            "document": pa.array([f"doc{i}" for i in range(height)]).take(rows),
            "term": pa.array([f"term{j}" for j in range(width)]).take(columns),
            "count": rng.poisson(2, len(rows)) + 1,
        }
    )


FILES: dict[str, Callable[[], pa.Table]] = {
    "counts": lambda: table(52_000, 500),
    "decimals": lambda: table(50_000, 200, decimals=5),
    "floats": lambda: table(27_000, 200, decimals=17),
    "tall": lambda: table(900_000, 26),
    "survey": lambda: survey(430_000),
    "coded": coded_survey,
    "export": survey_export,
    "long": lambda: long_form(24_000, 250, 5_500_000),
    "sparse": lambda: long_form(100_000, 20_000, 4_900_000),
    "crossed": lambda: long_form(100_000, 20_000, 4_900_000),
}


def read_and_cross(path: Path) -> pd.DataFrame:
    """The quickest way that we know from long form to a sparse table in pandas."""
    lines = pd.read_csv(path)
    (rows, index), (columns, header) = (lines[key].factorize() for key in ("document", "term"))
    counts = sparse.csc_array((lines["count"].to_numpy(float), (rows, columns)))
    frame: pd.DataFrame = pd.DataFrame.sparse.from_spmatrix(counts, index, header)  # type: ignore[attr-defined]
    return frame


def readers(name: str) -> dict[str, Callable[[Path], object]]:
    """The two readers of a file."""
    return {"pandas": read_and_cross if name == "crossed" else pd.read_csv, "corrlib": corrlib.read}


def write(name: str, path: Path) -> None:
    """Write one of the files."""
    FILES[name]().to_pandas().to_csv(path, index=False)


def time_readers(file: str, path: Path) -> dict[str, tuple[float, float]]:
    """Each reader's best wall time and best CPU time, taking turns on a file in the cache."""
    path.read_bytes()
    times: dict[str, list[tuple[float, float]]] = {name: [] for name in readers(file)}
    for _ in range(REPEATS):
        for name, reader in readers(file).items():
            wall, cpu = time.perf_counter(), time.process_time()
            reader(path)
            times[name].append((time.perf_counter() - wall, time.process_time() - cpu))
    return {name: (min(w for w, _ in t), min(c for _, c in t)) for name, t in times.items()}


def peak_memory(reader: Callable[[Path], object], path: Path) -> float:
    """The peak memory in MB of a process that reads the file once."""
    if sys.platform == "win32":
        return float("nan")
    import resource

    reader(path)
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
            times = pool.submit(time_readers, name, path).result()
            theirs, ours = (
                (*times[key], pool.submit(peak_memory, reader, path).result())
                for key, reader in readers(name).items()
            )
            costs = "".join(
                f"{a:9.{digits}f}{b:8.{digits}f}{b / a:7.2f}"
                for a, b, digits in zip(theirs, ours, (2, 2, 0), strict=True)
            )
            print(f"{name:14}{path.stat().st_size / 1e6:5.0f}{costs}", flush=True)


if __name__ == "__main__":
    main()
