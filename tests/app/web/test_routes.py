import io
from typing import get_args

import numpy as np
import pytest
from spreadplot.model.analysis import Scaling
from spreadplot.scene.panels.map import SCALINGS
from spreadplot.settings import Settings
from spreadplot.web.server import create_app

import corrlib

TABLE = b",x,y,z\na,30,10,4\nb,10,30,9\nc,20,20,35\n"


def post(client, content):
    return client.post("/api/datasets", data={"file": (io.BytesIO(content), "table.csv")})


@pytest.mark.slow
def test_an_upload_gives_the_address_of_its_page(client):
    response = post(client, TABLE + b"d,0,0,0\n")
    assert response.status_code == 201
    assert response.json["kind"] == "table"
    assert "d" in response.json["notices"][0]["text"]
    assert client.get(response.json["url"]).status_code == 200
    assert client.get("/a/unknown").status_code == 404
    assert client.get("/healthz").status_code == 200


@pytest.mark.slow
def test_a_programs_upload_opens_anywhere_even_if_it_keeps_cookies(client, other_session):
    client.get("/")
    id = post(client, TABLE).json["url"].rpartition("/")[2]
    assert set(other_session.open(id).places()) == set("abcxyz")


@pytest.mark.slow
def test_bad_uploads_are_refused_in_words(client, tmp_path):
    negative = post(client, TABLE.replace(b"35", b"-35"))
    assert (negative.status_code, "D4" in negative.json["error"]) == (422, True)
    assert '"file"' in client.post("/api/datasets").json["error"]
    small = create_app(Settings(home=tmp_path, max_upload_mb=1)).server.test_client()
    large = post(small, b"1" * 2_000_000)
    assert (large.status_code, "1 MB" in large.json["error"]) == (413, True)


def test_the_app_offers_every_scaling_of_corrlib():
    assert get_args(Scaling) == tuple(SCALINGS) == corrlib.SCALINGS


@pytest.mark.slow
@pytest.mark.parametrize(
    "action",
    [
        {"type": "set", "path": "scaling", "value": "sideways"},
        {"type": "set", "path": "no.such.thing", "value": 1},
        {"type": "set", "path": "dims", "value": []},
        {"type": "toggle_dimension", "dim": 99},
        {"type": "move", "keys": ["r:a", "c:x"], "delta": [1, 1]},
        {"type": "move", "keys": ["r:nobody"], "delta": [1, 1]},
        {"type": "move", "keys": ["r:a"], "delta": [1e300, 1]},
        {"type": "unheard_of"},
    ],
)
def test_a_bad_action_is_refused_and_changes_nothing(session, action):
    before = session.upload(TABLE).analysis
    assert session.refusal(**action)
    assert session.open(session.id).analysis == before


@pytest.mark.slow
def test_a_stranger_cannot_change_an_analysis(session, other_session):
    before = session.upload(TABLE).analysis
    link = session.post("share").json["id"]
    other_session.open(link).set("scaling", "row")
    assert other_session.id not in (session.id, link)
    for id in session.id, link:
        other_session.client.post(f"/_ui/a/{id}/view", json={"view": {"selection": ["r:a"]}})
        other_session.client.post(f"/_ui/a/{id}/scene", json={"analysis": other_session.analysis})
        stored = session.client.get(f"/_ui/a/{id}").json
        assert (stored["analysis"], stored["view"]["selection"]) == (before, [])


@pytest.mark.slow
def test_a_drag_frame_is_the_scene_that_its_release_gives(session):
    session.example("nels").do("move", keys=["c:HS"], delta=[0.1, 0.1])
    move = {"keys": ["r:FARM", "r:MIL"], "delta": [0.2, -0.1]}
    frame = session.post("frame", action={"type": "move", **move}).json
    scene = session.do("move", **move).scene
    np.testing.assert_allclose(frame["coords"], scene["points"]["coords"], atol=1e-6)
    for name in "residuals", "scree":
        following = [each["y"] for each in scene["figures"][name]["layers"] if each["follows"]]
        np.testing.assert_allclose(following[0], frame["heights"][name], atol=1e-8)
    assert frame["explained"] == pytest.approx(scene["explained"])


@pytest.mark.slow
def test_a_large_table_sends_a_bounded_scene_and_says_so(session):
    counts = np.random.default_rng(0).poisson(20, (6000, 8))
    lines = [f"row {i},{','.join(map(str, row))}" for i, row in enumerate(counts)]
    scene = session.upload("\n".join([",a,b,c,d,e,f,g,h", *lines])).scene
    assert len(scene["points"]["key"]) == 5008
    assert "5,000 of 6,000 rows" in scene["note"]
    residuals = scene["figures"]["residuals"]
    assert "largest 1,500 of 48,000" in residuals["note"]
    [layer] = residuals["layers"]
    for (row, column), observed in zip(layer["points"], layer["values"]["Observed"], strict=True):
        labels = scene["points"]["label"]
        assert counts[int(labels[row][4:]), "abcdefgh".index(labels[column])] == observed
