"""Install this checkout into the environment of the Python that runs this file.

`python tools/install.py` installs Spreadplot, and `python tools/install.py test` an extra too.
It takes the tested versions if they all have wheels here, and otherwise the declared ranges.
"""

import platform
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).parents[1]
# Compiling one of these takes many minutes, and tools that few computers have.
NEVER_COMPILED = "numpy,scipy,pandas,pyarrow"


def pip_install(*arguments: str) -> subprocess.CompletedProcess[str]:
    command = [sys.executable, "-m", "pip", "install", "--disable-pip-version-check", "--quiet"]
    return subprocess.run(
        [*command, *arguments], cwd=ROOT, stderr=subprocess.PIPE, text=True, errors="replace"
    )


def main(extras: list[str]) -> None:
    project = f".[{','.join(extras)}]" if extras else "."
    here = f"Python {platform.python_version()} on {sysconfig.get_platform()}"
    pinned = pip_install("--only-binary=:all:", "-c", "constraints.txt", "-e", project)
    if pinned.returncode == 0:
        return
    print(
        f"{pinned.stderr.strip()}\n\n"
        f"The tested versions in constraints.txt cannot be installed from wheels for {here}.\n"
        "Trying the ranges in pyproject.toml instead.",
        file=sys.stderr,
        flush=True,
    )
    ranged = pip_install("--prefer-binary", f"--only-binary={NEVER_COMPILED}", "-e", project)
    if ranged.returncode != 0:
        sys.exit(
            f"{ranged.stderr.strip()}\n\n"
            "Spreadplot could not be installed, for the reason above. It needs the network, and "
            f"wheels of NumPy, SciPy, pandas and PyArrow for {here}.\n"
            "If one has none, use another Python: make clean, then make run PYTHON=python3.13. "
            "See docs/platforms.md."
        )
    print("Installed, with versions that Spreadplot has not been tested with.", file=sys.stderr)


if __name__ == "__main__":
    main(sys.argv[1:])
