"""Time corrlib and its peers side by side, and check that the answers agree.

Each runs in a fresh process. A time is the best of as many runs as fit in two seconds; memory is
the peak of the whole process; ratios are to corrlib. Errors are the largest absolute differences
from the reference. The exit status is 1 if one of corrlib's is above 1e-9.
"""

import argparse
import os
import pickle
import platform
import sys
import tempfile
from collections.abc import Callable, Iterator
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..tables import structured_sparse, structured_survey, structured_table
from . import contenders, moves, r
from .measuring import PATIENCE, Answer, Result, apart, distances, measure

TOLERANCE = 1e-9
NELS = Path(__file__).parents[2] / "data/nels.csv"
_LINE = "  {:26}{:>11}{:>11}{:>9}{:>9}{:>13}{:>13}"

#: A contender's result, or why there is none.
Entry = tuple[str, Result | str]
#: Each part yields corrlib's errors.
Errors = Iterator[float]


def _python(work: Callable[[Any], Answer], library: str, path: Path) -> Result | str:
    if not find_spec(library.partition(".")[0]):
        return "not installed"
    return apart(measure, work, library, path, PATIENCE)


def _once(work: Callable[[Any], Answer], path: Path) -> Answer:
    return apart(measure, work, "numpy", path, 0).answer


def _r(kind: str, path: Path, **skipped: str) -> Iterator[Entry]:
    for package in r.PACKAGES:
        why = skipped.get(package) if r.version(package) else "not installed"
        yield f"R {package}", why or r.measure(package, kind, path)


def _stored(data: object, folder: Path) -> Path:
    (folder / "data.pickle").write_bytes(pickle.dumps(data))
    return folder / "data.pickle"


def _time(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 0.999 else f"{seconds * 1000:.3g} ms"


def _compare(title: str, reference: Answer, entries: list[Entry]) -> Errors:
    """The ratios are to the first entry."""
    print(f"\n{title}")
    print(_LINE.format("", "time", "memory", "× time", "× memory", "eigenvalues", "coordinates"))
    ours = entries[0][1]
    assert isinstance(ours, Result)
    for name, result in entries:
        if isinstance(result, str):
            print(f"  {name:26}skipped: {result}")
            continue
        errors = distances(result.answer, reference)
        costs = _time(result.seconds), f"{result.megabytes:,.0f} MB"
        ratios = f"{result.seconds / ours.seconds:.2f}", f"{result.megabytes / ours.megabytes:.2f}"
        apart_by = ("" if np.isnan(error) else f"{error:.0e}" for error in errors)
        print(_LINE.format(name, *costs, *ratios, *apart_by), flush=True)
        if name.startswith("corrlib"):
            yield from errors if reference.coordinates else errors[:1]


def dense(folder: Path) -> Errors:
    for rows in 500, 5000:
        path = _stored(structured_table(rows, 500), folder)
        entries = [
            ("corrlib", _python(contenders.corrlib_table, "corrlib", path)),
            ("prince", _python(contenders.prince_table, "prince", path)),
            *_r("table", path),
        ]
        title = f"Dense table, {rows:,} × 500; reference: a full SVD"
        yield from _compare(title, _once(contenders.svd_table, path), entries)


def survey(folder: Path) -> Errors:
    for size in 10_000, 100_000, 1_000_000:
        # As pandas reads them from a file.
        path = _stored(structured_survey(size).astype(np.int64), folder)
        slow = dict.fromkeys(r.PACKAGES if size > 100_000 else (), "it would take minutes")
        entries = [
            ("corrlib", _python(contenders.corrlib_survey, "corrlib", path)),
            ("prince", _python(contenders.prince_survey, "prince", path)),
            *_r("survey", path, **slow),
        ]
        title = f"Survey, {size:,} × 20 questions × 5 answers; reference: a full SVD"
        yield from _compare(title, _once(contenders.svd_survey, path), entries)


def sparse(folder: Path) -> Errors:
    for rows in 10_000, 100_000:
        counts = structured_sparse(rows, 20_000 if rows > 10_000 else 2000)
        path = _stored(counts, folder)
        entries: list[Entry] = [
            ("corrlib", _python(contenders.corrlib_table, "corrlib", path)),
            ("bare ARPACK", bare := _python(contenders.arpack_table, "scipy.sparse.linalg", path)),
            ("prince, R", "they take only dense tables"),
        ]
        assert isinstance(bare, Result)
        size = f"{rows:,} × {counts.shape[1]:,}, {counts.nnz:,} non-zeros"
        yield from _compare(f"Sparse table, {size}; reference: ARPACK", bare.answer, entries)


def bootstrap(folder: Path) -> Errors:
    for replicates in 100, 1000:
        path = _stored((pd.read_csv(NELS, index_col=0), replicates), folder)
        entries = [
            ("corrlib", _python(contenders.corrlib_bootstrap, "corrlib", path)),
            ("a loop over prince", _python(contenders.prince_bootstrap, "prince", path)),
        ]
        title = f"{replicates:,} bootstrap replicates of NELS; reference: a full SVD of each"
        yield from _compare(title, _once(contenders.svd_bootstrap, path), entries)


def move(folder: Path) -> Errors:
    print("\nMoving a row and placing the columns; reference: least squares over the whole table")
    print(_LINE.format("", "corrlib", "reference", "× time", "", "", "coordinates"))
    for name in moves.TABLES:
        ours, theirs, error = apart(moves.measure, name)
        figures = _time(ours), _time(theirs), f"{theirs / ours:.2f}", "", "", f"{error:.0e}"
        print(_LINE.format(name, *figures), flush=True)
        yield error


def stream(folder: Path) -> Errors:
    import pyarrow as pa
    import pyarrow.csv

    for size in 1_000_000, 10_000_000:
        cases = structured_survey(size)
        files = {"CSV": folder / "survey.csv", "Parquet": folder / "survey.parquet"}
        pyarrow.csv.write_csv(pa.Table.from_pandas(cases), files["CSV"])
        cases.to_parquet(files["Parquet"])
        entries = [
            (
                f"corrlib, {path.stat().st_size / 1e6:.0f} MB {name}",
                _python(contenders.corrlib_categories, "corrlib", path),
            )
            for name, path in files.items()
        ]
        reference = _once(contenders.corrlib_categories, _stored(cases, folder))
        title = f"Streaming {size:,} × 20 questions × 5 answers; reference: the fit in memory"
        yield from _compare(title, reference, entries)


PARTS = {part.__name__: part for part in (dense, survey, sparse, bootstrap, move, stream)}


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.peers", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)}")
    names = parser.parse_args().parts or list(PARTS)
    if unknown := [name for name in names if name not in PARTS]:
        parser.error(f"there is no part called {unknown[0]}")
    versions = [
        f"{name} {version(name)}" for name in ("numpy", "scipy", "prince") if find_spec(name)
    ]
    in_r = [f"{name} {r.version(name)}" for name in r.PACKAGES if r.version(name)]
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    print(", ".join([*versions, *in_r, *([f"R's BLAS: {r.blas()}"] if in_r else [])]))
    with tempfile.TemporaryDirectory() as folder:
        worst = np.max([error for name in names for error in PARTS[name](Path(folder))])
    if not worst <= TOLERANCE:
        sys.exit(f"\ncorrlib is {worst:.0e} from a reference, and may be {TOLERANCE:.0e} at most.")
    print(f"\nAll of corrlib's answers are within {worst:.0e} of the references.")


if __name__ == "__main__":
    main()
