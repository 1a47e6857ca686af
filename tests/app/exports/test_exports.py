"""Exported files give back the numbers on the screen."""

import contextlib
import io
import runpy
import zipfile

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from spreadplot.exports import EXPORTS
from spreadplot.exports.figures import FORMATS
from spreadplot.intake.opening import open_dataset
from spreadplot.model.analysis import Analysis
from spreadplot.model.dataset import Dataset
from spreadplot.model.state import State
from spreadplot.studies.drawn_points import key_of
from spreadplot.studies.table import script

from tests import reference
from tests.labels import AWKWARD, awkward_table

SETS = "rows", "columns", "supplementary_rows", "supplementary_columns"


def export(session, kind, **body):
    response = session.post(f"export/{kind}", **body)
    assert response.status_code == 200, response.json
    return response


def run_script(session, folder, **body):
    content, path = export(session, "script", **body).data, folder / "run-analysis.py"
    if content.startswith(b"PK"):
        zipfile.ZipFile(io.BytesIO(content)).extractall(folder)
    else:
        path.write_bytes(content)
    with contextlib.chdir(folder):
        return runpy.run_path(str(path))


def assert_as_on_screen(session, view):
    drawn = pd.concat([getattr(view, name) for name in SETS])
    points = session.scene["points"]
    assert sorted(drawn.index) == sorted(points["label"])
    for side in "rows", "columns":
        frame = pd.concat([getattr(view, side), getattr(view, f"supplementary_{side}")])
        at = [points["key"].index(key_of(side, label)) for label in frame.index]
        # The scene's coordinates are rounded for sending.
        np.testing.assert_allclose(frame, np.transpose(points["coords"])[at], atol=1e-5)


def store(app, session, frame, title="Table"):
    state = State(analysis=Analysis(title=title))
    record = open_dataset(
        app.server.extensions["spreadplot"], Dataset("table", frame), state, owner=None
    )
    return session.open(record.id)


@pytest.fixture
def worked(session):
    """Edits, every role, a flip, and moves of both sets in two scalings."""
    merge = {"kind": "merge", "side": "rows", "labels": ["Biology", "Agriculture"], "name": "Life"}
    count = {"kind": "count", "row": "Physics", "column": "1970", "value": 1500}
    session.example("doctorates").set("table.edits", [merge, count])
    session.set("table.rows", {"Economics": "excluded", "Sociology": "supplementary"})
    session.set("table.columns", {"1960": "supplementary", "1972": "outside"})
    session.do("flip", axis=1).do("move", keys=[key_of("rows", "Life")], delta=[0.05, 0.02])
    session.set("scaling", "column").do("move", keys=[key_of("columns", "1975")], delta=[0, 0.03])
    return session.do("flip", axis=0).set("scaling", "symbiplot")


@pytest.mark.slow
@pytest.mark.parametrize("most", [script.MOST_CELLS, 10])
def test_the_script_repeats_the_analysis(worked, tmp_path, monkeypatch, capsys, most):
    monkeypatch.setattr(script, "MOST_CELLS", most)
    assert_as_on_screen(worked, run_script(worked, tmp_path)["view"])
    assert "This is a revised map" in capsys.readouterr().out


@pytest.mark.slow
@pytest.mark.parametrize("most", [script.MOST_CELLS, 10])
def test_the_script_of_a_sparse_table(app, session, tmp_path, monkeypatch, most):
    monkeypatch.setattr(script, "MOST_CELLS", most)
    table = reference.table("nels").astype(float)
    table[table < 20] = 0
    frame = pd.DataFrame.sparse.from_spmatrix(sparse.csr_array(table), *table.axes).fillna(0.0)
    assert_as_on_screen(store(app, session, frame), run_script(session, tmp_path)["view"])


@pytest.mark.slow
def test_the_script_of_a_crosstab_and_of_added_points(session, tmp_path):
    session.upload((reference.FOLDER / "tables/wg93.csv").read_bytes()).set("method", "table")
    assert_as_on_screen(session, run_script(session, tmp_path)["view"])
    assert_as_on_screen(session.example("authors"), run_script(session, tmp_path)["view"])


def test_labels_are_never_code(app, session, tmp_path):
    store(app, session, awkward_table().astype(float), title=AWKWARD[12] + "\nraise SystemExit")
    session.set("table.rows", {AWKWARD[13]: "supplementary"})
    session.do("move", keys=[key_of("rows", AWKWARD[12])], delta=[0.1, 0.1])
    names = run_script(session, tmp_path)
    assert list(names["table"].index) == AWKWARD
    assert_as_on_screen(session, names["view"])
    assert export(session, "script").text.replace("\n", "").isprintable()


@pytest.mark.slow
def test_the_results_are_the_map_on_the_screen(worked):
    places = worked.places()
    for kind, read in (
        ("csv", pd.read_csv),
        ("xlsx", lambda file: pd.read_excel(file, "Points", engine="calamine")),
    ):
        points = read(io.BytesIO(export(worked, kind).data))
        expected = [places[str(label)] for label in points["Label"]]
        assert len(points) == len(places)
        np.testing.assert_allclose(points.filter(like="Revised map"), expected, atol=1e-5)


@pytest.mark.slow
def test_the_report_tells_what_was_done_and_follows_the_choices(worked):
    text = " ".join(export(worked, "txt").data.decode().split())
    assert "“Biology”, “Agriculture” merged into “Life”; “Physics” × “1970” set to 1,500" in text
    assert "Excluded rows: “Economics”." in text
    assert "subset is analysed" in text
    assert "Row profiles" in worked.post("report").json["html"]
    assert "Row profiles" not in worked.set("report.level", "brief").post("report").json["html"]
    assert "decimals can be at most 10" in worked.refusal("set", path="report.decimals", value=99)


@pytest.mark.slow
def test_a_table_without_dimensions_can_be_exported(session, tmp_path):
    session.upload(",a,b,c\nx,10,20,40\ny,20,40,80\nz,50,100,200\n")
    drawn = "preview", *FORMATS
    assert all(export(session, kind).data for kind in EXPORTS if kind not in drawn)
    assert all("nothing to map" in session.post(f"export/{kind}").json["error"] for kind in drawn)
    assert run_script(session, tmp_path)["fit"].n_dims == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("title", "name"),
    [
        ('../a"b\r\nSet-Cookie: x', "filename=a-b-Set-Cookie-x.spreadplot"),
        ("", "filename=analysis.spreadplot"),
        ("NUL", "filename=NUL-analysis.spreadplot"),
        ("café", "filename=cafe.spreadplot; filename*=UTF-8''caf%C3%A9.spreadplot"),
    ],
)
def test_the_file_name_is_safe(session, title, name):
    response = export(session.example("caithness").set("title", title), "project")
    assert response.headers["Content-Disposition"] == f"attachment; {name}"


def test_an_unknown_export_or_analysis_is_refused(session):
    assert session.example("caithness").post("export/doc").status_code == 404
    session.id = "nothing"
    assert session.post("export/csv").status_code == 404
