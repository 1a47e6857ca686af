"""Many users on one server, on loopback: latency, memory, and a check of every answer.

Run `python -m benchmarks.load`. Each user opens a link to a table of their own, so an answer that
was meant for another is caught. The users share this machine's cores with the server.
"""

import argparse
import http.client
import io
import json
import multiprocessing
import random
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import psutil
import pyarrow.csv

from tests.clients import Client, accepted
from tests.servers import Server

from .reading import survey
from .tables import structured_table

# A browser asks for at most one frame for each that it draws.
# The pace at which the page asks during a drag.
FRAME_SECONDS = 0.022
PLANES = [1, 2], [1, 3], [2, 3], [1, 2, 3]
Times = dict[str, list[float]]


class User:
    """It uses http.client, which leaves more of the processor to the server than requests does."""

    def __init__(self, server: Server, number: int, shape: tuple[int, int]) -> None:
        self.random = random.Random(number)
        self.title = f"User {number}"
        table = structured_table(*shape, seed=number).to_csv()
        sender = Client(server.url).upload(table).set("title", self.title)
        self.link: str = sender.share()
        self.keys: list[str] = sender.scene["points"]["key"][: shape[0]]
        # What the server answers when nobody else is there.
        self.expected = {str(dims): sender.set("dims", dims).coords for dims in PLANES}
        sender.http.close()
        with Client(server.url).http as own:
            cookie = "; ".join(f"{name}={value}" for name, value in own.cookies.items())
        self.headers = {"Cookie": cookie, "Content-Type": "application/json"}
        self.connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=60)
        self.times: Times = defaultdict(list)
        self.id = self.link
        self.analysis: dict[str, Any] = {}

    def ask(self, kind: str, operation: str = "", **action: object) -> Any:
        body = json.dumps({"analysis": self.analysis, "action": action}) if action else None
        path = f"/_ui/a/{self.id}{operation}"
        start = time.perf_counter()
        self.connection.request("POST" if action else "GET", path, body, self.headers)
        response = self.connection.getresponse()
        content = response.read()
        self.times[kind].append(time.perf_counter() - start)
        require(response.status == 200, f"{kind} gave {response.status}: {content[:200]!r}")
        return json.loads(content)

    def open(self) -> None:
        self.id = self.link
        answer = self.ask("open a link")
        self.analysis = answer["analysis"]
        require(self.analysis["title"] == self.title, "another user's analysis")

    def change(self) -> None:
        dims = self.random.choice(PLANES)
        answer = self.ask("change dimensions", "/scene", type="set", path="dims", value=dims)
        self.id, self.analysis = answer["id"], answer["analysis"]
        require(answer["scene"]["points"]["coords"] == self.expected[str(dims)], "a wrong map")
        if answer["owned"]:
            require(self.ask("reload")["analysis"] == self.analysis, "a change was not stored")

    def drag(self, seconds: float) -> None:
        point = self.random.randrange(len(self.keys))
        origin = np.array(self.expected[str(self.analysis["dims"])])[:2, point]
        end = time.monotonic() + seconds
        while (start := time.monotonic()) < end:
            delta = [self.random.uniform(-0.2, 0.2) for _ in range(2)]
            frame = self.ask("move", "/frame", type="move", keys=[self.keys[point]], delta=delta)
            place = [axis[point] for axis in frame["coords"][:2]]
            require(np.abs(place - origin - delta).max() < 1e-3, "a point went astray")
            time.sleep(max(0, start + FRAME_SECONDS - time.monotonic()))

    def browse(self, going: Callable[[], bool]) -> None:
        """Open the link, change dimensions, drag for a second, with a look after each."""
        while True:
            for step in self.open, self.change, partial(self.drag, 1):
                time.sleep(self.random.uniform(0.5, 2.5))
                if not going():
                    return
                step()

    def keep_dragging(self, going: Callable[[], bool]) -> None:
        self.open()
        while going():
            self.drag(0.5)

    def keep_working(self, going: Callable[[], bool]) -> None:
        """Changes are stored, so they would feel a locked database."""
        while going():
            self.change()
            self.drag(self.random.uniform(1, 2))


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise RuntimeError(complaint)


def run(
    title: str, server: Server, users: list[User], habit: str, going: Callable[[], bool]
) -> int:
    """Print one round's figures, and return its number of errors."""
    assert server.process is not None
    process, peak, start = psutil.Process(server.process.pid), 0, time.monotonic()
    used = sum(process.cpu_times()[:2])
    with ThreadPoolExecutor(len(users)) as pool:
        for user in users:
            user.times.clear()
            # The server drops connections that have been idle for long.
            user.connection.close()
        running = [pool.submit(getattr(user, habit), going) for user in users]
        while not all(each.done() for each in running):
            peak = max(peak, process.memory_info().rss)
            time.sleep(0.1)
    errors = [error for each in running if (error := each.exception())]
    seconds = time.monotonic() - start
    print(f"\n{title}: {seconds:.0f} s, {len(errors)} errors, peak memory {peak / 1e6:,.0f} MB")
    used = sum(process.cpu_times()[:2]) - used
    count = sum(len(times) for user in users for times in user.times.values())
    print(f"  The server used {used / seconds:.2f} cores, {1000 * used / count:.1f} ms a request.")
    print(f"  {'':<18}{'requests':>9}{'median':>9}{'95th':>9}{'slowest':>9}  (ms)")
    for kind in "open a link", "change dimensions", "move":
        if times := [each for user in users for each in user.times[kind]]:
            figures = "".join(f"{1000 * at:9.0f}" for at in np.percentile(times, [50, 95, 100]))
            print(f"  {kind:<18}{len(times):9,}{figures}")
    for error in errors:
        print(f"  ERROR {error!r}")
    return len(errors)


def lasting(seconds: float) -> Callable[[], bool]:
    end = time.monotonic() + seconds
    return lambda: time.monotonic() < end


def upload(url: str, file: bytes) -> None:
    accepted(Client(url).send_file(file))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--users", type=int, default=50)
    parser.add_argument("--seconds", type=float, default=60, help="of the first round")
    parser.add_argument("--table", type=int, nargs=2, default=(30, 10), metavar=("ROWS", "COLUMNS"))
    parser.add_argument("--respondents", type=int, default=500_000, help="of the large upload")
    options = parser.parse_args()
    large = io.BytesIO()
    pyarrow.csv.write_csv(survey(options.respondents), large)
    with (
        tempfile.TemporaryDirectory() as home,
        # All the users come from one address.
        Server(Path(home), {"SPREADPLOT_SHARES_PER_HOUR": "1000000"}) as server,
        ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as uploader,
    ):
        uploader.submit(upload, server.url, structured_table(5, 5).to_csv().encode()).result()
        users = [User(server, number, tuple(options.table)) for number in range(options.users)]
        ten, third = users[:10], options.seconds / 3
        print("Tables of {} x {}.".format(*options.table))
        errors = run(f"{len(users)} users", server, users, "browse", lasting(options.seconds))
        errors += run(f"{len(ten)} dragging at once", server, ten, "keep_dragging", lasting(third))
        sent, limit = uploader.submit(upload, server.url, large.getvalue()), lasting(600)
        title = f"Dragging and changing, during an upload of {large.tell() / 1e6:.0f} MB"
        errors += run(title, server, ten, "keep_working", lambda: limit() and not sent.done())
        sent.result()
    sys.exit(errors > 0)


if __name__ == "__main__":
    main()
