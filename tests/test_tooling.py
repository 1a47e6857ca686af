import re
import tomllib
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tools.check_imports import loaded_imports, written_imports

ROOT = Path(__file__).parents[1]


def test_every_dependency_is_pinned_without_an_address():
    lines = (ROOT / "constraints.txt").read_text().splitlines()
    pins = [line for line in lines if not line.startswith("#")]
    assert [pin for pin in pins if not re.fullmatch(r"[\w.-]+==[\w.]+", pin)] == []
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    groups = [project["dependencies"], *project["optional-dependencies"].values()]
    needed = {canonicalize_name(Requirement(each).name) for group in groups for each in group}
    assert needed - {canonicalize_name(pin.partition("==")[0]) for pin in pins} == {"spreadplot"}


def test_the_import_check_finds_lazy_and_indirect_imports(tmp_path):
    package = tmp_path / "library"
    package.mkdir()
    (tmp_path / "helper.py").write_text("import waitress")
    (package / "__init__.py").write_text(
        "import helper\ndef plot():\n    from plotly.express import bar\n    import dash_ag_grid"
    )
    assert [line.split()[-1] for line in written_imports(package)] == [
        "plotly.express",
        "dash_ag_grid",
    ]
    assert list(loaded_imports(package)) == ["import library loads waitress"]
