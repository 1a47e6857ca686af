import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]


def test_every_dependency_is_pinned_without_an_address():
    lines = (ROOT / "constraints.txt").read_text().splitlines()
    pins = [line for line in lines if not line.startswith("#")]
    assert [pin for pin in pins if not re.fullmatch(r"[\w.-]+==[\w.]+", pin)] == []
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    groups = [project["dependencies"], *project["optional-dependencies"].values()]
    needed = {canonicalize_name(Requirement(each).name) for group in groups for each in group}
    assert needed - {canonicalize_name(pin.partition("==")[0]) for pin in pins} == {"spreadplot"}


@pytest.mark.slow
def test_importing_corrlib_loads_no_package_for_the_web_or_for_figures():
    script = "import sys, corrlib; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    families = {re.split(r"[._]", name)[0] for name in loaded}
    assert "pandas" in families
    assert not families & {"dash", "flask", "plotly", "spreadplot", "waitress", "werkzeug"}
    assert not families & {"fontTools", "matplotlib", "PIL", "pptx"}


SIMULATED_PIP = """
import os, sys
print(*sys.argv[1:])
wanted = "pins" if "constraints.txt" in sys.argv else "ranges"
if wanted not in os.environ["WHEELS"]:
    sys.exit("ERROR: No matching distribution found for pyarrow")
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("wheels", "attempts", "status", "said"),
    [
        ("pins ranges", 1, 0, r"\A\Z"),
        ("ranges", 2, 0, "Trying the ranges.*has not been tested with"),
        ("none", 2, 1, "found for pyarrow\n\nSpreadplot could not be installed.*another Python"),
    ],
)
def test_installing_falls_back_to_the_ranges_and_never_compiles_numpy(
    tmp_path, wheels, attempts, status, said
):
    (tmp_path / "pip.py").write_text(SIMULATED_PIP)
    done = subprocess.run(
        [sys.executable, ROOT / "tools/install.py", "test"],
        env=os.environ | {"PYTHONPATH": str(tmp_path), "WHEELS": wheels},
        capture_output=True,
        text=True,
    )
    calls = done.stdout.splitlines()
    assert (len(calls), done.returncode) == (attempts, status)
    assert re.search(said, done.stderr, re.DOTALL)
    for call in calls:
        assert re.search(r"--only-binary=(:all:|numpy,scipy,pandas,pyarrow) .*-e \.\[test\]$", call)
