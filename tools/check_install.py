"""Check that Spreadplot, installed outside the checkout, serves its page and saves figures.

It installs a wheel built from the checkout, or else the pip requirement that is given, such as
git+file:///path/to/spreadplot. The environment is new and has no extras, so an import of a package
that is not among the dependencies fails here.
"""

import argparse
import json
import re
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

import requests

from tests.servers import Server

ROOT = Path(__file__).parents[1]
FOLDERS = {
    "corrlib": "corrlib",
    "app": "spreadplot",
    "assets": "spreadplot/assets",
    "data": "spreadplot/data",
}
# Imports every module, since the server may leave some until they are needed.
DESCRIBE = """
import importlib, json, pkgutil, sysconfig, corrlib, spreadplot
from spreadplot.intake.examples import EXAMPLES
# These belong to the hosting extra, and are loaded only when Redis is set up.
NEED_REDIS = "spreadplot.jobs.redis_board", "spreadplot.jobs.worker"
for package in corrlib, spreadplot:
    for module in pkgutil.walk_packages(package.__path__, package.__name__ + "."):
        if ".migrations." not in module.name and module.name not in NEED_REDIS:
            importlib.import_module(module.name)
print(json.dumps([sysconfig.get_path("purelib"), [str(each.path) for each in EXAMPLES.values()]]))
"""
SAVE_FIGURES = """
import corrlib
figure = corrlib.ca([[30, 10, 5], [10, 30, 8], [4, 9, 20]]).figure(title="Crème, λ and ж")
for extension in "svg", "pdf", "png", "pptx":
    figure.save(f"map.{extension}")
figure.to_plotly()
"""
SIGNATURES = {"svg": b"<svg", "pdf": b"%PDF", "png": b"\x89PNG", "pptx": b"PK"}


def require(condition: object, complaint: str) -> None:
    if not condition:
        sys.exit(f"The installed Spreadplot is broken: {complaint}")


def tracked_files(folder: str) -> list[Path]:
    """Return the files that git knows in a folder, relative to it."""
    names = subprocess.check_output(["git", "ls-files", "-z"], cwd=ROOT / folder, text=True)
    return [Path(name) for name in names.split("\0") if name]


def install(requirement: str | None, scratch: Path) -> Path:
    """Install into a new environment, and return the folder of its commands."""
    if requirement is None:
        # By way of a source archive, so that leftovers in build/ cannot stand in for missing files.
        build = [sys.executable, "-m", "build", "--quiet", "--outdir", str(scratch), str(ROOT)]
        subprocess.run(build, check=True, cwd=scratch)
        requirement = str(next(scratch.glob("*.whl")))
    venv.create(scratch / "venv", with_pip=True)
    commands = scratch / "venv" / "bin"
    options = ["--quiet", "--disable-pip-version-check", "-c", str(ROOT / "constraints.txt")]
    subprocess.run([commands / "pip", "install", *options, requirement], check=True, cwd=scratch)
    return commands


def check_server(url: str, examples: list[Path]) -> None:
    def get(path: str) -> requests.Response:
        response = session.get(url + path, timeout=60)
        require(response.status_code == 200, f"GET {path} gave {response.status_code}")
        return response

    with requests.Session() as session:
        session.trust_env = False
        get("/healthz")
        page = get("/").text
        require("Spreadplot" in page, "the start page lacks its name")
        for path in re.findall(r'(?:src|href)="(/(?:assets|_dash)[^"]*)"', page):
            get(path)
        folder = re.findall(r"/assets-\w+", page)[0]
        for asset in tracked_files("assets"):
            if asset.suffix not in (".py", ".ts"):
                require(get(f"{folder}/{asset.as_posix()}").content, f"{asset} is served empty")
        for example in examples:
            files = {"file": (example.name, example.read_bytes())}
            response = session.post(f"{url}/api/datasets", files=files, timeout=60)
            require(response.status_code == 201, f"{example.name} gave {response.text}")
            get(response.json()["url"].removeprefix(url))


def check_figures(python: Path, scratch: Path) -> None:
    subprocess.run([python, "-I", "-c", SAVE_FIGURES], check=True, cwd=scratch)
    for extension, signature in SIGNATURES.items():
        contents = (scratch / f"map.{extension}").read_bytes()
        require(contents.startswith(signature), f"map.{extension} is not what its name says")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("requirement", nargs="?")
    requirement = parser.parse_args().requirement
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        commands = install(requirement, scratch)
        described = subprocess.check_output([commands / "python", "-I", "-c", DESCRIBE])
        packages, examples = json.loads(described)
        for source, target in FOLDERS.items():
            for file in tracked_files(source):
                require(Path(packages, target, file).is_file(), f"{source}/{file} is missing")
        is_compiled = any(Path(packages, "corrlib", "_read", "base").glob("_scanner*.so"))
        require(is_compiled or not shutil.which("cc"), "the reader's C module did not compile")
        check_figures(commands / "python", scratch)
        command = [str(commands / "spreadplot"), examples[0]]
        with Server(scratch / "home", command=command) as server:
            require("/a/" in server.announced, "the file on the command line was not opened")
            check_server(server.url, [Path(example) for example in examples])
    print(
        f"Installed outside the checkout, it serves its page, assets and {len(examples)} examples, "
        f"and saves a figure in {len(SIGNATURES)} formats."
    )


if __name__ == "__main__":
    main()
