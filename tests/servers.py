"""A real `spreadplot` process on a free loopback port, for tests and benchmarks."""

import os
import re
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Self

_PATIENCE_SECONDS = 90


class Server:
    """Runs on `home`, with extra variables such as `{"SPREADPLOT_MAX_UPLOAD_MB": "1"}`.

    It keeps its address and its data over restarts. As a context manager it starts and stops.
    """

    def __init__(
        self,
        home: Path,
        environment: Mapping[str, str] | None = None,
        *,
        command: Sequence[str] = (sys.executable, "-m", "spreadplot"),
    ) -> None:
        self.home = home
        self.environment = dict(environment or {})
        self.port = 0
        #: The address that the command printed, which leads to its FILE if it had one.
        self.announced = ""
        self.process: subprocess.Popen[bytes] | None = None
        self._command = command
        self._log = home / f"server-{id(self)}.log"

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    @property
    def url(self) -> str:
        """The address, with no slash at its end."""
        return f"http://127.0.0.1:{self.port}"

    @property
    def log(self) -> str:
        """All that the server has printed, over all its starts."""
        return self._log.read_text(errors="replace") if self._log.exists() else ""

    @property
    def library_address(self) -> str:
        """The latest address with a key that the command printed."""
        return str(re.findall(r"Your library.*: (\S+)\n", self.log)[-1])

    def start(self) -> None:
        """Start the server unless it is running, and wait until it takes requests."""
        if self.process is not None and self.process.poll() is None:
            return
        self.home.mkdir(parents=True, exist_ok=True)
        inherited = {
            name: value for name, value in os.environ.items() if not name.startswith("SPREADPLOT_")
        }
        seen = len(self.log)
        with self._log.open("ab") as log:
            self.process = subprocess.Popen(
                [*self._command, "--host", "127.0.0.1", "--port", str(self.port), "--no-browser"],
                env=inherited | {"SPREADPLOT_HOME": str(self.home)} | self.environment,
                cwd=self.home,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=subprocess.STDOUT,
            )
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while not (match := re.search(r"running at (http://[\d.]+:(\d+)\S*)\n", self.log[seen:])):
            if self.process.poll() is not None or time.monotonic() > deadline:
                self.kill()
                raise RuntimeError(f"The server did not start. It printed:\n{self.log[seen:]}")
            time.sleep(0.02)
        self.announced, self.port = match[1], int(match[2])

    def stop(self) -> None:
        """Ask the server to end, and wait until it has."""
        if self.process is not None:
            self.process.terminate()
            try:
                self.process.wait(15)
            finally:
                self.kill()

    def kill(self) -> None:
        """End the server at once, as a crash would."""
        if self.process is not None:
            self.process.kill()
            self.process.wait()

    def restart(self) -> None:
        self.stop()
        self.start()
