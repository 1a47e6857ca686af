"""Each example's line on what to look for is true of its numbers."""

from pathlib import Path

import pandas as pd
import pytest
from spreadplot.intake.examples import EXAMPLES

import corrlib


def load(path):
    return pd.read_csv(path, index_col=0, keep_default_na=False)


def fit(name):
    return corrlib.ca(load(EXAMPLES[name].path))


def first_axis(name, towards):
    """Rows, columns and supplementary rows on dimension 1, with the given row positive."""
    result = fit(name)
    sets = [result.rows, result.columns]
    if path := EXAMPLES[name].supplementary_path:
        sets.append(result.project(rows=load(path)))
    sign = 1 if result.rows.principal.loc[towards, "dim1"] > 0 else -1
    return [(sign * points.principal["dim1"]).sort_values(ascending=False) for points in sets]


@pytest.mark.parametrize(
    ("name", "total"),
    [
        ("doctorates", 127907),
        ("caithness", 5387),
        ("nels", 10105),
        ("eye_hair", 592),
        ("media", 12388),
    ],
)
def test_totals_are_the_published_ones(name, total):
    assert load(EXAMPLES[name].path).to_numpy().sum() == total


def test_every_file_is_credited():
    folder = Path(__file__).parents[3] / "data"
    credits = (folder / "README.md").read_text(encoding="utf-8")
    assert [path for path in folder.glob("*.csv") if f"| `{path.name}` |" not in credits] == []


def test_doctorates():
    rows, years = first_axis("doctorates", "Chemistry")
    assert years.drop("1960").index.is_monotonic_increasing
    assert list(rows.index[:2]) == ["Chemistry", "Physics"]
    assert set(rows.drop("Others").index[-3:]) == {"Psychology", "Sociology", "Anthropology"}


def test_caithness():
    _, hair = first_axis("caithness", "Light")
    assert list(hair.index) == ["Fair", "Red", "Medium", "Dark", "Black"]
    assert f"{fit('caithness').explained['dim1']:.0%}" in EXAMPLES["caithness"].look_for


def test_nels():
    jobs, hopes = first_axis("nels", "PROF")
    assert (set(jobs.index[:2]), set(hopes.index[:2])) == ({"PROF", "TEACH"}, {"CGRAD", "PGRAD"})
    assert (set(jobs.index[-3:]), hopes.index[-1]) == ({"CRAFT", "LABOR", "OPER"}, "VOC")


def test_authors():
    samples, letters, unsigned = first_axis("authors", "MT1")
    assert (set(samples.index[:3]), letters.index[0]) == ({"MT1", "MT2", "MT3"}, "W")
    assert samples.iloc[0] > unsigned["TextX1"] > samples.iloc[2] > 0 > unsigned["TextX2"]


def test_eye_hair():
    eyes, hair = first_axis("eye_hair", "blue")
    assert [*eyes.index[[0, -1]], *hair.index[[0, -1]]] == ["blue", "dark brown", "blond", "black"]
    result = fit("eye_hair")
    leaders = [each.contribution["dim2"].idxmax() for each in (result.rows, result.columns)]
    assert leaders == ["green", "red"]


def test_media():
    leaders = [points.index[0] for points in first_axis("media", "h_manag")]
    assert leaders == ["h_manag", "N_NEWS", "UNIVER"]
