"""The peak memory of reading small files that stand for a great deal, each in a fresh process.

Run `python -m benchmarks.memory`, or give the starts of some names: `python -m benchmarks.memory
xlsx gzip`. It fails if a file takes more than 300 MB. Those called "most" are about the largest of
their kind that are still read. Linux only.
"""

import io
import json
import re
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

import corrlib
from tests.corrlib.read import swollen

TARGET_MB = 300
make: Any = swollen  # the tests have no type annotations
HEAD = b"k,a,b,c\nx,31,12,47\ny,8,55,20\n"
COUNTS = b"x" + b",1,2,3,5" * 250 + b"\ny" + b",4,9,1,2" * 250 + b"\n"
NAMES = b"k" + b"".join(b",c%d" % j for j in range(1000)) + b"\n"
SHARED = '<row><c t="s"><v>0</v></c><c t="s"><v>0</v></c></row>'


def spss(height: int, width: int) -> bytes:
    """A compressed SPSS file of two answers in turn."""
    import pyreadstat

    frame = pd.DataFrame({f"q{j}": np.arange(height) % 2.0 for j in range(width)})
    with tempfile.TemporaryDirectory() as folder:
        pyreadstat.write_sav(frame, f"{folder}/data", compress=True)
        return Path(folder, "data").read_bytes()


def long_form(lines: int) -> bytes:
    """Every line has a new column, and every second a new row."""
    return b"doc,term,n\n" + b"".join(
        b"d%x,t%x,%d\n" % (i // 2, i, i % 7 + 1) for i in range(lines)
    )


def project(data: dict[str, object], arrays: dict[str, bytes], **analysis: object) -> bytes:
    """A project file with any content."""
    state = {"analysis": analysis}
    manifest = {"version": 1, "data": data, "is_counts": True, "notices": [], "state": state}
    return bytes(make.zipped({"project.json": json.dumps(manifest), **arrays}))


def table(height: int, width: int) -> dict[str, object]:
    """The description of a table in a project file."""
    rows, columns = (list(map(str, range(count))) for count in (height, width))
    return {"kind": "table", "rows": rows, "columns": columns, "names": ["", ""], "sparse": False}


def texts(length: int, count: int) -> bytes:
    """A project in which all respondents gave one long text."""
    variables = [{"name": "a", "type": "text", "values": ["w" * length]}]
    roles: dict[str, object] = {"active": [], "weight": None, "identifier": None}
    data = {"kind": "cases", "count": count, "variables": variables, **roles}
    return project(data, {"variables/0": bytes(4 * count)})


FILES: dict[str, Callable[[], bytes]] = {
    "text, ordinary": lambda: HEAD,
    "text, blank lines": lambda: HEAD + b"\n" * 2_000_000,
    "text, most blank lines": lambda: HEAD + b"\n" * 870_000,
    "text, wide then blank": lambda: (b"1," * 20_000 + b"1\n") * 9 + b"\n" * 1_000_000,
    "text, one wide line": lambda: HEAD + b"x,1,2,3\n" * 1900 + b"1," * 49_000,
    "text, most wide line": lambda: HEAD + b"x,1,2,3\n" * 1900 + b"1," * 3800,
    "text, one line": lambda: b"ab," * 660_000,
    "text, one line of words": lambda: b"ab " * 660_000,
    "text, one quoted cell": lambda: (b'"' + b"a" * 990_000 + b'"\n') * 2,
    "text, short lines": lambda: HEAD + b"x,1,2,3\ny,4,1,1\n" * 125_000,
    "text, most columns": lambda: (b"r" + b",1,2,3,5" * 12_000 + b"\n") * 20,
    "text, wide survey": lambda: (b"a,b," * 24_000 + b"a\n" + b"b,a," * 24_000 + b"b\n") * 2,
    "text, long form": lambda: long_form(135_000),
    "text, most long form": lambda: long_form(68_000),
    "gzip, 300 million cells": lambda: make.gzipped(COUNTS, 600),
    "gzip, 90 million cells": lambda: make.gzipped(COUNTS, 180),
    "gzip, most cells": lambda: make.gzipped(COUNTS, 9, NAMES),
    "gzip, most long numbers": lambda: make.gzipped(COUNTS.replace(b",", b",1234"), 17, NAMES),
    "gzip, most lines": lambda: make.gzipped(b"x,1,2,3\ny,4,1,1\n", 2, HEAD),
    "gzip, most respondents": lambda: make.gzipped(b"a,b\nb,a\nc,c\n", 4, b"p,q\n"),
    "gzip, most long form": lambda: make.gzipped(b"a,b,1\nb,a,2\nc,c,3\n", 5, b"p,q,n\n"),
    "gzip, most text": lambda: make.gzipped(b"\xe9" * 900 + b",1,2,3\n", 4, HEAD),
    "gzip, most remarks": lambda: make.gzipped(b"a,b,%s\nb,a,\n" % (b"w" * 900), 27, b"p,q,r\n"),
    "gzip, endless line": lambda: make.gzipped(b"ab,", 900),
    "gzip, endless cell": lambda: make.gzipped(b"a", 900, HEAD),
    "gzip, blank lines": lambda: make.gzipped(b"\n", 900, HEAD),
    "gzip, of Parquet": lambda: make.gzipped(b"\0", 900, b"PAR1"),
    "xlsx, far cell": lambda: make.xlsx(make.far_cell("J", 999_999)),
    "xlsx, most far cell": lambda: make.xlsx(make.far_cell("J", 210_000)),
    "xlsx, no addresses": lambda: make.xlsx('<row r="999999">' + "<c><v>1</v></c>" * 30 + "</row>"),
    "xlsx, shared string": lambda: make.xlsx(SHARED * 20_000, strings=["w" * 30_000]),
    "xlsx, most shared string": lambda: make.xlsx(SHARED * 470, strings=["w" * 30_000]),
    "xlsx, many strings": lambda: make.xlsx(strings=[""] * 10**7),
    "xlsx, most cells": lambda: make.xlsx(f"<row>{'<c><v>1.5</v></c>' * 100}</row>" * 10_000),
    "xlsx, one merged range": lambda: make.xlsx(
        after='<mergeCells><mergeCell ref="A9:XFD1048576"/></mergeCells>'
    ),
    "xlsx, many merged ranges": lambda: make.xlsx(
        after="<mergeCells>" + '<mergeCell ref="A9:B9"/>' * 10**7 + "</mergeCells>"
    ),
    "xlsx, many sheets": lambda: make.xlsx(make.far_cell("NTP", 199), sheets=20),
    "ods, far cell": lambda: make.ods(down=999_990, across=8),
    "ods, most far cell": lambda: make.ods(down=100_000, across=8),
    "ods, repeats": lambda: make.ods(rows=9000, columns=1000),
    "ods, most repeats": lambda: make.ods(rows=650, columns=1000),
    "ods, repeated text": lambda: make.ods(rows=200, columns=100, text="w" * 30_000),
    "ods, spaces": lambda: make.ods(text='<text:s text:c="900000000"/>'),
    "ods, many sheets": lambda: make.ods(down=50_000, across=8, sheets=50),
    "xls, far cell": lambda: make.xls([(0, 0), (65_535, 255)]),
    "xls, most far cell": lambda: make.xls([(0, 0), (65_535, 20)]),
    "xls, shared string": lambda: make.xls([(i, 0) for i in range(20_000)], text="w" * 30_000),
    "xls, many sheets": lambda: make.xls([(0, 0), (65_535, 9)], sheets=50),
    "Parquet, runs": lambda: make.parquet(np.ones(4_000_000, np.int8), 20),
    "Parquet, most runs": lambda: make.parquet(np.arange(190_000) // 80_000, 20),
    "Parquet, most lines": lambda: make.parquet(np.arange(1_000_000) // 400_000, 2),
    "Parquet, long string": lambda: make.parquet(make.repeated(["w" * 30_000], 20_000)),
    "Parquet, most strings": lambda: make.parquet(make.repeated(["w" * 900, "v"], 20_000), 100),
    "Parquet, long list": lambda: make.parquet(make.one_list(pa.array(np.ones(10**7)))),
    "Parquet, list of strings": lambda: make.parquet(
        make.one_list(make.repeated(["w" * 30_000], 20_000))
    ),
    "SPSS, runs": lambda: spss(100_000, 100),
    "SPSS, most runs": lambda: spss(13_000, 100),
    "Stata, long string": lambda: make.stata("w" * 30_000, 20_000),
    "project, wrong size": lambda: project(table(2, 2), {"values": bytes(5 * 10**8)}),
    "project, most cells": lambda: project(table(7000, 1000), {"values": bytes(56 * 10**6)}),
    "project, many values": lambda: project(table(2, 2), {}, flips=[0] * 6_000_000),
    "project, most errors": lambda: project(table(2, 2), {}, flips=[0] * 795_000),
    "project, most labels": lambda: project(table(2, 2), {}, flips=["ab"] * 795_000),
    "project, most lists": lambda: project(table(2, 2), {}, flips=[[]] * 395_000),
    "project, unknown fields": lambda: project(
        table(2, 2), {}, **dict.fromkeys(map(str, range(395_000)), 0)
    ),
    "project, most objects": lambda: project(table(2, 2), {}, moves=[{}] * 72_000),
    "project, long text": lambda: texts(30_000, 30_000),
    "project, most text": lambda: texts(2000, 29_000),
}


def write(name: str, path: Path) -> None:
    """Write one of the files."""
    path.write_bytes(FILES[name]())


def measure(name: str, path: Path) -> tuple[float, str]:
    """The peak memory of this process in MB after reading a file, and what came of it."""
    from spreadplot.model.refusal import Refusal

    try:
        if name.startswith("project"):
            from spreadplot.exports.project import read_project

            frame = read_project(io.BytesIO(path.read_bytes()), corrlib.Limits())[0].frame
        else:
            frame = corrlib.read(path, kind="long" if "long form" in name else None).frame
        outcome = f"read as {frame.shape[0]:,} × {frame.shape[1]:,}"
    except (corrlib.DataError, Refusal) as error:
        outcome = f"{type(error).__name__}: {error}"
    # getrusage would give the parent's peak if that were higher.
    peak = re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]
    return int(peak) * 1024 / 1e6, outcome


def main() -> None:
    """Print one line for each file."""
    print(f"{'file':27}{'kB':>6}{'peak MB':>9}")
    highest = 0.0
    pool = ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1)
    with pool, tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "data"
        for name in FILES:
            if name.startswith(tuple(sys.argv[1:]) or ""):
                write(name, path)
                peak, outcome = pool.submit(measure, name, path).result()
                highest = max(highest, peak)
                size = path.stat().st_size / 1e3
                print(f"{name:27}{size:6.0f}{peak:9.0f}  {outcome[:100]}", flush=True)
    if highest > TARGET_MB:
        sys.exit(f"The highest peak, {highest:.0f} MB, is over the target of {TARGET_MB} MB.")


if __name__ == "__main__":
    main()
