"""A figure is what the screen shows, whichever way it leaves the app."""

import html
import io
import json
import time

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from spreadplot.exports import EXPORTS, sheet
from spreadplot.exports.figures import PICTURES, figure_of
from spreadplot.model.analysis import Analysis
from spreadplot.model.figure_choices import LABEL_PIXELS
from spreadplot.model.state import View

import corrlib
from tests import reference
from tests.labels import AWKWARD, awkward_table

from .test_exports import export, run_script, store

pytestmark = pytest.mark.slow
SURVEY = (reference.FOLDER / "tables/wg93.csv").read_bytes()


def study_in(app, session):
    services = app.server.extensions["spreadplot"]
    dataset_id = services.store.record(session.id).dataset_id
    return services.study(dataset_id, Analysis(**session.analysis))


def assert_marks_as_on_screen(app, session):
    figure = figure_of(study_in(app, session), View())
    layers = [each for each in figure.chart.layers if each.kind == "marks" and each.text]
    style, (xs, ys, *_) = session.scene["style"], session.scene["points"]["coords"]
    drawn = np.hstack([[layer.x, layer.y] for layer in layers]).T
    looks = [look for layer in layers for look in zip(layer.color, layer.glyph, strict=True)]
    assert len(drawn) == len(xs)
    for x, y, *look in zip(xs, ys, style["color"], style["glyph"], strict=True):
        # Respondents who answered alike share a place.
        there = np.flatnonzero(np.abs(drawn - (x, y)).max(axis=1) < 1e-5)
        assert tuple(look) in {looks[at] for at in there}


def assert_the_script_saves_the_same(session, folder, **view):
    run_script(session, folder, view=view)
    assert (folder / "analysis-map.svg").read_bytes() == export(session, "svg", view=view).data


def group(name, keys, **look):
    return {"name": name, "keys": keys, "color": "#aa3377", "glyph": "star"} | look


def test_a_table_with_awkward_labels(app, session, tmp_path):
    store(app, session, awkward_table().astype(float)).do("flip", axis=0)
    keys = session.scene["points"]["key"]
    labels = {
        keys[0]: {"text": AWKWARD[12]},
        keys[1]: {"shown": False},
        keys[-1]: {"offset": [23, 0]},
    }
    groups = [group(AWKWARD[10], keys[11:14], hull=True), group("Cluster 1", keys[-2:], glyph=None)]
    marking = {"labels": labels, "groups": groups, "set_names": {"rows": AWKWARD[8]}}
    session.set("marking", marking).set("figure.title", AWKWARD[12])
    assert_marks_as_on_screen(app, session)
    for path, value in {
        "table.rows": {AWKWARD[3]: "supplementary"},
        "clusters.side": "rows",
        "display.stretched": "columns",
        "display.join": "columns",
        "display.labels": 6,
        "stability.replicates": 50,
        "stability.ellipses": True,
    }.items():
        session.set(path, value)
    assert_marks_as_on_screen(app, session)
    assert_the_script_saves_the_same(session, tmp_path)
    assert_marks_as_on_screen(app, session.set("display.color", "quality"))
    session.do("move", keys=keys[:1], delta=[0.1, 0]).set("display.fade", True)
    view = {"zooms": [[-0.3, 0.3, -0.3, 0.3]], "hidden": ["columns"]}
    assert_the_script_saves_the_same(session, tmp_path, **view)


def test_a_survey(app, session, tmp_path):
    session.upload(SURVEY).set("stability.survey_band", False)
    assert_marks_as_on_screen(app, session)
    assert_marks_as_on_screen(app, session.set("display.color_by", "A"))
    keys = session.scene["points"]["key"]
    session.set("marking.groups", [group("Mine", [keys[7], keys[-1]])])
    assert_marks_as_on_screen(app, session)
    assert_the_script_saves_the_same(session, tmp_path)
    session.set("display.respondents", "profiles").set("clusters.side", "columns")
    assert_the_script_saves_the_same(session, tmp_path)
    notices = json.loads(export(session, "preview").data)["notices"]
    assert any("answer pattern" in text for text in notices)


def test_a_grid_question_goes_by_its_whole_item(app, session):
    item, question = "Opening hours at the weekend", "How often do you come to the library?"
    names = {"A": f"How satisfied are you? [{item}]", "B": question}
    cases = reference.table("wg93").rename(columns=names)
    figure = figure_of(study_in(app, session.upload(cases.to_csv())), View())
    assert {f"{item}: 1", f"{question}: 1", "C: 1"} <= set(figure.chart.layers[-1].text)


def test_labels_follow_the_screen_and_the_selection_changes_nothing(app, session):
    def labels(**view):
        layer = figure_of(study_in(app, session), View(**view)).chart.layers[-1]
        return dict(zip(layer.text, layer.offsets, strict=True))

    edit = {"offset": [2 * LABEL_PIXELS, LABEL_PIXELS]}
    session.example("doctorates").set("marking.labels", {"r:Chemistry": edit})
    assert labels()["Chemistry"] == (2, -1)
    session.do("flip", axis=0)
    assert labels()["Chemistry"] == (-2, -1)
    for choice, side in (5, None), ("above_average", None), (3, "rows"), (0, None):
        study = study_in(app, session.set("display.labels", choice).set("display.label_set", side))
        assert set(labels()) == {study.point_labels[n] for n in study.labelled_points()}
    selected = export(session, "svg", view={"selection": ["r:Biology"]})
    assert selected.data == export(session, "svg").data


def test_the_report_has_the_prepared_map(session):
    session.example("doctorates").set("marking.labels", {"r:Biology": {"text": "<Life>"}})
    for page in session.post("report").json["html"], export(session, "html").text:
        assert html.escape("<Life>") in page
    assert "&lt;Life" not in session.post("report", view={"hidden": ["rows"]}).json["html"]
    assert "not installed here" in session.set("figure.font", "Absent").post("report").json["html"]


def test_every_picture_that_applies_is_drawn(session):
    seen = set()
    for content in (reference.FOLDER / "tables/occupational_status.csv").read_bytes(), SURVEY:
        flags = session.upload(content).set("clusters.side", "columns").scene["flags"]
        for name, picture in PICTURES.items():
            answer = session.post("export/svg", view={"tabs": {"figure": name}})
            assert answer.status_code == (200 if picture.when in ("", *flags) else 422), name
            if answer.status_code == 200:
                assert b"nan" not in answer.data
                seen.add(name)
    assert seen == set(PICTURES)


def test_a_large_picture_is_a_job_and_a_huge_one_is_refused(app, session):
    study = study_in(app, session.example("doctorates"))
    assert not EXPORTS["png"].is_long(study, View())
    session.set("figure.dpi", 1200).set("figure.height_mm", 50)
    ticket = {"page": "a", "key": ""}
    while (answer := session.post("export/png", ticket=ticket)).status_code == 202:
        ticket["key"] = answer.json["key"]
        time.sleep(0.1)
    assert ticket["key"]
    assert Image.open(io.BytesIO(answer.data)).width == round(174 / 25.4 * 1200)
    session.set("figure.width_mm", 1200).set("figure.height_mm", 1200)
    assert "too many" in session.post("export/png").json["error"]
    assert export(session, "preview").status_code == 200


def test_a_stranger_gets_no_figure(session, other_session):
    other_session.id, other_session.analysis = session.example("doctorates").id, session.analysis
    assert {other_session.post(f"export/{kind}").status_code for kind in EXPORTS} == {403}


def test_the_sheet_has_every_page_in_order(app, session, monkeypatch):
    labels = [*AWKWARD[:13], *(f"grave {n}" for n in range(200))]
    counts = np.random.default_rng(0).poisson(4, (len(labels), 52)).astype(float)
    table = pd.DataFrame(counts, labels, [f"{n:03}" for n in range(52)])
    store(app, session, table).set("table.rows", {"grave 0": "excluded"})
    fit = corrlib.ca(table.drop(index="grave 0"))
    rows, columns = (each.principal["dim2"].sort_values() for each in (fit.rows, fit.columns))

    def read(**tabs):
        content = export(session, "sheet", view={"tabs": tabs}).data
        return pd.read_excel(io.BytesIO(content), index_col=0, engine="calamine")

    saved = read(**{"data-order": "2"})
    assert list(saved.index[: len(labels)]) == [*rows.index, "grave 0"]
    assert list(saved.columns[:52]) == list(columns.index)
    np.testing.assert_array_equal(saved.loc[table.index, table.columns], table)
    np.testing.assert_allclose(saved.loc[rows.index, "Dim 2"], rows, atol=1e-9)
    np.testing.assert_allclose(saved.loc["Dim 2", columns.index].astype(float), columns, atol=1e-9)
    assert saved.loc["grave 0", "Role"] == "excluded"
    profiles = read(data="row_profiles")
    assert list(profiles.index[:13]) == labels[:13]
    np.testing.assert_allclose(profiles.iloc[0, :52].astype(float), counts[0] / counts[0].sum())
    monkeypatch.setattr(sheet, "MOST_CELLS", 100)
    assert "213 rows" in session.post("export/sheet").json["error"]
