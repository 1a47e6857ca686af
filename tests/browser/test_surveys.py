import os
import re

import numpy as np
import pandas as pd
import pytest
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

from .. import reference
from .expected import assert_shows, signs_of

WG93 = reference.table("wg93")
NUMBERS = "[data-panel=numbers]"


def expected(case, *parts):
    results = reference.peer(case)["results"]
    frame = pd.concat([results[f"{part}_principal"] for part in parts])[["dim1", "dim2"]]
    return frame.rename(index=lambda label: label.replace(":", ": "))


def control(page, name):
    page.until(lambda: page.all("[data-pane='view/variables'][aria-busy=false]"))
    return page.find(f'[data-focus="{name}"]')


def pick(page, name, value):
    Select(control(page, name)).select_by_value(value)
    page.settle()


def type_into(page, name, text):
    control(page, name).send_keys(Keys.CONTROL, "a", Keys.NULL, text, Keys.ENTER)
    page.settle()


def press(page, name):
    control(page, name).click()
    page.settle()


def test_a_survey_opens_in_the_same_panels_with_rs_numbers_for_every_method(page):
    page.example("wg93")
    case = "mca_wg93_indicator"
    assert_shows(page.values(), expected(case, "category", "sup_category", "individual"))
    assert len(page.marks("residuals")) == 6 * 25
    assert "Raw shares look small" in page.text("[data-panel=scree]")
    colors = {mark["names"][0]: mark["color"] for mark in page.shapes("map") if mark.get("names")}
    assert colors["A: 1"] == colors["A: 5"] != colors["B: 1"]
    joined = np.reshape(page.shapes("map")[0]["xy"], (-1, 2))
    places = np.array([page.marks()[f"A: {code}"] for code in range(1, 6)])
    np.testing.assert_allclose(np.diff(joined, axis=0), np.diff(places, axis=0), atol=0.01)
    for method, case in {"burt": "burt", "adjusted": "adjusted", "joint": "jca"}.items():
        page.choose("survey.method", method)
        assert_shows(page.values(), expected(f"mca_wg93_{case}", "category"))
    page.choose("survey.method", "indicator")
    page.choose("display.respondents", "profiles")
    assert_shows(page.values(), expected("mca_wg93_profiles", "profile"))


def test_a_category_lights_up_its_respondents_and_offers_their_own_analysis(page):
    page.example("wg93").find("[data-panel=labels] input").send_keys("age: 1", Keys.ENTER)
    page.wait_for_text(NUMBERS, "91 of 871 respondents")
    assert page.lit("map") == page.lit("spin") == {"age: 1", *WG93.index[WG93["age"] == 1]}
    page.button("Analyse them on their own")
    assert_shows(page.values(), expected("mca_wg93_class_specific", "category", "individual"))
    page.button("Analyse everybody")
    assert len(page.marks()) == 871 + 34


def test_a_lasso_takes_in_respondents_who_are_not_drawn_and_says_what_sets_them_apart(
    page, tmp_path
):
    pd.concat([WG93[list("ABCD")]] * 10).to_csv(tmp_path / "many.csv", index=False)
    page.upload(tmp_path / "many.csv")
    assert "3,000 of 8,710 respondents" in page.text(".legend")
    page.button("Categories", ".legend")
    page.mode("map", "lasso")
    x, top, bottom, left = page.run(
        """
        const { scale, element } = plots.get("map"), box = element.getBoundingClientRect();
        return [box.x + scale.x(0.3), box.top + 2, box.bottom - 20, box.right - 3];
        """
    )
    page.drag([x, top + 4], [x, bottom], [left, bottom], [left, top + 4])
    page.wait_for_text(NUMBERS, "More often than overall")
    # An individual stands at the mean of its categories' standard coordinates.
    standard = reference.peer("mca_wg93_indicator")["results"]["category_standard"]["dim1"]
    page.button("Categories", ".legend")
    [sign, _] = signs_of(page.values(), expected("mca_wg93_indicator", "category"))
    inside = (
        sign
        * sum(WG93[name].map(lambda code, n=name: standard[f"{n}:{code}"]) for name in "ABCD")
        / 4
        > 0.3
    )
    assert f"{10 * inside.sum():,} of 8,710 respondents" in page.text(NUMBERS)
    name, code, share = re.search(r"overall: (\w): (\d) \((\d+)%", page.text(NUMBERS)).groups()
    assert int(share) == round(100 * (WG93.loc[inside, name] == int(code)).mean())


def test_a_dragged_category_takes_the_respondents_with_it_by_least_squares(page):
    page.example("wg93").set_dims(1, 2)
    page.choose("scaling", "column")
    page.mode("map", "move")
    start = page.marks()["B: 5"]
    page.drag(start, start + [25, 40])
    np.testing.assert_allclose(page.marks()["B: 5"], start + [25, 40], atol=0.01)
    if page.find(".zoomed").is_displayed():
        page.button("Show all")
    values = page.values()
    answers = pd.get_dummies(WG93[list("ABCD")].astype(str), prefix_sep=": ").astype(float)
    mass = answers.mean().to_numpy() / 4
    places = np.array([values[label] for label in answers]) * np.sqrt(mass)[:, None]
    solved = np.linalg.lstsq(places, ((answers / 4 / mass - 1) * np.sqrt(mass)).T, rcond=None)[0]
    assert_shows(values, pd.DataFrame(solved.T, WG93.index), signs=1)


def test_respondents_are_coloured_by_a_variable_with_means_and_ellipses(page):
    page.example("wg93").choose("display.color_by", "sex")
    shapes, marks = page.shapes("map"), page.marks()
    colors = pd.Series({mark["names"][0]: mark["color"] for mark in shapes if mark.get("names")})
    assert pd.crosstab(colors[WG93.index], WG93["sex"]).astype(bool).to_numpy().sum() == 2
    means = [(shape["x"], shape["y"]) for shape in shapes if shape.get("glyph") == "diamond"]
    groups = [[marks[id] for id in group.index] for _, group in WG93.groupby("sex")]
    np.testing.assert_allclose(means, [np.mean(group, axis=0) for group in groups], atol=0.01)
    assert len([shape for shape in shapes if shape.get("fill") == 0.03]) == 2
    for size in (1366, 768), (1024, 700), (390, 844):
        page.browser.set_viewport(*size)
        page.settle()
        assert page.cut_off("[role=tab], .legend button, .key > span") == []


def test_eta_squared_and_associations_show_and_select(page):
    page.example("wg93").button("Eta²")
    results = reference.peer("mca_wg93_description")["results"]
    shown = {label[0].split(":")[0]: place for label, place in page.values("variables").items()}
    eta2 = pd.concat([results["variable_eta2"], results["sup_variable_eta2"]])
    assert_shows(shown, eta2.iloc[:, :2], signs=1)
    page.click(page.marks("variables")[tuple(f"B: {code}" for code in range(1, 6))])
    assert page.selected() == {f"B: {code}" for code in range(1, 6)}
    page.button("Pairs")
    page.button("Enlarge Pairs")
    table = pd.crosstab(WG93["A"], WG93["B"]).to_numpy()
    phi2 = (table**2 / np.outer(table.sum(axis=1), table.sum(axis=0))).sum() - 1
    assert page.shapes("associations", "labels")[0]["text"] == f"{np.sqrt(phi2 / 4):.2f}"
    page.option("display.association", "correlation", "Pairs")
    assert page.shapes("associations", "labels")[0]["text"] == f"{WG93['A'].corr(WG93['B']):.2f}"


def test_variables_are_given_roles_binned_renamed_ordered_and_pooled(page):
    page.upload(reference.FOLDER / "tables/survey.csv").button("Variables")
    pick(page, "Role of Sex", "supplementary")
    page.button("Explore")
    assert_shows(page.values(), expected("mca_survey_missing", "category", "sup_category"))
    page.choose("survey.missing", "passive")
    assert_shows(page.values(), expected("mca_survey_specific", "category", "individual"))

    page.button("Variables")
    pick(page, "Role of Height", "active")
    pick(page, "Categories of Height", "width")
    type_into(page, "Number of bins of Height", "2")
    assert control(page, "Bin edges of Height").get_attribute("value") == "175"
    type_into(page, "Name of ≤ 175", "<b>short</b>")
    press(page, "Move <b>short</b> down")
    press(page, "Pool the rare categories of Smoke")
    page.button("Explore")
    labels = page.run("return scene.points.label")
    assert labels.index("Height: > 175") + 1 == labels.index("Height: <b>short</b>")
    assert "Smoke: Heavy + Regul" in labels
    page.button("Undo")
    assert "Smoke: Heavy" in page.marks()


@pytest.mark.skipif("CTG_CSV" not in os.environ, reason="CTG_CSV names no file")
def test_the_thesis_is_reproduced_through_the_page_alone(page):
    published = reference.published()
    recoding = reference._load(reference.FOLDER / "published.json")["ctg_recoding"]
    page.upload(os.environ["CTG_CSV"]).button("Variables")
    for name in recoding["active"]:
        pick(page, f"Role of {name}", "active")
    for name, edges in recoding["bin_upper_edges"].items():
        press(page, f"Edit {name}")
        type_into(page, f"Bin edges of {name}", ", ".join(map(str, edges)))
    page.button("Explore")
    assert len(page.all("[data-panel=dimensions] input")) == 107
    page.button("Report")
    page.choose("report.decimals", "8")
    page.wait_for_text("#report", "0.35975517")
    report = page.text("#report")
    assert "117 " in report
    for eigenvalue in published["ctg_eigenvalues"]["printed"][:2]:
        assert eigenvalue in {
            round(float(number), 7) for number in re.findall(r"0\.\d{8,}", report)
        }
    assert [
        r2 for r2 in published["ctg_r2"]["printed"].to_numpy().ravel() if f"{r2:.8f}" not in report
    ] == []


def test_a_box_round_respondents_and_categories_lights_only_those_inside(page):
    marks = page.example("wg93").marks()
    page.drag(marks["C: 1"] - 45, marks["C: 1"] + 45)
    page.hover([5, 5])
    assert page.lit("map") == {
        label for label, at in marks.items() if abs(at - marks["C: 1"]).max() < 45
    }
    page.wait_for_text(NUMBERS, "More often than overall")
    assert "C: 1 (" in page.text(NUMBERS)


def test_the_weights_kind_is_offered_only_with_a_weight_and_changes_the_summary(page, tmp_path):
    frame = WG93[list("ABCD")][:300].assign(weight=100 + np.arange(300) % 7 * 300)
    frame.to_csv(path := tmp_path / "people.csv", index=False)
    page.upload(path)
    kind = page.find('[data-option="stability.weight_kind"]')
    assert Select(kind).first_selected_option.text == "Frequencies (a guess)"
    page.choose("stability.weight_kind", "sampling")
    page.wait_for_text("body", "300 respondents (with sampling weights")
    page.choose("survey.weight", "")
    assert not kind.is_displayed()
