"""Project files open elsewhere, for ever, and a damaged one is refused with a reason."""

import gzip
import io
import json
import sqlite3
import tracemalloc
import zipfile
from contextlib import closing
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from spreadplot.exports.project import read_project, write_project
from spreadplot.intake.opening import dataset_of, open_path
from spreadplot.model.analysis import Analysis
from spreadplot.model.dataset import Dataset
from spreadplot.model.refusal import Refusal
from spreadplot.model.state import State
from spreadplot.settings import Settings
from spreadplot.web.server import create_app

import corrlib
from tests import reference
from tests.labels import awkward_table

from ..conftest import Session

SAMPLES = Path(__file__).parents[1] / "projects"
STATE = State(analysis=Analysis())


def read(content, **limits):
    return read_project(io.BytesIO(content), corrlib.Limits(**limits))[0]


def repacked(name="doctorates", *, method=zipfile.ZIP_DEFLATED, change=None, **members):
    file = io.BytesIO()
    with zipfile.ZipFile(SAMPLES / f"{name}-1.spreadplot") as old:
        manifest = json.loads(old.read("project.json"))
        (change or len)(manifest)
        members["project.json"] = json.dumps(manifest)
        with zipfile.ZipFile(file, "w", method) as new:
            for member in old.namelist():
                new.writestr(member, members.get(member) or old.read(member))
    return file.getvalue()


@pytest.mark.slow
def test_a_project_opens_on_another_installation(session, tmp_path):
    session.example("authors").do("flip", axis=0).set("report.decimals", 5)
    key = session.scene["points"]["key"][0]
    session.do("move", keys=[key], delta=[0.02, 0.01])
    content = session.post("export/project", view={"selection": [key]}).data
    app = create_app(Settings(home=tmp_path / "elsewhere"))
    other = Session(app.server.test_client()).upload(content, "renamed.bin")
    assert other.analysis == session.analysis
    np.testing.assert_allclose(
        other.scene["points"]["coords"], session.scene["points"]["coords"], atol=1e-9
    )
    assert other.client.get(f"/_ui/a/{other.id}").json["view"]["selection"] == [key]

    (tmp_path / "a.spreadplot").write_bytes(content)
    page = open_path(app.server.extensions["spreadplot"], tmp_path / "a.spreadplot")
    assert other.open(page.removeprefix("/a/")).analysis == session.analysis


def test_the_samples_of_version_1_still_open(session):
    session.upload((SAMPLES / "doctorates-1.spreadplot").read_bytes())
    assert session.analysis["report"]["level"] == "detailed"
    expected = reference.peer("ca_doctorates")["results"]["row_principal"].iloc[:, :2]
    places = session.places()
    signs = np.sign(places["Life"][:2]) * np.sign(expected.loc["Biology"])
    np.testing.assert_allclose(places["Life"][:2], expected.loc["Biology"] * signs, atol=1e-5)
    moved = expected.loc["Physics"] * signs + [0.05, -0.02]
    np.testing.assert_allclose(places["Physics"][:2], moved, atol=1e-5)

    content = (SAMPLES / "wg93-1.spreadplot").read_bytes()
    assert session.upload(content).analysis["scaling"] == "row"
    assert session.analysis["table"]["rows"] == {"5": "supplementary"}
    survey = pd.read_csv(reference.FOLDER / "tables/wg93.csv", dtype=str)
    assert list(read(content).frame["A"]) == list(survey["A"])


@pytest.mark.slow
def test_the_links_of_version_1_show_what_its_projects_show(session, tmp_path):
    frozen = SAMPLES.with_name("stores") / "links-1.sqlite.gz"
    (tmp_path / "spreadplot.sqlite").write_bytes(gzip.decompress(frozen.read_bytes()))
    with closing(sqlite3.connect(tmp_path / "spreadplot.sqlite")) as database:
        links = dict(database.execute("SELECT title, id FROM records WHERE kind = 'link'"))
    assert set(links) == {"doctorates", "survey", "wg93"}
    visitor = Session(create_app(Settings(home=tmp_path)).server.test_client())
    for name, id in links.items():
        project = session.upload((SAMPLES / f"{name}-1.spreadplot").read_bytes()).scene["points"]
        np.testing.assert_allclose(
            visitor.open(id).scene["points"]["coords"], project["coords"], atol=1e-6
        )

    survey = visitor.open(links["survey"])
    assert {"Smoke: Heavy + Regul", "Pulse: ≤ 66", "Sex: Male"} <= set(survey.places())
    assert survey.analysis["survey"]["variables"]["Clap"]["passive"] == ["(missing)"]
    assert survey.analysis["stability"]["ellipses"]


def test_data_come_back_exactly():
    table = (awkward_table() / 7).rename_axis(index="Who")
    gaps = table.where(table > 3, 0)
    thin = pd.DataFrame.sparse.from_spmatrix(sparse.csr_array(gaps), *table.axes).fillna(0.0)
    cases = dataset_of(corrlib.read(reference.FOLDER / "tables/survey.csv"))
    mixed = pd.DataFrame(
        {"n": [1.5, np.nan], "t": ["x", None], "o": pd.Categorical([None, "b"], ["b", "a"], True)}
    )
    notices = (corrlib.Notice(text="Guessed.", needs_confirmation=True),)
    for dataset in (
        Dataset("table", table, is_counts=False, notices=notices),
        Dataset("table", thin),
        cases,
        Dataset("cases", mixed, active=("o",), weight="n", identifier="t"),
    ):
        back = read(write_project(dataset, STATE))
        pd.testing.assert_frame_equal(back.frame, dataset.frame, check_exact=True)
        for name in "kind", "active", "weight", "identifier", "is_counts":
            assert getattr(back, name) == getattr(dataset, name)
        assert list(map(str, back.notices)) == list(map(str, dataset.notices))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: repacked()[:400], "damaged or incomplete"),
        (lambda: repacked(values=b"short"), "damaged or incomplete"),
        (lambda: repacked(values=np.full(96, -1.0).tobytes()), "damaged or incomplete"),
        (lambda: repacked(method=zipfile.ZIP_BZIP2), "damaged or incomplete"),
        (lambda: repacked(change=lambda m: m["data"].update(sparse=True)), "damaged"),
        (lambda: repacked(change=lambda m: m["data"].update(rows=["a"] * 12)), "damaged"),
        (lambda: repacked(change=lambda m: m.update(version=3, data=0)), "Upgrade"),
        (lambda: repacked(change=lambda m: m["state"]["analysis"].update(x=1)), "state.analysis.x"),
        (lambda: repacked("wg93", change=lambda m: m["data"].update(count=10**12)), "limit"),
        (lambda: repacked("wg93", change=lambda m: m["data"].update(weight="?")), "damaged"),
    ],
)
def test_a_bad_project_is_refused_on_both_ways_in(client, make, reason):
    client.get("/")
    direct = client.post("/api/datasets", data={"file": (io.BytesIO(make()), "a.spreadplot")})
    kept = client.post("/_ui/uploads", data={"file": (io.BytesIO(make()), "a.spreadplot")})
    for response in direct, client.post(f"/_ui/uploads/{kept.json['id']}/read", json={}):
        assert 400 <= response.status_code < 500
        assert reason in response.json["error"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: repacked(values=bytes(20_000_000)), "damaged"),
        (lambda: repacked(values=bytes(70_000_000)), "bytes when unpacked"),
        (lambda: repacked(change=lambda m: m.update(state=[0] * 3_000_000)), "labels and settings"),
        (lambda: repacked(change=lambda m: m.update(state="w" * 25_000_000)), "bytes of labels"),
    ],
)
def test_a_swollen_project_is_refused_before_it_is_unpacked(make, reason, monkeypatch):
    content, sizes, unpack = make(), [], zipfile.ZipExtFile.read
    monkeypatch.setattr(
        zipfile.ZipExtFile, "read", lambda file, size: sizes.append(size) or unpack(file, size)
    )
    with pytest.raises(Refusal, match=reason):
        read(content)
    assert sum(sizes) < 3e6


def test_the_most_repetitive_project_that_we_write_still_opens(monkeypatch):
    monkeypatch.setattr("spreadplot.exports.project.FLOOR", 1)
    monkeypatch.setattr("spreadplot.exports.project.MANIFEST_VALUES", 1)
    labels = [f'"a,b,c,d,e,[f,g,h,i,j,k,l,m\\" {i}' for i in range(1000)]
    frame = pd.DataFrame(np.eye(1000), labels, labels)
    assert read(write_project(Dataset("table", frame), STATE)).frame.equals(frame)


def test_unpacking_is_bounded_even_if_the_zip_understates_a_size():
    size = 30_000_000
    content = repacked(values=bytes(size))
    with pytest.raises(Refusal, match="limit of 1,000,000 bytes"):
        read(content, max_unpacked_bytes=10**6)
    understated = content.replace(size.to_bytes(4, "little"), (768).to_bytes(4, "little"))
    tracemalloc.start()
    with pytest.raises(Refusal, match="damaged"):
        read(understated, max_unpacked_bytes=10**6)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < size / 10
