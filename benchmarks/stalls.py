"""How long one user's small upload takes while another user's long work runs.

Run `python -m benchmarks.stalls`. The target is 2 seconds at worst.
"""

import argparse
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd

from tests.clients import Client, accepted
from tests.servers import Server

from .tables import structured_sparse, structured_survey, structured_table

SMALL = structured_table(12, 8).to_csv()
#: Prepares its data, and returns the long work.
Workload = Callable[[Client], Callable[[], object]]


def many_categories() -> str:
    """A survey of 1,200 categories."""
    codes = np.random.default_rng(0).integers(60, size=(20_000, 20))
    answers = pd.DataFrame(codes, columns=[f"q{number}" for number in range(20)])
    return ("answer " + answers.astype(str)).to_csv(index=False)


def joint_fit(client: Client) -> Callable[[], object]:
    client.upload(many_categories())
    return lambda: client.set("survey.method", "joint")


def joint_fit_asked_for_30_times(client: Client) -> Callable[[], object]:
    client.upload(many_categories())
    action = {"type": "set", "path": "survey.method", "value": "joint"}

    def ask(_: int) -> object:
        tab = Client(client.url, client.http.cookies)
        tab.id, tab.analysis = client.id, client.analysis
        return accepted(tab.post("scene", action=action))

    def work() -> object:
        with ThreadPoolExecutor(30) as pool:
            return list(pool.map(ask, range(30)))

    return work


def dense_table(client: Client) -> Callable[[], object]:
    text = structured_table(12_000, 1400).to_csv()
    return lambda: client.upload(text).set("clusters.side", "columns").share()


def sparse_table(client: Client) -> Callable[[], object]:
    cells = structured_sparse(100_000, 20_000).tocoo()
    lines = "x" + pd.DataFrame({"document": cells.row, "word": cells.col}).astype(str)
    text = lines.assign(count=cells.data.astype(int)).to_csv(index=False)
    return lambda: client.upload(text).share()


def large_survey(client: Client) -> Callable[[], object]:
    text = structured_survey(1_000_000).to_csv(index=False)
    return lambda: client.upload(text).set("display.respondents", "profiles").share()


def report(client: Client) -> Callable[[], object]:
    client.upload(structured_table(20_000, 8).to_csv()).set("report.level", "detailed")
    return lambda: accepted(client.post("report"))


WORKLOADS: list[Workload] = [
    joint_fit,
    joint_fit_asked_for_30_times,
    dense_table,
    sparse_table,
    large_survey,
    report,
]


def small_upload(client: Client) -> float:
    """The seconds of the slower of its two requests."""
    start = time.perf_counter()
    url = accepted(client.send_file(SMALL))["url"]
    between = time.perf_counter()
    client.open(url.rpartition("/")[2])
    return max(between - start, time.perf_counter() - between)


def measure(workload: Workload) -> str:
    limits = {"SPREADPLOT_UPLOADS_PER_HOUR": "100000"}
    with tempfile.TemporaryDirectory() as home, Server(Path(home), limits) as server:
        work, other = workload(Client(server.url)), Client(server.url)
        alone = min(small_upload(other) for _ in range(4))
        start, times = time.perf_counter(), []
        with ThreadPoolExecutor(1) as pool:
            running = pool.submit(work)
            while not running.done():
                times.append(small_upload(other))
            running.result()
    return (
        f"{workload.__name__:30} took {time.perf_counter() - start:5.1f} s; the small request at "
        f"worst {max(times):.2f} s, {max(times) / alone:.0f} times its {alone:.2f} s alone"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=[workload.__name__ for workload in WORKLOADS])
    only = parser.parse_args().only
    for workload in WORKLOADS:
        if only in (None, workload.__name__):
            print(measure(workload), flush=True)


if __name__ == "__main__":
    main()
