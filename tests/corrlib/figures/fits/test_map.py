import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import corrlib
from tests.corrlib.toy_method import toy

from .parts import DOCTORATES, SMOKE, WG93, key, labels, layers, marks

FIT = corrlib.ca(DOCTORATES, supplementary_rows=["Physics"])
SURVEY = corrlib.mca(WG93, supplementary=["sex", "age", "edu"])


@pytest.mark.parametrize("scaling", corrlib.SCALINGS)
@pytest.mark.parametrize("fit", [FIT, toy(DOCTORATES)])
def test_points_stand_where_the_view_has_them(fit, scaling):
    view = fit.map(scaling, (3, 1)).move(rows={"Chemistry": (0.1, 0.2)})
    figure = fit.figure(view, stretch={"columns": 2})
    wanted = pd.concat([view.rows, view.supplementary_rows, 2 * view.columns])
    assert_allclose(marks(figure).loc[wanted.index, ["x", "y"]], wanted)
    assert sorted(labels(figure)) == sorted(wanted.index)
    assert figure.chart.equal
    assert figure.chart.x.title == "Dim 3 (revised)"
    assert "moved by hand" in figure.caption
    assert "multiplied by 2" in figure.caption


def test_the_top_n_contribute_most_and_supplementary_points_keep_their_labels():
    rows, columns = (each.contribution_to((1, 2)) for each in (FIT.rows, FIT.columns))
    both = pd.concat([rows, columns])
    assert set(labels(FIT.figure(labels=4))) == {*both.nlargest(4).index, "Physics"}
    top = list(columns.nlargest(3).index)
    assert labels(FIT.figure(labels=3, sets=["columns"])) == top
    assert labels(FIT.figure(labels={"rows": "none", "columns": 3})) == top
    above = {*rows.index[rows > rows.mean()], *columns.index[columns > columns.mean()], "Physics"}
    assert set(labels(FIT.figure(labels="above_average"))) == above
    assert "Labels" not in FIT.figure(labels=100).caption


def test_only_a_supplementary_point_has_an_italic_label():
    shapes = FIT.figure()._drawing.shapes
    assert [shape.text for shape in shapes if getattr(shape, "italic", False)] == ["Physics"]


def test_the_top_n_of_a_zoom_are_in_view():
    figure = FIT.figure(labels=2, sets="columns", limits=(-9, 0, -9, 9))
    left = FIT.columns.contribution_to((1, 2))[FIT.map().columns["dim1"] < 0]
    assert labels(figure) == list(left.nlargest(2).index)
    assert figure.chart.x.range == (-9, 0)
    assert "enlarged" in figure.caption


def test_labels_are_chosen_renamed_hidden_and_moved():
    figure = FIT.figure(
        labels=["Chemistry", 1960, ("rows", "Biology")],
        rename={"Chemistry": "Chem " * 30, "Biology": ""},
        offsets={"1960": (1, -2)},
    )
    layer = layers(figure, "labels")[-1]
    assert dict(zip(layer.text, layer.offsets, strict=True)) == {
        "Chem " * 30: None,
        "1960": (1, -2),
    }


def test_a_series_is_matched_by_label_and_its_gaps_are_told():
    kinds = pd.Series({"SC": "b", "JE": "a", "SM": "a", "JM": None, "Boss": "c"}, name="Pay")
    figure = corrlib.ca(SMOKE).figure(groups=kinds)
    looks = marks(figure)[["color", "glyph"]]
    assert looks.loc["JE"].equals(looks.loc["SM"])
    assert looks.loc["JM"].equals(looks.loc["SE"])
    assert (looks.loc[["SM", "SC", "JM", "none"]].nunique() == 4).all()
    assert key(figure)["Pay: b"].glyph == looks.loc["SC", "glyph"]
    assert "Pay: c" not in key(figure)
    assert "2 points with no value of Pay" in figure.caption
    assert "“Boss”" in str(figure.notices[0])


def test_no_two_groups_look_alike():
    fit = corrlib.ca(np.random.default_rng(0).poisson(9, (48, 4)))
    looks = marks(fit.figure(groups=pd.Series(range(48)), sets="rows"))
    assert not looks.duplicated(["color", "glyph"]).any()


def test_a_hull_has_the_corners_and_the_name_of_its_group():
    members = ["Chemistry", "Biology", "Sociology"]
    group = corrlib.Group(members, color="teal", shape="set", outline="hull")
    figure = FIT.figure(groups={"Three": group})
    (outline,), drawn = layers(figure, "line"), marks(figure).loc[members]
    assert set(outline.x) == set(drawn["x"])
    assert (set(drawn["color"]), set(drawn["glyph"])) == ({"#008080"}, {"circle"})
    assert layers(figure, "labels")[0].text == ["Three"]


def test_groups_of_respondents_have_their_weighted_means_and_spreads():
    fit = corrlib.mca(WG93[list("ABCD")], weights=np.arange(len(WG93)) % 3 + 1)
    figure, wanted = fit.figure(groups=WG93["sex"][::-1]), fit.groups(WG93["sex"])
    for line, (_, shape) in zip(layers(figure, "line"), wanted.iterrows(), strict=True):
        reach = np.hypot(line.x - shape["x"], line.y - shape["y"])
        assert_allclose([reach.max(), reach.min()], shape[["major", "minor"]])
    assert "no confidence region" in figure.caption


def test_a_surveys_variables_have_a_colour_each_and_are_joined_in_order():
    fit = corrlib.mca(WG93[list("ABC")], passive_categories=[("A", "3")])
    figure, view = fit.figure(join=["A"]), fit.map()
    drawn = marks(figure)
    assert drawn.loc[["A: 1", "A: 3", "B: 1"], "color"].nunique() == 2
    assert drawn.index[drawn["hollow"]].tolist() == ["A: 3"]
    assert len(drawn) == len(WG93) + len(labels(figure)) == len(WG93) + 15
    places = pd.concat([view.columns, view.supplementary_columns]).loc["A"].sort_index()
    assert_allclose(layers(figure, "line")[0].x, places["dim1"])


@pytest.mark.parametrize("dims", [(1, 2), (2,)])
def test_ellipses_are_those_of_the_bootstrap(dims):
    fit = corrlib.ca(SMOKE)
    boot = fit.bootstrap(50, dims=dims)
    figure = fit.figure(fit.map("row", dims), bootstrap=boot)
    widths = [np.ptp(line.x) / 2 for line in layers(figure, "line")]
    shapes = boot.ellipses("row")
    wanted = np.hypot(shapes.major * np.cos(shapes.angle), shapes.minor * np.sin(shapes.angle))
    assert_allclose(sorted(widths), sorted(wanted), rtol=0.005)
    assert ("intervals" in figure.caption) == (len(dims) == 1)
    assert "50 bootstrap samples" in figure.methods


def test_the_reading_aids_follow_their_measures():
    figure = FIT.figure(size_by="mass", color_by="quality", fade=True, sets="rows")
    drawn, quality = marks(figure), FIT.rows.quality((1, 2))
    areas = (drawn["sizes"] ** 2 / FIT.rows.mass)[drawn["sizes"] > 1.8]
    assert_allclose(areas, areas.iloc[0])
    assert (drawn["alphas"] < 1).tolist() == (quality < 0.5).tolist()
    assert key(figure)[f"Quality {quality.max():.1%}"].color == drawn["color"][quality.idxmax()]


def test_a_chosen_colour_stays_under_shading():
    figure = FIT.figure(color_by="mass", groups={"Ours": corrlib.Group("Biology", color="red")})
    assert marks(figure).loc["Biology", "color"] == key(figure)["Ours"].color == "#ff0000"
    assert "but for groups with their own colour" in figure.caption


def test_the_caption_says_what_a_large_map_leaves_out():
    fit = corrlib.ca(np.random.default_rng(0).poisson(9, (2000, 4)))
    figure = fit.figure(sets="rows")
    contributions = fit.rows.contribution_to((1, 2))
    assert set(marks(figure).index) == set(contributions.nlargest(1500).index)
    assert "Of the 2,000 rows, the 1,500 that contribute most are drawn" in figure.caption
    assert f"the {len(labels(figure))} points that contribute most" in figure.caption
    least = contributions.idxmin()
    assert labels(fit.figure(labels={"rows": [least], "columns": 0})) == [least]
    crowd = corrlib.mca(pd.concat([WG93] * 4, ignore_index=True)).figure(sets="rows")
    assert f"Of the 3,484 respondents, a random {len(marks(crowd)):,}" in crowd.caption


def test_sets_are_named_by_the_tables_axes_or_by_the_user():
    fit = corrlib.ca(SMOKE.rename_axis(index="Staff", columns="Smoking"))
    assert list(key(fit.figure())) == ["Staff", "Smoking"]
    assert list(key(fit.figure(names={"rows": "People"}))) == ["People", "Smoking"]


@pytest.mark.parametrize(
    ("fit", "options", "named"),
    [
        (FIT, {"labels": ["Alchemy"]}, "Alchemy"),
        (FIT, {"labels": "some"}, "some"),
        (FIT, {"labels": True}, "True"),
        (FIT, {"labels": {"row": 3}}, "row"),
        (FIT, {"rename": {"Biology": 3}}, "rename"),
        (FIT, {"offsets": {"Biology": (np.nan, 1)}}, "offset"),
        (FIT, {"groups": {"a": corrlib.Group("Biology", color="bleu")}}, "bleu"),
        (FIT, {"groups": pd.Series(["a", "b"])}, "index"),
        (FIT, {"groups": pd.Series(["a", "b"], ["1960", 1960])}, "more than one value"),
        (FIT, {"groups": ["a"]}, "groups"),
        (FIT, {"sets": ["supplementary_columns"]}, "nothing to draw"),
        (FIT, {"limits": (1, 0, 0, 1)}, "limits"),
        (FIT, {"size_by": "weight"}, "weight"),
        (FIT, {"stretch": {"rows": 0}}, "stretch"),
        (FIT, {"kind": "pie"}, "pie"),
        (FIT, {"kind": "scree", "labels": 3}, "labels does not apply"),
        (FIT, {"view": FIT.flip(1).map()}, "a map of this fit"),
        (FIT, {"bootstrap": FIT.bootstrap(5).flip(1)}, "flip"),
        (FIT, {"bootstrap": FIT.bootstrap(5, dims=(1, 3))}, r"dims=\[1, 2\]"),
        (SURVEY, {"join": ["height"]}, "height"),
        (SURVEY, {"labels": [("A", 9)]}, "A / 9"),
        (SURVEY, {"kind": "table"}, "table"),
        (corrlib.ca([[3, 1], [1, 3]]), {"labels": ["0"]}, "both a row and a column"),
    ],
)
def test_a_bad_option_is_named(fit, options, named):
    with pytest.raises(corrlib.DataError, match=named):
        fit.figure(**options)
