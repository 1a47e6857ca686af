"""What a new method takes: a fit, a study, its choices in `Analysis`, and a line in `STUDIES`.

There is no store and no server here.
"""

import contextlib
import runpy
from typing import Literal

import numpy as np
import pytest
from pydantic import TypeAdapter
from spreadplot.actions import AnyAction, perform
from spreadplot.exports import EXPORTS
from spreadplot.model.analysis import Analysis
from spreadplot.model.dataset import Dataset
from spreadplot.model.fingerprint import fingerprint
from spreadplot.model.refusal import Refusal
from spreadplot.model.state import View
from spreadplot.scene.scene import frame_of, scene_of
from spreadplot.scene.selection_details import details_of
from spreadplot.studies import STUDIES, Source, Study, study_of
from spreadplot.studies.python_code import ScriptStart, call

from tests import reference
from tests.corrlib.toy_method import toy

TABLE = reference.table("doctorates")


class ToyAnalysis(Analysis):
    method: Literal["table", "survey", "toy"] = "table"
    added: float = 0


class ToyStudy(Study):
    title = "Square roots"

    @property
    def fit_key(self):
        return fingerprint("toy", self.analysis.added)

    def compute_fit(self):
        return toy(self.dataset.frame + self.analysis.added)

    def script(self):
        imports = ["import sys", "import corrlib", "from tests.corrlib.toy_method import toy"]
        table = (self.dataset.frame + self.analysis.added).astype(float).to_dict()
        return ScriptStart([imports, [call("fit = toy", table=table)]], {})


def after(study, **action):
    return perform(TypeAdapter(AnyAction).validate_python(action), study).study


@pytest.fixture
def study(monkeypatch):
    monkeypatch.setitem(STUDIES, "toy", ToyStudy)
    table_study = study_of(Source(Dataset("table", TABLE)), ToyAnalysis())
    return after(table_study, type="set", path="method", value="toy")


def principal_coordinates(table):
    """By the definition: the SVD of the standardised residuals."""
    shares = table.to_numpy() / table.to_numpy().sum()
    r, c = shares.sum(axis=1), shares.sum(axis=0)
    left, values, right = np.linalg.svd((shares - np.outer(r, c)) / np.sqrt(np.outer(r, c)))
    sets = left[:, :3] / np.sqrt(r)[:, None], right.T[:, :3] / np.sqrt(c)[:, None]
    return (np.vstack(sets) * values[:3]).T


@pytest.mark.parametrize("added", [0, 50])
def test_the_panels_show_the_new_method_and_follow_its_choices(study, added):
    scene = scene_of(after(study, type="set", path="added", value=added))
    expected = principal_coordinates(np.sqrt(TABLE + added))
    np.testing.assert_allclose(np.abs(scene["points"]["coords"]), np.abs(expected), atol=1e-5)
    assert scene["points"]["label"] == [*TABLE.index, *TABLE.columns]
    assert set(scene["figures"]) == {"bars", "scores", "clusters", "residuals", "scree"}
    named = [
        key for each in scene["texts"]["summary"] for part in each.phrases for key in part.keys
    ]
    assert named
    assert set(named) <= set(scene["points"]["key"])


def test_its_points_can_be_dragged_selected_and_clustered(study):
    move = {"type": "move", "keys": ["r:Physics"], "delta": [0.05, 0]}
    at = study.drawn.numbers(["r:Physics"])[0]
    moved = after(study, **move)
    assert moved.coords[0, at] == pytest.approx(study.coords[0, at] + 0.05)
    frame = frame_of(study.mid_drag(moved.analysis.moves[0]))
    np.testing.assert_allclose(frame["coords"], moved.coords, atol=1e-5)
    assert details_of(moved, View(selection=("r:Physics",))).paragraphs == []
    clustered = after(study, type="set", path="clusters", value={"side": "rows", "count": 3})
    assert len(scene_of(clustered)["style"].key) == 3


@pytest.mark.slow
def test_it_is_exported_shared_and_repeated_by_its_script(study, tmp_path):
    study = after(after(study, type="flip", axis=0), type="move", keys=["c:1960"], delta=[0.1, 0])
    files = {
        kind: export.make(study, View())[0] for kind, export in EXPORTS.items() if kind != "sheet"
    }
    assert b"replaced by its square root" in files["html"]
    (tmp_path / "script.py").write_bytes(files["script"])
    with contextlib.chdir(tmp_path):
        view = runpy.run_path(str(tmp_path / "script.py"))["view"]
    np.testing.assert_allclose(view.rows, study.map.rows, atol=1e-12)
    link = study.for_link(with_ids=False)
    shared = study_of(Source(link.dataset), link.analysis)
    np.testing.assert_array_equal(shared.coords, study.coords)


def test_what_it_does_not_offer_is_hidden_and_refused(study):
    assert not {"counts", "variables", "influence"} & set(scene_of(study)["flags"])
    with pytest.raises(Refusal):
        after(study, type="transpose")
