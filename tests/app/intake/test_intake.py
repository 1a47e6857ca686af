"""Files on their way in, through the public route and through those of the page."""

import io
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
import sqlalchemy as sa
from spreadplot.intake import opening as intake
from spreadplot.model.analysis import first_analysis
from spreadplot.settings import Settings
from spreadplot.storage.store import NotFound, Store, schema
from spreadplot.storage.store.errors import StoreFull
from spreadplot.web.server import create_app

import corrlib
from tests.corrlib.read.helpers import EXPECTED, INPUTS

TABLE = b",x,y,z\na,30,10,4\nb,10,30,9\nc,20,20,35\n"
WITH_TOTAL = TABLE + b"Total,60,60,48\n"
UNSURE = (INPUTS / "total_does_not_add_up.csv").read_bytes()


@pytest.fixture
def store(app):
    return app.server.extensions["spreadplot"].store


def post(client, content, route="/api/datasets"):
    return client.post(route, data={"file": (io.BytesIO(content), "My file.csv")})


def send(session, content):
    return f"/_ui/uploads/{post(session.client, content, '/_ui/uploads').json['id']}"


def read(session, path, confirmed=False, **options):
    return session.client.post(f"{path}/read", json={"options": options, "confirmed": confirmed})


def stored_files(store):
    with store._database.reading() as connection:
        return connection.scalar(sa.select(sa.func.count()).select_from(schema.blobs))


def labels(session):
    return set(session.scene["points"]["label"])


@pytest.mark.slow
@pytest.mark.parametrize("name", EXPECTED)
def test_every_sample_has_its_outcome_by_both_ways_in(session, store, name):
    content, expected = (INPUTS / name).read_bytes(), EXPECTED[name]
    public, own = post(session.client, content), read(session, send(session, content)).json
    if expected["kind"] == "ambiguous":
        assert public.json["notices"][0]["needs_confirmation"]
        assert own["preview"]["notices"][0]["needs_confirmation"]
        assert session.open(public.json["url"][3:]).scene["notices"][0]["needs_confirmation"]
    elif expected["kind"] in ("table", "cases"):
        assert (public.status_code, public.json["kind"]) == (201, expected["kind"])
        if expected.get("may_ask") and "preview" in own:
            own = read(session, send(session, content), confirmed=True).json
        for id in public.json["url"][3:], own["id"]:
            dataset = store.dataset(store.record(id).dataset_id)
            frame = dataset.frame
            session.open(id)
            if expected["kind"] == "cases":
                assert len(frame) == expected["n"]
            else:
                np.testing.assert_array_equal(frame, np.array(expected["counts"], dtype=float))
                if "row_variables" in expected:
                    assert list(dataset.row_variables) == expected["row_variables"]
                for side in "rows", "columns":
                    declared = expected.get(f"supplementary_{side}", [])
                    assert session.analysis["table"][side] == dict.fromkeys(
                        declared, "supplementary"
                    )
                assert labels(session) == {*expected["rows"], *expected["columns"]}
    else:
        problem, grid = own["preview"]["problem"], own["preview"]["grid"]
        assert (public.status_code, public.json["error"]) == (422, problem["text"])
        assert problem["cells"][0][0] in grid["lines"]


@pytest.mark.slow
@pytest.mark.parametrize("name", EXPECTED)
def test_every_alternative_on_offer_opens_or_explains(session, name):
    path = send(session, (INPUTS / name).read_bytes())
    preview = session.client.post(f"{path}/preview", json={}).json["preview"]
    assert preview["grid"]["cells"]
    for notice in filter(None, [preview["problem"], *preview["notices"]]):
        for other in notice["alternatives"]:
            answer = read(session, path, True, **other["options"]).json
            assert session.open(answer["id"]) if "id" in answer else answer["preview"]["problem"]


def test_a_reading_that_the_analysis_refuses_is_not_stored(session, store):
    # Everyone who answered one question skipped the other, so there is nothing to cross.
    content = b"pet,home\n" + b"cat,\ndog,\n,flat\n,house\n" * 10
    assert corrlib.read(io.BytesIO(content)).kind == "cases"
    response = post(session.client, content)
    assert (response.status_code, stored_files(store)) == (422, 0)
    preview = read(session, send(session, content), True).json["preview"]
    assert preview["problem"]["text"] == response.json["error"]


@pytest.mark.slow
@pytest.mark.parametrize("content", [b"", b"%PDF-1.7 ...", bytes(range(256)) * 9, b"PK\x03\x04"])
def test_a_file_without_cells_gets_a_message(session, content):
    preview = read(session, send(session, content)).json["preview"]
    assert preview["grid"] is None
    assert preview["problem"]["text"] == post(session.client, content).json["error"]


@pytest.mark.slow
def test_a_bad_cell_far_down_is_shown_with_ways_round_it(session):
    lines = [f"r{i},{i % 7 + 1},{'n/a' if i == 300 else i % 5},{i % 3 + 2}" for i in range(400)]
    path = send(session, "\n".join([",x,y,z", *lines]).encode())
    preview = read(session, path).json["preview"]
    grid, problem = preview["grid"], preview["problem"]
    assert problem["cells"] == [[301, 2]]
    assert grid["cells"][grid["lines"].index(301)][2] == "n/a"
    found = {}
    for way in problem["alternatives"]:
        session.open(read(session, path, True, **way["options"]).json["id"])
        found[way["label"]] = {"r300", "y"} & labels(session)
    assert found == {
        "Leave out this line": {"y"},
        "Leave out this column": {"r300"},
        "Read 'n/a' as zero": {"r300", "y"},
    }


@pytest.mark.slow
def test_reading_again_makes_a_new_analysis_and_builds_on_earlier_overrides(session, store):
    first = session.upload(WITH_TOTAL).set("title", "Mine").id
    [keep] = session.scene["notices"][0]["alternatives"]
    session.open(read(session, f"/_ui/a/{first}", **keep["options"]).json["id"])
    assert (session.scene["title"], "Total" in labels(session)) == ("Mine", True)
    session.open(read(session, f"/_ui/a/{session.id}", drop_rows=[1]).json["id"])
    assert labels(session) == {"b", "c", "Total", *"xyz"}
    session.open(read(session, f"/_ui/a/{session.id}", drop_rows=None, keep_rows=None).json["id"])
    assert labels(session) == labels(session.open(first)) == set("abcxyz")
    with store.upload(store.record(first).upload_id).open() as file:
        assert file.read() == WITH_TOTAL


def test_a_question_is_asked_until_it_is_answered_and_no_longer(session):
    first = session.upload(UNSURE).set("scaling", "row").id
    assert "preview" in read(session, f"/_ui/a/{first}").json
    session.open(read(session, f"/_ui/a/{first}", True).json["id"])
    assert not session.scene["notices"][0]["needs_confirmation"]
    assert session.analysis["scaling"] == "row"
    assert "id" in read(session, f"/_ui/a/{session.id}", is_counts=False).json


@pytest.mark.slow
def test_only_the_owner_reaches_the_file(app, session, other_session):
    path = send(session, WITH_TOTAL)
    own = session.open(read(session, path).json["id"]).id
    link = session.post("share").json["id"]
    copy = other_session.open(link).set("scaling", "row").id
    for who, id in (
        (other_session, own),
        (other_session, link),
        (other_session, copy),
        (session, link),
    ):
        assert not who.client.get(f"/_ui/a/{id}").json.get("rereadable")
        for operation in "preview", "read":
            assert who.client.post(f"/_ui/a/{id}/{operation}", json={}).status_code == 403
    for operation in "preview", "read", "discard":
        assert other_session.client.post(f"{path}/{operation}", json={}).status_code == 404
    assert session.client.get(f"/_ui/a/{own}").json["rereadable"]
    ownerless = post(app.server.test_client(), WITH_TOTAL).json["url"]
    assert read(other_session, f"/_ui{ownerless}", keep_rows=[4]).status_code == 201


@pytest.mark.slow
@pytest.mark.parametrize(
    "options", [{"limits": {}}, {"source": "x"}, {"skip_rows": -1}, {"drop_rows": 3}, {"sheet": []}]
)
def test_a_bad_override_is_named(session, options):
    answer = read(session, send(session, TABLE), **options).json
    assert next(iter(options)) in (answer.get("error") or answer["preview"]["problem"]["text"])


@pytest.mark.slow
def test_cancelling_removes_a_file_unless_it_was_opened(session, store):
    path = send(session, UNSURE)
    session.client.post(f"{path}/discard")
    assert stored_files(store) == 0
    assert "Open it again" in read(session, path).json["error"]
    path = send(session, TABLE)
    id = read(session, path).json["id"]
    session.client.post(f"{path}/discard")
    assert store.upload(store.record(id).upload_id).size == len(TABLE)


def test_files_that_were_never_opened_go_after_a_day(session, store):
    opened = store.record(session.upload(TABLE).id)
    old = send(session, UNSURE).rpartition("/")[2]
    with store._database.writing() as connection:
        connection.execute(schema.blobs.update().values(created=datetime.now(UTC) - timedelta(1.1)))
    fresh = send(session, UNSURE).rpartition("/")[2]
    send(session, TABLE)
    with pytest.raises(NotFound):
        store.upload(old)
    assert store.upload(fresh).size == len(UNSURE)
    assert store.upload(opened.upload_id).size == len(TABLE)
    assert store.dataset(opened.dataset_id).frame.shape == (3, 3)


def test_the_limit_on_bytes_is_the_setting(tmp_path):
    client = create_app(Settings(home=tmp_path, max_upload_mb=1)).server.test_client()
    assert client.get("/_ui/uploads/limit").json == {"megabytes": 1}
    assert post(client, b"1" * 10**6, "/_ui/uploads").status_code == 201
    for route in "/_ui/uploads", "/api/datasets":
        refused = post(client, b"1" * (10**6 + 1), route)
        assert (refused.status_code, "1 MB" in refused.json["error"]) == (413, True)
    roomy = Settings(home=tmp_path, max_upload_mb=500)
    assert intake.limits_of(roomy).max_bytes == 500 * 10**6


@pytest.mark.slow
@pytest.mark.parametrize("content", [TABLE, UNSURE])
def test_a_file_is_read_and_fitted_once_and_never_decoded(session, monkeypatch, content):
    calls = []

    def count(owner, name):
        original = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *a, **k: calls.append(name) or original(*a, **k))

    for owner, name in (corrlib, "read"), (corrlib, "ca"), (Store, "dataset"):
        count(owner, name)
    path = send(session, content)
    answer = read(session, path).json
    session.open(answer.get("id") or read(session, path, True).json["id"])
    assert calls == ["read", "ca"]


@pytest.mark.parametrize(
    ("name", "scale", "copies", "is_applied"),
    [
        ("Freq", 1, 1, True),
        ("Freq", 1, 2, True),
        ("value", 0.37, 1, True),
        ("weight", 0.37, 2, False),
    ],
)
def test_frequencies_are_applied_and_a_sampling_weight_is_offered(name, scale, copies, is_applied):
    cells = [f"{a},{b},{c}" for a in "fm" for b in "xyz" for c in "pqr"] * copies
    lines = [f"{cell},{(20 + i * 7) * scale:g}" for i, cell in enumerate(cells)]
    text = "\n".join([f"sex,ward,home,{name}", *lines])
    dataset = intake.dataset_of(corrlib.read(io.BytesIO(text.encode())))
    analysis = first_analysis(dataset, "Homes")
    assert dataset.weight == name
    assert (
        analysis.survey.weight == analysis.table.crosstab.weight == (name if is_applied else None)
    )


@pytest.mark.slow
def test_a_file_whose_analysis_cannot_be_stored_is_not_kept(client, store, monkeypatch):
    def refuse(*_, **__):
        raise StoreFull("There is no room.")

    monkeypatch.setattr(Store, "create", refuse)
    assert post(client, TABLE).status_code == 413
    with store._database.reading() as connection:
        assert connection.execute(sa.select(schema.blobs)).all() == []


@pytest.mark.slow
def test_another_reading_keeps_how_the_map_looks_and_says_what_it_does_not(session):
    session.upload(TABLE + b"d,5,9,14\n").set("scaling", "row").set("display.fade", True)
    session.set("figure.size", "slide").do("rename", side="rows", label="b", name="B")
    session.set("marking.labels", {"r:a": {"text": "First"}, "r:B": {"text": "Second"}})
    before = session.do("flip", axis=0).places()
    path = f"/_ui/a/{session.id}"
    asked = {"options": {"drop_rows": [1]}}
    warned = session.client.post(f"{path}/preview", json=asked).json["preview"]["lost"]
    answer = read(session, path, drop_rows=[1]).json
    assert answer["lost"] == warned
    assert "your edits to the table; what you did to the label of “a”." in warned
    now = session.open(answer["id"]).analysis
    assert sum(before[label][0] * session.places()[label][0] for label in "cdxyz") > 0
    assert (now["scaling"], now["display"]["fade"], now["figure"]["size"]) == ("row", True, "slide")
    assert {key: edit["text"] for key, edit in now["marking"]["labels"].items()} == {
        "r:b": "Second"
    }


@pytest.mark.slow
def test_a_role_that_leaves_the_counts_alone_keeps_the_whole_analysis(session):
    session.upload((INPUTS / "measurements_beside_species.csv").read_bytes())
    before = session.do("set_role", keys=["r:R01"], role="excluded").analysis
    path = f"/_ui/a/{session.id}"
    shown = session.client.post(f"{path}/preview", json={}).json["preview"]
    assert (shown["is_open"], shown["roles"]["2"]["role"]) == (True, "row_variable")
    asked = {"options": {"roles": {"ignored": [2]}}}
    assert not session.client.post(f"{path}/preview", json=asked).json["preview"]["is_open"]
    answer = read(session, path, **asked["options"]).json
    assert (answer["lost"], session.open(answer["id"]).analysis) == ("", before)
