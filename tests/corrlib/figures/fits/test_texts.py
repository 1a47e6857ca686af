"""The methods text, and the figures in a report."""

import re
import tomllib
from html import unescape
from pathlib import Path

import numpy as np
import pytest

import corrlib

from .parts import SMOKE, WG93

FIT = corrlib.ca(SMOKE)
ANSWERS = WG93[list("ABCD")]
GAPS = ANSWERS.mask(np.eye(len(ANSWERS), 4, dtype=bool))


@pytest.mark.parametrize(
    ("fit", "said", "unsaid"),
    [
        # Greenacre's smoking table has 87.8% and 11.8% on its first two dimensions.
        (FIT, ["5 rows by 4 columns", "total of 193", "99.5%"], "subset|Supplementary|bootstrap"),
        (corrlib.ca(SMOKE, subset_rows=["SM", "JM", "SE"]), ["3 rows by 4", "Pardo"], "moved"),
        (corrlib.ca(SMOKE, supplementary_rows=["SC"]), ["4 rows by", "1 further row."], "subset"),
        (corrlib.mca(ANSWERS), ["871 respondents", "20 active", "indicator"], "Missing|weights"),
        (corrlib.mca(ANSWERS, method="joint", n_dims=3), ["in 3 dimensions"], "indicator"),
        (corrlib.mca(ANSWERS, weights=[1.5] * 871), ["sampling weights"], "frequency"),
        (corrlib.mca(ANSWERS, weights=[2] * 871), ["1,742 resp", "frequency"], "sampling"),
        (corrlib.mca(GAPS), ["kept as active categories", "24 active"], "passive"),
        (corrlib.mca(GAPS, missing="passive"), ["4 passive categories", "as passive"], "Only"),
        (corrlib.mca(GAPS, missing="drop"), ["867 respondents", "Only"], "kept as"),
        (corrlib.mca(ANSWERS, within=WG93["sex"] == "1"), ["class-specific"], "871"),
    ],
)
def test_the_methods_are_those_in_force_and_list_just_the_works_cited(fit, said, unsaid):
    text, references = fit.figure().methods.split("\n\n")
    assert [phrase for phrase in said if phrase not in text] == []
    assert not re.search(unsaid, text)
    assert set(re.findall(r", (\d{4})\)", text)) == set(re.findall(r"\((\d{4})\)", references))
    assert text in " ".join(fit.report("brief").to_text().split())


def test_the_scaling_and_the_moves_are_told():
    assert (
        "rows in principal coordinates and columns in standard"
        in FIT.figure(FIT.map("row")).methods
    )
    moved = FIT.map().move(rows={"SM": (0.5, 0.5)})
    assert f"revised map accounts for {moved.explained:.1%}" in FIT.figure(moved).methods


def test_the_version_is_one_everywhere():
    version = tomllib.loads(Path("pyproject.toml").read_text("utf-8"))["project"]["version"]
    assert corrlib.__version__ == version
    assert f"Spreadplot {version}." in FIT.figure().methods
    assert f"\nversion: {version}\n" in Path("CITATION.cff").read_text("utf-8")


def test_a_report_shows_the_prepared_figure_and_follows_its_view():
    figure = FIT.figure(FIT.map("row", (1, 3)), rename={"SM": "Bosses"}, title="Mine")
    page = FIT.report("brief", figure=figure).to_html()
    assert figure.to_bytes("svg").decode() in page
    assert figure.caption in unescape(page)
    assert "Row principal scaling" in page
    assert "dimensions 1 and 2" not in page


def test_a_report_refuses_a_figure_that_is_not_its_map():
    for figure in FIT.flip(1).figure(), corrlib.mca(ANSWERS).figure(), FIT.figure(kind="scree"):
        with pytest.raises(corrlib.DataError, match="figure must be a map of this fit"):
            FIT.report(figure=figure)


def test_a_reports_map_has_the_ellipses_or_says_why_not():
    boot = FIT.bootstrap(20)
    assert "95% confidence regions" in FIT.report("brief", bootstrap=boot).to_html()
    page = FIT.report("brief", view=FIT.map(dims=(1, 3)), bootstrap=boot).to_html()
    assert "95% confidence regions" not in page
    assert "The bootstrap is of dimensions 1 and 2" in page


def test_a_report_tells_of_labels_that_had_no_room():
    fit = corrlib.ca(np.random.default_rng(0).poisson(9, (90, 4)))
    figure = fit.figure(width_mm=50, height_mm=50)
    assert str(figure.notices[0]) in unescape(fit.report("brief", figure=figure).to_html())
