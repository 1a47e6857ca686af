import re
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from selenium.webdriver.common.keys import Keys

from .. import reference
from .expected import assert_shows, coordinates

SVG = "{http://www.w3.org/2000/svg}"
RESULTS = reference.peer("ca_doctorates")["results"]
NUMBERS = "[data-panel=numbers]"


def supplementary(case):
    results = reference.peer(case)["results"]
    parts = [results[name] for name in results if re.fullmatch(r"(sup_)?(row|col)_principal", name)]
    return pd.concat(parts)[["dim1", "dim2"]]


def test_one_button_makes_points_supplementary_and_the_axes_keep_facing_the_same_way(page):
    page.example("nels").menu("Map options", "Flip left and right")
    before = page.values()
    for label in "<HS", "DK", "DC", "NA":
        search = page.find("[data-panel=labels] input")
        search.clear()
        search.send_keys(label)
        page.keys(Keys.ENTER, holding=Keys.SHIFT)
    page.button("Make supplementary")
    after = page.values()
    assert_shows(after, supplementary("ca_nels_sup_cols"))
    assert after["CRAFT"][0] * before["CRAFT"][0] > 0
    hollow = {mark["names"][0] for mark in page.shapes("map") if mark.get("hollow")}
    assert hollow == {"<HS", "DK", "DC", "NA"}
    page.button("Make active")
    assert_shows(page.values(), coordinates("ca_nels", (1, 2)))


@pytest.mark.parametrize("name", ["authors", "media"])
def test_examples_open_with_their_supplementary_rows(page, name):
    assert_shows(page.example(name).values(), supplementary(f"ca_{name}_sup_rows"))


def test_points_come_from_a_second_file_by_label(page, tmp_path):
    page.upload(reference.FOLDER / "tables/authors.csv")
    mystery = reference.table("authors_mystery").iloc[:, ::-1].assign(Q=3)
    mystery.to_csv(tmp_path / "more.csv")
    page.find("#second-file").send_keys(str(tmp_path / "more.csv"))
    page.wait_for_text("#toast", "Not among the table's columns: “Q”")
    page.settle()
    assert_shows(page.values(), supplementary("ca_authors_sup_rows"))


def test_a_subset_and_an_exclusion_can_be_made_and_taken_back(page):
    page.example("doctorates").select("Psychology", "Sociology", "Economics", "Anthropology")
    page.menu("More", "Analyse as a subset")
    assert_shows(page.values(), coordinates("ca_doctorates_subset_rows", (1, 2)))
    page.button("Analyse all")
    page.select("1960")
    page.menu("More", "Exclude from the analysis")
    assert "1960" not in page.marks()
    assert "Excluded: “1960”" in page.text("#status")
    page.button("Put back")
    assert_shows(page.values(), coordinates("ca_doctorates", (1, 2)))


def test_the_ranking_line_orders_the_letters_as_yelland_does(page):
    page.example("authors").menu("Map options", "Rank along a selected point")
    page.find("[data-panel=labels] input").send_keys("MT2", Keys.ENTER)
    page.wait_for_text(NUMBERS, "On the far side")
    page.settle()
    order = list(reference.published()["authors_mt2_order"]["printed"].sort_values().index)
    assert page.text(f"{NUMBERS} .phrase").split()[:16] == order
    table = reference.table("authors")
    ratio = table.loc["MT2", "W"] * table.sum().sum() / table.loc["MT2"].sum() / table["W"].sum()
    assert f"W ({ratio:.2f})" in page.text(NUMBERS)

    drops, line, *_ = page.shapes("map", "highlights")
    direction = np.subtract(line["xy"][2:], line["xy"][:2])
    segments = np.array(drops["xy"], dtype=float).reshape(-1, 6)
    np.testing.assert_allclose((segments[:, 2:4] - segments[:, :2]) @ direction, 0, atol=0.5)
    assert (np.diff(segments[:, 2:4] @ direction) < 0).all()


def test_neighbours_and_distances_are_yellands(page):
    printed = reference.published()["authors_distances"]["printed"]
    page.upload(reference.FOLDER / "tables/authors.csv").select("TH2")
    page.wait_for_text(NUMBERS, "Most alike")
    distance = re.search(r"distance\): TH3 \(([\d.]+)\)", page.text(NUMBERS))
    assert round(100 * float(distance[1])) == printed.loc["TH2", "TH3"]
    page.select("CD1", "MT2")
    page.wait_for_text(NUMBERS, "between their profiles")
    distance = re.search(r"profiles is ([\d.]+)\.", page.text(NUMBERS))
    assert round(100 * float(distance[1])) == printed.loc["CD1", "MT2"]


def test_size_colour_fading_labels_and_joins(page):
    page.example("doctorates")

    def marks():
        return {mark["names"][0]: mark for mark in page.shapes("map") if mark.get("names")}

    page.option("display.size", "mass")
    areas = marks()["Engineering"]["r"] ** 2 / marks()["Physics"]["r"] ** 2
    mass = RESULTS["row_mass"]
    assert areas == pytest.approx(mass["Engineering"] / mass["Physics"], rel=0.03)
    page.option("display.color", "contribution")
    assert marks()["Chemistry"]["color"] < marks()["Biology"]["color"]
    assert "Colour: contribution; Size: mass" in page.text(".legend")
    page.menu("Map options", "Fade points shown poorly")
    cos2 = pd.concat([RESULTS["row_cos2"], RESULTS["col_cos2"]])
    poor = set(cos2.index[cos2["dim1"] + cos2["dim2"] < 0.5])
    assert poor == {label for label, mark in marks().items() if mark["alpha"] < 0.5} != set()
    page.option("display.labels", "5")
    assert set(page.labels()) == set(page.text(f"{NUMBERS} tbody th").split("\n")[:5])
    page.option("display.join", "columns")
    path = np.reshape(page.shapes("map")[0]["xy"], (-1, 2))
    years = np.array([page.marks()[year] for year in reference.table("doctorates")])
    np.testing.assert_allclose(np.diff(path, axis=0), np.diff(years, axis=0), atol=0.01)


def test_one_set_is_scaled_for_display_with_the_factor_shown_and_still_moves(page):
    page.example("doctorates")
    page.option("display.stretched", "rows")
    page.option("display.stretch", "3")
    expected = coordinates("ca_doctorates", (1, 2))
    expected.iloc[:12] *= 3
    assert_shows(page.values(), expected)
    assert "Rows × 3" in page.text(".legend")
    page.mode("map", "move")
    start = page.marks()["Chemistry"]
    page.drag(start, start + 30)
    np.testing.assert_allclose(page.marks()["Chemistry"], start + 30, atol=0.01)


def test_a_label_is_dragged_without_its_point_and_stays_there(page):
    page.example("doctorates").mode("map", "move")
    marks, box = page.marks(), np.array(page.labels()["Anthropology"])
    middle = (box[:2] + box[2:]) / 2
    page.drag(middle, middle + [0, -80])
    page.reload()
    np.testing.assert_equal(page.marks(), marks)
    assert page.labels()["Anthropology"][1] == pytest.approx(box[1] - 80, abs=1)


def test_bars_and_scores_show_rs_numbers_and_join_the_selection(page):
    page.example("doctorates").button("Bars")
    page.option("display.bars.axis", "1", "Bars")
    bars = {bar["names"][0]: bar for bar in page.shapes("bars") if bar.get("names")}
    expected = RESULTS["row_contribution"]["dim2"]
    scale = bars["Engineering"]["h"] / expected["Engineering"]
    assert [bars[label]["h"] / scale for label in expected.index] == pytest.approx(list(expected))
    average = next(shape for shape in page.shapes("bars") if shape.get("dash"))["xy"][1]
    floor = page.run("return plots.get('bars').scale.y(0)")
    assert (floor - average) / scale == pytest.approx(1 / 12)
    page.click(page.marks("bars")["Chemistry"])
    assert page.lit("map") == {"Chemistry"}

    page.button("Scores")
    assert page.lit("scores") == {"Chemistry"}
    assert_shows(page.values("scores"), coordinates("ca_doctorates", (1,)))


def test_a_phrase_of_the_summary_selects_its_points(page):
    page.example("doctorates").button("Chemistry", "[data-panel=summary]")
    assert page.selected() == {"Chemistry"}


def test_a_square_table_offers_its_two_parts_on_one_scale(page):
    assert not page.example("doctorates").find("[data-tab=symmetry]").is_displayed()
    page.example("occupational_status").button("Symmetry")
    results = reference.peer("square_occupational_status")["results"]
    symmetric, skew = (
        {label: place for (label, _), place in page.values(part).items()}
        for part in ("symmetric", "skew")
    )
    assert_shows(symmetric, results["symmetric_principal"].iloc[:, :2])
    plane = np.array(list(skew.values()))
    np.testing.assert_allclose(plane @ plane.T, results["skew_plane_inner_products"], atol=1e-4)
    units = page.run("return ['symmetric', 'skew'].map((name) => plots.get(name).scale.kx)")
    assert units[0] == pytest.approx(units[1], rel=1e-3)
    share = results["skew_inertia"] / results["total_inertia"]
    assert f"{share:.1%} of the inertia" in page.text("[data-panel=skew]")


def test_a_saved_spin_is_what_is_on_the_screen(page, tmp_path):
    table = reference.table("doctorates").rename(index={"Others": "<script>&</script>"})
    table.to_csv(tmp_path / "table.csv")
    page.upload(tmp_path / "table.csv").mode("map", "move")
    page.drag(page.marks()["Chemistry"], page.marks()["Chemistry"] + 30)
    page.keys(Keys.ESCAPE)
    page.menu("Spin options", "Save as SVG")
    picture = ElementTree.parse(page.downloaded("*spin.svg")).getroot()
    assert {each.tag.removeprefix(SVG) for each in picture.iter()} == {
        *("svg", "g", "rect", "path", "circle", "text")
    }
    texts = {each.text for each in picture.iter(f"{SVG}text")}
    assert set(page.labels("spin")) < texts
    assert any("Revised by hand" in text for text in texts)
    shown = np.sort([page.marks("spin")[label] for label in table.index], axis=0)
    circles = picture.findall(f".//{SVG}svg/{SVG}circle")
    saved = np.sort([(float(each.get("cx")), float(each.get("cy"))) for each in circles], axis=0)
    np.testing.assert_allclose(saved - saved[0], shown - shown[0], atol=0.02)

    page.menu("Spin options", "Save as PNG")
    image = Image.open(page.downloaded("*spin.png"))
    assert image.width >= 2400
    assert len(image.getcolors(2**24)) > 20


def test_the_keyboard_stays_in_the_panel_when_its_button_goes(page):
    page.example("doctorates").select("Chemistry")
    page.find("[data-command=clear-selection]").send_keys(Keys.ENTER)
    page.settle()
    assert page.run("return document.activeElement.closest('.panel')?.dataset.panel") == "numbers"
