"""One analysis open in two tabs, and edits that follow each other closely."""

import copy
from concurrent.futures import ThreadPoolExecutor

import pytest
from spreadplot.storage.store import Store

from tests.clients import Client, accepted

ROW_SCALING = {"type": "set", "path": "scaling", "value": "row"}
FLIP = {"type": "flip", "axis": 0}


@pytest.fixture
def tabs(session):
    return session.example("doctorates"), copy.copy(session)


def stored(tab, id=None):
    return tab.client.get(f"/_ui/a/{id or tab.id}").json


def library(tab):
    return {entry["id"]: entry["title"] for entry in tab.client.get("/_ui/library").json["entries"]}


@pytest.mark.slow
def test_an_edit_in_a_stale_tab_goes_to_a_second_version_that_outlives_the_first(tabs):
    first, stale = tabs
    first.do(**ROW_SCALING)
    answer = stale.post("scene", action=FLIP).json
    assert answer["parted_from"] == first.id != answer["id"]
    assert stored(first)["analysis"] == first.analysis
    assert library(first)[answer["id"]] == first.analysis["title"] + " (second version)"
    first.client.post(f"/_ui/library/{first.id}/delete")
    second = stored(stale, answer["id"])["analysis"]
    assert (second["flips"], second["scaling"]) == ([1], "symmetric")


@pytest.mark.slow
def test_an_undo_in_a_stale_tab_does_not_erase_the_other_tabs_edit(session):
    original = session.example("doctorates").analysis
    version = session.do(**FLIP).version
    session.do(**ROW_SCALING)
    assert session.post("scene", analysis=original, version=version).json["parted_from"]
    assert stored(session)["analysis"] == session.analysis


@pytest.mark.slow
def test_a_stale_tab_that_only_redraws_catches_up(tabs):
    first, stale = tabs
    first.do(**ROW_SCALING)
    answer = stale.post("scene").json
    assert (answer["caught_up"], answer["id"], answer["analysis"]) == (
        True,
        first.id,
        first.analysis,
    )
    assert answer["scene"] == first.scene


@pytest.mark.slow
def test_an_edit_sent_again_after_a_lost_answer_applies_once(session):
    session.example("doctorates")
    answers = [session.post("scene", action=FLIP).json for _ in range(2)]
    assert answers[0] == answers[1]
    assert list(library(session)) == [session.id]
    assert stored(session)["analysis"]["flips"] == [1]


@pytest.mark.slow
def test_the_version_ignores_the_order_in_which_a_browser_writes_keys(session):
    session.example("doctorates")
    for year in "1975", "1960":
        session.do("set_role", keys=[f"c:{year}"], role="supplementary")
    table = session.analysis["table"]
    table["columns"] = dict(reversed(table["columns"].items()))
    assert session.post("scene", action=FLIP, version=None).json["parted_from"] is None


@pytest.mark.slow
def test_a_name_given_in_the_library_is_not_undone_by_an_open_tab(session):
    session.example("doctorates").client.post(
        f"/_ui/library/{session.id}/rename", json={"title": "Thesis"}
    )
    assert session.do(**FLIP).analysis["flips"] == [1]
    assert library(session) == {session.id: "Thesis"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("first", "cell"),
    [
        ({"type": "rename", "side": "rows", "label": "Physics", "name": "P"}, ("P", "1960")),
        ({"type": "transpose"}, ("1960", "Physics")),
    ],
)
def test_a_count_typed_before_the_grid_has_caught_up_reaches_its_cell(session, first, cell):
    session.example("doctorates").do(**first)
    edit = session.do("edit_count", row="Physics", column="1960", value=777).analysis["table"][
        "edits"
    ][-1]
    assert (edit["row"], edit["column"], edit["value"]) == (*cell, 777)


@pytest.mark.slow
def test_a_count_whose_row_was_just_merged_is_said_not_to_be_saved(session):
    session.example("doctorates").do("merge", keys=["r:Physics", "r:Biology"])
    refusal = session.refusal("edit_count", row="Physics", column="1960", value=777)
    assert "777 was not saved" in refusal


@pytest.mark.slow
def test_each_tab_changes_only_its_own_part_of_the_view(session):
    address = f"/_ui/a/{session.example('doctorates').id}/view"
    changes = [
        {"view": {"hidden": ["rows"], "selection": ["r:Biology"]}},
        {"view": {"selection": ["r:Physics"]}},
    ]
    for change in changes:
        assert session.client.post(address, json=change).status_code == 200
    view = stored(session.do(**FLIP))["view"]
    assert (view["hidden"], view["selection"]) == (["rows"], ["r:Physics"])


@pytest.mark.slow
def test_of_many_saves_at_once_none_is_lost(server):
    first = Client(server.url).upload(b",x,y,z\na,5,1,2\nb,1,6,3\nc,2,2,9\n")

    parts = [
        {"hidden": ["rows"]},
        {"selection": ["r:a"]},
        {"tabs": {"aids": "bars"}},
        {"rotation": [1] * 9},
    ]

    def save(number):
        tab = Client(server.url, first.http.cookies)
        tab.id, tab.analysis = first.id, first.analysis
        change = {"view": parts[number - 1] if number <= len(parts) else {}}
        accepted(tab.http.post(f"{server.url}/_ui/a/{tab.id}/view", json=change))
        return tab.set("stability.seed", number).id

    with ThreadPoolExecutor(8) as pool:
        ids = list(pool.map(save, range(1, 9)))
    answers = [accepted(first.get(f"/_ui/a/{id}")) for id in ids]
    assert [answer["analysis"]["stability"]["seed"] for answer in answers] == list(range(1, 9))
    view = answers[ids.index(first.id)]["view"]
    assert all(view | part == view for part in parts)


@pytest.mark.slow
def test_an_edit_that_names_a_category_just_renamed_reaches_it(session):
    session.example("wg93").do("pool", variable="A", names=["1"], name="Agree")
    session.do("set_passive", variable="A", category="1", passive=True)
    session.do("move_category", variable="A", category="1", step=1)
    variable = session.analysis["survey"]["variables"]["A"]
    assert (variable["passive"], variable["order"]) == (["Agree"], ["2", "Agree", "3", "4", "5"])
    session.do("pool", variable="A", names=["Agree"], name="Yes")
    assert "no category called “Agree”" in session.refusal(
        "pool", variable="A", names=["Agree", "2"]
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    "action",
    [
        {"type": "set_role", "role": "excluded"},
        {"type": "subset"},
        {"type": "move", "delta": [0.1, 0]},
    ],
)
def test_an_edit_that_names_a_point_just_renamed_is_refused_whole(session, action):
    session.example("doctorates").do("rename", side="rows", label="Biology", name="Life")
    assert "no longer" in session.refusal(**action, keys=["r:Biology", "r:Physics", "r:Chemistry"])


@pytest.mark.slow
def test_an_edit_is_not_called_saved_if_the_owner_changed_meanwhile(tabs, monkeypatch):
    save = Store.save

    def hand_over_first(store, id, **fields):
        store.ownership.hand_over(id, to="someone else")
        return save(store, id, **fields)

    monkeypatch.setattr(Store, "save", hand_over_first)
    assert "not saved" in tabs[0].refusal(**ROW_SCALING)
