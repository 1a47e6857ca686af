"""Labels, groups and the sets' names, and how they follow their points."""

import json

import pytest
from spreadplot.model.state import State

TABLE = "Brand,x,y,z\na,30,10,4\nb,10,30,9\nc,20,20,35\nd,5,25,12\n"
SURVEY = "id,drink,size,town\n" + "".join(
    f"P{n},{['tea', 'coffee', 'milk'][n % 3]},{'SML'[n % 7 % 3]},{'NS'[n % 5 % 2]}\n"
    for n in range(60)
)
GREEN = "#009e73"


def group(session, name, *keys, **look):
    return session.do("make_group", name=name, keys=keys, **{"color": GREEN} | look)


def members(session):
    return {each["name"]: each["keys"] for each in session.analysis["marking"]["groups"]}


def offsets(session):
    keys = session.scene["points"]["key"]
    return {keys[int(n)]: at for n, at in session.scene["marking"]["offsets"].items()}


def set_names(session):
    return [each["name"] for each in session.scene["sets"]]


def labelled(app, session):
    services = app.server.extensions["spreadplot"]
    dataset_id = services.store.record(session.id).dataset_id
    study = services.study(dataset_id, State(analysis=session.analysis).analysis)
    return [study.point_labels[number] for number in study.labelled_points()]


@pytest.mark.slow
def test_the_label_choices_follow_the_contributions(app, session):
    points = session.upload(TABLE).scene["points"]
    share = dict(zip(points["label"], points["contribution"], strict=True))
    columns = sorted("xyz", key=share.get, reverse=True)
    session.set("display.labels", "above_average")
    above = {label for label in share if share[label] > (1 / 3 if label in "xyz" else 1 / 4)}
    assert set(labelled(app, session)) == above
    session.set("display.labels", 2).set("display.label_set", "columns")
    assert labelled(app, session) == columns[:2]
    session.do("show_labels", keys=[f"c:{columns[0]}"], how="hide")
    assert labelled(app, session) == columns[1:2]
    session.do("show_labels", keys=["r:d"], how="only").do("rename_label", key="r:a", text="Ours")
    assert set(labelled(app, session)) == {"d", "Ours"}
    session.set("display.labels", None).do("reset_labels", which="hidden")
    assert len(labelled(app, session)) == 7


@pytest.mark.slow
def test_marking_follows_a_rename_a_transposition_and_a_merge(session):
    assert set_names(session.upload(TABLE)) == ["Brand", "Columns"]
    group(group(session, "Ours", "r:a"), "Theirs", "r:b", "r:c")
    session.do("place_labels", offsets={"r:a": [20, -15]}).do("flip", axis=0)
    session.do("rename_label", key="r:b", text="Bee")
    session.do("rename", side="rows", label="a", name="A").do("transpose")
    assert members(session) == {"Ours": ["c:A"], "Theirs": ["c:b", "c:c"]}
    assert (offsets(session), session.message) == ({"c:A": [-20, -15]}, "")
    assert set_names(session) == ["Rows", "Brand"]
    session.do("merge", keys=["c:A", "c:b"], name="Both")
    assert members(session) == {"Ours": ["c:Both"], "Theirs": ["c:c"]}
    assert "the label of “b”; the group of “b”" in session.message
    session.do("discard_edits")
    assert members(session) == {"Ours": ["r:a", "r:b"], "Theirs": ["r:c"]}


@pytest.mark.slow
def test_marking_follows_categories_and_says_what_it_cannot_follow(session):
    group(session.upload(SURVEY), "Hot", "c:drink\x1ftea", "c:town\x1fN", "r:P7")
    session.do("pool", variable="drink", names=["tea", "coffee"], name="hot")
    assert members(session) == {"Hot": ["c:drink\x1fhot", "c:town\x1fN", "r:P7"]}
    session.set("method", "table")
    assert members(session) == {"Hot": ["r:hot", "c:town\x1fN"]}
    assert "the group of “P7”" in session.message
    session.set("method", "survey").do("reset_categories", variable="drink")
    assert members(session) == {"Hot": ["c:drink\x1fcoffee", "c:drink\x1ftea", "c:town\x1fN"]}


def test_a_group_shows_in_every_chart_and_keeps_its_colour_among_clusters(session):
    session.upload(TABLE.replace("x,y,z", "a,b,c").replace("d,5,25,12\n", ""))
    group(session, "Ours", "r:a", glyph="star").set("clusters.side", "rows")
    for panel in "bars", "scores", "influence", "symmetric", "skew":
        figure = session.scene["figures"][panel]
        assert figure["key"][-1]["name"] == "Ours", panel
        assert any(GREEN in layer["color"] for layer in figure["layers"]), panel
    style = session.scene["style"]
    assert (style["color"][0], style["glyph"][0]) == (GREEN, "star")
    assert "groups keep their own colours" in session.scene["note"]
    assert "already a group" in session.refusal(
        "make_group", name="Ours", keys=["r:b"], color=GREEN
    )
    assert "left “Ours”, which is empty" in group(session, "New", "r:a").message


@pytest.mark.slow
def test_a_link_has_no_selection_and_no_marking_of_what_was_left_out(session, other_session):
    session.upload(TABLE.replace("\nd,", "\nSecret,"))
    group(group(session, "Secret's own", "r:Secret"), "Kept", "r:a")
    session.do("rename_label", key="r:Secret", text="Secret plan")
    session.do("set_role", keys=["r:Secret"], role="excluded")
    link = session.post("share", view={"selection": ["r:a"]}).json["id"]
    answer = other_session.client.get(f"/_ui/a/{link}").json
    assert "Secret" not in json.dumps(answer)
    assert (members(other_session.open(link)), answer["view"]["selection"]) == (
        {"Kept": ["r:a"]},
        [],
    )


@pytest.mark.slow
def test_a_link_without_ids_keeps_a_group_of_respondents(session, other_session):
    link = group(session.upload(SURVEY), "Some", "r:P7").post("share").json["id"]
    assert members(other_session.open(link)) == {"Some": ["r:8"]}


@pytest.mark.slow
def test_the_map_gets_a_long_question_in_whole_words(session):
    session.upload(SURVEY.replace("drink", "Which beverage do you usually have with breakfast"))
    texts = session.scene["marking"]["in_whole_words"].values()
    assert "Which beverage … breakfast: tea" in texts


def test_a_released_views_label_stays_as_it_was_shown_on_a_flipped_map():
    state = State.model_validate({"analysis": {"flips": [1]}, "view": {"labels": {"r:a": [0, 5]}}})
    assert json.dumps(state.analysis.marking.labels["r:a"].offset) == "[0.0, 5.0]"
    state = State.model_validate({"analysis": {"flips": [2]}, "view": {"labels": {"r:a": [3, 5]}}})
    assert state.analysis.marking.labels["r:a"].offset == (3, -5)
    assert State.model_validate(state.stored()) == state
