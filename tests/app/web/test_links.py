"""What links hold, and how links and analyses are listed and ended."""

import io
import json
import zipfile
from datetime import UTC, datetime, timedelta

import numpy as np
import pandas as pd
import pytest
from spreadplot.cli import main
from spreadplot.storage.store import Dataset, NotFound

from ..conftest import Session

TABLE = ",x,y,z,w\na,30,10,4,7\nb,10,30,9,12\nc,20,20,35,3\nd,5,9,14,40\nSecret,8,1,22,6\n"


@pytest.fixture
def services(app):
    return app.server.extensions["spreadplot"]


def survey():
    random = np.random.default_rng(0)
    columns = {name: random.choice(["yes", "no", "maybe"], 60) for name in ("A", "B", "C", "D")}
    columns["Secret"] = random.choice(["ill", "well"], 60)
    return pd.DataFrame({"id": [f"P{n:03}" for n in range(60)], **columns}).to_csv(index=False)


def listed(session):
    return {entry["id"]: entry for entry in session.client.get("/_ui/library").json["entries"]}


def manage(session, id, operation, **body):
    return session.client.post(f"/_ui/library/{id}/{operation}", json=body)


def received(services, session):
    """The stored data, and all else that a recipient can get as text."""
    record = services.store.record(session.id)
    dataset = services.store.dataset(record.dataset_id)
    with zipfile.ZipFile(io.BytesIO(session.post("export/project").data)) as project:
        manifests = [project.read(name) for name in project.namelist() if name.endswith(".json")]
    page = session.client.get(f"/_ui/a/{session.id}").text
    return dataset.frame, f"{page} {manifests} {dataset.notices} {dataset.frame.to_csv()}"


def assert_same_picture(sender, recipient):
    for part in "coords", "mass", "contribution":
        sent, got = (np.array(who.scene["points"][part], float) for who in (sender, recipient))
        np.testing.assert_allclose(got, sent, atol=1e-9)
    assert recipient.scene["axes"] == sender.scene["axes"]
    assert recipient.scene["style"]["color"] == sender.scene["style"]["color"]


@pytest.mark.slow
def test_a_link_holds_the_table_as_edited_and_nothing_excluded(services, session, other_session):
    session.upload(TABLE)
    session.analysis["table"] |= {
        "edits": [
            {"kind": "append", "side": "rows", "labels": ["e"], "across": [*"xyzw"]}
            | {"values": [[1, 2, 3, 4]]},
            {"kind": "append", "side": "columns", "labels": ["v"], "across": [*"abcd", "Secret"]}
            | {"values": [[4, 3, 2, 1, 9]]},
            {"kind": "count", "row": "a", "column": "x", "value": 31},
            {"kind": "merge", "side": "columns", "labels": ["z", "w"], "name": "rest"},
        ],
        "rows": {"Secret": "excluded", "e": "supplementary"},
        "columns": {"v": "supplementary"},
    }
    session.do("move", keys=["r:a"], delta=[0.1, 0.1])
    view = {"selection": ["r:Secret", "r:b"], "zooms": [[0, 1, 0, 1]]}
    view["frame"] = session.scene["frame"]
    link = session.post("share", view=view, with_selection=True).json
    assert "“Secret”" in link["left_out"][0]
    assert_same_picture(session, other_session.open(link["id"]))
    frame, text = received(services, other_session)
    assert "Secret" not in text
    assert frame.loc["a"].to_dict() == {"x": 31, "y": 10, "rest": 11, "v": 4}
    stored = services.store.record(link["id"]).state["view"]
    assert (stored["selection"], stored["frame"]) == (["r:b"], other_session.scene["frame"])
    other_session.upload(other_session.post("export/project").data, "sent.spreadplot")
    assert_same_picture(session, other_session)


@pytest.mark.slow
def test_a_sparse_table_stays_sparse_in_a_link(services, session, other_session):
    counts = pd.read_csv(io.StringIO(TABLE.replace(",4,", ",0,")), index_col=0).astype(float)
    dataset = Dataset("table", counts.astype(pd.SparseDtype(float, 0)))
    table = {"rows": {"Secret": "excluded"}, "edits": []}
    state = {"analysis": {"table": table}}
    session.open(services.store.create(dataset, kind="link", title="", state=state, owner=None).id)
    assert_same_picture(session, other_session.open(session.post("share").json["id"]))
    frame, text = received(services, other_session)
    assert (isinstance(frame.dtypes.iloc[0], pd.SparseDtype), "Secret" in text) == (True, False)


@pytest.mark.slow
def test_a_link_does_not_quote_what_the_reader_set_aside(services, session, other_session):
    session.upload("Secret draft\n\n" + TABLE.replace("Secret", "e"))
    assert "Secret" in json.dumps(session.scene["notices"])
    other_session.open(session.post("share").json["id"])
    assert "Secret" not in received(services, other_session)[1]


@pytest.mark.slow
def test_a_survey_link_holds_the_used_columns_and_ids_on_request(services, session, other_session):
    session.upload(survey())
    for name in "D", "Secret":
        session.analysis["survey"]["variables"][name]["role"] = "ignored"
    session.set("display.color_by", "D")
    view = {"selection": ["r:P004"]}
    for with_ids, first, key in (False, [], "r:5"), (True, ["id"], "r:P004"):
        link = session.post("share", view=view, with_selection=True, with_ids=with_ids).json
        assert (link["identifier"], link["left_out"]) == ("id", ["1 unused column: “Secret”"])
        assert_same_picture(session, other_session.open(link["id"]))
        frame, text = received(services, other_session)
        assert list(frame) == [*first, *"ABCD"]
        assert ("Secret" in text, "P004" in text) == (False, with_ids)
        assert services.store.record(link["id"]).state["view"]["selection"] == [key]


@pytest.mark.slow
def test_a_link_to_two_crossed_variables_holds_only_their_table(services, session, other_session):
    session.upload(survey()).set("method", "table")
    assert_same_picture(session, other_session.open(session.post("share").json["id"]))
    frame, text = received(services, other_session)
    assert (frame.shape, frame.sum().sum()) == ((3, 3), 60)
    assert ("Secret" in text, "P004" in text) == (False, False)


@pytest.mark.slow
def test_nothing_new_is_stored_when_nothing_changed(services, session, other_session):
    link = session.upload(survey()).post("share").json["id"]
    assert session.post("share").json["id"] == link
    assert other_session.open(link).post("share").json["id"] == link
    others = [session.post("share", separate=True), session.set("scaling", "row").post("share")]
    ids = {link, *(each.json["id"] for each in others)}
    assert len(ids) == 3
    assert len({services.store.record(id).dataset_id for id in ids}) == 1


@pytest.mark.slow
def test_only_the_owner_lists_and_manages(session, other_session, client):
    link = session.upload(TABLE).post("share").json["id"]
    assert set(listed(session)) == {session.id, link}
    assert listed(other_session) == {}
    assert client.get("/_ui/library").json["entries"] == []
    for id in session.id, link:
        for operation, body in {"rename": {"title": "x"}, "expiry": {"expires": None}}.items():
            assert manage(other_session, id, operation, **body).status_code == 403
        assert manage(other_session, id, "delete").status_code == 403
        assert client.post(f"/_ui/library/{id}/delete").status_code == 403
        manage(session, id, "rename", title="For Ann")
        assert listed(session)[id]["title"] == "For Ann"
    assert session.open(session.id).scene["title"] == "For Ann"
    assert other_session.open(link).scene["title"] == "table"


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["revoke", "delete", "expire"])
def test_the_end_of_a_link_ends_the_copies_made_from_it(services, session, other_session, ending):
    link = session.upload(TABLE).post("share").json["id"]
    copy = other_session.open(link).set("scaling", "row").id
    assert "only as long as the link" in other_session.message
    onward = other_session.post("share").json["id"]
    assert [entry["borrowed"] for entry in listed(other_session).values()] == [True, True]
    if ending == "expire":
        services.store.lineage.expire(link, datetime.now(UTC) - timedelta(seconds=1))
    else:
        manage(session, link if ending == "revoke" else session.id, "delete")
    for id in link, copy, onward:
        with pytest.raises(NotFound):
            services.store.record(id)
    assert "expired or was withdrawn" in other_session.refusal("set", path="title", value="x")
    assert listed(other_session) == {}
    assert list(listed(session)) == ([] if ending == "delete" else [session.id])


@pytest.mark.slow
def test_an_expiry_is_in_the_future_and_can_be_lifted(session, other_session):
    link = session.upload(TABLE).post("share").json
    assert link["expires"] is None
    for bad in "2001-01-01T00:00:00Z", "9999-12-31T23:59:59-12:00", "2900-01-01T00:00:00", "soon":
        assert manage(session, link["id"], "expiry", expires=bad).status_code in (400, 422)
    copy = other_session.open(link["id"]).set("scaling", "row").id
    for expires in "2900-01-01T00:00:00Z", None:
        manage(session, link["id"], "expiry", expires=expires)
        assert listed(other_session)[copy]["expires"] == expires


@pytest.mark.slow
def test_deleting_leaves_no_trace_on_disk_and_spares_the_rest(services, session, other_session):
    def traces():
        files = [path for path in services.settings.home.rglob("*") if path.is_file()]
        # SQLite's locks would be dropped by closing its files here, so none may be held.
        services.store.close()
        return [path.name for path in files if path.exists() and b"Secret" in path.read_bytes()]

    other_session.example("caithness")
    session.upload(TABLE).set("title", "Secret").post("share")
    dataset_id = services.store.record(session.id).dataset_id
    assert len(traces()) > 1
    manage(session, session.id, "delete")
    log = services.settings.home / "spreadplot.sqlite-wal"
    assert log.stat().st_size == 0
    assert traces() == []
    with pytest.raises(NotFound):
        services.dataset(dataset_id)
    other_session.open(other_session.id)


@pytest.mark.slow
def test_whoever_runs_the_server_can_recover_and_delete(app, session, capsys, monkeypatch):
    monkeypatch.setenv("SPREADPLOT_HOME", str(app.server.extensions["spreadplot"].settings.home))
    address = f"https://plots.example/a/{session.upload(TABLE).set('scaling', 'row').id}"
    assert main(["recover", address]) == 0
    recovered = capsys.readouterr().out.strip().removeprefix("https://plots.example/a/")
    assert Session(app.server.test_client()).open(recovered).analysis == session.analysis
    assert [main(["delete", address]) for _ in range(2)] == [0, 1]
    assert session.client.get(f"/a/{recovered}").status_code == 404
