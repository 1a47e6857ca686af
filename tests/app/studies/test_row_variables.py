"""What a file says beside its counts outlasts edits, the store, links and exports."""

import gzip
import io
import json
import sqlite3
import zipfile
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from spreadplot.exports.project import read_project, write_project
from spreadplot.intake.opening import open_dataset
from spreadplot.model.analysis import Analysis, first_analysis
from spreadplot.model.dataset import Dataset
from spreadplot.model.refusal import Refusal
from spreadplot.model.state import State
from spreadplot.settings import Settings
from spreadplot.web.server import create_app

import corrlib

from ..conftest import Session

SAMPLES = Path(__file__).parents[1]
COUNTS = pd.DataFrame(
    [[30, 10, 4, 7], [10, 30, 9, 12], [5, 6, 7, np.nan], [20, 20, 35, 3], [5, 9, 14, 40]],
    index=["a", "b", "later", "c", "d"],
    columns=["x", "y", "z", "young"],
    dtype=float,
)
VARIABLES = pd.DataFrame(
    {
        "Altitude": [410.5, 380, np.nan, -2, 95],
        "Soil": pd.Categorical(["=clay", "=clay", "sand", "sand", "secret peat"]),
    },
    index=COUNTS.index,
)
SITES = Dataset(
    "table",
    COUNTS,
    row_variables=VARIABLES,
    supplementary_rows=("later",),
    supplementary_columns=("young",),
)
ANSWERS = pd.DataFrame(
    {
        name: pd.Categorical(list(each * 10))
        for name, each in {"p": "aab", "q": "cdd", "r": "efe"}.items()
    }
).assign(age=np.arange(20.0, 50))
SURVEY = Dataset("cases", ANSWERS, active=("p", "q"), supplementary_columns=("r", "age"))


def state_of(dataset):
    return State(analysis=first_analysis(dataset, dataset.kind))


def assert_whole(found, dataset):
    pd.testing.assert_frame_equal(found.frame, dataset.frame)
    pd.testing.assert_frame_equal(found.row_variables, dataset.row_variables)
    assert found.supplementary_rows == dataset.supplementary_rows
    assert found.supplementary_columns == dataset.supplementary_columns


@pytest.fixture
def services(app):
    return app.server.extensions["spreadplot"]


@pytest.fixture
def sites(services, session):
    return session.open(open_dataset(services, SITES, state_of(SITES), owner=None).id)


def sheet(session):
    context = {"id": session.id, "analysis": session.analysis}
    return session.client.post("/_ui/data/sheet", json={"context": context}).json


def described(session):
    page = sheet(session)
    labels = page["rows"]["labels"]
    return {name: dict(zip(labels, each, strict=True)) for name, each in page["row_variables"]}


@pytest.mark.slow
def test_the_table_opens_with_its_roles_and_discarding_edits_returns_to_them(sites):
    alone = corrlib.ca(COUNTS.drop(index="later", columns="young"))
    places = np.array([sites.places()[label][0] for label in "abcd"])
    np.testing.assert_allclose(abs(places), abs(alone.rows.principal["dim1"]), atol=1e-5)
    assert sheet(sites)["values"][2] == [5, 6, 7, None]
    first = sites.analysis["table"]
    assert (first["rows"], first["columns"]) == (
        {"later": "supplementary"},
        {"young": "supplementary"},
    )
    assert "later" in sites.refusal("set_role", keys=["r:later"], role="active")
    assert sites.do("transpose").do("discard_edits").analysis["table"] == first


@pytest.mark.slow
def test_the_variables_follow_a_renaming_a_merge_and_a_transposition(sites, services):
    sites.do("rename", side="rows", label="c", name="C").do("merge", keys=["r:a", "r:b"])
    assert "differ in “Altitude”, so" in sites.message
    merged = {
        "Altitude": {"a + b": None, "later": None, "C": "-2", "d": "95"},
        "Soil": {"a + b": "=clay", "later": "sand", "C": "sand", "d": "secret peat"},
    }
    assert described(sites) == merged
    dataset_id = services.store.record(sites.id).dataset_id
    study = services.study(dataset_id, Analysis.model_validate(sites.analysis))
    assert study.row_variables().index.equals(study.counts().index)
    assert study.row_variables().dtypes.equals(VARIABLES.dtypes)
    assert "until you swap back" in sites.do("transpose").message
    assert described(sites) == {}
    sites.do("rename", side="columns", label="C", name="c").do("transpose")
    assert described(sites)["Altitude"]["c"] == "-2"


@pytest.mark.slow
def test_a_link_holds_the_variables_of_its_own_rows(sites, services, other_session):
    whole = sites.post("share").json
    assert "“Altitude”, “Soil”" in whole["included"][1]
    assert_whole(services.store.dataset(services.store.record(whole["id"]).dataset_id), SITES)
    link = sites.do("set_role", keys=["r:d"], role="excluded").post("share").json["id"]
    assert other_session.open(link).places() == sites.places()
    project = other_session.post("export/project").data
    assert b"secret" not in zipfile.ZipFile(io.BytesIO(project)).read("project.json")
    assert list(described(other_session.upload(project))["Soil"]) == ["a", "b", "later", "c"]
    swapped = sites.do("transpose").post("share").json
    assert (len(swapped["included"]), "“Soil”" in swapped["left_out"][-1]) == (1, True)
    assert described(other_session.open(swapped["id"]).do("transpose")) == {}


@pytest.mark.slow
def test_the_sorted_sheet_the_report_and_the_script(sites, tmp_path, monkeypatch):
    content = sites.post("export/sheet", view={"tabs": {"data-order": "1"}}).data
    cells = openpyxl.load_workbook(io.BytesIO(content)).active
    head, *lines = cells.values
    assert head[-2:] == ("Altitude (not analysed)", "Soil (not analysed)")
    found = {line[0]: line[-2:] for line in lines}
    assert (found["a"], found["later"]) == ((410.5, "=clay"), (None, "sand"))
    assert all(cell.data_type != "f" for line in cells for cell in line)
    assert "describe its rows, and are not analysed: “Altitude”" in sites.post("export/html").text
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sys.argv", ["script"])
    made = {}
    exec(sites.post("export/script").text, made)
    assert list(made["fit"].supplementary_rows.labels) == ["later"]


def test_a_survey_opens_with_its_supplementary_variables():
    variables = first_analysis(SURVEY, "").survey.variables
    assert (variables["r"].role, variables["r"].numeric) == ("supplementary", False)
    assert (variables["age"].role, variables["age"].numeric) == ("supplementary", True)


@pytest.mark.parametrize(("name", "dataset"), [("sites", SITES), ("answers", SURVEY)])
def test_projects_of_version_2_open_whole(name, dataset):
    sample = (SAMPLES / f"projects/{name}-2.spreadplot").read_bytes()
    for content in sample, write_project(dataset, state_of(dataset)):
        assert_whole(read_project(io.BytesIO(content), corrlib.Limits())[0], dataset)


@pytest.mark.slow
def test_a_store_with_datasets_of_format_2_opens_whole(tmp_path):
    content = gzip.decompress((SAMPLES / "stores/datasets-2.sqlite.gz").read_bytes())
    (tmp_path / "spreadplot.sqlite").write_bytes(content)
    with closing(sqlite3.connect(tmp_path / "spreadplot.sqlite")) as database:
        ids = dict(database.execute("SELECT title, id FROM records"))
    server = create_app(Settings(home=tmp_path)).server
    store = server.extensions["spreadplot"].store
    for dataset in SITES, SURVEY:
        assert_whole(store.dataset(store.record(ids[dataset.kind]).dataset_id), dataset)
        assert Session(server.test_client()).open(ids[dataset.kind]).places()


def redescribed(**changes):
    file = io.BytesIO()
    with zipfile.ZipFile(SAMPLES / "projects/sites-2.spreadplot") as old:
        manifest = json.loads(old.read("project.json"))
        manifest["data"] |= changes
        with zipfile.ZipFile(file, "w") as new:
            for name in old.namelist():
                new.writestr(name, json.dumps(manifest) if "json" in name else old.read(name))
    return file


ALTITUDE = {"name": "Altitude", "type": "number"}
SOIL = {"name": "Soil", "type": "category", "values": ["a", "b", "c"]}


@pytest.mark.parametrize(
    ("changes", "limits", "reason"),
    [
        ({"supplementary_rows": []}, {}, "damaged"),
        ({"supplementary_rows": ["later", "gone"]}, {}, "damaged"),
        ({"row_variables": [ALTITUDE, SOIL | {"name": "Altitude"}]}, {}, "damaged"),
        ({"row_variables": [ALTITUDE, SOIL | {"values": ["a"]}]}, {}, "damaged"),
        ({"row_variables": [SOIL]}, {}, "damaged"),
        ({}, {"max_cells": 29}, "29 cells"),
        ({}, {"max_columns": 1}, "1 variables"),
    ],
)
def test_the_new_parts_of_a_project_are_checked(changes, limits, reason):
    with pytest.raises(Refusal, match=reason):
        read_project(redescribed(**changes), corrlib.Limits(**limits))


@pytest.mark.slow
def test_a_notice_on_a_role_ends_when_the_user_changes_it(services, session):
    def notice(text, **roles):
        way = corrlib.Alternative(label="Change it", options={"roles": roles})
        return corrlib.Notice(text=text, alternatives=(way,))

    def texts():
        return {each["text"] for each in session.scene["notices"]} & {"On r.", "On age."}

    notices = notice("On r.", question=[2], ignored=["p"]), notice("On age.", question=["age"])
    dataset = replace(
        SURVEY,
        supplementary_columns=("r",),
        notices=notices,
        headers={2: "r"},
        options={"roles": {"ignored": ["p"]}},
    )
    id = open_dataset(services, dataset, state_of(dataset), owner=None).id
    assert services.store.dataset(services.store.record(id).dataset_id).headers == {2: "r"}
    session.open(id)
    assert texts() == {"On r.", "On age."}
    session.do("variable_role", variable="r", role="active")
    assert texts() == {"On age."}
    session.do("variable_role", variable="age", role="supplementary")
    assert texts() == set()
