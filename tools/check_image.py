"""Follow the Dockerfile without Docker: install, start as a user other than root, and check.

A scratch folder stands in for the image's paths, and this machine's Python for the base image.
The steps that would change this machine, useradd and apt-get, are skipped.
The server listens on loopback and on a free port.
"""

import json
import os
import re
import shlex
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import requests

ROOT = Path(__file__).parents[1]
IMAGE_USER = "10001"
# Root must give way to another user; anyone else stays who they are.
USER = int(IMAGE_USER) if os.geteuid() == 0 else os.geteuid()
AS_USER: dict[str, Any] = (
    {"user": USER, "group": USER, "extra_groups": []} if os.geteuid() == 0 else {}
)


def instructions(scratch: Path) -> list[tuple[str, str]]:
    text = (ROOT / "Dockerfile").read_text().replace("\\\n", "")
    text = re.sub(r'(?<=[\s="])(/src|/opt/spreadplot|/data)\b', rf"{scratch}\1", text)
    lines = [line.partition(" ") for line in text.splitlines() if line and line[0] != "#"]
    return [(word, rest.replace(IMAGE_USER, str(USER))) for word, _, rest in lines]


def copy_context(target: Path) -> None:
    """Copy what .dockerignore lets through."""
    target.mkdir()
    for name in re.findall(r"^!(.+)", (ROOT / ".dockerignore").read_text(), re.MULTILINE):
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, target / name, ignore=lambda *_: ["__pycache__"])
        else:
            shutil.copy(ROOT / name, target)


def base_python() -> str:
    """One that the user may run, which one in root's home folder may not be."""
    probe = "import ensurepip, sys; sys.exit(sys.version_info < (3, 11))"
    for python in os.path.realpath(sys.executable), "/usr/bin/python3":
        try:
            subprocess.run([python, "-c", probe], check=True, cwd="/", **AS_USER)
        except (OSError, subprocess.CalledProcessError):
            continue
        return python
    sys.exit("No Python 3.11 with venv can be run by a user other than root. Install python3-venv.")


def build(scratch: Path) -> tuple[dict[str, str], dict[str, str]]:
    """Run the install steps. Return the image's variables, and its other instructions."""
    (scratch / "bin").mkdir()
    (scratch / "bin" / "python").symlink_to(base_python())
    variables, others = {"PATH": f"{scratch}/bin:/usr/bin:/bin"}, {}
    for word, rest in instructions(scratch):
        if word == "COPY" and not rest.startswith("--from"):
            copy_context(Path(rest.split()[1]))
        elif word == "RUN" and not rest.startswith(("useradd", "apt-get")):
            # Pip keeps this machine's settings, which say where packages come from.
            subprocess.run(rest, shell=True, check=True, env=os.environ | variables, umask=0o022)
        elif word == "ENV":
            for name, _, value in (each.partition("=") for each in shlex.split(rest)):
                variables[name] = value.replace("$PATH", variables["PATH"])
        else:
            others[word] = rest
    require(any(scratch.glob("opt/**/_scanner*.so")), "the reader's C module did not compile")
    # The last stage does not have the source.
    shutil.rmtree(scratch / "src")
    return variables, others


def start_and_check(variables: dict[str, str], image: dict[str, str]) -> None:
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    # As a host would name the port, and as Kubernetes would describe a service of our name.
    variables = {"SPREADPLOT_PORT": f"tcp://127.0.0.1:{port}"} | variables
    variables |= {"SPREADPLOT_HOST": "127.0.0.1", "PORT": str(port)}
    inside: dict[str, Any] = {"env": variables, "cwd": image["WORKDIR"], **AS_USER}
    probe = json.loads(image["HEALTHCHECK"].partition(" CMD ")[2])

    def healthy() -> bool:
        return subprocess.run(probe, capture_output=True, **inside).returncode == 0

    page = ""
    with requests.Session() as session:
        session.trust_env = False
        # The second start must find in the volume what the first one stored.
        for _ in range(2):
            require(not healthy(), "the health check passes with no server")
            with subprocess.Popen(json.loads(image["CMD"]), **inside) as server:
                try:
                    deadline = time.monotonic() + 120
                    while not healthy():
                        waiting = server.poll() is None and time.monotonic() < deadline
                        require(waiting, "it did not become healthy")
                        time.sleep(0.5)
                    url = f"http://127.0.0.1:{port}"
                    files = {"file": ("t.csv", (ROOT / "data" / "doctorates.csv").read_bytes())}
                    page = page or session.post(f"{url}/api/datasets", files=files).json()["url"]
                    require(session.get(url + page).ok, "the upload does not open")
                finally:
                    server.terminate()
            require(server.returncode == 0, "it did not stop in good order")
    database = Path(image["VOLUME"], "spreadplot.sqlite")
    require(database.stat().st_uid == int(image["USER"]) != 0, "it ran as the wrong user")


def require(condition: object, complaint: str) -> None:
    if not condition:
        sys.exit(f"The Dockerfile's steps fail: {complaint}.")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        Path(name).chmod(0o755)
        start_and_check(*build(Path(name)))
    print(f"The Dockerfile's steps install a server that runs as user {USER} and keeps its data.")


if __name__ == "__main__":
    main()
